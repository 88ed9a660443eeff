import { decodeCursor, encodeCursor } from '../common/cursors.js'
import type { DriverPage } from '../contract/queue.js'

/** Where a page begins, as lua/lists.lua, and for the leases lua/inspecting.lua, writes it. */
export const POSITIONS = {
  inList: /^\d{1,16} -?\d{1,16} \d{1,4} [\w.%-]*$/,
  inLeases: /^\P{Surrogate}* \d{1,4}$/u,
  name: /^\P{Surrogate}*$/u,
}

/** `next` is where the script goes on. */
export function pageOf<T>(entries: T[], list: string, next: string | undefined): DriverPage<T> {
  return next === undefined ? { entries } : { entries, cursor: encodeCursor(list, [next]) }
}

/** Checked here, since one that the script could not read would fail or hold up its whole round. */
export function readCursor(
  list: string,
  cursor: string | undefined,
  position: RegExp = POSITIONS.name,
): string | false {
  const fits = (field: unknown): boolean => typeof field === 'string' && position.test(field)
  return cursor !== undefined && (decodeCursor(list, cursor, [fits])[0] as string)
}
