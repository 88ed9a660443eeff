import { expect, test } from 'vitest'
import {
  costRateWarning,
  formatLimit,
  type LimitName,
  parseLimit,
} from '../../src/shared/limits.js'

test.each<[LimitName, string, unknown]>([
  ['rate', '100/s', { limit: 100, interval: 1000 }],
  ['rate', '5/10m', { limit: 5, interval: 600_000 }],
  ['rate', '1/1500ms', { limit: 1, interval: 1500 }],
  ['costRate', '2.5/d', { limit: 2.5, interval: 86_400_000 }],
  ['maxWorkers', 'unlimited', 'unlimited'],
  ['share', '0.5', 0.5],
])('%s of %s is read, and written the same', (name, text, value) => {
  expect(parseLimit(name, ` ${text.toUpperCase()} `)).toEqual(value)
  expect(formatLimit(parseLimit(name, text))).toBe(text)
})

test.each([
  ['100/min', '100/m'],
  ['100 per second', '100/s'],
  ['5 / 10 minutes', '5/10m'],
  ['3/hour', '3/h'],
])('a rate of %s is %s', (text, rate) => {
  expect(formatLimit(parseLimit('rate', text))).toBe(rate)
})

test('a cost rate is warned of when it lowers what one item may cost, whatever its pace', () => {
  const warning = (limit: number, current?: number) =>
    costRateWarning(
      { limit, interval: 1000 },
      current === undefined ? undefined : { limit: current, interval: 60_000 },
    )
  expect(warning(0.5)).toMatch(/more than 0.5 .* all of them.* 30\/m is the same pace/)
  expect(warning(9, 10)).toContain('more than 9 ')
  expect([warning(10, 10), costRateWarning('unlimited', undefined)]).toEqual([undefined, undefined])
})

test.each<[LimitName, string]>([
  ['rate', '100'],
  ['rate', '1.5/s'],
  ['rate', '5/0s'],
  ['rate', '5/month'],
  ['maxWorkers', '0'],
  ['maxWorkers', '1,000'],
  ['maxWorkers', ''],
  ['share', 'unlimited'],
])('%s of "%s" is refused', (name, text) => {
  expect(() => parseLimit(name, text)).toThrow('It must be')
})
