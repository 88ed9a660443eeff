import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { defineJob } from '../../../src/index.js'
import { TestManager, type TestManagerOptions } from '../../../src/testing.js'

const HOUR = 3_600_000
const DAY = 24 * HOUR

function setUp(options: TestManagerOptions = {}) {
  const manager = new TestManager({
    now: new Date(0),
    patience: Infinity,
    onError() {},
    ...options,
  })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  return { manager, now: () => manager.now().getTime() }
}

test('a handler is replayed after each step, and no step is', async () => {
  const { manager } = setUp()
  const seen: string[] = []
  const queue = await manager.createJobQueue('q', async (_, ctx) => {
    seen.push('top')
    await ctx.step('a', () => seen.push('a'))
    await ctx.step('b', () => seen.push('b'))
  })
  const job = await queue.add(1)
  await manager.advance(0)
  expect(seen).toEqual(['top', 'a', 'top', 'b', 'top'])
  expect(await job.status()).toMatchObject({ state: 'done', attempts: 1 })
})

test('no replay cuts off a step that is running', async () => {
  const { manager } = setUp()
  const seen: string[] = []
  const queue = await manager.createJobQueue('q', async (_, ctx) => {
    const slow = ({ signal }) => sleep(20, 0, { signal }).then(() => seen.push('slow'))
    await Promise.all([ctx.step('slow', slow), ctx.step('quick', () => seen.push('quick'))])
  })
  await queue.add(1)
  await manager.advance(0)
  expect(seen).toEqual(['quick', 'slow'])
})

test.for([
  ['of the process', { rate: { limit: 1, interval: HOUR } }],
  ['of the fleet', { fleet: { rate: { limit: 1, interval: HOUR } } }],
] as const)('a replay takes nothing from a rate %s', async ([, options]) => {
  const { manager } = setUp()
  const handler = async (_, ctx) => (await ctx.step('a', () => 1)) + (await ctx.step('b', () => 2))
  const job = await (await manager.createJobQueue('q', handler, options)).add(1)
  await manager.advance(0)
  expect(await job.status()).toMatchObject({ state: 'done', result: 3 })
})

test("sleeps, a receive's timeout and a step's retries end at their times", async () => {
  const { manager, now } = setUp()
  const queue = await manager.createJobQueue('q', async (_, ctx) => {
    await ctx.sleep('short', 5)
    const afterShort = await ctx.step('1', now)
    await ctx.sleep('until', new Date(DAY))
    const afterUntil = await ctx.step('2', now)
    await ctx.receive('never', { timeout: 3 * DAY })
    const afterTimeout = await ctx.step('3', now)
    const third = ({ attempt }) => (attempt < 3 ? Promise.reject(new Error('down')) : now())
    return [afterShort, afterUntil, afterTimeout, await ctx.step('4', third, { retryDelay: HOUR })]
  })
  const job = await queue.add(1)
  await manager.advance(30 * DAY)
  expect((await job.status())?.result).toEqual([5, DAY, 4 * DAY, 4 * DAY + 2 * HOUR])
})

test('a message bears the time of the clock', async () => {
  const { manager } = setUp()
  const job = await (await manager.createJobQueue('q', (_, ctx) => ctx.receive('go'))).add(1)
  await manager.advance(DAY)
  await job.send('go', 7)
  await manager.advance(0)
  expect((await job.status())?.result).toEqual({ data: 7, sentAt: new Date(DAY) })
})

test('a step that hangs times out, and loses a race to a sleep', async () => {
  const { manager, now } = setUp({ patience: 20 })
  const hang = ({ signal }) => once(signal, 'abort').then(() => signal.throwIfAborted())
  const queue = await manager.createJobQueue('q', async (_, ctx) => {
    const error = await ctx.step('a', hang, { timeout: HOUR, maxAttempts: 1 }).catch((e) => e.name)
    await Promise.race([ctx.step('b', hang), ctx.sleep('deadline', DAY)])
    return [error, now()]
  })
  const job = await queue.add(1)
  await manager.advance(2 * DAY)
  expect((await job.status())?.result).toEqual(['TimeoutError', HOUR + DAY])
})

test('children end, and a cancel reaches every level, in no time', async () => {
  const { manager, now } = setUp()
  const tree = defineJob<number, number>('tree')
  const queue = await manager.createJobQueue(tree, async (depth, ctx) => {
    if (depth > 0) return Math.max(...(await ctx.map('below', tree, [depth - 1, depth - 1])))
    await ctx.sleep('leaf', HOUR)
    return ctx.step('now', now)
  })
  const finished = await queue.add(3)
  await manager.advance(HOUR)
  expect((await finished.status())?.result).toBe(HOUR)

  const cancelled = await queue.add(3)
  await manager.advance(0)
  await cancelled.cancel()
  await manager.advance(0)
  expect((await queue.jobs({ state: 'cancelled' })).entries).toHaveLength(15)
})
