import type { ErrorView } from './wire.js'

const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 })

/** For an action that got no answer, and so may still be carried out. */
export const OUTCOME_UNKNOWN =
  'The outcome is unknown: it may have been done, so look before you try again.'

export function formatCount(count: number): string {
  return WHOLE.format(count)
}

/** `1 item`, `1,200 items`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`
}

/** A time in its one most telling unit. */
export function formatDuration(milliseconds: number): string {
  const seconds = Math.max(0, Math.round(milliseconds / 1000))
  if (seconds < 120) return `${seconds} s`
  if (seconds < 2 * 3600) return `${Math.round(seconds / 60)} min`
  if (seconds < 48 * 3600) return `${Math.round(seconds / 3600)} h`
  return plural(Math.round(seconds / 86_400), 'day')
}

export function formatRate(perSecond: number): string {
  return `${perSecond < 10 ? Number(perSecond.toPrecision(2)) : formatCount(perSecond)}/s`
}

/** Cuts a text to at most `length` UTF-16 units, never inside a pair, and shows that it did. */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text
  return `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`
}

/** Cuts the middle out of a name that is longer than `length`: names often differ only at the end. */
export function shortenName(name: string, length: number): string {
  if (name.length <= length) return name
  const kept = Math.floor(length / 2)
  return shorten(name, length - kept) + name.slice(-kept).replace(/^[\uDC00-\uDFFF]/, '')
}

/**
 * Spells out the characters that would move a cursor, recolour a terminal or reverse the text around
 * them. The escapes are JSON's, so a line of JSON keeps its value.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** A queue's name for a URL or a label. UTF-8 has no lone surrogates, so they are spelled out. */
export function spellName(name: string): string {
  return name.replace(/\p{Cs}/gu, (surrogate) => JSON.stringify(surrogate).slice(1, -1))
}

/** An error and then each of its causes, one to an entry. */
export function errorChain({ name, message, code, cause }: ErrorView): string[] {
  const coded = code === undefined || message.includes(String(code)) ? '' : ` (${code})`
  return [`${name}: ${message}${coded}`, ...(cause ? errorChain(cause) : [])]
}

/** An error with its causes, on one line. */
export function formatError(error: ErrorView): string {
  return errorChain(error).join(', caused by ')
}
