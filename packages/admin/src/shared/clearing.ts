// What the page and the command say that a clear will take. It leaves parked jobs: they have started.
import type { GroupView, QueueRow } from './wire.js'
import { plural } from './wording.js'

/** How many items or jobs a clear of the whole queue takes. */
export function clearableOfQueue({ waiting, delayed, blocked = 0, parked = 0 }: QueueRow): number {
  return Math.max(0, (waiting ?? 0) + (delayed ?? 0) + blocked - parked)
}

/** The same for a group that was read with `parked`, as in `12 jobs` or `up to 1,200 jobs`. */
export function describeClearable(group: GroupView, noun: string): string {
  const { waiting, delayed, blocked, parked = { count: 0, complete: true } } = group
  const count = plural(Math.max(0, waiting + delayed + blocked - parked.count), noun)
  return parked.complete ? count : `up to ${count}`
}
