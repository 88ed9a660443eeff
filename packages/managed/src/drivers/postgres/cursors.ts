import { decodeCursor, encodeCursor, type FieldCheck } from '../common/cursors.js'
import { isStorable } from './text.js'

const { isFinite: isTime, isSafeInteger: isSerial } = Number

/** For each list, what says where a page begins, as the SQL that reads the list has it. */
const FIELDS = {
  groups: [isStorable],
  waiting: [isStorable, isSerial, isSerial, isSerial],
  delayed: [isTime, isSerial],
  blocked: [isTime, isSerial],
  active: [isStorable, isSerial, isSerial],
  done: [isSerial],
  dead: [isSerial],
  cancelled: [isSerial],
  values: [isStorable],
} satisfies Record<string, FieldCheck[]>

type List = keyof typeof FIELDS

/** The cursor for the `next` of a page, if it has one. */
export function nextCursor(list: List, next: unknown): string | undefined {
  return next ? encodeCursor(list, next as unknown[]) : undefined
}

/** Checked here, since one that the server could not read would fail its whole round. */
export function readCursor(list: List, cursor: string | undefined): unknown {
  return cursor === undefined ? undefined : decodeCursor(list, cursor, FIELDS[list])
}
