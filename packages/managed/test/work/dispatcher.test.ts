import { afterEach, describe, expect, test, vi } from 'vitest'
import { memoryStore, StoreError } from '../../src/index.js'
import {
  EMPTY,
  failureOf,
  gate,
  HOUR,
  never,
  open,
  range,
  turn,
  until,
  wrappedStore,
} from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const outage = () => new StoreError('ERR_STORE_UNAVAILABLE', 'down')

function countingStore(calls) {
  const count =
    (queue, method) =>
    (...args) => {
      calls.push(method)
      return queue[method](...args)
    }
  const methods = ['add', 'claim', 'renew', 'settle', 'counts']
  return wrappedStore((queue) =>
    Object.fromEntries(methods.map((name) => [name, count(queue, name)])),
  )
}

/** The first call of `method` takes effect, and its answer is lost. */
function losingAnswerOf(method) {
  let calls = 0
  return wrappedStore((queue) => ({
    async [method](...args) {
      const answer = await queue[method](...args)
      if (calls++ === 0) throw outage()
      return answer
    },
  }))
}

test('concurrent pushes share an add, and one claim feeds many workers', async () => {
  const calls: Untyped[] = []
  const queue = await open(async () => {}, { store: countingStore(calls), autoStart: false })
  await Promise.all(range(1000).map((n) => queue.push(n)))
  await queue.flush()
  expect(calls.filter((call) => call === 'add')).toHaveLength(1)
  expect(calls.filter((call) => call === 'claim')).toHaveLength(5)
})

test('a queue that is never empty lets the event loop turn', async () => {
  let spinning = true
  const queue = await open((items) => (spinning ? items : []))
  await queue.push(1)
  await new Promise((resolve) => setTimeout(resolve, 5))
  spinning = false
  await queue.flush()
  expect(await queue.stats()).toEqual(EMPTY)
})

test.each(['add', 'claim', 'settle'])(
  'a lost answer to %s neither doubles nor strands an item',
  async (method) => {
    const seen: Untyped[] = []
    const options = { store: losingAnswerOf(method), leaseTime: HOUR, autoStart: false }
    const queue = await open((items) => void seen.push(...items), options)
    expect(await queue.pushMany([1, 2])).toBe(2)
    await queue.flush()
    expect([seen, await queue.stats()]).toEqual([[1, 2], EMPTY])
  },
)

test('a handler that blocks the event loop does not cost another batch its lease', async () => {
  const release = gate()
  const seen: Untyped[] = []
  const handler = async ([item]) => {
    seen.push(item)
    if (item === 'slow') await release.opened
    if (item === 'blocking') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100)
    if (item === 'last') release.open()
  }
  const queue = await open(handler, { leaseTime: 50, batchSize: 1, maxWorkers: 2 })
  await queue.pushMany(['slow', 'blocking', 'last'])
  await queue.flush()
  expect(seen).toEqual(['slow', 'blocking', 'last'])
})

test('a worker that stalls past its lease is aborted, and does not disturb the new holder', async () => {
  const store = memoryStore()
  const [thaw, finish] = [gate(), gate()]
  let freeze: Promise<unknown> = Promise.resolve()
  const frozen = wrappedStore(
    (queue) => ({ renew: (...args) => freeze.then(() => queue.renew(...args)) }),
    store,
  )
  const stalling = (_, { signal }) => {
    freeze = thaw.opened
    return new Promise((done) => signal.addEventListener('abort', done))
  }
  const stalled = await open(stalling, { store: frozen, leaseTime: 20, maxWorkers: 1 })
  await stalled.push(1)
  await until(() => expect(stalled.activeWorkers).toBe(1))
  const holder = await open(() => finish.opened, { store })
  await until(() => expect(holder.activeWorkers).toBe(1))
  thaw.open()
  await until(() => expect(stalled.activeWorkers).toBe(0))
  expect(stalled.errors[0].message).toContain('lost its lease')
  expect(await holder.stats()).toEqual({ ...EMPTY, active: 1 })
  finish.open()
  await holder.flush()
})

describe('on a fake clock', () => {
  const fakeClock = () =>
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] })
  async function advance(ms) {
    await turn()
    await vi.advanceTimersByTimeAsync(ms)
    await turn()
  }
  afterEach(() => vi.useRealTimers())

  test.each([{}, { rate: { limit: 1, interval: HOUR } }, { linger: 10 }])(
    'an idle queue has no timer, and leaves its store alone (%j)',
    async (options) => {
      fakeClock()
      const calls: Untyped[] = []
      const queue = await open(() => {}, { store: countingStore(calls), ...options })
      await queue.push(1)
      await advance(20)
      expect(calls.splice(0)).toContain('settle')
      expect(vi.getTimerCount()).toBe(0)
      await advance(HOUR)
      expect(calls).toEqual([])
    },
  )

  test('the default delay doubles from a second to a minute, with jitter', async () => {
    fakeClock()
    const times: Untyped[] = []
    const queue = await open((items) => times.push(Date.now()) && items, { retryDelay: undefined })
    await queue.push(1)
    for (let second = 0; second < 200; second++) await advance(1000)
    const gaps = times.slice(1, 9).map((time, index) => time - times[index])
    const shares = [1, 2, 4, 8, 16, 32, 60, 60].map(
      (seconds, index) => gaps[index] / seconds / 1000,
    )
    expect(shares.filter((share) => share >= 0.75 && share <= 1.01)).toHaveLength(8)
    expect(new Set(shares).size).toBeGreaterThan(1)
  })

  test('a lease is renewed for as long as its handler runs', async () => {
    fakeClock()
    const store = memoryStore()
    const handler = vi.fn(never)
    await (await open(handler, { store })).push(1)
    await open(handler, { store })
    await advance(HOUR)
    expect(handler).toHaveBeenCalledTimes(1)
  })

  test('a handler is aborted once its lease could not be renewed for the whole leaseTime', async () => {
    fakeClock()
    const store = wrappedStore(() => ({ renew: () => Promise.reject(outage()) }))
    const signals: Untyped[] = []
    const queue = await open((_, ctx) => signals.push(ctx.signal) && never(), {
      store,
      maxWorkers: 1,
    })
    await queue.push(1)
    await advance(29_000)
    expect(signals[0].aborted).toBe(false)
    await advance(12_000)
    expect(signals[0].aborted).toBe(true)
    expect(queue.errors.map(({ code }) => code)).toEqual([
      'ERR_STORE_UNAVAILABLE',
      'ERR_POOL_CANCELLED',
    ])
  })

  test('rate counts items, and leaves the rest in the store', async () => {
    fakeClock()
    const sizes: Untyped[] = []
    const options = { rate: { limit: 5, interval: 1000 }, batchSize: 3 }
    const queue = await open((items) => void sizes.push(items.length), options)
    await queue.pushMany(range(12))
    await advance(999)
    expect([sizes, await queue.stats()]).toEqual([[3, 2], { ...EMPTY, waiting: 7 }])
    await advance(1)
    expect(sizes).toEqual([3, 2, 3, 2])
    await advance(1000)
    expect(sizes).toEqual([3, 2, 3, 2, 2])
  })

  test('pushTimeout counts from the latest progress', async () => {
    fakeClock()
    const slow = () => new Promise((resolve) => setTimeout(resolve, 4000))
    const queue = await open(slow, { capacity: 1, batchSize: 1, maxWorkers: 1 })
    const pushed = queue.pushMany(range(10))
    for (let step = 0; step < 10; step++) await advance(4000)
    expect(await pushed).toBe(10)
  })

  test('a store that stays down fails each push at its own pushTimeout, and is reported once', async () => {
    fakeClock()
    const down = () => Promise.reject(outage())
    const queue = await open(() => {}, { store: wrappedStore(() => ({ add: down, claim: down })) })
    const failed: Untyped[] = []
    failureOf(queue.pushMany([1])).then((error) => failed.push(error))
    await advance(3000)
    failureOf(queue.push(2)).then((error) => failed.push(error))
    await advance(2000)
    expect(failed).toMatchObject([{ code: 'ERR_STORE_UNAVAILABLE', added: 0 }])
    await advance(3000)
    expect([failed.length, queue.errors.length]).toEqual([2, 1])
    await queue.shutdown()
    expect(vi.getTimerCount()).toBe(0)
  })
})

test('once a pause of the fleet has resolved, no batch of an earlier claim begins', async () => {
  const began: Untyped[] = []
  const paused = gate()
  const handler = ([n]) => {
    if (began.push(n) === 1) queue.fleet.pause().then(() => paused.open(began.length))
  }
  const queue = await open(handler, { batchSize: 1 })
  await queue.pushMany(range(50))
  const atPause = await paused.opened
  await turn()
  expect(began).toHaveLength(atPause)
})
