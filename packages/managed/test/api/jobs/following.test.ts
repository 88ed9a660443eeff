import { getEventListeners } from 'node:events'
import { expect, test } from 'vitest'
import {
  CancelledError,
  ClosedError,
  type JobHandler,
  JobNotFoundError,
  memoryStore,
  StoreError,
} from '../../../src/index.js'
import {
  failureOf,
  gate,
  HOUR,
  onEachStore,
  range,
  storeOf,
  turn,
  until,
} from '../../support/harness.js'
import { abortOf, JOB_STORES, openJobs, tapped, tappedJobs } from '../../support/jobs.js'

onEachStore((place) => {
  test('a job that ends just before, or just as, someone waits for it answers them', async () => {
    const options = place()
    const [read, answer] = [gate(), gate()]
    const store = tappedJobs(storeOf(options), (jobs) => ({
      async get(...args) {
        const records = await jobs.get(...args)
        read.open()
        await answer.opened
        return records
      },
    }))
    const waiter = await openJobs(undefined, { store })
    const job = await waiter.add(1)
    const during = job.result()
    await read.opened
    await (await openJobs((n) => n + 1, options)).flush()
    answer.open()
    expect([await during, await job.result()]).toEqual([2, 2])
  })

  test('a job that dies and is removed while someone waits for it gives them its error', async () => {
    const options = place()
    const [removed, listening] = [gate(), gate()]
    let reads = 0
    const store = tappedJobs(storeOf(options), (jobs) => ({
      get: (...args) =>
        reads++ > 0 ? removed.opened.then(() => jobs.get(...args)) : jobs.get(...args),
      watchEnds(listener) {
        const watch = jobs.watchEnds((ends) => {
          listener(ends)
          if (ends) heard.open()
        })
        void watch.ready.then(listening.open)
        return watch
      },
    }))
    const heard = gate()
    const job = await (await openJobs(undefined, { store })).add(1)
    const waiting = failureOf(job.result())
    await listening.opened
    const worker = await openJobs((_, ctx) => ctx.fail('no'), options)
    await Promise.all([worker.flush(), heard.opened])
    await worker.clearDead()
    removed.open()
    expect((await waiting).message).toBe('no')
    await expect(job.result()).rejects.toThrow(JobNotFoundError)
    await expect(job.watch()[Symbol.asyncIterator]().next()).rejects.toThrow(JobNotFoundError)
    expect([await job.status(), await job.cancel()]).toEqual([undefined, false])
  })

  test('an idle queue frees the ids of expired jobs, and keeps the dead', async () => {
    const options = place()
    const handler: JobHandler<string> = (how, ctx) => (how === 'dead' ? ctx.fail('no') : how)
    const worker = await openJobs(handler, { ...options, keep: 30 })
    const producer = await openJobs(undefined, options)
    const [done, dead] = await producer.addMany(['done', 'dead'], { id: (how) => how })
    await worker.flush()
    await until(async () => expect(await done.status()).toBeUndefined())
    // The worker does not hear of this end.
    const cancelled = await producer.add('', { id: 'done', delay: HOUR })
    expect([cancelled.added, await cancelled.cancel()]).toEqual([true, true])
    await until(async () => expect(await cancelled.status()).toBeUndefined())
    expect((await dead.status())?.state).toBe('dead')
  })

  test('a cancel aborts its job alone, which keeps its worker and is cancelled whatever it returns', async () => {
    const options = place()
    const finish = gate()
    const aborted: unknown[] = []
    const handler: JobHandler<number> = async (n, { signal }) => {
      void abortOf(signal).then((reason) => aborted.push([n, reason]))
      await finish.opened
      return n
    }
    const producer = await openJobs(undefined, options)
    const [first, second] = await producer.addMany([1, 2])
    const worker = await openJobs(handler, options)
    const outcomes: string[] = []
    worker.on('finish', ({ deliveries }) => outcomes.push(deliveries[0].outcome))
    await until(() => expect(worker.activeWorkers).toBe(2))
    expect(await first.cancel('changed my mind')).toBe(true)
    await until(() => expect(aborted).toEqual([[1, expect.any(CancelledError)]]))
    expect([worker.activeWorkers, (await first.status())?.state]).toEqual([2, 'active'])
    finish.open()
    await expect(first.result()).rejects.toEqual(new CancelledError('changed my mind'))
    expect([await second.result(), await second.cancel()]).toEqual([2, false])
    await worker.flush()
    expect([outcomes.sort(), worker.errors]).toEqual([['done', 'released'], []])
  })

  test("each handler's signal has the reason of its own job's first cancel", async () => {
    const options = place()
    const producer = await openJobs(undefined, options)
    const [first, second] = await producer.addMany([0, 1])
    const finish = gate()
    const reasons: unknown[] = []
    const handler: JobHandler<number> = async (n, { signal }) => {
      reasons[n] = await abortOf(signal)
      await finish.opened
    }
    const worker = await openJobs(handler, options)
    await until(() => expect(worker.activeWorkers).toBe(2))
    await Promise.all([second.cancel('"too"\nlate \0é'), first.cancel('unpaid')])
    await first.cancel('again')
    const expected = [new CancelledError('unpaid'), new CancelledError('"too"\nlate \0é')]
    await until(() => expect(reasons).toEqual(expected))
    finish.open()
  })

  test('a cancel as the job is claimed still aborts it', async () => {
    const options = place()
    const job = await (await openJobs(undefined, options)).add(1)
    const store = tapped(storeOf(options), (queue) => ({
      async claim(request) {
        const reply = await queue.claim(request)
        if (reply.batches.length === 0) return reply
        const hinted = gate()
        const stop = queue.watch((hint) => hint === 'cancel' && hinted.open())
        await job.cancel()
        await hinted.opened.then(stop)
        return reply
      },
    }))
    await openJobs((_, { signal }) => abortOf(signal).then(() => 'ignored'), { store })
    await expect(job.result()).rejects.toThrow(CancelledError)
  })

  test.each(['before', 'after'])(
    'a cancel just %s the outcome has one answer everywhere',
    async (when) => {
      const options = place()
      const job = await (await openJobs(undefined, options)).add(1)
      let cancelled: boolean | undefined
      const store = tapped(storeOf(options), (queue) => ({
        async settle(...args) {
          if (when === 'before') cancelled = await job.cancel()
          const reply = await queue.settle(...args)
          cancelled ??= await job.cancel()
          return reply
        },
      }))
      const worker = await openJobs(() => 'result', { store, autoStart: false })
      const outcomes: string[] = []
      worker.on('finish', ({ deliveries }) => outcomes.push(deliveries[0].outcome))
      await worker.flush()
      const result = await job.result().catch(({ name }) => name)
      expect([cancelled, outcomes, (await job.status())?.state, result, worker.errors]).toEqual(
        when === 'before'
          ? [true, ['released'], 'cancelled', 'CancelledError', []]
          : [false, ['done'], 'done', 'result', []],
      )
    },
  )

  test('clear cancels all that have not started', async () => {
    const queue = await openJobs(undefined, place())
    const waiting = await queue.add(1)
    const others = [await queue.add(2, { delay: HOUR }), await queue.add(3, { after: [waiting] })]
    const failures = [waiting, ...others].map((job) => failureOf(job.result()))
    await queue.clear()
    expect(await Promise.all(failures)).toEqual(Array(3).fill(expect.any(CancelledError)))
  })
}, JOB_STORES)

test('ten thousand waiters share one subscription, and their reads', async () => {
  const calls = { get: 0, watchEnds: 0 }
  const memory = memoryStore()
  const store = tappedJobs(memory, (jobs) => ({
    get: (...args) => (calls.get++ >= 0 && jobs.get(...args)) as never,
    watchEnds: (listener) => (calls.watchEnds++ >= 0 && jobs.watchEnds(listener)) as never,
  }))
  const jobs = await (await openJobs(undefined, { store })).addMany(range(10_000))
  const results = Promise.all(jobs.map((job) => job.result()))
  await turn()
  const reads = calls.get
  expect([reads <= 20, calls.watchEnds]).toEqual([true, 1])
  await openJobs((n) => n, { store: memory, maxWorkers: 500 })
  expect(await results).toEqual(range(10_000))
  expect(calls.get).toBe(reads)
})

test('result and watch ride out an outage', async () => {
  let failures = 3
  const down = new StoreError('ERR_STORE_UNAVAILABLE', 'down')
  const store = tappedJobs(memoryStore(), (jobs) => ({
    get: (...args) => (failures-- > 0 ? Promise.reject(down) : jobs.get(...args)),
  }))
  const job = await (await openJobs((n) => n, { store })).add(7)
  const watched = job.watch()[Symbol.asyncIterator]().next()
  expect([await job.result(), (await watched).value]).toMatchObject([7, { input: 7, result: 7 }])
})

test('a wait can be given up, and leaves no listener', async () => {
  const job = await (await openJobs(undefined)).add(1)
  const stop = new AbortController()
  const watching = job.watch({ signal: stop.signal })[Symbol.asyncIterator]()
  await watching.next()
  const waits = [job.result({ signal: stop.signal }), watching.next()].map(failureOf)
  await turn()
  stop.abort('enough')
  expect(await Promise.all(waits)).toEqual(['enough', 'enough'])
  expect(getEventListeners(stop.signal, 'abort')).toEqual([])
})

test('a shutdown gives the results of the jobs that it lets finish, and refuses the other waits', async () => {
  const finish = gate()
  const queue = await openJobs(() => finish.opened, { maxWorkers: 1 })
  const [running, waiting] = await queue.addMany([1, 2])
  const [result, refusal] = [running.result(), failureOf(waiting.result())]
  await until(() => expect(queue.activeWorkers).toBe(1))
  const shutdown = queue.shutdown()
  finish.open('in time')
  await shutdown
  expect([await result, await refusal]).toEqual(['in time', expect.any(ClosedError)])
  await expect(running.status()).rejects.toThrow(ClosedError)
})

test('jobs are removed by the terms that were last named, and by no silent producer', async () => {
  const memory = memoryStore()
  async function termsOf(handler, options) {
    let terms: unknown
    const prune = async (given) => {
      terms = given
      return undefined
    }
    const store = tappedJobs(memory, () => ({ prune }))
    await (await openJobs(handler, { store, ...options })).shutdown()
    return terms
  }
  const grace = 60_000
  expect(await termsOf(undefined, {})).toBeUndefined()
  expect(await termsOf(() => {}, {})).toEqual({ keep: 24 * HOUR, maxKept: 100_000, grace })
  expect(await termsOf(undefined, { maxKept: 5 })).toEqual({ keep: 24 * HOUR, maxKept: 5, grace })
  expect(await termsOf(() => {}, { keep: Infinity })).toEqual({ keep: 1e15, maxKept: 5, grace })
  expect(await termsOf(() => {}, {})).toEqual({ keep: 1e15, maxKept: 5, grace })
  expect(await termsOf(() => {}, { keep: 0 })).toEqual({ keep: 1000, maxKept: 5, grace })
})
