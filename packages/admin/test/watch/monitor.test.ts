import { type Handler, memoryStore, type QueueManager, type QueueOptions } from '@pool/managed'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import type { QueueView } from '../../src/shared/wire.js'
import { apiOf } from '../support/api.js'
import { newManager, queueWithDead, range, unreliableStore } from '../support/queues.js'

beforeEach(() => {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance', 'Date'],
  })
})
afterEach(() => void vi.useRealTimers())

const taking = (time: number) => () => new Promise<void>((done) => setTimeout(done, time))
const never = () => new Promise<void>(() => {})

/** In small steps, with a turn of the event loop for the store between them. */
async function pass(seconds: number, eachSecond: () => unknown = () => {}) {
  for (let second = 0; second < seconds; second++) {
    await eachSecond()
    for (const _ of range(4)) await new Promise(setImmediate)
    await vi.advanceTimersByTimeAsync(1000)
  }
}

async function watch(handler: Handler<unknown> | undefined, options: QueueOptions = {}) {
  const manager = newManager()
  const api = apiOf(manager)
  const defaults = { batchSize: 1, maxWorkers: 2 }
  const queue = await manager.createSimpleQueue('mail', handler, { ...defaults, ...options })
  return { queue, manager, view: () => api.get<Required<QueueView>>('/api/queues/1?history') }
}

test('a handler that hangs shows as stuck, though no one was looking', async () => {
  const { queue, view } = await watch(([item]) => (item === 'quick' ? undefined : never()))
  await queue.pushMany(['quick', ...range(5)])
  await pass(50)
  expect((await view()).status).toBe('working')
  await pass(20)
  expect(await view()).toMatchObject({
    status: 'stuck',
    reason: expect.stringContaining('has run for 70 s'),
  })
})

test('batches that are slow by nature are never called stuck', async () => {
  const { queue, view } = await watch(taking(100_000))
  await queue.pushMany(range(8))
  await pass(290, async () => expect((await view()).status).not.toBe('stuck'))
})

test('a long idle time does not count against the first item after it', async () => {
  const { queue, view } = await watch(taking(5000))
  await pass(100)
  await queue.push(1)
  await pass(1)
  expect(await view()).toMatchObject({
    status: 'working',
    reason: '1 item running, the oldest for 1 s.',
  })
})

test('items that no process takes show as stuck, and the missing consumer is named', async () => {
  const { queue, view } = await watch(undefined)
  await queue.push(1)
  await pass(5)
  expect(await view()).toMatchObject({ status: 'waiting', caveat: 'no-workers' })
  await pass(10)
  expect(await view()).toMatchObject({
    status: 'stuck',
    reason: expect.stringContaining('No worker is running'),
  })
})

test('items that a silent consumer elsewhere holds show as stuck, and not while it works', async () => {
  const { store } = unreliableStore()
  const { queue, view } = await watch(undefined, { store })
  let work = taking(2000)
  await newManager().createSimpleQueue('mail', () => work(), { store, batchSize: 1, maxWorkers: 1 })
  await queue.pushMany(range(100))
  await pass(45)
  expect(await view()).toMatchObject({ status: 'working', caveat: 'unseen' })
  work = never
  await pass(320)
  expect(await view()).toMatchObject({
    status: 'stuck',
    reason: expect.stringContaining('1 item leased to other processes'),
  })
})

test('a paused queue shows as paused however long it waits', async () => {
  const { queue, view } = await watch(() => {}, { autoStart: false })
  await queue.pushMany(range(3))
  await pass(60)
  expect(await view()).toMatchObject({ status: 'paused', waiting: 3 })
})

test('a queue shows as failing with its error, and no longer once it has recovered', async () => {
  let broken = true
  const handler = () => {
    if (broken) throw new TypeError('no route to host')
  }
  const { queue, view } = await watch(handler, { retryDelay: 1000 })
  await queue.pushMany(range(10))
  await pass(15)
  expect(await view()).toMatchObject({
    status: 'failing',
    lastError: { name: 'TypeError', message: 'no route to host' },
  })
  broken = false
  await pass(16, () => queue.push(0, { delay: 3000 }))
  expect((await view()).status).toBe('working')
})

test('items that are handed back for an hour keep the queue failing', async () => {
  const { queue, view } = await watch((items) => items, { retryDelay: 3_600_000 })
  await queue.push(1)
  await pass(120)
  expect(await view()).toMatchObject({ status: 'failing', delayed: 1, lastError: null })
})

test('a backlog that keeps growing is falling behind, and one that drains after a burst is not', async () => {
  const { queue, view } = await watch(taking(1000))
  await pass(30, () => queue.pushMany(range(6)))
  const behind = await view()
  expect(behind.status).toBe('behind')
  expect(behind.reason).toContain('every worker is busy')
  await pass(20)
  const draining = await view()
  expect(draining.status).toBe('working')
  expect(draining.reason).toContain('empty in about')
  expect(draining.throughput).toBeCloseTo(2, 0)
})

test('a queue that has just emptied is keeping up, and is idle soon after', async () => {
  const { queue, view } = await watch(() => {})
  await queue.pushMany(range(10))
  await pass(5)
  expect((await view()).reason).toBe('Keeping up, at 2/s lately.')
  await pass(20)
  expect(await view()).toMatchObject({ status: 'idle', throughput: 0 })
})

test('dead items ask for attention', async () => {
  const manager = newManager()
  const { queue } = await queueWithDead(manager, 'mail', [1, 2])
  queue.resume()
  const [view] = await apiOf(manager).get<QueueView[]>('/api/queues')
  expect(view).toMatchObject({ status: 'attention', reason: '2 dead items to retry or delete.' })
})

test('the history covers ten minutes in a bounded number of points, however often it is read', async () => {
  const { view } = await watch(undefined)
  await pass(700, view)
  const { history } = await view()
  expect(history.length).toBeLessThan(180)
  expect(history[0]?.age).toBeGreaterThan(590_000)
  expect(history[0]?.age).toBeLessThanOrEqual(600_000)
})

test('a store that hangs shows as down beside the others, is not flooded, and comes back', async () => {
  const { store, outage } = unreliableStore()
  const manager = newManager()
  await manager.createSimpleQueue('billing', undefined, { store })
  await (await manager.createSimpleQueue('mail')).push(1)
  const api = apiOf(manager)
  const look = async () => (await Promise.all([api.get('/api/queues'), pass(3)]))[0]
  outage.mode = 'hang'
  expect(await look()).toMatchObject([{ status: 'down', waiting: null }, { waiting: 1 }])
  const asked = outage.asked
  await pass(30)
  await look()
  expect(outage.asked).toBe(asked)
  outage.mode = 'up'
  outage.release()
  expect(await look()).toMatchObject([{ status: 'idle', waiting: 0 }, { waiting: 1 }])
})

test.each<[string, (manager: QueueManager, watching: AbortController) => unknown]>([
  ['its manager shuts down', (manager) => manager.shutdown()],
  ['its signal aborts', (_, watching) => watching.abort()],
])('a handler leaves no timer once %s', async (_, end) => {
  const manager = newManager()
  await manager.createSimpleQueue('mail')
  const watching = new AbortController()
  const api = apiOf(manager, { signal: watching.signal })
  await api.get('/api/queues')
  expect(vi.getTimerCount()).toBeGreaterThan(0)
  await end(manager, watching)
  await pass(1)
  expect(vi.getTimerCount()).toBe(0)
  expect(await api.get('/api/queues')).toEqual([])
})

test('work that a rate or a paused group holds is never stuck', async () => {
  const { queue, view } = await watch(() => {}, {
    fleet: { rate: { limit: 1, interval: 3_600_000 } },
  })
  await queue.pushMany(range(3), { group: 'acme' })
  await pass(100)
  expect(await view()).toMatchObject({ status: 'working', caveat: null, waiting: 2 })
  await queue.fleet.group('acme').pause()
  await pass(100)
  expect((await view()).status).toBe('paused')
})

test('a paused group does not make the queue paused while the others go on at their rate', async () => {
  const { queue, view } = await watch(() => {}, {
    perGroup: { rate: { limit: 1, interval: 20_000 } },
  })
  await queue.fleet.group('held').pause()
  for (const group of ['held', 'free']) await queue.pushMany(range(9), { group })
  await pass(55)
  expect(await view()).toMatchObject({
    status: 'waiting',
    caveat: 'held',
    fleet: { heldBy: 'pause' },
  })
})

test("another process's batches that are slow by nature are not called stuck once one has ended", async () => {
  const store = memoryStore()
  const { queue, view } = await watch(undefined, { store })
  await newManager().createSimpleQueue('mail', taking(50_000), {
    store,
    batchSize: 1,
    maxWorkers: 1,
  })
  await queue.pushMany(range(6))
  await pass(97)
  expect(await view()).toMatchObject({ status: 'working', caveat: null })
})

test('a hang that began before the dashboard did shows at its first look', async () => {
  const manager = newManager()
  await (await manager.createSimpleQueue('mail', never, { batchSize: 1 })).pushMany(range(20))
  await pass(310)
  expect(await apiOf(manager).get('/api/queues/1')).toMatchObject({ status: 'stuck' })
})

test('a worker that sends no heartbeat counts once items are seen to move', async () => {
  const store = memoryStore()
  const { queue, view } = await watch(undefined, { store })
  const options = { store, batchSize: 1, maxWorkers: 1, heartbeat: false }
  await newManager().createSimpleQueue('mail', taking(20_000), options)
  await queue.pushMany(range(9))
  await pass(35)
  expect(await view()).toMatchObject({ status: 'working', caveat: 'unseen' })
})

test('a worker that sends no heartbeat is known to its own process', async () => {
  const { queue, view } = await watch(taking(20_000), { heartbeat: false })
  await queue.pushMany(range(9))
  await pass(15)
  expect(await view()).toMatchObject({ status: 'working', caveat: null })
})

test('parked jobs are no trouble, whatever they went through, unless a step waits for its retry', async () => {
  const manager = newManager()
  const queue = await manager.createJobQueue<string>(
    'orders',
    async (input, ctx) => {
      if (input === 'sleeps' && ctx.attempt === 1) return ctx.retry({ delay: 1 })
      if (input === 'sleeps') return ctx.sleep('a week', 7 * 86_400_000)
      return ctx.step('charge', () => Promise.reject(new Error('card declined')))
    },
    { retryDelay: 3_600_000 },
  )
  await queue.addMany(range(20).map(() => 'sleeps'))
  await pass(60)
  const look = () => apiOf(manager).get('/api/queues/1')
  expect(await look()).toMatchObject({ status: 'waiting', caveat: null, parked: 20 })
  await queue.addMany(range(10).map(() => 'fails'))
  await pass(60)
  expect(await look()).toMatchObject({
    status: 'failing',
    reason: expect.stringContaining('10 items wait for a retry'),
    lastError: { message: 'card declined' },
  })
})

test('a sweep of many queues has only a few calls open at once', async () => {
  const manager = newManager()
  const calls = { open: 0, most: 0 }
  const stats = async () => {
    calls.most = Math.max(calls.most, ++calls.open)
    await new Promise(setImmediate)
    calls.open--
    return { waiting: 0, delayed: 0, active: 0, dead: 0 }
  }
  for (const index of range(200)) (await manager.createSimpleQueue(`q${index}`)).stats = stats
  await apiOf(manager).get('/api/overview')
  expect(calls.most).toBe(32)
})
