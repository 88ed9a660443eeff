import { expect, test } from 'vitest'
import {
  type Handler,
  memoryStore,
  type QueueHandle,
  StoreError,
  TimeoutError,
} from '../../src/index.js'
import {
  EMPTY,
  failureOf,
  gate,
  HOUR,
  never,
  onEachStore,
  open,
  range,
  storeOf,
  turn,
  until,
  wrappedStore,
} from '../support/harness.js'

const outage = (): StoreError => new StoreError('ERR_STORE_UNAVAILABLE', 'down')

function outcomesOf(queue: QueueHandle): string[] {
  const outcomes: string[] = []
  queue.on('finish', ({ deliveries }) => outcomes.push(...deliveries.map((one) => one.outcome)))
  return outcomes
}

onEachStore((place) => {
  test.each(['done', 'dead'])('finish does not say %s of a lease that is gone', async (kind) => {
    const options = place()
    const [thaw, finish] = [gate(), gate()]
    // No handler begins while a renewal is unanswered, so they stop only once it has.
    let renewable: Promise<unknown> = Promise.resolve()
    const frozen = wrappedStore(
      (queue) => ({ renew: (...args) => renewable.then(() => queue.renew(...args)) }),
      storeOf(options),
    )
    const handler: Handler<number> = async (_, ctx) => {
      renewable = thaw.opened
      await finish.opened
      if (kind === 'dead') ctx.fail(1, new Error('no'))
    }
    const queue = await open(handler, { store: frozen, maxWorkers: 1, leaseTime: 20 })
    const outcomes = outcomesOf(queue)
    await queue.push(1)
    await until(() => expect(queue.activeWorkers).toBe(1))
    const holder = await open(never, options)
    await until(() => expect(holder.activeWorkers).toBe(1))
    finish.open()
    await until(() => expect(queue.activeWorkers).toBe(0))
    thaw.open()
    await until(() => expect(outcomes).toEqual(['released']))
    expect(await queue.stats()).toEqual({ ...EMPTY, active: 1 })
    expect(String(queue.errors.at(-1))).toContain('lost its lease')
  })
})

test('finish waits for the store, and a flush waits for finish', async () => {
  const answer = gate()
  const store = wrappedStore((queue) => ({
    settle: (...args) => queue.settle(...args).then(async () => void (await answer.opened)),
  }))
  const queue = await open(() => {}, { store })
  const outcomes = outcomesOf(queue)
  await queue.push(1)
  const flushed = queue.flush().then(() => [...outcomes])
  await until(async () => expect(await queue.stats()).toEqual(EMPTY))
  await turn()
  expect(outcomes).toEqual([])
  answer.open()
  expect(await flushed).toEqual(['done'])
})

test('an outcome that was stored is told as such, though its answer was lost', async () => {
  let calls = 0
  const store = wrappedStore((queue) => ({
    async settle(...args) {
      await queue.settle(...args)
      if (calls++ === 0) throw outage()
    },
  }))
  const queue = await open(() => {}, { store, leaseTime: HOUR })
  const outcomes = outcomesOf(queue)
  await Promise.all([queue.push(1), queue.flush()])
  expect([outcomes, queue.errors.length]).toEqual([['done'], 1])
})

test('an outcome that a shutdown could not store is told as released', async () => {
  const store = wrappedStore(() => ({ settle: () => Promise.reject(outage()) }))
  const queue = await open(() => {}, { store })
  const outcomes = outcomesOf(queue)
  await queue.push(1)
  await until(() => expect(queue.errors).toHaveLength(1))
  await queue.shutdown()
  expect(outcomes).toEqual(['released'])
  expect(String(queue.errors)).not.toContain('lease')
})

test('a timeout counts, though a shutdown ends the batch', async () => {
  const store = memoryStore()
  const queue = await open(never, { store, timeout: 1, maxAttempts: 1 })
  const outcomes = outcomesOf(queue)
  await queue.push(1)
  await until(() => expect(queue.errors).toEqual([expect.any(TimeoutError)]))
  await queue.shutdown({ timeout: 0 })
  const dead = await (await open(undefined, { store })).deadItems()
  expect([outcomes, dead]).toMatchObject([['dead'], [{ error: { name: 'TimeoutError' } }]])
})

test.each([
  [2, 7],
  [7, 2],
])('a reason that ends two pushMany tells neither to skip an item (%i, %i)', async (...sizes) => {
  const stop = new AbortController()
  const queues = await Promise.all(sizes.map((capacity) => open(undefined, { capacity })))
  const failures = queues.map((one) => failureOf(one.pushMany(range(9), { signal: stop.signal })))
  await turn()
  stop.abort()
  for (const error of await Promise.all(failures)) expect(error).toBe(stop.signal.reason)
  expect(stop.signal.reason).toMatchObject({ added: 2, index: 2 })
})

test('immediate handlers nest 10,000 deep, and beyond that the push rejects', async () => {
  let deepest = 0
  const handler = ([[depth, end] = [0, 0]]: [number, number][]): Promise<void> | undefined => {
    deepest = depth
    return depth < end ? queue.push([depth + 1, end]) : undefined
  }
  const queue: QueueHandle & { push(item: [number, number]): Promise<void> } = await open(handler, {
    type: 'immediate',
  })
  await queue.push([1, 10_000])
  expect(deepest).toBe(10_000)
  await expect(queue.push([1, 1e9])).rejects.toThrow(/nest deeper than 10000 handlers/)
  expect(await queue.stats()).toEqual(EMPTY)
})
