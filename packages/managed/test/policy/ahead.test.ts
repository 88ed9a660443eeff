import { expect, test } from 'vitest'
import {
  ceilingAfter,
  holdTime,
  jobsToClaimAhead,
  mayRunAhead,
} from '../../src/runtime/policy/ahead.js'

const BUSY = {
  roundTrip: 30,
  handlerTime: 20,
  leaseTime: 30_000,
  workers: 10,
  free: 0,
  held: 0,
  backlog: 1e6,
  ceiling: 1e6,
}
const count = (changes) => jobsToClaimAhead({ ...BUSY, ...changes })

test('it takes what the workers get through in a round trip, with a margin', () => {
  expect([count({}), count({ handlerTime: 90 }), count({ workers: 20 })]).toEqual([23, 5, 45])
})

test.each([
  ['no handler has ended', { handlerTime: Infinity }],
  ['the round trip is small beside the handler', { handlerTime: 120 }],
  ['the backlog is small', { backlog: 103 }],
  ['it holds enough', { held: 24 }],
  ['an ordinary claim would get more', { handlerTime: 90, free: 10 }],
  ['the link is too slow for a short hold', { roundTrip: 400 }],
  ['the lease is too short for the hold', { leaseTime: 300 }],
  ['no claim has been timed', { roundTrip: 0, handlerTime: 0 }],
])('it takes nothing if %s', (_, changes) => {
  expect(count(changes)).toBe(0)
})

test('instant handlers are bounded by the backlog, the ceiling and the size of a claim', () => {
  const instant = (changes) => count({ handlerTime: 0, ...changes })
  expect([instant({ backlog: 500 }), instant({ ceiling: 40 }), instant({})]).toEqual([100, 40, 500])
})

test('a job is held for a short time', () => {
  const times = [1, 30, 500].map((roundTrip) => holdTime({ roundTrip, leaseTime: 30_000 }))
  expect(times).toEqual([100, 240, 1000])
})

test('a job runs ahead only with ten runs left', () => {
  const may = (failures, maxAttempts) => mayRunAhead({ failures }, maxAttempts)
  expect([may(0, 10), may(0, 9), may(15, 25), may(16, 25), may(99, Infinity)]).toEqual([
    true,
    false,
    true,
    false,
    true,
  ])
})

test('claims double while they are used up early, and else halve', () => {
  expect([ceilingAfter(40, 0.4), ceilingAfter(40, 0.6)]).toEqual([80, 20])
})
