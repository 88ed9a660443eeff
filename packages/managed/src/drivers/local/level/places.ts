// A place is the key of a record, less the prefix of its queue.
import { escapeName, unescapeName } from '../../common/format.js'
import { numbering } from '../../common/numbering.js'
import type { LaneName, Side } from '../state.js'

/** The value of the key `version`. Each queue says by itself if it is in format 2. */
export const DIRECTORY_VERSION = '1'

/**
 * An iterator stops at the first live key past its range, however many deleted ones come first. So
 * an empty record ends each range that is scanned.
 */
export const FENCES = ['dead0', 'delayed0', 'key0']

/** Those that format 2 adds. */
export const GROUP_FENCES = ['group0', 'rank0', 'wake0']

/** And those of a job queue. */
export const JOB_FENCES = ['blocked0', 'value0']

const digits = numbering('', 16)
const inFront = numbering('front/', 16)
const inBack = numbering('back/', 16)

/** The lane of format 1 keeps its places in format 2, so that raising the format moves nothing. */
export function lanePlace({ group, priority }: LaneName, side: Side, position: number): string {
  if (group || priority) return `lane/${escapeName(group)}/${priority}/${side}/${digits(position)}`
  return side === 'front' ? inFront(position) : inBack(position)
}

export function parseLanePlace(place: string): LaneName & { side: Side; position: number } {
  const parts = place.split('/')
  const [group = '', priority = 0] = parts.slice(1, -2)
  const side = parts.at(-2) === 'front' ? 'front' : 'back'
  return {
    group: unescapeName(group),
    priority: Number(priority),
    side,
    position: Number(parts.at(-1)),
  }
}
