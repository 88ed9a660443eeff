import { AsyncLocalStorage } from 'node:async_hooks'
import { getEventListeners } from 'node:events'
import { afterEach, describe, expect, it, vi } from 'vitest'
import {
  AllTasksDone,
  BusyError,
  CancelledError,
  err,
  ok,
  ResultPool,
  type TaskContext,
  TimeoutError,
} from '../../src/index.js'
import { gate, isPending, quiet, untilAborted } from './gates.js'

const boom = new Error('boom')
const fail = () => Promise.reject(boom)
const resultsOf = async <T>(pool: ResultPool<T>) => (await pool.wait()).collect()
const errorsOf = async (pool: ResultPool) => (await pool.wait()).partition().errors
const fakeTime = () => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })

afterEach(() => void vi.useRealTimers())

describe('ResultPool.wait', () => {
  it('gives one Result for each go, in the order of the calls, whichever fail', async () => {
    const pool = new ResultPool<number>()
    const slow = gate<number>()
    pool.go(() => slow.promise)
    pool.go(fail)
    pool.go(() => ok(3))
    pool.go(async () => err(boom))
    pool.go(() => 5)
    await quiet()
    slow.open(1)
    expect(await resultsOf(pool)).toStrictEqual([ok(1), err(boom), ok(3), err(boom), ok(5)])
    expect(pool).toMatchObject({ total: 5, failed: 2, active: 0, waiting: 0 })
  })

  it('counts any throw, a non-function and bad options as failures, and frees the slot', async () => {
    const pool = new ResultPool({ limit: 1 })
    const started = [boom, undefined].map((thrown) =>
      pool.go(() => {
        throw thrown
      }),
    )
    started.push(pool.go(null as never), pool.go(fail, { timeout: -1 }))
    expect(await Promise.all(started)).toEqual([true, true, false, false])
    const errors = await errorsOf(pool)
    expect(errors[0]).toBe(boom)
    expect(errors.map((error) => error.constructor)).toEqual([Error, Error, TypeError, RangeError])
    expect(pool.failed).toBe(4)
  })

  it('resolves go only once the task has started, by priority and then in order', async () => {
    const pool = new ResultPool({ limit: 2 })
    const [hold, log] = [gate(), [] as string[]]
    pool.go(() => hold.promise, { weight: 2 })
    const queued = pool.go(() => log.push('a'))
    pool.go(() => log.push('b'))
    pool.go(() => log.push('urgent'), { priority: 1 })
    expect(await isPending(queued)).toBe(true)
    hold.open()
    expect(await queued).toBe(true)
    await pool.wait()
    expect(log).toEqual(['urgent', 'a', 'b'])
  })

  it.each([undefined, 0, -1])('has no limit when it is %s', (limit) => {
    const pool = new ResultPool({ limit })
    for (let i = 0; i < 500; i++) pool.go(quiet)
    expect(pool).toMatchObject({ active: 500, limit: Infinity })
  })

  it('takes a new limit while tasks run', () => {
    const pool = new ResultPool({ limit: 1 })
    for (let i = 0; i < 5; i++) pool.go(quiet)
    pool.limit = 3
    expect(pool).toMatchObject({ active: 3, waiting: 2, limit: 3 })
  })

  it('does not return while tasks still add tasks, and serves many callers', async () => {
    const pool = new ResultPool<number>({ limit: 1 })
    const count = (n: number) => async () => {
      await quiet()
      if (n < 3) pool.go(count(n + 1))
      return n
    }
    pool.go(count(1))
    const all = [ok(1), ok(2), ok(3)]
    expect(await Promise.all([resultsOf(pool), resultsOf(pool)])).toStrictEqual([all, all])
  })

  it('covers a go that comes at any moment before it has resolved', async () => {
    for (let ticks = 0; ticks < 12; ticks++) {
      const pool = new ResultPool()
      pool.go(() => 1)
      const waiting = resultsOf(pool)
      for (let i = 0; i < ticks; i++) await null
      const started = await pool.go(() => quiet().then(() => 2))
      expect((await waiting).filter((result) => result.ok)).toHaveLength(started ? 2 : 1)
    }
  })

  it('ends with AllTasksDone, and starts nothing after that', async () => {
    const pool = new ResultPool()
    const { signal } = pool
    pool.go(fail)
    await quiet()
    expect(pool.cause).toBeUndefined()
    await pool.wait()
    expect(pool.cause).toBeInstanceOf(AllTasksDone)
    expect(pool.cause).toMatchObject({ code: 'ERR_ALL_TASKS_DONE' })
    expect(signal.reason).toBe(pool.cause)
    expect(await pool.go(() => expect.unreachable())).toBe(false)
  })

  it("gives up at its own signal, and takes nothing with it: the pool's work goes on", async () => {
    const pool = new ResultPool()
    const [hold, controller] = [gate<number>(), new AbortController()]
    pool.go(() => hold.promise)
    const waiting = pool.wait({ signal: controller.signal })
    controller.abort(boom)
    await expect(waiting).rejects.toBe(boom)
    expect(pool.cause).toBeUndefined()
    hold.open(1)
    expect(await resultsOf(pool)).toStrictEqual([ok(1)])
  })

  it("runs each task in its caller's AsyncLocalStorage context", async () => {
    const storage = new AsyncLocalStorage<string>()
    const pool = new ResultPool({ limit: 1 })
    for (const name of 'abc') storage.run(name, () => pool.go(() => storage.getStore()))
    expect([...(await pool.wait()).values()]).toEqual(['a', 'b', 'c'])
  })

  it('finishes nested work at limit 1, with one Result for the whole tree', async () => {
    const pool = new ResultPool<number>({ limit: 1 })
    const leaves = async (ctx: TaskContext, depth: number): Promise<number> => {
      if (depth === 0) return 1
      const halves = [0, 1].map(() => ctx.run((child) => leaves(child, depth - 1)))
      return (await Promise.all(halves)).reduce((a, b) => a + b)
    }
    pool.go((ctx) => leaves(ctx, 6))
    expect(await resultsOf(pool)).toStrictEqual([ok(64)])
  })

  it('keeps to its rate, across a reset too', async () => {
    fakeTime()
    const pool = new ResultPool({ rate: { limit: 2, interval: 1000 } })
    pool.go(() => 1)
    pool.go(() => 2)
    await pool.wait()
    pool.reset()
    const third = pool.go(() => 3)
    await vi.advanceTimersByTimeAsync(999)
    expect(await isPending(third)).toBe(true)
    await vi.advanceTimersByTimeAsync(2)
    expect(await third).toBe(true)
  })

  it('names the option and the value when it is misused', async () => {
    expect(() => new ResultPool({ limit: 1.5 })).toThrow(/limit.*1.5/)
    expect(() => new ResultPool({ limit: Number.NaN })).toThrow(RangeError)
    expect(() => new ResultPool({ cancelOnError: 'yes' as never })).toThrow(/cancelOnError.*yes/)
    expect(() => new ResultPool({ signal: 5 as never })).toThrow(/signal.*5/)
    expect(() => new ResultPool().setSignal(5 as never)).toThrow(/signal.*5/)
    await expect(new ResultPool().wait({ signal: 5 as never })).rejects.toThrow(/signal.*5/)
  })
})

describe('cancelling a ResultPool', () => {
  it('keeps the real outcome of running tasks, and marks those that never started', async () => {
    const pool = new ResultPool({ limit: 2 })
    const stubborn = gate<string>()
    pool.go(() => stubborn.promise)
    pool.go(untilAborted)
    const queued = pool.go(() => expect.unreachable())
    pool.cancel(boom)
    pool.cancel(new Error('later'))
    expect([await queued, await pool.go(() => expect.unreachable())]).toEqual([false, false])
    const waiting = resultsOf(pool)
    expect(await isPending(waiting)).toBe(true)
    stubborn.open('done')
    const skipped = err(expect.objectContaining({ code: 'ERR_POOL_CANCELLED', cause: boom }))
    expect(await waiting).toEqual([ok('done'), err(boom), skipped, skipped])
    expect(pool).toMatchObject({ total: 4, failed: 1, cause: boom })
    expect(pool.signal.reason).toBe(boom)
  })

  it('settles wait when the pool is idle, with CancelledError for a bare cancel', async () => {
    const pool = new ResultPool()
    pool.cancel()
    expect(await resultsOf(pool)).toEqual([])
    expect(pool.cause).toBeInstanceOf(CancelledError)
  })

  it('follows its signal even while idle, and starts nothing under an aborted one', async () => {
    const controller = new AbortController()
    const pool = new ResultPool({ signal: controller.signal })
    const { signal } = pool
    controller.abort('stop')
    expect([signal.reason, pool.cause]).toEqual(['stop', 'stop'])
    expect(await new ResultPool({ signal: controller.signal }).go(fail)).toBe(false)
  })

  it('leaves no listener on a long-lived signal', async () => {
    const { signal } = new AbortController()
    const pool = new ResultPool({ limit: 2, signal })
    expect(pool.signal.aborted).toBe(false)
    for (let i = 0; i < 100; i++) pool.go(() => i, { signal })
    await pool.wait({ signal })
    pool.reset()
    await pool.stream(() => pool.go(() => 1)).collect({ signal })
    expect(getEventListeners(signal, 'abort')).toEqual([])
  })

  it('drops 100,000 waiting tasks through one signal', async () => {
    const controller = new AbortController()
    const pool = new ResultPool({ limit: 1 })
    for (let i = 0; i <= 100_000; i++) pool.go(untilAborted, { signal: controller.signal })
    controller.abort(boom)
    expect((await pool.wait()).count()).toBe(100_001)
    expect(pool.failed).toBe(1)
  })

  it('cancels at the first failure under cancelOnError, before the slot is reused', async () => {
    for (const task of [fail, () => err(boom)]) {
      const pool = new ResultPool({ limit: 1, cancelOnError: true })
      pool.go(task)
      expect(await pool.go(() => expect.unreachable())).toBe(false)
      expect((await errorsOf(pool))[0]).toBe(boom)
      expect(pool.cause).toBe(boom)
    }
  })

  it('asks a cancelOnError function about each error, and cancels if it throws', async () => {
    const pool = new ResultPool({ limit: 1, cancelOnError: (error) => error === boom })
    const started = [() => err(new Error('mild')), fail, fail].map((task) => pool.go(task))
    expect(await Promise.all(started)).toEqual([true, true, false])

    const broken = new ResultPool({ cancelOnError: () => JSON.parse('{') })
    broken.go(fail)
    expect(await resultsOf(broken)).toStrictEqual([err(boom)])
    expect(broken.cause).toBeInstanceOf(SyntaxError)
  })

  it("does not cancel the others for a task's own abort", async () => {
    const pool = new ResultPool({ limit: 1, cancelOnError: true })
    const controller = new AbortController()
    pool.go(untilAborted, { signal: controller.signal })
    pool.go(() => 2)
    controller.abort(boom)
    expect(await resultsOf(pool)).toStrictEqual([err(boom), ok(2)])
  })

  it('makes a timeout an Err at once, but holds the slot until the task has settled', async () => {
    fakeTime()
    const pool = new ResultPool({ limit: 1 })
    const stubborn = gate<number>()
    const month = 30 * 24 * 3600_000
    pool.go(() => stubborn.promise, { timeout: month })
    const next = pool.go(() => 2)
    await vi.advanceTimersByTimeAsync(month - 1)
    expect(pool.failed).toBe(0)
    await vi.advanceTimersByTimeAsync(1)
    expect(pool.failed).toBe(1)
    expect(await isPending(next)).toBe(true)
    stubborn.open(1)
    expect(await resultsOf(pool)).toEqual([err(expect.any(TimeoutError)), ok(2)])
  })
})

describe('reusing a ResultPool', () => {
  it('goes on under a new signal, while the old tasks keep their slots', async () => {
    const [before, after] = [new AbortController(), new AbortController()]
    const pool = new ResultPool({ limit: 1, signal: before.signal, cancelOnError: true })
    const [oldSignal, stubborn] = [pool.signal, gate()]
    pool.go(() => stubborn.promise)
    const dropped = pool.go(() => expect.unreachable())
    expect(pool.setSignal(after.signal)).toBe(pool)
    before.abort()
    expect([oldSignal.aborted, await dropped, pool.cause]).toEqual([true, false, undefined])

    const next = pool.go(untilAborted)
    expect(await isPending(next)).toBe(true)
    stubborn.fail(boom)
    expect(await next).toBe(true)
    after.abort('new')
    expect(pool.cause).toBe('new')
    expect(await errorsOf(pool)).toMatchObject([boom, { name: 'CancelledError' }, { cause: 'new' }])
  })

  it('forgets results, counts and cause at a reset, and keeps its options', async () => {
    const controller = new AbortController()
    const pool = new ResultPool({ limit: 3, cancelOnError: true, signal: controller.signal })
    pool.go(fail)
    const first = await pool.wait()
    pool.reset()
    expect(pool).toMatchObject({ total: 0, failed: 0, cause: undefined, limit: 3 })
    expect(pool.signal.aborted).toBe(false)
    pool.go(() => 1)
    expect(await resultsOf(pool)).toStrictEqual([ok(1)])
    expect(first.collect()).toStrictEqual([err(boom)])
    controller.abort('shutdown')
    pool.reset()
    expect(pool.cause).toBe('shutdown')
    expect(await pool.setSignal().go(() => 1)).toBe(true)
  })

  it('refuses a reset while a task runs, even an aborted one', () => {
    const pool = new ResultPool()
    pool.go(quiet)
    pool.cancel()
    expect(() => pool.reset()).toThrow(BusyError)
  })

  it('clears the counts alone', async () => {
    const pool = new ResultPool()
    pool.go(fail)
    await quiet()
    pool.clearMetrics()
    expect(pool).toMatchObject({ total: 0, failed: 0 })
    expect(await resultsOf(pool)).toStrictEqual([err(boom)])
  })

  it('waits for its tasks at disposal, and throws none of their errors', async () => {
    let finished = false
    {
      await using pool = new ResultPool()
      pool.go(fail)
      pool.go(async () => {
        await quiet()
        finished = true
      })
    }
    expect(finished).toBe(true)
  })
})
