// The rules of steps that no store has a part in.
import { TimeoutError } from '@pool/core'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineJob, ExpiredError, memoryStore } from '../../src/index.js'
import { useFakeClock } from '../support/fake-clock.js'
import { failureOf, gate, HOUR, range, turn, until } from '../support/harness.js'
import { abortOf, openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'
import { resultOf, stepsOf, untilParked, untilState } from './support.js'

const part = defineJob<Untyped, Untyped>('parts')

async function run(handler, options = {}) {
  const queue = await openJobs((_, ctx) => handler(ctx), options)
  return resultOf(await queue.add(null))
}

test("a step is retried by the queue's options, and onError is told of each try", async () => {
  const told: unknown[] = []
  const onError = (_, { step, attempt }) => void told.push([step, attempt])
  const handler = (ctx) =>
    ctx.step('s', ({ attempt }) => Promise.reject(new Error(`Try ${attempt}`))).catch(String)
  expect(await run(handler, { maxAttempts: 3, onError })).toBe('Error: Try 3')
  expect(told).toEqual([1, 2, 3].map((attempt) => ['s', attempt]))
})

test('inside a step, ctx.retry repeats it at no cost, and ctx.fail fails it alone', async () => {
  let calls = 0
  const handler = async (ctx) => [
    await ctx.step('a', () => (++calls < 4 ? ctx.retry({ delay: 1 }) : calls), { maxAttempts: 1 }),
    await ctx.step('b', () => ++calls && ctx.fail(new Error('For good'))).catch(String),
  ]
  expect([await run(handler), calls]).toEqual([[4, 'Error: For good'], 5])
})

test('ctx.fail in one of two running steps fails that one, also after an await', async () => {
  const handler = async (ctx) => {
    const failed = gate()
    const bad = ctx.step('bad', () => turn().then(() => ctx.fail(new Error('No'))))
    const good = ctx.step('good', () => failed.opened.then(() => 'good'))
    return Promise.all([bad.catch(String).finally(failed.open), good])
  }
  expect(await run(handler)).toEqual(['Error: No', 'good'])
})

test.each<[string, (ctx) => unknown]>([
  ['step', (ctx) => ctx.step('inner', () => {})],
  ['sleep', (ctx) => ctx.sleep('inner', 1)],
  ['receive', (ctx) => ctx.receive('inner')],
  ['child', (ctx) => ctx.run('inner', part, 1)],
])('a %s inside a step is a TypeError, also after an await', async (_, inner) => {
  const handler = (ctx) => ctx.step('s', () => turn().then(() => inner(ctx)), { maxAttempts: 1 })
  expect(await failureOf(run(handler))).toBeInstanceOf(TypeError)
})

test('a job that runs inside the step of another has steps of its own', async () => {
  const inner = await openJobs((_, ctx) => ctx.step('inner', () => 7), { type: 'immediate' })
  expect(await run((ctx) => ctx.step('s', async () => (await inner.add(null)).result()))).toBe(7)
})

test("a step's timeout aborts the try, which counts as failed whatever it then returns", async () => {
  const reasons: unknown[] = []
  const work = async ({ signal }) => reasons.push(await abortOf(signal))
  const failure = run((ctx) => ctx.step('s', work, { timeout: 5, maxAttempts: 2 }))
  expect(await failureOf(failure)).toBeInstanceOf(TimeoutError)
  expect(reasons).toEqual([expect.any(TimeoutError), expect.any(TimeoutError)])
})

test("a step that always outlasts the queue's timeout does not run for ever", async () => {
  let calls = 0
  const work = ({ signal }) => ++calls && abortOf(signal)
  const failure = run((ctx) => ctx.step('s', work), { timeout: 50, maxAttempts: 3 })
  expect(await failureOf(failure)).toBeInstanceOf(Error)
  expect(calls).toBeLessThanOrEqual(3)
})

test("a step with maxAttempts: 1 does not run again after the queue's timeout", async () => {
  let calls = 0
  const work = ({ signal }) => ++calls && abortOf(signal)
  const handler = (ctx) => ctx.step('s', work, { maxAttempts: 1 }).catch(() => 'gave up')
  expect([await run(handler, { timeout: 200 }), calls]).toEqual(['gave up', 1])
})

test('a step with maxAttempts: 1 does not run again because its handler failed beside it', async () => {
  let calls = 0
  const handler = async (ctx) => {
    const begun = gate()
    const work = ({ signal }) => {
      begun.open()
      return ++calls > 1 || abortOf(signal).then((reason) => Promise.reject(reason))
    }
    const step = ctx.step('s', work, { maxAttempts: 1 }).catch(() => 'gave up')
    if (ctx.attempt > 1) return step
    await begun.opened
    throw new Error('Outside the step')
  }
  expect([await run(handler), calls]).toEqual(['gave up', 1])
})

test('a second open receive on a topic is a TypeError', async () => {
  const handler = (ctx) => Promise.all([ctx.receive('t'), ctx.receive('t')])
  expect(await failureOf(run(handler, { maxAttempts: 1 }))).toBeInstanceOf(TypeError)
})

test('a send is refused with 1,000 unread, and accepted again once some are read', async () => {
  const handler = async (_, ctx) => ctx.receive('t').then(() => ctx.receive('end'))
  const queue = await openJobs(handler, { autoStart: false })
  const job = await queue.add(null)
  await Promise.all(range(1000).map((n) => job.send('t', n)))
  await expect(job.send('t')).rejects.toThrow(/1,?000/)
  queue.start()
  await untilParked(job, 'end#1')
  await job.send('end', 'at last')
  expect(await resultOf(job)).toMatchObject({ data: 'at last' })
})

test("a message passes through its receive's schema on every run", async () => {
  const schema = z.string().transform((text) => text.length)
  const queue = await openJobs(async (_, ctx) => {
    const message = await ctx.receive('t', { schema })
    await ctx.sleep('s', 20)
    return message?.data
  })
  const job = await queue.add(null)
  await job.send('t', 'four')
  expect(await resultOf(job)).toBe(4)
})

test('a sleep keeps its time through wakes, and one until a date ends then', async () => {
  const advance = useFakeClock()
  const start = Date.now()
  const queue = await openJobs(async (_, ctx) => {
    await Promise.all([ctx.sleep('hour', HOUR), ctx.receive('t')])
    await ctx.sleep('past', new Date(0))
    await ctx.sleep('date', new Date(start + 3 * HOUR))
  })
  const job = await queue.add(null)
  const pass = async (ms: number) => {
    for (const _ of range(20)) await turn()
    await advance(ms)
    for (const _ of range(20)) await turn()
    const { state, parkedOn = [] } = (await job.status()) as Untyped
    return [state, ...parkedOn.map(({ name }) => name)].join(' ')
  }
  expect(await pass(HOUR / 2)).toBe('blocked hour t#1')
  await job.send('t')
  expect(await pass(HOUR / 2 - 1000)).toBe('delayed hour')
  expect(await pass(2000)).toBe('delayed date')
  expect(await pass(2 * HOUR - 2000)).toBe('delayed date')
  expect(await pass(2000)).toBe('done')
})

test('a wait ends in time beside a step that still runs', async () => {
  const store = memoryStore()
  await openJobs((n) => n, { store, name: 'parts' })
  const begun = gate()
  const handler = async (_, ctx) => {
    const over = gate()
    const step = ctx.step('long', () => {
      begun.open()
      return over.opened
    })
    await ctx.sleep('s', 5)
    over.open([(await ctx.receive('t'))?.data, await ctx.run('child', part, 2)])
    return step
  }
  const job = await (await openJobs(handler, { store })).add(null)
  await begun.opened
  await until(async () => expect(await stepsOf(job)).toContain('t#1 open'))
  await job.send('t', 1)
  expect(await resultOf(job)).toEqual([1, 2])
})

test('middleware and events see a run that parks', async () => {
  const seen: string[] = []
  const note = async (_, __, next) => seen.push(`middleware ${(await next()).outcome}`)
  const queue = await openJobs((_, ctx) => ctx.receive('t'), { middleware: [note] })
  queue.on('finish', ({ deliveries }) => seen.push(`event ${deliveries[0].outcome}`))
  const job = await queue.add(null)
  await untilParked(job, 't#1')
  await job.send('t')
  await queue.flush()
  expect(seen).toEqual(['middleware parked', 'event parked', 'middleware done', 'event done'])
})

test('steps of over 32 MiB make the job dead, and are kept', async () => {
  const handler = async (_, ctx) => {
    for (const n of range(40)) await ctx.step(`s${n}`, () => 'x'.repeat(1_000_000)).catch(() => {})
  }
  const job = await (await openJobs(handler)).add(null)
  expect((await failureOf(resultOf(job))).message).toContain('32 MiB')
  expect((await job.steps({ limit: 1 })).entries).toMatchObject([{ name: 's0', state: 'done' }])
})

test('a child ignores key and capacity, and takes no priority into an ordered queue', async () => {
  const store = memoryStore()
  const options = { key: () => 'k', capacity: 1, perGroup: { ordered: true } }
  const order: number[] = []
  await openJobs((n) => order.push(n), { store, name: 'parts', ...options })
  const keyed = defineJob<number, number>('parts', options)
  const queue = await openJobs((_, ctx) => ctx.map('m', keyed, range(12)), { store })
  await resultOf(await queue.add(null, { priority: 5 }))
  expect(order).toEqual(range(12))
})

test('a restart counts expiry afresh, and keeps the history', async () => {
  const advance = useFakeClock()
  const queue = await openJobs((_, ctx) => ctx.step('s', () => 1), { expiresIn: HOUR })
  const job = await queue.add(null)
  await job.result()
  await advance(2 * HOUR)
  await job.restart()
  expect(await job.result()).toBe(1)
  expect((await job.history())?.attempts.map(({ outcome }) => outcome)).toEqual(['done', 'done'])
  queue.pause()
  await job.restart()
  await advance(2 * HOUR)
  queue.resume()
  await expect(job.result()).rejects.toThrow(ExpiredError)
})

test('a restart from a step that the job does not have forgets nothing', async () => {
  const job = await (await openJobs((_, ctx) => ctx.step('s', () => 1))).add(null)
  await untilState(job, 'done')
  await expect(job.restart({ from: 'misspelt' })).rejects.toThrow('misspelt')
  expect([(await job.status())?.state, await stepsOf(job)]).toEqual(['done', ['s done']])
})
