import { AsyncLocalStorage } from 'node:async_hooks'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect, onTestFinished, test, vi } from 'vitest'
import type { JobEnd } from '../../src/drivers/contract/jobs.js'
import { JobNotFoundError, memoryStore } from '../../src/index.js'
import {
  failureOf,
  gate,
  never,
  onEachStore,
  range,
  storeOf,
  turn,
  until,
} from '../support/harness.js'
import { JOB_STORES, openJobs, tappedJobs } from '../support/jobs.js'

const ENTRY = new URL('../../dist/index.js', import.meta.url).href

onEachStore((place) => {
  test('once a producer listens, a result after a fresh add costs it no read', async () => {
    const options = place()
    const listening = gate()
    let reads = 0
    const store = tappedJobs(storeOf(options), (jobs) => ({
      get: (...args) => (++reads > 0 && jobs.get(...args)) as never,
      watchEnds(listener) {
        // A store may say at any time that it has missed something, which is worth a read.
        const watch = jobs.watchEnds((ends) => ends && listener(ends))
        void watch.ready.then(listening.open)
        return watch
      },
    }))
    await openJobs((n) => `${n}`.repeat(20_000), options)
    const producer = await openJobs(undefined, { store })
    await Promise.all([(await producer.add(0)).result(), listening.opened])
    await turn()
    reads = 0
    for (const n of range(10)) {
      expect(await (await producer.add(n)).result()).toBe(`${n}`.repeat(20_000))
    }
    expect(reads).toBe(0)
  })

  test('whoever waits gets the result under keep: 0, which still frees the id', async () => {
    const options = place()
    await openJobs((n) => n, { ...options, keep: 0 })
    const producer = await openJobs(undefined, options)
    const client = async () => {
      for (const n of range(10)) expect(await (await producer.add(n)).result()).toBe(n)
    }
    await Promise.all(range(10).map(client))
    const job = await producer.add(1, { id: 'again' })
    await until(async () => expect(await job.status()).toBeUndefined())
    expect(await (await producer.add(2, { id: 'again' })).result()).toBe(2)
  })

  test('a first wait gets the result under keep: 0, though its subscription never begins', async () => {
    const options = place()
    const read = gate()
    const store = tappedJobs(storeOf(options), (jobs) => ({
      get: (...args) => jobs.get(...args).finally(read.open),
      watchEnds: () => ({ ready: never(), stop() {} }),
    }))
    await openJobs((n) => read.opened.then(() => n), { ...options, keep: 0 })
    expect(await (await (await openJobs(undefined, { store })).add(7)).result()).toBe(7)
  })

  test('jobs lists those of one group', async () => {
    const queue = await openJobs(undefined, place())
    await Promise.all(range(4).map((n) => queue.add(n, { group: n % 2 })))
    const { entries } = await queue.jobs({ state: 'waiting', group: 1 })
    expect(entries.map(({ input }) => input)).toEqual([1, 3])
  })
}, JOB_STORES)

onEachStore(
  (place) => {
    test('a producer stays until it has its result, and then exits, though it declared a schedule', async () => {
      const options = place()
      const program = `
        const { openJobQueue } = await import(${JSON.stringify(ENTRY)})
        const queue = await openJobQueue('jobs', undefined, ${JSON.stringify(options)})
        await queue.schedule('yearly', 0, { cron: '@yearly' })
        console.log(await (await queue.add(21, { delay: 300 })).result())`
      await openJobs((n) => `twice is ${2 * n}`, options)
      const child = spawn(process.execPath, ['--input-type=module', '-e', program])
      onTestFinished(() => void child.kill('SIGKILL'))
      const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')])
      expect([output.join(''), code]).toEqual(['twice is 42\n', 0])
    })
  },
  ['redis', 'postgres'],
)

/** A producer that is listening, on a store whose news the test gives. */
async function listeningProducer() {
  const memory = memoryStore()
  const world = { memory, isEmptied: false, tell: (_: JobEnd[] | undefined) => {} }
  const store = tappedJobs(memory, (jobs) => ({
    get: async (ids, options) =>
      world.isEmptied ? ids.map(() => undefined) : jobs.get(ids, options),
    watchEnds(listener) {
      world.tell = listener
      return { ready: Promise.resolve(), stop() {} }
    },
  }))
  const producer = await openJobs(undefined, { store })
  await failureOf(producer.job('none').result())
  return { world, producer }
}

test('late news of an earlier job of the same id, or of a death since undone, answers no waiter', async () => {
  const { world, producer } = await listeningProducer()
  const adding = producer.add(1, { id: 'a' })
  world.tell([{ id: 'a', state: 'done', result: '"old"', error: undefined }])
  const result = (await adding).result()
  await turn()
  world.tell([
    { id: 'a', state: 'dead', result: undefined, error: { name: 'Error', message: 'old' } },
  ])
  await (await openJobs(() => 'new', { store: world.memory })).flush()
  world.tell(undefined)
  expect(await result).toBe('new')
})

test('a watch ends with the news, if its job is removed before it can be read', async () => {
  const { world, producer } = await listeningProducer()
  const job = await producer.add(1)
  const watching = job.watch()[Symbol.asyncIterator]()
  await watching.next()
  const last = watching.next()
  await turn()
  world.isEmptied = true
  world.tell([{ id: job.id, state: 'done', result: '2', error: undefined }])
  expect((await last).value).toMatchObject({ state: 'done', input: 1, result: 2 })
})

test.each(['says so', 'says nothing'])(
  'a waiter learns that its job is lost, if the store %s',
  async (how) => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
    onTestFinished(() => void vi.useRealTimers())
    const { world, producer } = await listeningProducer()
    const failure = failureOf((await producer.add(1)).result())
    world.isEmptied = true
    if (how === 'says so') world.tell(undefined)
    else vi.advanceTimersByTime(5000)
    expect(await failure).toBeInstanceOf(JobNotFoundError)
  },
)

test("work that serves many callers runs in no caller's context", async () => {
  const request = new AsyncLocalStorage()
  const seen = new Map<string, Set<unknown>>()
  const store = tappedJobs(memoryStore(), (jobs) => {
    const noting = (call: string) => {
      const noted = (...args) => {
        seen.set(call, (seen.get(call) ?? new Set()).add(request.getStore()))
        return jobs[call](...args)
      }
      return [call, noted]
    }
    return Object.fromEntries(
      ['get', 'values', 'write', 'follow', 'prune', 'watchEnds'].map(noting),
    )
  })
  await request.run('request', async () => {
    const queue = await openJobs((n) => n, { store, autoStart: false })
    const result = (await queue.add(2, { after: [await queue.add(1)] })).result()
    queue.start()
    await result
  })
  expect([...seen.values()]).toEqual(range(6).map(() => new Set([undefined])))
})
