import { escapeName } from '../common/format.js'

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped.
const UNSTORABLE = /[\0\x01\p{Surrogate}]/gu
// biome-ignore lint/suspicious/noControlCharactersInRegex: it is the escape.
const ESCAPED = /\x01([0-9a-f]{4})/g

/** PostgreSQL's text has no NUL and no lone surrogate. JSON has neither, and so stays as it is. */
export function escapeText(text: string): string {
  return text.replace(UNSTORABLE, (unit) => `\x01${escapeName(unit).slice(1)}`)
}

/** Whether this is a text that can be stored as it is. */
export function isStorable(value: unknown): boolean {
  return typeof value === 'string' && !/[\0\p{Surrogate}]/u.test(value)
}

export function unescapeText(text: string): string {
  if (!text.includes('\x01')) return text
  return text.replace(ESCAPED, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
}
