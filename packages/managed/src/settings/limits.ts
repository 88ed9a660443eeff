import type { Rate } from '@pool/core'
import { checkCount, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../base/check-options.js'
import {
  type Check,
  checkAboveZero,
  checkDelay,
  checkFlag,
  checkObject,
} from '../base/check-value.js'
import type { Overrides, StoredLimits } from '../drivers/contract/controls.js'
import type { DebounceOptions, Limits, PerGroupOptions } from './settings.js'

const MAX_NAME_BYTES = 512
const MAX_PRIORITY = 1000
/** Stores divide by a share, and the quotient must stay finite. */
const MIN_SHARE = 1e-9

/** Checks a number above 0 that need not be whole. */
function checkAmount(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0) return value
  const Kind = typeof value === 'number' ? RangeError : TypeError
  throw new Kind(`${name} must be a number above 0, got ${describeValue(value)}`)
}

/** Checks a weight among others. */
export function checkShare(name: string, value: unknown): number {
  if (value === Infinity) throw new RangeError(`${name} must be finite, got Infinity`)
  const share = checkAmount(name, value)
  if (share < MIN_SHARE) throw new RangeError(`${name} must be at least ${MIN_SHARE}, got ${share}`)
  return share
}

function rateOf(checkLimit: (name: string, value: unknown) => number): Check<Rate> {
  return (name, value) => {
    checkObject(name, value)
    rejectUnknownOptions(name, value as object, ['limit', 'interval'])
    const { limit, interval } = value as Rate
    checkLimit(`${name}.limit`, limit)
    checkAboveZero(`${name}.interval`, checkDelay(`${name}.interval`, interval))
    return { limit, interval }
  }
}

/** Makes a check that gives a copy with only the known fields that are set. */
function fields<V>(checks: Record<keyof V, Check>): Check<V> {
  return (name, value) => {
    checkObject(name, value)
    rejectUnknownOptions(name, value as object, Object.keys(checks))
    const copy: Record<string, unknown> = {}
    for (const [key, check] of Object.entries<Check>(checks)) {
      const field = (value as Record<string, unknown>)[key]
      if (field !== undefined) copy[key] = check(`${name}.${key}`, field) ?? field
    }
    return copy as V
  }
}

const LIMITS: Record<keyof Limits, Check> = {
  maxWorkers: checkCount,
  rate: rateOf(checkCount),
  costRate: rateOf(checkAmount),
}

/** Checks and copies the option `fleet`. */
export const checkLimits: Check<Limits> = fields<Limits>(LIMITS)

/** Checks and copies the option `perGroup`. */
export const checkPerGroup: Check<PerGroupOptions> = fields<PerGroupOptions>({
  ...LIMITS,
  ordered: checkFlag,
  capacity: checkCount,
})

/** Checks and copies the option `debounce`. */
export const checkDebounce: Check<DebounceOptions> = (name, value) => {
  const debounce = fields<DebounceOptions>({
    wait: checkDelay,
    maxWait: (field, ms) => (ms === Infinity ? ms : checkDelay(field, ms)),
  })(name, value)
  checkDelay(`${name}.wait`, debounce.wait)
  return debounce
}

const OVERRIDES = {
  queue: { ...LIMITS, maxWorkersEach: checkCount },
  group: { ...LIMITS, share: checkShare },
}

/** Checks what an operator sets for a whole queue or a group, and gives it as it is stored. */
export function storedOverridesOf(limits: unknown, scope: 'queue' | 'group'): Overrides | null {
  if (limits === null) return null
  const checked = fields<object>(OVERRIDES[scope])('limits', limits)
  // Infinity is kept, as the largest number that a store can hold: it lifts a limit of the options.
  const json = JSON.stringify(checked, (_, value) =>
    typeof value === 'number' ? Math.min(value, Number.MAX_SAFE_INTEGER) : value,
  )
  return json === '{}' ? null : JSON.parse(json)
}

/** The same for a change of some fields, of which `null` removes one. It also names the others. */
export function storedChangesOf(
  changes: unknown,
  scope: 'queue' | 'group',
): { overrides: Overrides | null; keep: string[] } {
  checkObject('limits', changes)
  const given = changes as Record<string, unknown>
  const names = Object.keys(OVERRIDES[scope])
  rejectUnknownOptions('limits', given, names)
  const set = Object.entries(given).filter(([, value]) => value !== null)
  return {
    overrides: storedOverridesOf(Object.fromEntries(set), scope),
    keep: names.filter((name) => given[name] === undefined),
  }
}

/** The fields of `limits` that limit something. */
export function bindingLimits({ maxWorkers, rate, costRate }: StoredLimits): Limits {
  return {
    ...(binds(maxWorkers) && { maxWorkers }),
    ...(rate && binds(rate.limit) && { rate: { ...rate } }),
    ...(costRate && binds(costRate.limit) && { costRate: { ...costRate } }),
  }
}

/** Whether a limit limits anything. */
export function binds(limit: number | undefined): limit is number {
  return limit !== undefined && limit < Number.MAX_SAFE_INTEGER
}

/** Gives a group's name as it is stored: a number is converted to a string. */
export function checkGroupName(name: string, value: unknown): string {
  const text = typeof value === 'number' && Number.isFinite(value) ? String(value) : value
  if (typeof text !== 'string') {
    throw new TypeError(`${name} must be a string or a finite number, got ${describeValue(value)}`)
  }
  // The length comes first, so that a huge text is not scanned.
  const isTooLong = text.length > MAX_NAME_BYTES || Buffer.byteLength(text) > MAX_NAME_BYTES
  if (text === '' || isTooLong) {
    throw new RangeError(`${name} must be 1 to ${MAX_NAME_BYTES} bytes, got ${describeValue(text)}`)
  }
  if (text.includes('\0') || /\p{Surrogate}/u.test(text)) {
    throw new TypeError(`${name} must be well-formed text without NUL, got ${describeValue(text)}`)
  }
  return text
}

/** Gives a priority as it is stored. */
export function checkPriority(value: unknown): number {
  // `|| 0` turns -0 into 0.
  if (Number.isInteger(value) && Math.abs(value as number) <= MAX_PRIORITY)
    return (value as number) || 0
  const Kind = typeof value === 'number' ? RangeError : TypeError
  throw new Kind(
    `priority must be a whole number from -${MAX_PRIORITY} to ${MAX_PRIORITY}, got ${describeValue(value)}`,
  )
}
