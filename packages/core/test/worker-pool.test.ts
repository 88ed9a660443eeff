import { availableParallelism } from 'node:os'
import { expect, test, vi } from 'vitest'
import { ClosedError, type WorkerContext, WorkerPool } from '../src/index.js'
import { gate, range, settled, watch } from './support/gates.js'

test('work that makes work drains after close, whatever the capacity', async () => {
  const pool = new WorkerPool<number>({ workers: 2, capacity: 1 })
  let handled = 0
  let late: WorkerContext<number>['submit'] | undefined
  await pool.submit(8)
  pool.close()
  pool.start(async (depth, { submit }) => {
    await null
    handled++
    late = submit
    if (depth > 0) for (const _ of range(2)) submit(depth - 1)
  })
  await pool.wait()
  expect(handled).toBe(2 ** 9 - 1)
  expect(() => late?.(0)).toThrow(ClosedError)
  await expect(pool.submit(0)).rejects.toBeInstanceOf(ClosedError)
})

test('wait needs a close, and submit waits for room', async () => {
  const pool = new WorkerPool<number>({ workers: 1, capacity: 1 })
  const waiting = watch(pool.wait())
  const accepted = range(2).map((item) => watch(pool.submit(item)))
  await settled()
  expect(accepted.map(({ state }) => state)).toEqual(['resolved', 'pending'])
  pool.start(() => {})
  await settled()
  expect([accepted[1].state, waiting.state]).toEqual(['resolved', 'pending'])
  pool.close()
  await settled()
  expect(waiting.state).toBe('resolved')
})

test("a handler's error stops the pool, and is every later answer", async () => {
  const pool = new WorkerPool<number>({ workers: 2, capacity: 0 })
  const error = new Error('bad item')
  const answers: boolean[] = []
  pool.start(async (item, ctx) => {
    if (item === 0) throw error
    await settled()
    answers.push(ctx.submit(9), ctx.signal.aborted)
  })
  for (const item of range(4)) pool.submit(item)
  await expect(pool.wait()).rejects.toBe(error)
  await expect(pool.submit(5)).rejects.toBe(error)
  expect(answers).toEqual([false, true])
})

test("submit's signal ends its wait for room, and leaves an accepted item alone", async () => {
  const pool = new WorkerPool<number>({ capacity: 1 })
  const abort = new AbortController()
  const submits = range(2).map((item) => watch(pool.submit(item, { signal: abort.signal })))
  abort.abort('stop')
  await expect(pool.submit(2, { signal: abort.signal })).rejects.toBe('stop')
  const handled: number[] = []
  pool.start((item) => handled.push(item))
  pool.close()
  await pool.wait()
  expect([handled, submits.map(({ state }) => state)]).toEqual([[0], ['resolved', 'rejected']])
})

test('disposal does not throw an abort that came after the end', async () => {
  const abort = new AbortController()
  const pool = new WorkerPool({ signal: abort.signal })
  pool.close()
  await pool.wait()
  abort.abort()
  await expect(pool[Symbol.asyncDispose]()).resolves.toBeUndefined()
})

test('an abort ends the wait of an idle pool', async () => {
  const abort = new AbortController()
  const waiting = new WorkerPool({ signal: abort.signal }).wait()
  abort.abort('stop')
  await expect(waiting).rejects.toBe('stop')
})

test.each([undefined, 0, -1])('workers: %s means the CPU count', (workers) => {
  const pool = new WorkerPool<number>({ workers })
  pool.start(gate().task)
  for (const item of range(1000)) pool.submit(item)
  expect(pool.active).toBe(availableParallelism())
  expect(() => pool.start(vi.fn())).toThrow(TypeError)
})

test('disposal throws the error unless an awaited submit has given it', async () => {
  const use = async (awaited: boolean) => {
    await using pool = new WorkerPool<number>({ workers: 1, capacity: 0 })
    pool.start(() => Promise.reject('failure'))
    pool.submit(1)
    const second = pool.submit(2)
    if (awaited) await expect((async () => await second)()).rejects.toBe('failure')
  }
  await expect(use(false)).rejects.toBe('failure')
  await expect(use(true)).resolves.toBeUndefined()
})

test('disposing of a pool that never started does not hang', async () => {
  const pool = new WorkerPool<number>()
  pool.submit(1)
  await pool[Symbol.asyncDispose]()
  expect(pool.waiting).toBe(0)
})
