import { isPath } from '../base/check-value.js'
import type { QueueSettings, StoreType } from './settings.js'

/** How one kind of value is read from a file. */
export interface ValueReader<V> {
  /** What a wrong value is told. */
  readonly allowed: string
  /** Gives undefined for a wrong value. */
  read(value: unknown): V | undefined
}

const SECOND = 1000
const TIME_UNITS: readonly [RegExp, number][] = [
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, 60 * SECOND],
  [/^(h|hrs?|hours?)$/, 3600 * SECOND],
  [/^(d|days?)$/, 86_400 * SECOND],
]

const STORE_TYPES = new Map<string, StoreType>([
  ['level', 'level'],
  ['leveldb', 'level'],
  ['levelqueue', 'level'],
  ['persistable-channel', 'level'],
  ['memory', 'memory'],
  ['channel', 'memory'],
  ['redis', 'redis'],
  ['postgres', 'postgres'],
  ['postgresql', 'postgres'],
  ['immediate', 'immediate'],
  ['dummy', 'immediate'],
])

function word(value: unknown): string {
  return typeof value === 'object' ? '' : String(value).trim().toLowerCase()
}

function wholeNumber(value: unknown): number | undefined {
  const text = word(value)
  if (/^(infinity|unlimited)$/.test(text)) return Number.POSITIVE_INFINITY
  // `1.000` is a thousand to some and one to others, so it is neither.
  if (!/^[+-]?(\d+(\.00?)?|\d{1,3}([,_\s']\d{3})+|\d+(\.\d+)?e\+?\d+)$/.test(text)) return undefined
  const number = Number(text.replace(/[,_\s']/g, ''))
  return Number.isSafeInteger(number) ? number : undefined
}

function milliseconds(value: unknown): number | undefined {
  if (typeof value === 'number') return value
  const bare = wholeNumber(value)
  if (bare !== undefined) return bare
  const part = /\s*(\d+(?:\.\d+)?)\s*([a-z]+)/y
  const text = word(value)
  let total = 0
  do {
    const match = part.exec(text)
    const unit = match && TIME_UNITS.find(([spelling]) => spelling.test(match[2] as string))
    if (!match || !unit) return undefined
    total += Number(match[1]) * unit[1]
  } while (part.lastIndex < text.length)
  return Math.round(total)
}

/** A kind of store, by our name or Gitea's. */
export const storeType: ValueReader<StoreType> = {
  allowed: 'level, memory, redis, postgres or immediate',
  read: (value) => STORE_TYPES.get(word(value)),
}

/** Any text. */
export const text: ValueReader<string> = {
  allowed: 'text',
  read: (value) => (typeof value === 'string' ? value : undefined),
}

/** The path of a directory. */
export const directory: ValueReader<string> = {
  allowed: 'the path of a directory',
  read: (value) => (isPath(value) ? value : undefined),
}

/** A whole number. */
export const count: ValueReader<number> = { allowed: 'a whole number', read: wholeNumber }

/** A weight among others. */
export const share: ValueReader<number> = {
  allowed: 'a number above 0, such as 2 or 0.5',
  read(value) {
    // `1.000` is a thousand to some, as it is for a whole number.
    const isFraction = typeof value === 'number' || /^(0?\.\d+|\d+\.\d\d?)$/.test(word(value))
    const number = isFraction ? Number(value) : wholeNumber(value)
    return number && number > 0 && number < Infinity ? number : undefined
  },
}

/** A time. */
export const time: ValueReader<number> = {
  allowed: 'a time such as 500ms, 30s, 5m or 1h30m, or a number of milliseconds',
  read(value) {
    const ms = milliseconds(value)
    return Number.isFinite(ms) ? ms : undefined
  },
}

/** A number of bytes. */
export const size: ValueReader<number> = {
  allowed: 'a size such as 64KiB or 1MiB, or a number of bytes',
  read(value) {
    const match = /^(\d+(?:\.\d+)?)\s*(?:([kmg])(i?)b?|b|bytes)$/.exec(word(value))
    if (!match) return wholeNumber(value)
    const power = match[2] ? 'kmg'.indexOf(match[2]) + 1 : 0
    return Math.round(Number(match[1]) * (match[3] ? 1024 : 1000) ** power)
  },
}

/** Yes or no. */
export const flag: ValueReader<boolean> = {
  allowed: 'true or false',
  read(value) {
    if (/^(true|yes|y|on|1)$/.test(word(value))) return true
    return /^(false|no|n|off|0)$/.test(word(value)) ? false : undefined
  },
}

/** So many items in so much time. */
export const rate: ValueReader<NonNullable<QueueSettings['rate']>> = {
  allowed: 'items in a time, such as 100/s or 5/10m',
  read(value) {
    if (word(value) === 'unlimited') return { limit: Infinity, interval: SECOND }
    if (isRateObject(value) && Object.keys(value).length > 2) return undefined
    const [items, per, ...rest]: unknown[] = isRateObject(value)
      ? [value.limit, value.interval]
      : word(value).split('/')
    const limit = wholeNumber(items)
    const interval = milliseconds(per) ?? milliseconds(`1${word(per)}`)
    if (!limit || !interval || !word(per) || rest.length > 0) return undefined
    return limit > 0 && interval > 0 ? { limit, interval } : undefined
  },
}

function isRateObject(value: unknown): value is { limit?: unknown; interval?: unknown } {
  return typeof value === 'object' && value !== null
}
