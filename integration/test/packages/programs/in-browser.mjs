import { AsyncQueue, map, Pool, Semaphore, stream, TaskGroup, WorkerPool } from '@pool/core'
import { cpuCount } from '@pool/core/extend'
import { ResultPool } from '@pool/result'
import { SharedPool } from '@pool/virtual'

const never = ({ signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))

globalThis.checks = {
  async 'a limit holds over real requests'() {
    let running = 0
    let most = 0
    const echo = async (word) => {
      most = Math.max(most, ++running)
      const text = await (await fetch(`/echo/${word}`)).text()
      running--
      return text
    }
    return { words: await map(['a', 'b', 'c', 'd', 'e'], echo, { limit: 2 }), most }
  },

  'nested work ends at a limit of 1'() {
    const chain = (depth) => async (ctx) =>
      depth === 0 ? 0 : 1 + (await ctx.run(chain(depth - 1)))
    return new Pool({ limit: 1 }).run(chain(20_000))
  },

  'a timeout aborts its task'() {
    return new Pool({ limit: 1 }).run(never, { timeout: 5 }).catch((error) => error.code)
  },

  'a disposed permit is released'() {
    const semaphore = new Semaphore(1)
    semaphore.tryAcquire()[Symbol.dispose]()
    return semaphore.available
  },

  async 'a queue feeds a stream'() {
    const queue = new AsyncQueue()
    for (const n of [1, 2, 3]) queue.tryPut(n)
    queue.close()
    return Array.fromAsync(stream(queue, (n) => n * n, { limit: 2 }))
  },

  'a group stops at its first error'() {
    const group = new TaskGroup()
    group.go(never)
    group.go(() => Promise.reject(new Error('first')))
    return group.wait().catch((error) => error.message)
  },

  async 'work makes more work'() {
    const seen = []
    const pool = new WorkerPool()
    pool.start((n, ctx) => seen.push(n) < 3 && ctx.submit(n + 1))
    await pool.submit(1)
    pool.close()
    await pool.wait()
    return seen
  },

  "the CPU count is the browser's": () => cpuCount() === navigator.hardwareConcurrency,

  async 'a failure costs no other result'() {
    const pool = new ResultPool({ limit: 2 })
    for (const text of ['1', 'two', '3']) await pool.go(() => JSON.parse(text))
    return (await pool.wait()).collect().map((result) => result.unwrapOr('failed'))
  },

  async 'a failure stays in its virtual pool'() {
    const shared = new SharedPool()
    const [bad, good] = [shared.createVirtualPool(), shared.createVirtualPool()]
    await bad.submit(() => JSON.parse('two'))
    return [await bad.closeAndWait().catch((error) => error.name), await good.run(() => 'fine')]
  },
}
