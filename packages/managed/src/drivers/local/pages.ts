// Cuts lists into pages. A cursor names the first entry of the next page.

import { decodeCursor, encodeCursor, isText } from '../common/cursors.js'
import { PORTION, PORTION_TEXT } from '../common/records.js'
import type { StoredJobState } from '../contract/jobs.js'
import type { DriverPage } from '../contract/queue.js'

/** What a cursor holds: a text, and the numbers that its kind of list needs. */
export type Position = readonly [name: string, ...numbers: number[]]

type List = StoredJobState | 'groups' | 'values'

export const STARTS: Record<List, Position> = {
  waiting: ['', Number.MAX_SAFE_INTEGER, 0],
  active: ['', 0, 0],
  delayed: [''],
  blocked: [''],
  dead: [''],
  done: [''],
  cancelled: [''],
  groups: [''],
  values: [''],
}

/** @throws `TypeError` if the cursor is not one of this list. */
export function positionOf(list: List, cursor: string | undefined): Position {
  if (cursor === undefined) return STARTS[list]
  const checks = STARTS[list].map((_, at) => (at === 0 ? isText : Number.isSafeInteger))
  return decodeCursor(list, cursor, checks) as unknown as Position
}

/** An entry, or with none something that was passed over, which counts toward the page's bound too. */
export type Found<T> = [Position, T | undefined]

export async function pageOf<T>(
  list: List,
  found: AsyncIterable<Found<T>> | Iterable<Found<T>>,
  limit: number,
  sizeOf: (entry: T) => number = () => 0,
): Promise<DriverPage<T>> {
  const entries: T[] = []
  let [seen, text] = [0, 0]
  for await (const [position, entry] of found) {
    if (entries.length >= limit || seen++ >= 2 * PORTION || text >= PORTION_TEXT) {
      return { entries, cursor: encodeCursor(list, position) }
    }
    if (entry === undefined) continue
    entries.push(entry)
    text += sizeOf(entry)
  }
  return { entries }
}
