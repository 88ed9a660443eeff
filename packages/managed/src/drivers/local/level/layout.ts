// The keys of a data directory. docs/reference/formats.md describes them.
import { escapeName } from '../../common/format.js'
import { LISTS } from '../state.js'

/** The value of the key `version`. */
export const FORMAT = '3'

/** The key that lists a queue is this and its escaped name. */
export const NAMES = 'queue/'

/** Names the latest write of a process that was alone. See `WriteFence`. */
export const LAST_WRITE = 'last-write'

/** The keys of the answers that are kept for other processes begin so. */
export const ANSWERS = 'answer/'

/**
 * An iterator stops at the first live key past its range, however many deleted ones come first. So
 * an empty value ends each range that is scanned.
 */
export const SENTINELS: string[] = [
  ...LISTS,
  'by-group',
  'group',
  'rank',
  'wake',
  'key',
  'value',
].map((range) => `${range}0`)

export function prefixOf(queue: string): string {
  return `q/${escapeName(queue)}/`
}

/** The first key after all that begin with a prefix, which ends in `/`. */
export function endOf(prefix: string): string {
  return `${prefix.slice(0, -1)}0`
}
