import type { DriverPage } from '../contract/queue.js'
import type { Integer } from './pipeline.js'

/** Where a page of the script goes on. lua/inspect.lua says what the parts mean. */
export type Cursor = [string, Integer, Integer]

/** `kind` names the list, so that its cursor serves no other. */
export function pageOf<T>(entries: T[], kind: string, next: Cursor | undefined): DriverPage<T> {
  if (!next) return { entries }
  return { entries, cursor: Buffer.from([kind, ...next].join(' ')).toString('base64url') }
}

export function readCursor(kind: string, cursor: string | undefined): Cursor | false {
  if (cursor === undefined) return false
  const text = Buffer.from(String(cursor), 'base64url').toString()
  const [, madeFor, name = '', first, second] =
    /^(\w+) ([!-~]*) (-?\d{1,16}) (-?\d{1,16})$/.exec(text) ?? []
  if (madeFor !== kind)
    throw new TypeError('cursor must come from the page before, of the same list')
  return [name, Number(first), Number(second)]
}
