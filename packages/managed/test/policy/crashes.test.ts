import { expect, test } from 'vitest'
import { mayRunAhead } from '../../src/runtime/policy/ahead.js'
import {
  arm,
  decideAfterCrash,
  leaseTimeOfSuspect,
  needsArming,
  suspectsAtOnce,
} from '../../src/runtime/policy/crashes.js'
import { decide } from '../../src/runtime/policy/retries.js'
import { range } from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const BLANK = { attempts: 0, failures: 0, crashes: 0, maxBatch: 0 }
const recordOf = (history, more = {}) => ({
  id: 'a',
  body: '1',
  lost: 0,
  waited: 0,
  damaged: false,
  history,
  ...more,
})
const crash = (history, maxAttempts, more = {}): Untyped =>
  decideAfterCrash(recordOf(history, { lost: 7, ...more }), {
    kind: 'job',
    maxAttempts,
    batchSize: 1,
    maxWorkers: 10,
  })

test.each([1, 2, 3, 9, 10, 12])(
  'in whatever way its runs end, a job has exactly maxAttempts of them (%i)',
  (maxAttempts) => {
    const policy = { maxAttempts, delayAfter: () => 0 }
    const runsUntilDeath = new Set<number>()
    const explore = (stored, runs) => {
      const isUnarmed = needsArming(stored, maxAttempts)
      // It cannot have begun, so a loss leaves it as it is.
      if (isUnarmed) expect(crash(stored, maxAttempts).history).toEqual(stored)
      const history = isUnarmed ? arm(stored, maxAttempts) : stored
      const outcomes = [
        decide(recordOf(history), { kind: 'failed', error: 'no', batchSize: 1 }, policy),
        crash(history, maxAttempts),
      ]
      if (history.maxBatch === 0 && mayRunAhead(history, maxAttempts)) {
        outcomes.push(crash(history, maxAttempts, { excused: true }))
      }
      for (const outcome of outcomes) {
        if (outcome.kind === 'dead') runsUntilDeath.add(runs + 1)
        else explore(outcome.history, runs + 1)
      }
    }
    explore(BLANK, 0)
    expect([...runsUntilDeath]).toEqual([maxAttempts])
  },
)

test('an excused loss is no attempt and no crash, never kills, and is not claimed ahead again', () => {
  for (const maxAttempts of [1, 2, 25]) {
    let history = BLANK
    for (const _ of range(30)) {
      const outcome = crash(history, maxAttempts, { excused: true })
      expect(outcome.kind).toBe('release')
      history = outcome.history
    }
    expect(history).toEqual({ ...BLANK, failures: maxAttempts === 25 ? 1 : 0, maxBatch: 1 })
  }
})

test('two crashes restrict nothing, each further one halves, and each survivor doubles', () => {
  const atOnce = (crashes, survivors = 0) =>
    suspectsAtOnce({ ...BLANK, crashes, maxBatch: 1 }, 10, survivors)
  expect([1, 2, 3, 4, 5, 6, 20].map((crashes) => atOnce(crashes))).toEqual([
    Infinity,
    Infinity,
    5,
    3,
    2,
    1,
    1,
  ])
  expect([1, 2, 3, 4].map((survivors) => atOnce(6, survivors))).toEqual([2, 3, 5, Infinity])
})

test('the third run and the last get a long lease, and any run outlasts a block that was seen', () => {
  const time = (crashes, { blockedFor = 0, setAside = 0 } = {}) =>
    leaseTimeOfSuspect(
      { attempts: crashes, failures: crashes + setAside, crashes, maxBatch: 1 },
      { leaseTime: 1, maxAttempts: 6, blockedFor },
    )
  expect([1, 2, 3, 4, 5].map((crashes) => time(crashes))).toEqual([2, 16, 2, 2, 16])
  expect([time(1, { setAside: 1 }), time(1, { blockedFor: 100 })]).toEqual([16, 300])
})
