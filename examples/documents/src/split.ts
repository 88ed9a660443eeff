/** In characters. A part must cost less than the budget, or it could never be sent. */
const LONGEST_PART = 400

/** Up to the last space that fits, or else through the middle of a word. */
const PART = new RegExp(`\\S(?:.{0,${LONGEST_PART - 1}}(?=\\s|$)|.{${LONGEST_PART - 1}})`, 'gsu')

export function split(text: string): string[] {
  return (text.match(PART) ?? []).map((part) => part.trimEnd())
}
