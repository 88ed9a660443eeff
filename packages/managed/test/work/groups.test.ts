import { expect, onTestFinished, test, vi } from 'vitest'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { type Handler, QueueManager } from '../../src/index.js'
import {
  EMPTY,
  gate,
  HOUR,
  never,
  onEachStore,
  open,
  range,
  storeOf,
  turn,
  until,
} from '../support/harness.js'
import { tapped } from '../support/jobs.js'

/** An item such as `a1` is in the group `a`. */
const group = (item: string): string => item.charAt(0)
const ordered = { group, perGroup: { ordered: true } }

onEachStore((place) => {
  test.each([0, 20])('a hand-back brings back every later item (delay %i)', async (retryDelay) => {
    const batches: string[][] = []
    const handler: Handler<string> = (items) => (batches.push(items) === 1 ? ['a2'] : [])
    const options = { ...place(), ...ordered, batchSize: 3, retryDelay, autoStart: false }
    const queue = await open(handler, options)
    const outcomes: string[] = []
    queue.on('finish', ({ deliveries }) => outcomes.push(...deliveries.map((one) => one.outcome)))
    await queue.pushMany(['a1', 'a2', 'a3', 'a4'])
    await queue.flush()
    expect(batches.flat()).toEqual(['a1', 'a2', 'a3', 'a2', 'a3', 'a4'])
    expect(outcomes.slice(0, 3)).toEqual(['done', 'retried', 'retried'])
    expect((await queue.fleet.status()).outcomes).toMatchObject({ done: 4, retried: 2 })
  })

  test('an ordered batch that throws is split in order, and a dead item lets the rest go on', async () => {
    const done: string[] = []
    const handler: Handler<string> = (items) => {
      if (items.includes('a2')) throw new Error('bad')
      done.push(...items)
    }
    const options = { ...place(), ...ordered, batchSize: 4, maxAttempts: 2, retryDelay: 2 }
    const queue = await open(handler, { ...options, autoStart: false })
    await queue.pushMany(range(7).map((n) => `a${n}`))
    await queue.flush()
    expect(done).toEqual(['a0', 'a1', 'a3', 'a4', 'a5', 'a6'])
    expect(await queue.deadItems()).toMatchObject([{ item: 'a2', attempts: 4 }])
  })

  test('batches hold one item once another process has made the queue ordered', async () => {
    const options = place()
    const batches: string[][] = []
    const queue = await open((items) => void batches.push(items), options)
    await (await open(undefined, { ...options, ...ordered })).pushMany(['a1', 'a2', 'a3'])
    await queue.flush()
    expect(batches).toEqual([['a1'], ['a2'], ['a3']])
  })

  test('an item that costs more than the limit goes to the dead list unhandled', async () => {
    const seen: number[] = []
    const fleet = { costRate: { limit: 10, interval: HOUR } }
    const options = { ...place(), fleet, cost: (n: number) => n, maxWorkers: 1 }
    const queue = await open((items) => void seen.push(...items), options)
    await queue.pushMany([4, 11, 6])
    await queue.flush()
    expect([seen, queue.errors]).toEqual([[4, 6], [expect.any(RangeError)]])
    expect(await queue.deadItems()).toMatchObject([
      { item: 11, attempts: 0, error: { message: expect.stringContaining('costs 11') } },
    ])
  })

  test('maxWorkersEach sets the workers of a busy process, until it is lifted', async () => {
    const options = place()
    const queue = await open(never, { ...options, maxWorkers: 1, batchSize: 1 })
    const { fleet } = await open(undefined, options)
    await queue.pushMany(range(9))
    await until(() => expect(queue.activeWorkers).toBe(1))
    await fleet.setLimits({ maxWorkersEach: 3 })
    await until(() => expect([queue.activeWorkers, queue.maxWorkers]).toEqual([3, 3]))
    expect((await open(never, { ...options, autoStart: false })).maxWorkers).toBe(3)
    await fleet.setLimits(null)
    await until(() => expect(queue.maxWorkers).toBe(1))
  })

  test('a flush with delayed: false handles what is due, and leaves the rest', async () => {
    const seen: string[] = []
    const handler: Handler<string> = (items, ctx) => {
      seen.push(...items)
      if (items.includes('back')) ctx.retry('back', { delay: HOUR })
    }
    const manager = new QueueManager()
    onTestFinished(() => manager.shutdown({ timeout: 0 }))
    const queue = await manager.createSimpleQueue('q', handler, { ...place(), autoStart: false })
    await queue.push('later', { delay: HOUR })
    await queue.push('due', { delay: 1 })
    await new Promise((resolve) => setTimeout(resolve, 10))
    await queue.flush({ delayed: false })
    expect(seen).toEqual(['due'])
    await queue.pushMany(['now', 'back'])
    await manager.flushAll({ delayed: false })
    expect([seen, await queue.stats()]).toEqual([['due', 'now', 'back'], { ...EMPTY, delayed: 2 }])
  })

  test.each([0, 5])(
    'held work is not polled for, and holds no worker (linger %i)',
    async (linger) => {
      let claims = 0
      const store = tapped(storeOf(place()), (queue) => ({
        claim(request) {
          claims++
          return queue.claim(request)
        },
      }))
      const seen: number[] = []
      const queue = await open((items) => void seen.push(...items), { store, linger })
      await queue.fleet.pause()
      await queue.pushMany(range(3))
      // Nothing is to happen, so there is no event to wait for.
      await new Promise((resolve) => setTimeout(resolve, 200))
      await until(() => expect([seen, queue.workers]).toEqual([[], 0]))
      expect(claims).toBeLessThan(8)
      await queue.fleet.resume()
      await until(() => expect(seen).toEqual(range(3)))
    },
  )

  test("a dead item keeps its id, and its error's code and cause", async () => {
    const cause = Object.assign(new Error('refused \ud800'), { code: 'ECONNREFUSED' })
    const error = Object.assign(new TypeError('fetch failed', { cause }), { code: 7 })
    cause.cause = error
    const queue = await open(([item], ctx) => ctx.fail(item, error), place())
    const ids: unknown[] = []
    queue.on('error', (event) => ids.push(event.ids))
    await Promise.all([queue.push(1), queue.flush()])
    const [dead] = await queue.deadItems()
    expect(ids).toEqual([[dead?.itemId]])
    expect(dead?.error).toMatchObject({
      name: 'TypeError',
      code: 7,
      cause: { message: 'refused \ufffd', code: 'ECONNREFUSED', cause: { code: 7 } },
    })
  })

  test('finish says released of an outcome that the driver calls stale', async () => {
    const store = tapped(storeOf(place()), (queue) => ({
      async settle(token, outcomes) {
        const taken = outcomes.map(({ record }) => ({ record, history: record.history }))
        await queue.settle(
          token,
          taken.map((one) => ({ ...one, kind: 'retry', delay: HOUR })),
        )
        return queue.settle(token, outcomes)
      },
    }))
    const queue = await open(() => {}, { store })
    const finished = gate()
    queue.on('finish', finished.open)
    await queue.push(1)
    expect(await finished.opened).toMatchObject({ deliveries: [{ outcome: 'released' }] })
    expect(String(queue.errors)).toContain('lost its lease')
  })

  test("a suspect of crashes runs long before another group's backlog ends", async () => {
    const options = place()
    const producer = await open(undefined, { ...options, group })
    await producer.push('s')
    const driver = await driverOf(storeOf(options)).open('q', { unique: false })
    const request = { token: 't', leaseTime: HOUR, batches: 1, batchSize: 1, max: 1 }
    const [record] = (await driver.claim(request)).batches.flatMap(({ records }) => records)
    await producer.pushMany(range(200).map((n) => `b${n}`))
    const history = { attempts: 2, failures: 0, crashes: 2, maxBatch: 1 }
    await driver.settle('t', [{ kind: 'release', record, history }])
    await driver.close()
    const seen: string[] = []
    const queue = await open(
      async ([item]) => {
        seen.push(item)
        await turn()
      },
      { ...options, batchSize: 1 },
    )
    await queue.flush()
    expect(seen).toContain('s')
    expect(seen.indexOf('s')).toBeLessThan(50)
  })

  test('a wrapper of our store obeys what is stored: a pause, and order', async () => {
    const options = place()
    const producer = await open(undefined, { ...options, ...ordered })
    await producer.fleet.pause()
    await producer.pushMany(['a1', 'a2', 'a3'])
    const seen: string[] = []
    const handler: Handler<string> = (items) => (seen.push(...items) === 1 ? items : [])
    const queue = await open(handler, { store: { ...storeOf(options) }, retryDelay: 5 })
    expect([await queue.stats(), seen]).toEqual([{ ...EMPTY, waiting: 3 }, []])
    await producer.fleet.resume()
    await queue.flush()
    expect(seen).toEqual(['a1', 'a1', 'a2', 'a3'])
  })
})

test("a manager's workers are divided by share", async () => {
  vi.useFakeTimers({ toFake: ['performance'] })
  onTestFinished(() => void vi.useRealTimers())
  const manager = new QueueManager({ workers: 4, settings: { queue: { type: 'memory' } } })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  const order: string[] = []
  for (const [name, share] of Object.entries({ light: 1, heavy: 3 })) {
    const handler = async (): Promise<void> => {
      order.push(name)
      await turn()
    }
    const options = { share, batchSize: 1, autoStart: false }
    await (await manager.createSimpleQueue(name, handler, options)).pushMany(range(400))
  }
  await manager.flushAll()
  const heavy = order.slice(0, 400).filter((name) => name === 'heavy').length
  expect(Math.abs(heavy - 300)).toBeLessThanOrEqual(12)
})
