import { describe, expect, test } from 'vitest'
import { percentile, time } from '../../src/harness/measure.js'
import { updatePage } from '../../src/harness/page.js'
import { select } from '../../src/harness/selection.js'
import type { Case, Metric, Suite, Target } from '../../src/harness/suite.js'
import { judge } from '../../src/harness/targets.js'
import { checkRange } from '../../src/suites/numbers.js'

const idle = async () => ({})
const caseOf = (id: string, metric: Metric = time): Case => ({
  id,
  title: id,
  description: '',
  metrics: [metric],
  contenders: { ours: idle, 'p-a': idle, 'p-b': idle },
  targets: [],
})
const suite: Suite = { id: 's', peers: [], cases: [caseOf('one'), caseOf('two')] }

describe('a target', () => {
  const rate: Metric = { name: 'rate', unit: 'items/s', better: 'higher' }
  const verdict = (target: Target, medians: Record<string, number>, metric = time) => {
    const figures = Object.entries(medians).map(
      ([name, median]) =>
        [name, new Map([[metric.name, { median, lowest: 0, highest: 0 }]])] as const,
    )
    return judge(caseOf('c', metric), target, new Map(figures))
  }
  const medians = { ours: 100, 'p-a': 400, 'p-b': 50 }
  const twice = { of: 'ours', against: ['p-a', 'p-b'], timesBetter: 2 }

  test('is judged against the best peer, in the direction of its metric', () => {
    expect(verdict(twice, medians)).toMatchObject({ measured: '0.50×', met: false })
    expect(verdict(twice, medians, rate)).toMatchObject({ measured: '0.25×', met: false })
    expect(verdict(twice, { ...medians, 'p-b': 200 })).toMatchObject({ met: true })
  })

  test('never shows a near miss as the target itself', () => {
    expect(verdict(twice, { ...medians, 'p-b': 199.9 })?.measured).toBe('1.99×')
    const within = { of: 'ours', against: ['p-b'], withinTimes: 2 }
    expect(verdict(within, medians)?.met).toBe(true)
    expect(verdict(within, { ours: 100.1, 'p-b': 50 })).toMatchObject({
      measured: '2.01×',
      met: false,
    })
  })

  test('may be an absolute bound', () => {
    expect(verdict({ of: 'ours', bound: 150 }, medians)?.met).toBe(true)
    expect(verdict({ of: 'ours', bound: 150 }, medians, rate)?.met).toBe(false)
  })

  test('has no verdict without all its peers, and is refused with a misspelt one', () => {
    expect(verdict(twice, { ours: 1, 'p-a': 9 })).toBeUndefined()
    expect(() => verdict({ ...twice, against: ['pa'] }, medians)).toThrow('no contender')
  })
})

describe('saving', () => {
  const blank = 'before\n<!-- suite s -->\n<!-- /suite s -->\nafter'
  const reports = (entries: Record<string, string>) => new Map(Object.entries(entries))
  const full = updatePage(blank, suite, 'Here.', reports({ one: 'first', two: 'second' }), false)

  test('rewrites only the cases that were run', () => {
    expect(full).toMatch(/^before\n.*Here\..*first.*second.*\nafter$/s)
    const updated = updatePage(full, suite, 'Here.', reports({ one: 'newer' }), true)
    expect(updated).toBe(full.replace('first', 'newer'))
  })

  test('never mixes the figures of two machines', () => {
    expect(() => updatePage(full, suite, 'There.', reports({ one: 'x' }), true)).toThrow('save all')
  })

  test('a run of the whole suite leaves no earlier figure, even of a case that failed', () => {
    const updated = updatePage(full, suite, 'There.', reports({ one: 'newer' }), false)
    expect(updated).toMatch(/There\..*newer/s)
    expect(updated).not.toMatch(/Here|first|second/)
  })
})

test('filters select by name or pattern, and refuse a name that matches nothing', () => {
  const [selection] = select([suite], { case: ['two'], contender: ['p-*'] })
  expect(selection?.cases).toEqual([{ benchCase: suite.cases[1], contenders: ['p-a', 'p-b'] }])
  expect(() => select([suite], { case: ['on'] })).toThrow(/No case matches "on".*one.*two/s)
})

test('a percentile orders by value, and interpolates', () => {
  expect(percentile([100, 9, 20], 0.5)).toBe(20)
  expect(percentile([100, 9, 20, 30], 0.5)).toBe(25)
})

test('a result that is lost, wrong or out of order is caught', () => {
  checkRange([0, 1, 2], 3)
  checkRange(3, 3)
  for (const wrong of [[0, 1], [0, 2, 1], 2]) expect(() => checkRange(wrong, 3)).toThrow()
})
