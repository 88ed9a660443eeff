import { types } from 'node:util'
import { describeValue } from '@pool/core/extend'
import type { TestClock } from '../../base/test-clock.js'

/** Checks the option `at`, and gives it in milliseconds since 1970. */
export function checkAt(
  options: { at?: unknown; delay?: unknown } | undefined,
): number | undefined {
  const at = options?.at
  if (at === undefined) return undefined
  if (options?.delay !== undefined) throw new TypeError('Give either at or delay, not both')
  if (!types.isDate(at)) throw new TypeError(`at must be a Date, got ${describeValue(at)}`)
  if (Number.isNaN(at.getTime())) throw new RangeError('at must be a valid Date')
  return at.getTime()
}

/** The delay that ends at this time. One that is past means now. */
export function delayUntil(time: number, clock: TestClock | undefined): number {
  return Math.max(0, time - (clock ?? Date).now())
}
