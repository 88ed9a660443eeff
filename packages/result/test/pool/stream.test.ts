import { availableParallelism } from 'node:os'
import { describe, expect, it, vi } from 'vitest'
import {
  AllTasksDone,
  BusyError,
  CancelledError,
  err,
  ok,
  ResultPool,
  TimeoutError,
} from '../../src/index.js'
import { gate, isPending, quiet, untilAborted } from './gates.js'

const boom = new Error('boom')
const forever = () => new Promise(() => {})
const endless = (pool: ResultPool<number>) => async () => {
  for (let i = 0; await pool.go(() => i); i++);
}

describe('ResultPool.stream', () => {
  it('ends a break though the producer ignores false', async () => {
    const pool = new ResultPool<number>({ limit: 2 })
    let left = false
    let turns = 0
    const results = pool.stream(async () => {
      while (!left && ++turns < 100_000) await pool.go(() => quiet().then(() => 1))
    })
    for await (const _ of results) break
    left = true
    expect(turns).toBeLessThan(100_000)
  })

  it('yields results as they finish, and ends with AllTasksDone', async () => {
    const pool = new ResultPool<number>({ limit: 3 })
    const slow = gate<number>()
    const results = pool.stream(async () => {
      await pool.go(() => slow.promise)
      await pool.go(() => Promise.reject(boom))
      await pool.go(() => quiet().then(() => 3))
    })
    const all = await results.inspect(() => slow.open(1)).collect()
    expect(all).toStrictEqual([err(boom), ok(3), ok(1)])
    expect(pool).toMatchObject({ total: 3, failed: 1, cause: expect.any(AllTasksDone) })
  })

  it('runs as many tasks as there are CPUs when no limit is set', async () => {
    const pool = new ResultPool()
    pool.stream(async () => {
      while (await pool.go(untilAborted));
    })
    await quiet()
    expect(pool.active).toBe(availableParallelism())
    await pool[Symbol.asyncDispose]()
    pool.reset()
    expect(pool.limit).toBe(Infinity)
  })

  it.each([
    [undefined, 8],
    [0, 4],
    [10, 14],
  ])('with buffer %s stays within %i results of a slow reader', async (buffer, bound) => {
    const pool = new ResultPool<number>({ limit: 4 })
    let [started, read] = [0, 0]
    const producer = async () => {
      while (await pool.go(() => ++started));
    }
    for await (const _ of pool.stream(producer, { buffer })) {
      await quiet()
      expect(started - ++read).toBeLessThanOrEqual(bound)
      expect(started - read).toBeGreaterThan(bound - 4)
      if (read === 50) break
    }
  })

  it('holds back a producer of non-functions too', async () => {
    const pool = new ResultPool({ limit: 2 })
    const results = pool.stream(async () => {
      for (let i = 0; i < 1000; i++) await pool.go(null as never)
    })
    await quiet()
    expect(pool.total).toBeLessThan(5)
    expect(await results.count()).toBe(1000)
  })

  it('keeps no result that has been read', async () => {
    const pool = new ResultPool<object>({ limit: 2 })
    const values: WeakRef<object>[] = []
    const results = pool.stream(async () => {
      while (await pool.go(() => ({})));
    })
    for await (const value of results.values()) {
      if (values.push(new WeakRef(value)) < 1000) continue
      await quiet()
      gc?.()
      expect(values.filter((ref) => ref.deref()).length).toBeLessThan(10)
      break
    }
  })

  it('finishes nested work while the reader lags', async () => {
    const pool = new ResultPool<number>({ limit: 2 })
    const results = pool.stream(
      async () => {
        pool.go(() => 1)
        await pool.go((ctx) => quiet().then(() => ctx.run(() => 2)))
      },
      { buffer: 0 },
    )
    await vi.waitFor(() => expect(pool.cause).toBeInstanceOf(AllTasksDone))
    expect(await results.collect()).toStrictEqual([ok(1), ok(2)])
  })

  it('includes tasks from before the producer, and from other tasks after it', async () => {
    const pool = new ResultPool<number>({ limit: 1 })
    pool.go(() => 1)
    await quiet()
    const results = pool.stream(() =>
      pool.go(async () => {
        await quiet()
        pool.go(() => 3)
        return 2
      }),
    )
    expect(await results.collect()).toStrictEqual([ok(1), ok(2), ok(3)])
  })

  it('delivers the first error under cancelOnError, however full the buffer', async () => {
    const pool = new ResultPool<number>({ limit: 3, cancelOnError: true })
    const late = gate<number>()
    const producer = async () => {
      await pool.go(() => late.promise)
      await endless(pool)()
    }
    const results = pool.stream(producer, { buffer: 1 })
    await quiet()
    late.fail(boom)
    await quiet()
    expect((await results.partition()).errors).toEqual([boom])
    expect(pool.cause).toBe(boom)
  })

  it("delivers a producer's throw as an Err, and lets its tasks finish", async () => {
    const pool = new ResultPool<number>()
    const results = pool.stream(() => {
      pool.go(() => quiet().then(() => 1))
      throw boom
    })
    expect(await results.collect()).toStrictEqual([err(boom), ok(1)])
  })

  it("cancels at a producer's throw under cancelOnError", async () => {
    const pool = new ResultPool({ cancelOnError: true })
    const results = pool.stream(async () => {
      await pool.go(untilAborted)
      throw boom
    })
    expect(await results.firstError()).toBe(boom)
    expect(pool.cause).toBe(boom)
  })

  it('delivers a timeout while its task still runs, and ends only after that', async () => {
    const pool = new ResultPool({ limit: 1 })
    const stubborn = gate()
    const results = pool.stream(() => pool.go(() => stubborn.promise, { timeout: 0 }))
    const reader = results[Symbol.asyncIterator]()
    expect((await reader.next()).value).toEqual(err(expect.any(TimeoutError)))
    const last = reader.next()
    expect(await isPending(last)).toBe(true)
    stubborn.open()
    expect((await last).done).toBe(true)
  })

  it('cancels at a break, and waits for the tasks but not for the producer', async () => {
    const pool = new ResultPool({ limit: 2 })
    const stubborn = gate()
    const results = pool.stream(async () => {
      await pool.go(() => stubborn.promise)
      await pool.go(() => 1)
      await forever()
    })
    const first = results.map(String).first()
    expect(await isPending(first)).toBe(true)
    expect(pool.cause).toBeInstanceOf(CancelledError)
    stubborn.open()
    expect(await first).toStrictEqual(ok('1'))
    expect(pool.active).toBe(0)
  })

  it("lets an endless producer run its finally after a break or an end's abort", async () => {
    for (const signal of [undefined, AbortSignal.timeout(0)]) {
      const pool = new ResultPool<number>({ limit: 2 })
      const stopped = gate()
      const results = pool.stream(() => endless(pool)().finally(stopped.open))
      if (signal) await expect(results.forEach(forever, { signal })).rejects.toBeDefined()
      else expect(await results.take(5).count()).toBe(5)
      await stopped.promise
    }
  })

  it('ends at a cancel with what had started, though the producer is stuck', async () => {
    const controller = new AbortController()
    const pool = new ResultPool({ limit: 1, signal: controller.signal })
    const results = pool.stream(async () => {
      pool.go(untilAborted)
      await pool.go(() => expect.unreachable())
      await forever()
    })
    controller.abort(boom)
    expect(await results.collect()).toStrictEqual([err(boom)])
  })

  it('ends at an abort while idle, and calls no producer under an aborted signal', async () => {
    const controller = new AbortController()
    const { signal } = controller
    const counting = new ResultPool({ signal }).stream(forever).count()
    await quiet()
    controller.abort()
    const producer = vi.fn()
    expect([await counting, await new ResultPool({ signal }).stream(producer).count()]).toEqual([
      0, 0,
    ])
    expect(producer).not.toHaveBeenCalled()
  })

  it('goes on across setSignal', async () => {
    const pool = new ResultPool<number>()
    const results = pool.stream(async () => {
      await quiet()
      pool.setSignal()
      await quiet()
      await pool.go(() => 1)
    })
    expect(await results.collect()).toStrictEqual([ok(1)])
    pool.setSignal().go(() => 2)
    expect((await pool.wait()).collect()).toStrictEqual([ok(2)])
  })

  it('excludes wait, and a second stream, until a reset', async () => {
    const pool = new ResultPool()
    const hold = gate()
    const results = pool.stream(() => hold.promise)
    await expect(pool.wait()).rejects.toMatchObject({ code: 'ERR_POOL_BUSY' })
    expect(() => pool.stream(forever)).toThrow(BusyError)
    expect(() => pool.reset()).toThrow(BusyError)
    hold.open()
    await results.collect()
    await expect(pool.wait()).rejects.toThrow(BusyError)
    pool.reset()
    await pool.wait()
    expect(() => pool.stream(forever)).toThrow(BusyError)
  })

  it('does not touch the next life when an old stream is left', async () => {
    const pool = new ResultPool<number>({ limit: 1 })
    const old = pool.stream(endless(pool), { buffer: 0 })
    await quiet()
    pool.cancel()
    pool.reset()
    const hold = gate<number>()
    pool.go(() => hold.promise)
    expect(await old.first()).toStrictEqual(ok(0))
    expect(pool.cause).toBeUndefined()
    hold.open(7)
    expect((await pool.wait()).collect()).toStrictEqual([ok(7)])
  })

  it('refuses bad arguments, and stays usable', async () => {
    const pool = new ResultPool()
    expect(() => pool.stream(5 as never)).toThrow(/producer.*5/)
    expect(() => pool.stream(forever, { buffer: -1 })).toThrow(/buffer.*-1/)
    expect((await pool.wait()).count()).toBe(0)
  })
})
