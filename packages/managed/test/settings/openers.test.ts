import { expect, test } from 'vitest'
import { AlreadyInQueueError, listQueues, QueueManager, type Settings } from '../../src/index.js'
import { failureOf, onEachStore, open } from '../support/harness.js'

const key = ({ id }: { id: number }) => id
const rate = { limit: 10, interval: 1000 }
const idle = { autoStart: false }
const work = () => {}

onEachStore((place) => {
  /** Gives ways to open one new queue again and again. */
  function openers() {
    const store = place()
    return {
      store,
      worker: (options = {}) => open(work, { ...store, ...idle, ...options }),
      producer: (options = {}) => open(undefined, { ...store, ...options }),
    }
  }

  test('an open replaces only the stored options that it names, and null removes one', async () => {
    const { worker } = openers()
    const queue = await worker({ fleet: { maxWorkers: 2 }, perGroup: { maxWorkers: 1, rate } })
    const limits = async () => [
      (await queue.fleet.status()).limits,
      (await queue.fleet.group('g').status()).limits,
    ]
    await worker()
    expect(await limits()).toEqual([{ maxWorkers: 2 }, { maxWorkers: 1, rate }])
    await worker({ perGroup: { rate } })
    expect(await limits()).toEqual([{ maxWorkers: 2 }, { rate }])
    await worker({ fleet: null, settings: { queue: { fleet: { rate } } } })
    expect(await limits()).toEqual([{}, { rate }])
    await worker({ settings: { queue: { perGroup: { rate: { ...rate, limit: Infinity } } } } })
    expect(await limits()).toEqual([{}, {}])
  })

  test("a producer that shares the worker's settings keeps the order that the worker's code adds", async () => {
    const { worker, producer } = openers()
    const settings: Settings = { queue: { perGroup: { rate } } }
    const [queue] = await Promise.all([
      worker({ settings, perGroup: { ordered: true } }),
      producer({ settings }),
    ])
    await producer({ settings: { queue: { perGroup: { maxWorkers: 3 } } } })
    await expect(queue.push(1, { priority: 1 })).rejects.toThrow('is ordered')
    expect((await queue.fleet.group('g').status()).limits).toEqual({ rate, maxWorkers: 3 })
  })

  test('a producer that does not say unique is checked, whenever it was opened', async () => {
    const { store, worker, producer } = openers()
    const [early, earlyBulk, earlyAsker] = [await producer(), await producer(), await producer()]
    await (await worker({ unique: true })).push({ a: 1, b: 2 })
    await using manager = new QueueManager()
    const late = await manager.createSimpleQueue('q', undefined, store)

    expect([early.unique, late.unique]).toEqual([false, true])
    for (const queue of [early, late]) {
      await expect(queue.push({ b: 2, a: 1 })).rejects.toThrow(AlreadyInQueueError)
    }
    expect(await earlyBulk.pushMany([1, { a: 1, b: 2 }, 2, 1])).toBe(2)
    expect([await earlyAsker.has(2), await earlyAsker.has(3)]).toEqual([true, false])
    expect([early.unique, await early.size()]).toEqual([true, 3])
    expect(await listQueues(store)).toMatchObject([{ name: 'q', unique: true }])
  })

  test('where the queue has a key, a push gives one or is refused', async () => {
    const { worker, producer } = openers()
    const early = await producer()
    await (await worker({ unique: true, key })).push({ id: 1 })
    for (const queue of [early, await producer(), await producer({ unique: true })]) {
      const error = await failureOf(queue.pushMany([{ id: 2 }]))
      expect(error).toMatchObject({ name: 'TypeError', added: 0, index: 0 })
      expect(error.message).toContain('Give key to the push')
      await expect(queue.has({ id: 1 })).rejects.toThrow('Give key to the push')
      await expect(queue.push({ id: 1, v: 2 }, { key: 1 })).rejects.toThrow(AlreadyInQueueError)
      expect(await queue.has({}, { key: 1 })).toBe(true)
    }
    expect(await early.pushMany([{ id: 1 }, { id: 2 }], { key })).toBe(1)
    await expect((await producer({ key })).push({ id: 2 })).rejects.toThrow(AlreadyInQueueError)
    expect(await early.size()).toBe(2)
  })

  test('an opener without key does not undo one that opens at the same moment', async () => {
    const { worker, producer } = openers()
    const [, queue] = await Promise.all([worker({ unique: true, key }), producer({ unique: true })])
    await expect(queue.push({ id: 1 })).rejects.toThrow('Give key to the push')
  })

  test('key: null and unique: false remove them', async () => {
    const { store, worker, producer } = openers()
    await worker({ unique: true, key })
    await producer({ key: null })
    expect(await (await producer()).pushMany([1, 1])).toBe(1)
    await producer({ unique: false })
    const simple = await producer()
    expect([simple.unique, await simple.pushMany([1, 1])]).toEqual([false, 2])
    expect(await listQueues(store)).toMatchObject([{ unique: false }])
  })

  test('a producer that only followed the store drops nothing once the queue is simple again', async () => {
    const { worker, producer } = openers()
    await (await worker({ unique: true })).push(1)
    const [single, bulk] = [await producer(), await producer()]
    await worker({ unique: false })
    await single.push(1)
    expect(await bulk.pushMany([1, 2, 2])).toBe(3)
    expect([bulk.unique, await bulk.size()]).toEqual([false, 5])
  })

  test("a push's key is refused until the queue is unique", async () => {
    const { worker, producer } = openers()
    const queue = await producer()
    await expect(queue.push(1, { key: 'a' })).rejects.toThrow('key needs a unique queue')
    await worker({ unique: true })
    await queue.push(1, { key: 'a' })
    await expect(queue.push(2, { key: 'a' })).rejects.toThrow(AlreadyInQueueError)
  })

  test("the worker's debounce holds for a producer that names none", async () => {
    const { worker, producer } = openers()
    await worker({ unique: true, debounce: { wait: 3_600_000 } })
    await worker({ unique: true })
    const queue = await producer()
    await queue.push(1)
    await queue.push(1)
    expect(await queue.stats()).toMatchObject({ waiting: 0, delayed: 1 })
  })
})
