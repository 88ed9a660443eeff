import { describeValue } from '@pool/core/extend'
import { closest, distance } from 'fastest-levenshtein'

/**
 * Throws a `TypeError` for the first key of `options` that is set and not among `known`.
 * `owner` is the call or the option that takes them.
 */
export function rejectUnknownOptions(
  owner: string,
  options: object | undefined,
  known: readonly string[],
): void {
  if (typeof options !== 'object' || options === null) return
  for (const key of Object.keys(options)) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue
    throw new TypeError(`${owner} has no option ${describeValue(key)}. ${suggestName(key, known)}`)
  }
}

/** A sentence that names what was probably meant by `name`, or else all that is `known`. */
export function suggestName(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'It takes none.'
  const typed = name.slice(0, 64).toLowerCase()
  const lowered = known.map((each) => each.toLowerCase())
  const nearest = lowered.indexOf(closest(typed, lowered))
  if (distance(typed, lowered[nearest] as string) <= 2) return `Did you mean ${known[nearest]}?`
  // `attempts` is far from `maxAttempts` by edits, but a part of it.
  const longer = known.filter((each) => typed.length > 3 && each.toLowerCase().includes(typed))
  if (longer.length > 0) return `Did you mean ${longer.join(' or ')}?`
  return `The nearest is ${known[nearest]}. It takes: ${known.join(', ')}.`
}
