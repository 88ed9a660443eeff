// Limits as people read and type them, on the page and on the command line.
import type { Hold, LimitsView, RateView } from './wire.js'

/** The name of a limit. */
export type LimitName = keyof LimitsView

/** What each limit is called. */
export const LIMIT_LABELS: Readonly<Record<LimitName, string>> = {
  maxWorkersEach: 'Workers in each process',
  maxWorkers: 'Workers in all',
  rate: 'Rate',
  costRate: 'Cost rate',
  share: 'Share',
}

/** The limits that a whole queue has. */
export const QUEUE_LIMITS: readonly LimitName[] = [
  'maxWorkersEach',
  'maxWorkers',
  'rate',
  'costRate',
]

/** The limits that a group has. */
export const GROUP_LIMITS: readonly LimitName[] = ['maxWorkers', 'rate', 'costRate', 'share']

/** Each hold, as it reads on from "held by". */
export const HOLDS: Readonly<Record<Hold, string>> = {
  pause: 'a pause',
  rate: 'a rate that is used up',
  maxWorkers: 'a limit on workers',
  order: 'the order within a group',
  'no-workers': 'the lack of a running worker',
}

/** Milliseconds in each unit, the largest first. */
const UNITS: Readonly<Record<string, number>> = { d: 864e5, h: 36e5, m: 6e4, s: 1000, ms: 1 }

/** The longer ways to write a unit, each of which starts with that unit's letter. */
const UNIT_NAMES = /^(?:sec|second|min|minute|hr|hour|day)s?$/

/** Reads a time such as `90s`, `1.5h` or `10 minutes`, or gives undefined. It must have its unit. */
export function parseTime(text: string): number | undefined {
  const [, amount, written = ''] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/.exec(text.trim()) ?? []
  const unit = UNIT_NAMES.test(written) ? written.charAt(0) : written
  const time = Math.round(Number(amount) * (UNITS[unit] ?? Number.NaN))
  return Number.isSafeInteger(time) ? time : undefined
}

/** A time exactly, as {@link parseTime} reads it. */
export function formatTime(milliseconds: number): string {
  const [unit, size] = Object.entries(UNITS).find(([, each]) => milliseconds % each === 0) ?? [
    'ms',
    1,
  ]
  return `${milliseconds / size}${unit}`
}

/** Reads the value of a limit. Throws a `RangeError` that says what it must be. */
export function parseLimit(name: LimitName, typed: string): NonNullable<LimitsView[LimitName]> {
  const text = typed.trim().toLowerCase()
  if (name === 'share') return parseAmount(text, false) ?? refuse('a number above 0')
  if (text === 'unlimited') return text
  if (name === 'rate' || name === 'costRate') {
    return parseRate(text, name === 'rate') ?? refuse('like 100/s or 5/10m, or "unlimited"')
  }
  return parseAmount(text, true) ?? refuse('a whole number of at least 1, or "unlimited"')
}

/** The value of a limit, as {@link parseLimit} reads it. */
export function formatLimit(value: LimitsView[LimitName] = 'unlimited'): string {
  if (typeof value !== 'object') return String(value)
  return `${value.limit}/${formatTime(value.interval).replace(/^1(?=[a-z])/, '')}`
}

/**
 * What an operator must be told before a cost rate replaces `current`, or undefined if it endangers
 * nothing new. Its limit is also the most that one item may cost.
 */
export function costRateWarning(
  next: LimitsView['costRate'],
  current: LimitsView['costRate'],
): string | undefined {
  if (typeof next !== 'object') return undefined
  if (typeof current === 'object' && current.limit <= next.limit) return undefined
  const { limit, interval } = next
  const samePace = formatLimit({
    limit: Number((limit * 60).toPrecision(12)),
    interval: interval * 60,
  })
  return [
    `Every item that costs more than ${limit} will go to the dead list without running.`,
    limit < 1 &&
      'An item costs 1 unless the application says otherwise, so that may be all of them.',
    `To slow the work without that, use a longer interval: ${samePace} is the same pace.`,
  ]
    .filter(Boolean)
    .join(' ')
}

function parseRate(text: string, isWhole: boolean): RateView | undefined {
  const [, amount = '', count, unit] =
    /^([\d.]+) ?(?:\/| per ) ?([\d.]*) ?([a-z]+)$/.exec(text) ?? []
  const limit = parseAmount(amount, isWhole)
  const interval = parseTime(`${count || 1}${unit}`)
  return limit && interval ? { limit, interval } : undefined
}

function parseAmount(text: string, isWhole: boolean): number | undefined {
  const isNumber = (isWhole ? /^\d{1,15}$/ : /^\d{1,15}(\.\d+)?$/).test(text)
  return isNumber && Number(text) > 0 ? Number(text) : undefined
}

function refuse(expected: string): never {
  throw new RangeError(`It must be ${expected}.`)
}
