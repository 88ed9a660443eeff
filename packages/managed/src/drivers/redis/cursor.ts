import type { DriverPage } from '../contract/queue.js'

/** `list` names the list, so that its cursor serves no other. `next` is where the script goes on. */
export function pageOf<T>(entries: T[], list: string, next: string | undefined): DriverPage<T> {
  if (next === undefined) return { entries }
  return { entries, cursor: Buffer.from(`${list}\0${next}`).toString('base64url') }
}

export function readCursor(list: string, cursor: string | undefined): string | false {
  if (cursor === undefined) return false
  const text = Buffer.from(String(cursor), 'base64url').toString()
  if (text.startsWith(`${list}\0`)) return text.slice(list.length + 1)
  throw new TypeError('cursor must come from the page before, of the same list')
}
