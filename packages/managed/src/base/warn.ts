import { describeValue } from '@pool/core/extend'
import { closest, distance } from 'fastest-levenshtein'

const MAX_TOPICS = 1000
const topics = new Set<string>()

/** Tells of a likely mistake, unless this process has been told of the same `topic` before. */
export function warnOnce(message: string, topic: string = message): void {
  // Options made from data could have new keys without end, and would fill the memory and the log.
  if (topics.has(topic) || topics.size === MAX_TOPICS) return
  topics.add(topic)
  process.emitWarning(message, 'SettingsWarning')
}

/** Warns of each key of `options` that is set and not among `known`. `owner` is what takes them. */
export function warnOfUnknown(
  owner: string,
  options: object | undefined,
  known: readonly string[],
): void {
  if (typeof options !== 'object' || options === null) return
  for (const key of Object.keys(options)) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue
    const topic = `${owner} has no option ${describeValue(key)}, so it is ignored.`
    if (!topics.has(topic)) warnOnce(`${topic} ${suggest(key, known)}`, topic)
  }
}

function suggest(key: string, known: readonly string[]): string {
  const start = key.slice(0, 64)
  const nearest = closest(start, known)
  const isSlip = distance(start.toLowerCase(), nearest.toLowerCase()) <= 2
  return isSlip ? `Did you mean ${nearest}?` : `It takes: ${known.join(', ')}.`
}
