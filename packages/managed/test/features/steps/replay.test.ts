import { expect, test } from 'vitest'
import { newFanIn, withNews } from '../../../src/features/steps/child-ends.js'
import { planWaits, stepsToRetry } from '../../../src/features/steps/replay.js'
import type { Untyped } from '../../support/untyped.js'

const NOW = 100
const { signal } = new AbortController()

const sleep = (name, until, more?) => ({ entry: { name, kind: 'sleep', index: 0, until }, ...more })
const receive = (topic, until?, more?) => ({
  entry: { name: `${topic}#1`, kind: 'receive', index: 0, startedAt: 0, until },
  ...more,
})
const child = { entry: { name: 'child', kind: 'run', index: 0 } }

/** `came` has the time of what has arrived, by topic or as `child`. */
function plan(waits, came: Untyped = {}, { isCaughtUp = true, ...known }: Untyped = {}) {
  const arrival = (name): Untyped => came[name] && { at: came[name], number: 0 }
  const arrivals = {
    messagesAsOf: NOW,
    childrenAsOf: NOW,
    message: arrival,
    decision: () => arrival('child'),
  }
  const result = planWaits(waits, { ...arrivals, ...known }, NOW, isCaughtUp)
  if (result.kind !== 'end') return result
  return result.due.map(({ wait, cause }) => wait.entry.name + (cause ? '!' : ''))
}

test('the waits that are over end in the order of their times', () => {
  const waits = [sleep('late', 90), receive('t'), child, sleep('early', 10), sleep('open', 101)]
  expect(plan(waits, { t: 50, child: 20 })).toEqual(['early', 'child!', 't#1!', 'late'])
})

test('a message wins if it was sent by the timeout, and over a sleep of that instant', () => {
  expect(plan([sleep('s', 50), receive('t', 50)], { t: 50 })).toEqual(['t#1!', 's'])
  expect(plan([receive('t', 50)], { t: 51 })).toEqual(['t#1'])
  expect(plan([receive('t', 0)], { t: 1 })).toEqual(['t#1!'])
})

test('nothing ends at a time by which an unread arrival may have come', () => {
  expect(plan([receive('t', 50)], {}, { messagesAsOf: 49 })).toEqual({ kind: 'look' })
  expect(plan([sleep('s', 50), child], {}, { childrenAsOf: 49 })).toEqual({ kind: 'look' })
  expect(plan([sleep('a', 40), sleep('b', 50), receive('t')], {}, { messagesAsOf: 49 })).toEqual([
    'a',
  ])
  expect(plan([sleep('s', 50)], {}, { messagesAsOf: 0, childrenAsOf: 0 })).toEqual(['s'])
})

test('a wait that can be dropped ends only after the handler has seen all before it', () => {
  const droppable = receive('t', undefined, { signal })
  expect(plan([sleep('s', 10), droppable, sleep('z', 90)], { t: 50 })).toEqual(['s'])
  expect(plan([droppable], { t: 50 }, { isCaughtUp: false })).toEqual({ kind: 'hold' })
  expect(plan([droppable, sleep('z', 90)], { t: 50 })).toEqual(['t#1!', 'z'])
})

test('with none over, it waits until the first time, and says if an arrival would do', () => {
  expect(plan([sleep('a', 300), sleep('b', 200)])).toEqual({
    kind: 'wait',
    until: 200,
    needsArrival: false,
  })
  expect(plan([child])).toEqual({ kind: 'wait', until: Infinity, needsArrival: true })
})

test('a retry opens nothing that began before a failure after which a step began', () => {
  const entries: Untyped[] = [
    { name: 'compensated', state: 'failed', order: 0, after: 0 },
    { name: 'beside', state: 'failed', order: 1, after: 0 },
    { name: 'compensation', state: 'failed', order: 2, after: 1 },
    { name: 'open beside', state: 'open', after: 0 },
    { name: 'open', state: 'open', after: 1 },
    { name: 'dropped', state: 'failed', order: 3, after: 1, dropped: true },
  ]
  expect(stepsToRetry(entries).map(({ name }) => name)).toEqual(['compensation', 'open'])
})

test('a retry opens the refund of each branch', () => {
  const entries: Untyped[] = [
    { name: 'a', state: 'failed', order: 0, after: 0 },
    { name: 'b', state: 'failed', order: 1, after: 0 },
    { name: 'refund a', state: 'failed', order: 2, after: 1 },
    { name: 'refund b', state: 'open', after: 2 },
  ]
  expect(stepsToRetry(entries).map(({ name }) => name)).toEqual(['refund a', 'refund b'])
})

test('children decide a step once in each round, and an old death does not count', () => {
  const end = (round, index, state): Untyped => ({ ends: [{ round, end: [index, state, '{}'] }] })
  const failed = withNews(newFanIn('q', 2, false), end(0, 0, 'dead'))
  const other = withNews(failed.fanIn, end(0, 1, 'done'))
  const retried = withNews(other.fanIn, { round: 1, ends: [] })
  const repeat = withNews(retried.fanIn, end(0, 0, 'dead'))
  const mended = withNews(repeat.fanIn, end(1, 0, 'done'))
  expect(
    [failed, other, retried, repeat, mended].map(({ fanIn, decides }) => [fanIn.states, decides]),
  ).toEqual([
    ['x.', true],
    ['xd', false],
    ['.d', false],
    ['.d', false],
    ['dd', true],
  ])
})
