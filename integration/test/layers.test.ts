import { AsyncLocalStorage } from 'node:async_hooks'
import { getEventListeners } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { AsyncQueue, forEach, map, Pool, Semaphore, TaskGroup, TimeoutError } from '@pool/core'
import { type Handler, type OpenQueueOptions, openQueue } from '@pool/managed'
import { ResultPool, resultFromJSON } from '@pool/result'
import { ThreadPool } from '@pool/threads'
import { SharedPool, type VirtualContext } from '@pool/virtual'
import { describe, expect, it, onTestFinished, vi } from 'vitest'

interface Worker {
  square(n: number): number
  refuse(n: number): number
  spin(begun: Int32Array): never
}

const range = (length: number) => Array.from({ length }, (_, index) => index)
const ascending = (a: number, b: number) => a - b
const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 50_000 })
const counter = () => new Int32Array(new SharedArrayBuffer(4))

function startThreads(threads: number): ThreadPool<Worker> {
  const worker = new URL('./fixtures/layers-worker.js', import.meta.url)
  const pool = new ThreadPool<Worker>(worker, { threads })
  onTestFinished(() => {
    pool.cancel()
    return pool.close().catch(() => {})
  })
  return pool
}

function scratchDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), 'pool-layers-'))
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }))
  return directory
}

describe.each(['memory', 'level'] as const)('with a queue on the %s store', (type) => {
  async function open<T>(handler: Handler<T>, options?: OpenQueueOptions<T>) {
    const dataDir = scratchDirectory()
    const queue = await openQueue<T>('layers', handler, { type, dataDir, ...options })
    onTestFinished(() => queue.shutdown({ timeout: 0 }))
    return queue
  }

  it('carries each node of a tree through every layer once, under small buffers', async () => {
    const threads = startThreads(2)
    const stored: number[] = []
    const queue = await open<number>((items) => void stored.push(...items), {
      unique: true,
      capacity: 5,
      batchSize: 3,
      pushTimeout: 50_000,
    })
    const found = new AsyncQueue<number>({ capacity: 2 })
    const visit = (node: number) => async (ctx: VirtualContext) => {
      if (node >= 300) return
      await found.put(node)
      for (const child of [2 * node + 1, 2 * node + 2]) ctx.submit(visit(child))
    }
    const walk = new SharedPool({ workers: 3 }).createVirtualPool()
    walk.submit(visit(0))
    const walked = walk.closeAndWait().finally(() => found.close())

    const squares = new ResultPool<number>({ limit: 4 })
    const results = squares.stream(async () => {
      for await (const n of found)
        await squares.go(() => threads.run(n === 7 ? 'refuse' : 'square', n))
    })
    const { errors } = await results.inspect((square) => queue.push(square)).partition()
    await Promise.all([walked, queue.flush()])

    expect(errors).toMatchObject([{ name: 'RangeError', message: 'no square for 7' }])
    expect(stored.sort(ascending)).toEqual(range(300).flatMap((n) => (n === 7 ? [] : n * n)))
  })

  it("lets a handler sort a batch's Results into done, handed back and dead", async () => {
    const threads = startThreads(1)
    const done: number[] = []
    const handler: Handler<number> = async (items, ctx) => {
      const pool = new ResultPool<number>({ limit: 2, signal: ctx.signal })
      for (const n of items) {
        const fails = n === 3 || (n % 2 === 0 && ctx.attempts(n) === 1)
        pool.go(({ signal }) => threads.run(fails ? 'refuse' : 'square', n, { signal }))
      }
      const results = (await pool.wait()).collect()
      return items.map((n, index) =>
        results[index]?.match({
          ok: (square) => void done.push(square),
          err: (error) => (n === 3 ? ctx.fail(n, error) : n),
        }),
      )
    }
    const queue = await open(handler, { retryDelay: 0, onError() {} })
    await queue.pushMany(range(6))
    await queue.flush()
    expect(done.sort(ascending)).toEqual([0, 1, 4, 16, 25])
    expect(await queue.deadItems()).toMatchObject([{ item: 3, error: { name: 'RangeError' } }])
  })

  it('stores a Result as JSON, and revives its error in the handler', async () => {
    const seen: unknown[] = []
    const queue = await open((items) => void seen.push(...items.map(resultFromJSON)))
    const pool = new ResultPool()
    pool.go(() => 1)
    pool.go(() => Promise.reject(new TimeoutError('late')))
    await queue.pushMany((await pool.wait()).collect().map((result) => result.toJSON()))
    await queue.flush()
    const error = { name: 'TimeoutError', message: 'late', code: 'ERR_POOL_TIMEOUT' }
    expect(seen).toMatchObject([{ value: 1 }, { error }])
  })

  it("keeps each caller's context through the pools, and gives a handler none", async () => {
    const storage = new AsyncLocalStorage<number>()
    const threads = startThreads(1)
    const inHandler: unknown[] = []
    const queue = await open<number>((items) => {
      inHandler.push(...items.map(() => storage.getStore()))
    })
    const [pool, semaphore] = [new Pool({ limit: 3 }), new Semaphore(1)]
    const shared = new SharedPool({ workers: 2 })
    const results = new ResultPool<unknown[]>({ limit: 4 })

    async function innermost(id: number): Promise<unknown[]> {
      const before = storage.getStore()
      await threads.run('square', id)
      await queue.push(id)
      return [before, storage.getStore()]
    }
    for (const id of range(8)) {
      const guarded = () => semaphore.run(() => innermost(id))
      const nested = () => shared.createVirtualPool().run((ctx) => ctx.run(guarded))
      storage.run(id, () => results.go(() => pool.run(nested)))
    }

    expect((await results.wait()).tryCollect().unwrap()).toEqual(range(8).map((id) => [id, id]))
    await queue.flush()
    expect(inHandler).toEqual(range(8).map(() => undefined))
  })

  it('stops every layer through one signal, down to a spinning thread', async () => {
    const controller = new AbortController()
    const { signal } = controller
    const [threads, begun] = [startThreads(2), counter()]
    const shared = new SharedPool({ workers: 1 })
    const stopped: unknown[] = []

    async function descend(signal: AbortSignal): Promise<void> {
      const group = new TaskGroup({ signal })
      group.go(async ({ signal }) => {
        const pool = shared.createVirtualPool({ signal })
        const spin = (ctx: VirtualContext) => threads.run('spin', begun, { signal: ctx.signal })
        for (const _ of range(3)) pool.submit((ctx) => ctx.run(spin))
        await pool.closeAndWait()
      })
      const pool = new ResultPool({ signal })
      pool.go(() => group.wait())
      stopped.push((await pool.wait()).firstError())
    }
    const queue = await open<number>((_, ctx) => descend(ctx.signal), { signal, onError() {} })
    await queue.push(1)
    await eventually(() => expect(Atomics.load(begun, 0)).toBe(1))

    const reason = new Error('stop')
    controller.abort(reason)
    await Promise.all([queue.shutdown(), threads.wait()])
    await eventually(() => expect(stopped).toHaveLength(1))
    expect(stopped[0]).toBe(reason)
    expect([shared.active, shared.waiting, Atomics.load(begun, 0)]).toEqual([0, 0, 1])
    expect(getEventListeners(signal, 'abort')).toEqual([])
    expect(await threads.run('square', 3)).toBe(9)
  })

  it('holds all handlers to one shared limit', async () => {
    const shared = new SharedPool({ workers: 3 })
    let [running, peak, handled] = [0, 0, 0]
    const handler: Handler<number> = async (items, { signal }) => {
      await using pool = shared.createVirtualPool({ signal })
      for (const _ of items) {
        pool.submit(async () => {
          peak = Math.max(peak, ++running)
          await new Promise(setImmediate)
          running--
          handled++
        })
      }
    }
    const queue = await open(handler, { batchSize: 5, maxWorkers: 4 })
    await queue.pushMany(range(100))
    await queue.flush()
    expect({ peak, handled }).toEqual({ peak: 3, handled: 100 })
  })
})

it("ends a thread at a task's timeout, and keeps the other results", async () => {
  const threads = startThreads(1)
  const pool = new ResultPool<number>({ limit: 1 })
  pool.go(({ signal }) => threads.run('spin', counter(), { signal }), { timeout: 20 })
  pool.go(() => threads.run('square', 4))
  const { values, errors } = (await pool.wait()).partition()
  expect([values, errors]).toEqual([[16], [expect.any(TimeoutError)]])
})

it("feeds a pool's stream to core's forEach, which cancels it at a failure", async () => {
  const pool = new ResultPool<number[]>({ limit: 2 })
  const results = pool.stream(async () => {
    while (await pool.go(({ signal }) => map(range(3), (n) => n, { limit: 2, signal })));
  })
  const boom = new Error('boom')
  const consume = (_: unknown, { index }: { index: number }) => index < 10 || Promise.reject(boom)
  await expect(forEach(results, consume, { limit: 2 })).rejects.toBe(boom)
  expect(pool.signal.aborted).toBe(true)
})

it('keeps the items of handlers that a signal stopped, for the next run', async () => {
  const options = { dataDir: scratchDirectory(), onError() {} }
  const controller = new AbortController()
  const begun = counter()
  const threads = startThreads(1)
  const first = await openQueue<number>(
    'resumed',
    (_, { signal }) => threads.run('spin', begun, { signal }),
    { ...options, signal: controller.signal },
  )
  await first.pushMany(range(50))
  await eventually(() => expect(Atomics.load(begun, 0)).toBe(1))
  controller.abort()
  await first.shutdown()

  const handled: number[] = []
  await using second = await openQueue<number>(
    'resumed',
    (all) => void handled.push(...all),
    options,
  )
  await second.flush()
  expect(handled.sort(ascending)).toEqual(range(50))
})
