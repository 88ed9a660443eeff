// A cursor names its list, so that it serves no other, and says where the next page begins.

/** Says whether a value can be one field of a cursor. */
export type FieldCheck = (value: unknown) => boolean

export const isText: FieldCheck = (value) => typeof value === 'string'

export function encodeCursor(list: string, fields: readonly unknown[]): string {
  return Buffer.from(JSON.stringify([list, ...fields])).toString('base64url')
}

/** @throws `TypeError` unless it is of this list, with a field for each check. */
export function decodeCursor(
  list: string,
  cursor: string,
  checks: readonly FieldCheck[],
): unknown[] {
  try {
    const [of, ...fields] = JSON.parse(Buffer.from(cursor, 'base64url').toString())
    const fits = of === list && fields.length === checks.length
    if (fits && checks.every((check, at) => check(fields[at]))) return fields
  } catch {
    // It is refused below.
  }
  throw new TypeError('cursor must come from the page before, of the same list')
}
