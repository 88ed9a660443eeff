import { decodeCursor, encodeCursor, isText } from '../common/cursors.js'
import type { DriverPage } from '../contract/queue.js'

/** `next` is where the script goes on. */
export function pageOf<T>(entries: T[], list: string, next: string | undefined): DriverPage<T> {
  return next === undefined ? { entries } : { entries, cursor: encodeCursor(list, [next]) }
}

export function readCursor(list: string, cursor: string | undefined): string | false {
  return cursor !== undefined && (decodeCursor(list, cursor, [isText])[0] as string)
}
