import { AsyncLocalStorage } from 'node:async_hooks'
import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node'
import { expect, onTestFinished, test } from 'vitest'
import {
  type Middleware,
  memoryStore,
  openQueue,
  QueueManager,
  type RunEnd,
} from '../../src/index.js'
import { openTelemetry } from '../../src/otel.js'
import { useFakeClock } from '../support/fake-clock.js'
import { failureOf, gate, onEachStore } from '../support/harness.js'
import { abortOf, openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

function watcher(): { ends: RunEnd[]; middleware: Middleware[] } {
  const ends: RunEnd[] = []
  return { ends, middleware: [async (_input, _ctx, next) => ends.push(await next())] }
}

const boom = new Error('boom')

test("the manager's middleware and meta add up with a queue's and an add's", async () => {
  const calls: string[] = []
  const named =
    (name: string): Middleware =>
    async (input, _ctx, next) => {
      calls.push(`${name} ${input}`)
      await next()
      calls.push(`/${name}`)
    }
  const manager = new QueueManager({
    middleware: [named('a')],
    meta: () => ({ x: '1', y: '1', z: '1' }),
  })
  onTestFinished(() => manager.shutdown())
  const queue = await manager.createJobQueue(
    'jobs',
    (_: number, { meta, queue, group }) => ({ meta, queue, group }),
    {
      type: 'memory',
      middleware: [named('b'), named('c')],
      meta: () => ({ y: '2', z: '2' }),
    },
  )
  const job = await queue.add(7, { meta: { z: '3' }, group: 'acme' })
  expect(await job.result()).toEqual({
    meta: { x: '1', y: '2', z: '3' },
    queue: 'jobs',
    group: 'acme',
  })
  expect(calls).toEqual(['a 7', 'b 7', 'c 7', '/c', '/b', '/a'])
})

test("next gives each run's own outcome", async () => {
  const { ends, middleware } = watcher()
  const queue = await openJobs(
    async (_, ctx) => {
      if (ctx.attempt === 1) throw boom
      if (ctx.attempt === 2) ctx.retry()
      if (ctx.attempt === 3) await abortOf(ctx.signal)
      if (ctx.attempt === 4) ctx.fail('for good')
    },
    { middleware, timeout: 100 },
  )
  await failureOf((await queue.add(1)).result())
  expect(ends).toEqual([
    { outcome: 'failed', error: boom },
    { outcome: 'retried' },
    { outcome: 'failed', error: expect.objectContaining({ name: 'TimeoutError' }) },
    { outcome: 'failed', error: 'for good' },
  ])
})

test('a run that is cancelled is aborted, and its handler does not begin late', async () => {
  const { ends, middleware } = watcher()
  const began = gate()
  let runs = 0
  const slow: Middleware = async (_input, ctx, next) => {
    began.open()
    await abortOf(ctx.signal)
    await next()
  }
  const queue = await openJobs(() => runs++, { middleware: [...middleware, slow] })
  const job = await queue.add(1)
  await began.opened
  await job.cancel()
  await failureOf(job.result())
  expect([ends, runs]).toEqual([[{ outcome: 'aborted' }], 0])
})

test.each<[string, Middleware, RegExp]>([
  ['returns', async () => {}, /without calling next/],
  ['throws', () => Promise.reject(boom), /boom/],
  ['calls ctx.retry', async (_input, ctx) => ctx.retry(), /cannot change the outcome/],
])('middleware that %s before next fails the attempt', async (_, inner, message) => {
  const { ends, middleware } = watcher()
  let runs = 0
  const queue = await openJobs(() => runs++, { middleware: [...middleware, inner], maxAttempts: 2 })
  await expect((await queue.add(1)).result()).rejects.toThrow(message)
  expect([ends.map(({ outcome }) => outcome), runs]).toEqual([['failed', 'failed'], 0])
  expect(queue.errors).toHaveLength(2)
})

test.each<[string, (...args: Parameters<Middleware>) => unknown, number]>([
  ['a throw', () => Promise.reject(boom), 1],
  ['ctx.fail', (_input, ctx) => ctx.fail(boom), 1],
  ['a second next', (_input, _ctx, next) => next(), 0],
])('%s after next changes nothing', async (_, after, reported) => {
  let runs = 0
  const late: Middleware = async (input, ctx, next) => {
    await next()
    await after(input, ctx, next)
  }
  const queue = await openJobs(() => ++runs, { middleware: [late] })
  expect(await (await queue.add(1)).result()).toBe(1)
  expect([runs, queue.errors.length]).toEqual([1, reported])
})

test('a job is not done before its handler is, even if middleware does not wait', async () => {
  const queue = await openJobs(() => new Promise((resolve) => setImmediate(resolve, 'late')), {
    middleware: [async (_input, _ctx, next) => void next()],
  })
  expect(await (await queue.add(1)).result()).toBe('late')
})

test('neither a timeout nor a shutdown undoes a success while middleware lingers', async () => {
  const advance = useFakeClock()
  const store = memoryStore()
  const lingering: Middleware = (_input, _ctx, next) => next().then(() => new Promise(() => {}))
  const worker = await openJobs(() => 'ok', { store, middleware: [lingering], timeout: 100 })
  const job = await (await openJobs(undefined, { store })).add(1)
  await advance(1000)
  await worker.shutdown({ timeout: 0 })
  expect(await job.status()).toMatchObject({ state: 'done', result: 'ok', attempts: 1 })
  expect(worker.errors).toEqual([])
})

onEachStore((place) => {
  test("meta carries the adder's context to another opener, through a retry", async () => {
    const options = place()
    const request = new AsyncLocalStorage<string>()
    const odd = { '': '', 'a=b&c': '+ %zz\n\0é\ud800', scheduledFor: '5', expiresIn: '1' }
    const producer = await openJobs(undefined, {
      ...options,
      meta: () => ({ id: request.getStore() }),
    })
    const [job, [bulk], plain] = await Promise.all([
      request.run('r1', () => producer.add(1, { meta: odd })),
      request.run('r2', () => producer.addMany([2])),
      producer.add(3),
    ])
    expect((await job.status())?.meta).toEqual({ id: 'r1', ...odd })
    expect(await plain.status()).not.toHaveProperty('meta')
    await openJobs(
      (_, ctx) => (ctx.attempt === 1 ? ctx.retry() : [request.getStore() ?? null, ctx.meta]),
      {
        ...options,
        middleware: [(_input, ctx, next) => request.run(ctx.meta.id as string, next)],
      },
    )
    expect(await job.result()).toEqual(['r1', { id: 'r1', ...odd }])
    expect(await bulk?.result()).toEqual(['r2', { id: 'r2' }])
    expect(await plain.result()).toEqual([null, {}])
  })
})

test('a traced job keeps its meta', async () => {
  const telemetry = openTelemetry({ tracerProvider: new NodeTracerProvider() })
  const queue = await openJobs((_, ctx) => ctx.meta, { telemetry })
  expect(await (await queue.add(1, { meta: { a: 'b c' } })).result()).toEqual({ a: 'b c' })
})

test('meta that is too large or not text is refused, and nothing is added', async () => {
  const queue = await openJobs(undefined, { meta: () => ({ a: 'x'.repeat(4000) }) })
  await expect(queue.add(1, { meta: { b: 'é'.repeat(50) } })).rejects.toThrow(/at most 4096 bytes/)
  await expect(queue.add(1, { meta: { b: 1 as Untyped } })).rejects.toThrow(/only strings/)
  await expect(queue.addMany([1], { meta: new Map() as Untyped })).rejects.toThrow(TypeError)
  expect(await queue.size()).toBe(0)
  await expect(openJobs(undefined, { middleware: [1 as Untyped] })).rejects.toThrow('middleware[0]')
  await expect(openQueue('q', undefined, { middleware: [] } as Untyped)).rejects.toThrow(
    'middleware',
  )
})

test('onError is told which job failed, and whether for good', async () => {
  const told: unknown[] = []
  const queue = await openJobs((input, ctx) => (input ? Promise.reject(boom) : ctx.fail(boom)), {
    maxAttempts: 2,
    onError: (_, about) => told.push(about),
  })
  await failureOf((await queue.add(1, { id: 'a', group: 'acme' })).result())
  await failureOf((await queue.add(0, { id: 'b' })).result())
  expect(told).toStrictEqual([
    { queue: 'jobs', id: 'a', group: 'acme', attempt: 1, final: false },
    { queue: 'jobs', id: 'a', group: 'acme', attempt: 2, final: true },
    { queue: 'jobs', id: 'b', attempt: 1, final: true },
  ])
})
