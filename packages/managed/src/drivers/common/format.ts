// The text forms that the stores share. docs/reference/formats.md describes them.
import { hash } from 'node:crypto'
import { StoreError } from '../../base/errors.js'

/** Stands in a record in place of the digest of a key. */
export const NO_KEY = '-'

export function formatError(where: string, version: string): StoreError {
  return new StoreError(
    'ERR_STORE_FORMAT',
    `${where} is stored in format ${JSON.stringify(version.slice(0, 20))}, and this release reads formats 1 to 3. Upgrade @pool/managed.`,
  )
}

const UNSAFE = /[^\w.-]/g

/** Escapes by code unit, so that even names with lone surrogates stay apart. */
export function escapeName(name: string, unsafe = UNSAFE): string {
  // Most names need nothing, and a search is several times cheaper than a replacement.
  if (name.search(unsafe) < 0) return name
  return name.replace(unsafe, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function unescapeName(escaped: string): string {
  if (!escaped.includes('%')) return escaped
  return escaped.replace(/%([0-9a-f]{4})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
}

/** A key may be as long as its item. JSON escapes the lone surrogates that UTF-8 would merge. */
export function digestKey(key: string): string {
  return hash('sha256', JSON.stringify(key), 'base64url')
}
