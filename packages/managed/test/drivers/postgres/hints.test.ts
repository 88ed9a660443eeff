import { expect, onTestFinished, test, vi } from 'vitest'
import type { Connection } from '../../../src/drivers/postgres/connection.js'
import { Hints } from '../../../src/drivers/postgres/hints.js'
import { HOUR } from '../../support/harness.js'

/** Hints that cannot listen, with one subscriber to whom only a message of `work` is new. */
function rig() {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const run = vi.fn(async () => '[[{},false]]')
  const newClient = () => {
    throw new Error('No connection is left')
  }
  const hints = new Hints({ run, newClient } as unknown as Connection, 'pool', undefined)
  const subscriber = {
    name: 'q',
    wantsEnds: false,
    hear: ({ versions }) => 'work' in versions,
    doubt() {},
  }
  hints.subscribe('channel', subscriber)
  /** How long it is until the next poll. */
  async function nextPoll(): Promise<number> {
    const start = performance.now()
    await vi.advanceTimersToNextTimerAsync()
    return Math.round(performance.now() - start)
  }
  return { hints, subscriber, run, nextPoll }
}

test('an idle poll slows down to a sixtieth of the idle time, and to 10 s at most', async () => {
  const { run, nextPoll } = rig()
  expect([await nextPoll(), await nextPoll(), run.mock.calls.length]).toEqual([200, 200, 2])
  await vi.advanceTimersByTimeAsync(59_000)
  await nextPoll()
  expect(await nextPoll()).toBeCloseTo(1000, -2)
  await vi.advanceTimersByTimeAsync(HOUR)
  await nextPoll()
  expect(await nextPoll()).toBe(10_000)
})

test.each(['new work', 'a new watcher'])('%s brings a slow poll forward', async (cause) => {
  const { hints, subscriber, nextPoll } = rig()
  await vi.advanceTimersByTimeAsync(HOUR)
  await nextPoll()
  if (cause === 'new work') hints.spread('channel', { versions: { work: 1 } })
  else hints.subscribe('channel', subscriber)
  expect([await nextPoll(), await nextPoll()]).toEqual([200, 200])
})

test('steady work does not put the poll off', async () => {
  const { hints, run } = rig()
  for (let work = 1; work <= 20; work++) {
    hints.spread('channel', { versions: { work } })
    await vi.advanceTimersByTimeAsync(50)
  }
  expect(run).toHaveBeenCalledTimes(5)
})
