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
} satisfies Record<string, ((value: unknown) => boolean)[]>

/** The cursor for the `next` of a page, if it has one. */
export function nextCursor(next: unknown): string | undefined {
  return next ? Buffer.from(JSON.stringify(next)).toString('base64url') : undefined
}

/** Checked here, since one that the server could not read would fail its whole round. */
export function readCursor(list: keyof typeof FIELDS, cursor: string | undefined): unknown {
  if (cursor === undefined) return undefined
  const fields = FIELDS[list]
  let values: unknown
  try {
    values = JSON.parse(Buffer.from(cursor, 'base64url').toString())
  } catch {
    // It is refused below.
  }
  if (Array.isArray(values) && values.length === fields.length) {
    if (fields.every((fits, at) => fits(values[at]))) return values
  }
  throw new TypeError('The cursor is not one that this list gave')
}
