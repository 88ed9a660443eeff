import { describeValue, misuse } from './checks.js'

/**
 * Throws a `TypeError` for the first key of `options` that is set and is not among `known`. The
 * message names it, the nearest known name, and `owner`: the call or option that takes them.
 * Absent options pass, and any others must be an object.
 */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (options === undefined || options === null) return
  if (typeof options !== 'object') throw misuse(`The options of ${owner}`, 'an object', options)
  for (const key of Object.keys(options)) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue
    throw new TypeError(`${owner} has no option ${describeValue(key)}. ${suggestName(key, known)}`)
  }
}

/** A sentence that names what was probably meant by `name`, or else all that is `known`. */
function suggestName(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'It takes none.'
  const typed = name.slice(0, 64).toLowerCase()
  const distances = known.map((each) => editDistance(typed, each.toLowerCase()))
  const least = Math.min(...distances)
  const nearest = known[distances.indexOf(least)]
  if (least <= 2) return `Did you mean ${nearest}?`
  // `attempts` is far from `maxAttempts` by edits, but a part of it.
  const longer = known.filter((each) => typed.length > 3 && each.toLowerCase().includes(typed))
  if (longer.length > 0) return `Did you mean ${longer.join(' or ')}?`
  return `The nearest is ${nearest}. It takes: ${known.join(', ')}.`
}

/** The Levenshtein distance. `row[j]` is that from what has been read of `a` to `j` units of `b`. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const replaced = (row[j] as number) + (a[i] === b[j] ? 0 : 1)
      next.push(Math.min(replaced, (row[j + 1] as number) + 1, (next[j] as number) + 1))
    }
    row = next
  }
  return row[b.length] as number
}
