import { describeValue } from '@pool/core/extend'
import { closest } from 'fastest-levenshtein'

/** Throws for an option that `owner` does not take. A misspelt `readOnly` would allow every action. */
export function rejectUnknownOptions(
  owner: string,
  options: object,
  known: readonly string[],
): void {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue
    const nearest = closest(key.slice(0, 64), known)
    throw new TypeError(
      `${owner} has no option ${describeValue(key)}. The nearest is ${nearest}. It takes: ${known.join(', ')}.`,
    )
  }
}
