// A queue's time from one run to the next, when the wall clock steps.
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { HOUR } from '../../../src/custom-store/suite/rig.js'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { scratchDirectory } from '../../stores/conformance.js'
import { add, claim } from '../hints.js'

const WAIT = 5000
const rate = { limit: 1, interval: WAIT }
let dataDir: string

beforeEach(() => {
  dataDir = scratchDirectory()
  vi.useFakeTimers({ toFake: ['Date', 'performance'] })
})
afterEach(() => void vi.useRealTimers())

const stepClock = (ms: number) => vi.setSystemTime(Date.now() + ms)

async function run<R>(use: (queue: QueueDriver) => Promise<R>): Promise<R> {
  const queue = await levelDriver(dataDir, false).open('jobs', { unique: false })
  return use(queue).finally(() => queue.close())
}

async function spendRate(queue: QueueDriver, options): Promise<void> {
  await queue.control({ kind: 'options', options })
  await add(queue, [
    { body: 'first', group: 'a' },
    { body: 'held', group: 'a' },
  ])
  await (await claim(queue)).finish()
}

const HOLDS: [string, (queue: QueueDriver) => Promise<unknown>][] = [
  ['a delay', (queue) => add(queue, [{ body: 'held', delay: WAIT }])],
  ["the queue's rate", (queue) => spendRate(queue, { fleet: { rate } })],
  ["a group's rate", (queue) => spendRate(queue, { perGroup: { rate } })],
]

async function expectHeldFor(queue: QueueDriver, wait: number): Promise<void> {
  expect(await claim(queue)).toMatchObject({ bodies: [], nextDue: wait })
  vi.advanceTimersByTime(wait)
  expect((await claim(queue)).bodies).toEqual(['held'])
}

test.each(HOLDS)('%s keeps its length if the clock steps ahead and back', async (_, hold) => {
  await run(async (queue) => {
    stepClock(HOUR)
    await hold(queue)
    stepClock(-HOUR)
  })
  await run((queue) => expectHeldFor(queue, WAIT))
})

test.each(HOLDS)('%s keeps its length if the clock steps back between runs', async (_, hold) => {
  await run(hold)
  stepClock(-HOUR)
  await run((queue) => expectHeldFor(queue, WAIT))
})

test.each(HOLDS)('%s keeps its length over a step that only a read saw', async (_, hold) => {
  await run(async (queue) => {
    await hold(queue)
    stepClock(HOUR)
    await queue.counts()
  })
  await run((queue) => expectHeldFor(queue, WAIT))
})

test.each(HOLDS)('%s counts the time between runs again after a step back', async (_, hold) => {
  await run(hold)
  stepClock(-HOUR)
  await run((queue) => queue.counts())
  vi.advanceTimersByTime(2000)
  await run((queue) => expectHeldFor(queue, WAIT - 2000))
})
