import { AsyncLocalStorage } from 'node:async_hooks'
import { getEventListeners } from 'node:events'
import { availableParallelism } from 'node:os'
import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { map, Pool } from '@pool/core'
import { describe, expect, test } from 'vitest'
import {
  CancelledError,
  ClosedError,
  FullError,
  failure,
  moduleOf,
  open,
  openShared,
  range,
  sharedWords,
  ThreadPool,
  work,
} from './fixtures/index.js'

describe('the module', () => {
  test('may be ESM, with plain, async and default functions', async () => {
    const pool = open({ threads: 1 })
    expect(await pool.run('sum', { a: 1, b: 2 })).toBe(3)
    expect(await pool.run('later', 'x')).toBe('x')
    expect(await pool.run('default', 'y')).toBe('default y')
    expect(await pool.run('whoAmI')).toBeGreaterThan(0)
  })

  test('may be CommonJS, in any of its styles', async () => {
    const built = open({}, new URL('./fixtures/work.cjs', import.meta.url))
    expect(await built.run('scale', 2)).toBe(6)
    const single = open({}, moduleOf('module.exports = (n) => -n', 'single.cjs'))
    expect(await single.run('default', 2)).toBe(-2)
    const source = 'exports.k = 5; exports.default = exports.f = function () { return this.k }'
    const compiled = open({}, moduleOf(source, 'compiled.cjs'))
    expect([await compiled.run('default'), await compiled.run('f')]).toEqual([5, 5])
  })

  test('may be given as a URL in a string, or as a path', async () => {
    const path = fileURLToPath(work)
    for (const module of [work.href, path, relative(process.cwd(), path)]) {
      expect(await open({}, module).run('echo', 1)).toBe(1)
    }
  })

  test('names what it has when an export is missing, and the thread lives on', async () => {
    const pool = open({ threads: 1 })
    const thread = await pool.run('whoAmI')
    for (const name of ['nothing', 'notAFunction', 'toString', 'call', '__proto__']) {
      const error = await failure(pool.run(name))
      expect(error).toBeInstanceOf(TypeError)
      expect(error.message).toMatch(new RegExp(`work.js exports no function "${name}".*echo`))
    }
    expect(await pool.run('whoAmI')).toBe(thread)
  })
})

describe('admission', () => {
  test('uses the CPU count by default, and no more', async () => {
    const pool = open()
    const threads = availableParallelism()
    const words = sharedWords(1)
    await Promise.all(range(threads).map(() => pool.run('remember', { words, threads })))
    const ids = await Promise.all(range(threads * 20).map(() => pool.run('later', 0)))
    const seen = await Promise.all(ids.map(() => pool.run('whoAmI')))
    expect(new Set(seen).size).toBeLessThanOrEqual(threads)
  })

  test.each([0, 2, 1000])('refuses the task past a maxWaiting of %i', async (maxWaiting) => {
    const { pool, unblock } = await openShared(2, { maxWaiting })
    const accepted = range(2 + maxWaiting).map(() => pool.run('block', 1))
    const error = await failure(pool.run('echo'))
    expect(error).toBeInstanceOf(FullError)
    expect(error.message).toContain(`maxWaiting is ${maxWaiting}`)
    unblock(1)
    await Promise.all(accepted)
  })

  test('has room again by the time that a task resolves', async () => {
    const pool = open({ threads: 1, maxWaiting: 0 })
    for (const n of range(200)) expect(await pool.run('echo', n)).toBe(n)
    await failure(pool.run('fail', 'x'))
    expect(await pool.run('echo', 1)).toBe(1)
  })

  test.each([
    [{ threads: 0 }, RangeError, /threads.*0/],
    [{ threads: 1.5 }, RangeError, /threads.*1.5/],
    [{ threads: Infinity }, RangeError, /threads.*Infinity/],
    [{ threads: '2' }, TypeError, /threads.*"2"/],
    [{ maxWaiting: -1 }, RangeError, /maxWaiting.*-1/],
    [{ loadTimeout: Number.NaN }, RangeError, /loadTimeout.*NaN/],
    [{ signal: {} }, TypeError, /signal/],
    [{ resourceLimits: 64 }, TypeError, /resourceLimits.*64/],
    [{ resourceLimits: { maxOldGenerationSizeMB: 64 } }, TypeError, /SizeMB is not one of/],
    [{ resourceLimits: { stackSizeMb: '4' } }, TypeError, /stackSizeMb.*"4"/],
    [4, TypeError, /options.*4/],
  ])('refuses the options %o', (options, Kind, message) => {
    expect(() => new ThreadPool(work, options)).toThrow(Kind)
    expect(() => new ThreadPool(work, options)).toThrow(message)
  })

  test('names the argument that is misused', async () => {
    expect(() => new ThreadPool(undefined)).toThrow(/module.*undefined/)
    const pool = open()
    await expect(pool.run(() => {})).rejects.toThrow(/exportName.*a function/)
    await expect(pool.run('echo', 1, { timeout: -1 })).rejects.toThrow(/timeout.*-1/)
    await expect(pool.run('echo', 1, { transfer: 1 })).rejects.toThrow(/transfer.*1/)
    await expect(pool.run('echo', 1, { signal: 1 })).rejects.toThrow(/signal.*1/)
  })
})

describe('ending', () => {
  test('wait resolves for many once all is done, and the pool stays usable', async () => {
    const pool = open({ threads: 2 })
    let done = 0
    for (const n of range(20)) pool.run('later', n).then(() => done++)
    await Promise.all([pool.wait(), pool.wait()])
    expect(done).toBe(20)
    expect(await pool.run('echo', 1)).toBe(1)
  })

  test('close runs what was accepted, refuses the rest, and ends the threads', async () => {
    const { pool, words, reached } = await openShared(1)
    await pool.run('tickInBackground', 1)
    await reached(1)
    const accepted = range(2000).map((n) => pool.run('echo', n))
    const closed = Promise.all([pool.close(), pool.close()])
    expect(await failure(pool.run('echo'))).toBeInstanceOf(ClosedError)
    await closed
    expect(await Promise.all(accepted)).toEqual(range(2000))
    const ticks = Atomics.load(words, 1)
    Atomics.wait(words, 2, 0, 20)
    expect(Atomics.load(words, 1)).toBe(ticks)
  })

  test('cancel rejects every task, and wait rejects only once none runs', async () => {
    const { pool, words, reached } = await openShared(1)
    const tasks = [pool.run('spin', 1), ...range(2000).map(() => pool.run('count', 2))].map(failure)
    await reached(1)
    pool.cancel()
    pool.cancel(new Error('too late'))
    const reason = await failure(pool.wait())
    expect(reason).toBeInstanceOf(CancelledError)
    const turns = Atomics.load(words, 1)
    expect(new Set(await Promise.all(tasks))).toEqual(new Set([reason]))
    expect(await failure(pool.run('echo'))).toBe(reason)
    await pool.close()
    expect([words[1], words[2]]).toEqual([turns, 0])
  })

  test("the pool's signal cancels it, busy or idle, and keeps no listener", async () => {
    const controller = new AbortController()
    const { signal } = controller
    const busy = open({ signal })
    const idle = await openShared(1, { signal })
    const task = failure(busy.run('loop'))
    controller.abort('stop')
    expect(await task).toBe('stop')
    expect([await failure(busy.wait()), await failure(idle.pool.wait())]).toEqual(['stop', 'stop'])
    expect(await failure(open({ signal }).run('echo'))).toBe('stop')

    const unused = new AbortController().signal
    const pool = open({ signal: unused })
    await pool.run('echo', 1, { signal: unused })
    await pool.close()
    expect(getEventListeners(unused, 'abort')).toEqual([])
  })

  test('giving up on wait or close leaves the tasks alone', async () => {
    const { pool, unblock } = await openShared(1)
    const task = pool.run('block', 1)
    const controller = new AbortController()
    const waits = [pool.wait(controller), pool.close(controller)].map(failure)
    controller.abort('enough')
    expect(await Promise.all(waits)).toEqual(['enough', 'enough'])
    unblock(1)
    expect(await task).toBeGreaterThan(0)
  })

  test('await using waits for the tasks, and throws no error again', async () => {
    const outcomes = []
    {
      await using pool = new ThreadPool(work, { threads: 1 })
      pool.run('fail', 'bad').catch((error) => outcomes.push(error))
      pool.run('later', 'good').then((value) => outcomes.push(value))
    }
    expect(outcomes).toEqual(['bad', 'good'])
  })

  test('a closed pool is garbage', async () => {
    const use = async () => {
      const pool = new ThreadPool(work)
      await pool.run('echo', 1)
      await pool.close()
      return new WeakRef(pool)
    }
    const pool = await use()
    await expect.poll(() => gc() ?? !pool.deref(), { timeout: 30_000 }).toBe(true)
  })
})

describe('with the other packages', () => {
  test("fits inside a task, whose timeout then ends the thread's loop", async () => {
    const threads = open({ threads: 2 })
    const sums = map(range(50), (n, { signal }) => threads.run('sum', { a: n, b: 0 }, { signal }), {
      limit: 4,
    })
    expect(await sums).toEqual(range(50))
    const outer = new Pool({ limit: 1 })
    const task = outer.run(({ signal }) => threads.run('loop', undefined, { signal }), {
      timeout: 20,
    })
    expect((await failure(task)).code).toBe('ERR_POOL_TIMEOUT')
    await Promise.all([outer.wait(), threads.wait()])
  })

  test('each caller goes on in its own async context', async () => {
    const pool = open({ threads: 1 })
    const storage = new AsyncLocalStorage()
    const call = (n) => storage.run(n, () => pool.run('echo').then(() => storage.getStore()))
    expect(await Promise.all(range(5).map(call))).toEqual(range(5))
  })
})
