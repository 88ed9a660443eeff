import { AsyncLocalStorage } from 'node:async_hooks'
import { expect, test } from 'vitest'
import { InvalidItemError, memoryStore, TimeoutError } from '../../../src/index.js'
import { failureOf, gate, HOUR, range, turn, until } from '../../support/harness.js'
import { abortOf, jobDriverOf, openJobs, tappedJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { inState, oneStore, parkedOn, stepsOf } from './support.js'

const fail = (message) => () => {
  throw new RangeError(message)
}

test('a stored step does not run again, and every run gets the same copy', async () => {
  const seen: unknown[] = []
  let calls = 0
  const queue = await openJobs(async (_, { step, attempt }) => {
    seen.push(await step('a', () => ({ on: new Date(++calls), gone: undefined })))
    if (attempt === 1) throw new Error('outside')
  })
  await (await queue.add(1)).result()
  expect(seen).toStrictEqual([{ on: new Date(1) }, { on: new Date(1) }])
})

test('a step is retried by itself under one key, and onError and the history name it', async () => {
  const told: unknown[] = []
  const keys = new Set()
  const onError = (_, about) => told.push(about)
  const queue = await openJobs(
    (_, ctx) =>
      ctx.step('flaky', ({ attempt, idempotencyKey }) => {
        keys.add(idempotencyKey)
        return attempt < 3 ? fail('no')() : [attempt, ctx.attempt]
      }),
    { onError },
  )
  const job = await queue.add(1, { id: 'j' })
  expect(await job.result()).toEqual([3, 1])
  expect(told).toEqual(
    [1, 2].map((attempt) => ({ queue: 'jobs', id: 'j', step: 'flaky', attempt, final: false })),
  )
  expect((await job.history())?.attempts.map(({ outcome, step }) => [outcome, step])).toEqual([
    ['failed', 'flaky'],
    ['failed', 'flaky'],
    ['done', undefined],
  ])
  expect(keys.size).toBe(1)
  await job.remove()
  await (await queue.add(1, { id: 'j' })).result()
  expect(keys.size).toBe(2)
})

test('a step parks as delayed until its next try', async () => {
  const queue = await openJobs((_, ctx) => ctx.step('a', fail('no'), { retryDelay: HOUR }))
  expect(await parkedOn(await queue.add(1), 'a')).toMatchObject({
    state: 'delayed',
    error: { message: 'no' },
    parkedOn: [{ attempts: 1, state: 'open', until: expect.any(Date), error: { message: 'no' } }],
  })
})

test.each([
  ['maxAttempts', { maxAttempts: 2 }, 2],
  ['when', { when: () => false }, 1],
  ["the queue's maxAttempts", {}, 3],
])('a step that gives up by %s makes the job dead at once', async (_, options, tries) => {
  const queue = await openJobs((_, ctx) => ctx.step('a', fail('no'), options), { maxAttempts: 3 })
  const job = await queue.add(1)
  expect(await failureOf(job.result())).toBeInstanceOf(RangeError)
  expect(await job.status()).toMatchObject({ state: 'dead', attempts: 1 })
  expect((await job.steps()).entries).toMatchObject([{ state: 'failed', attempts: tries }])
  expect((await job.history())?.attempts).toHaveLength(tries)
})

test('onError is told once of a step that gives up, and whether the job died of it', async () => {
  const told: unknown[] = []
  const queue = await openJobs(
    async (_, ctx) => {
      await ctx.step('caught', fail('no')).catch(() => {})
      await ctx.step('thrown', fail('no'))
    },
    { maxAttempts: 1, onError: (_, { step, final }) => told.push([step, final]) },
  )
  await failureOf((await queue.add(1)).result())
  expect(told).toEqual([
    ['caught', false],
    ['thrown', true],
  ])
})

test('inside a step, retry is free, fail is for good, and another step is an error', async () => {
  const queue = await openJobs(async (_, ctx) => [
    await ctx.step('again', ({ attempt }) => (attempt < 3 ? ctx.retry() : attempt), {
      maxAttempts: 1,
    }),
    await ctx.step('fails', () => turn().then(() => ctx.fail(new Error('no')))).catch(String),
    await ctx.step('nests', () => ctx.sleep('inner', 1)).catch(({ name }) => name),
  ])
  const job = await queue.add(1)
  expect(await job.result()).toEqual([3, 'Error: no', 'TypeError'])
  expect((await job.steps()).entries.map(({ attempts }) => attempts)).toEqual([3, 1, 1])
})

test('a try that runs past its timeout is aborted, and fails once it has settled', async () => {
  const events: unknown[] = []
  const slow = async ({ signal }) => {
    events.push(await abortOf(signal))
    await turn().then(turn)
    return events.push('settled')
  }
  const queue = await openJobs((_, ctx) =>
    ctx.step('a', slow, { timeout: 1, maxAttempts: 1 }).catch((error) => void events.push(error)),
  )
  await (await queue.add(1)).result()
  expect(events).toEqual([expect.any(TimeoutError), 'settled', expect.any(TimeoutError)])
})

test.each([
  ['a name used twice', TypeError, /"a" is used twice/, (ctx) => ctx.step('a', () => 2)],
  ['a value that is no data', InvalidItemError, /"b"/, (ctx) => ctx.step('b', () => () => {})],
])('%s makes the job dead, unseen by the handler', async (_, Class, message, misuse) => {
  let isCaught = false
  const queue = await openJobs(async (_, ctx) => {
    await ctx.step('a', () => 1)
    await misuse(ctx).catch(() => (isCaught = true))
  })
  const job = await queue.add(1)
  const error = await failureOf(job.result())
  expect(error).toBeInstanceOf(Class)
  expect(error.message).toMatch(message)
  expect([isCaught, (await stepsOf(job))[0]]).toEqual([false, 'a:done'])
})

test('a name that is stored as another kind makes the job dead', async () => {
  const queue = await openJobs(async (_, ctx) => {
    if (ctx.attempt > 1) return ctx.sleep('a', 0)
    await ctx.step('a', () => 1)
    ctx.retry()
  })
  expect((await failureOf((await queue.add(1)).result())).message).toMatch(
    /"a" is stored as a step/,
  )
})

test.each([
  [/10000 steps/, 10_001, ''],
  [/32 MiB/, 40, 'x'.repeat(1_000_000)],
])('a job past its limit of %s is dead, with its steps kept', async (message, count, value) => {
  const queue = await openJobs(async (_, ctx) => {
    for (const at of range(count)) await ctx.step(`s${at}`, () => value)
  })
  const job = await queue.add(1)
  expect((await failureOf(job.result())).message).toMatch(message)
  const first = await job.steps({ limit: 2 })
  const second = await job.steps({ limit: 1, cursor: first.cursor })
  expect([...first.entries, ...second.entries].map(({ name }) => name)).toEqual(['s0', 's1', 's2'])
})

test('a replay gives outcomes in the order in which they were stored, past one page', async () => {
  const orders: number[][] = []
  const gates = range(1200).map(() => gate())
  const queue = await openJobs(async (_, ctx) => {
    const order: number[] = []
    const steps = gates.map(async (one, at) =>
      order.push(await ctx.step(`${at}`, () => one.opened.then(() => at))),
    )
    await turn()
    for (const one of gates.toReversed()) one.open()
    await Promise.all(steps)
    if (orders.push(order) === 1) ctx.retry()
  })
  await (await queue.add(1)).result()
  expect(orders).toEqual([range(1200).reverse(), range(1200).reverse()])
})

test('a stored step resets the count of failures', async () => {
  const queue = await openJobs(
    async (_, ctx) => {
      for (const at of range(ctx.attempt)) await ctx.step(`${at}`, () => at)
      if (ctx.attempt < 5) throw new Error('outside')
    },
    { maxAttempts: 2 },
  )
  const job = await queue.add(1)
  await job.result()
  expect((await job.status())?.attempts).toBe(5)
})

test('the job keeps its worker until the steps that its end aborted have settled', async () => {
  const [started, aborted, settles] = [gate(), gate(), gate()]
  const queue = await openJobs(async (_, ctx) => {
    void ctx.sleep('unawaited', HOUR)
    void ctx.step('slow', async ({ signal }) => {
      started.open()
      await abortOf(signal)
      aborted.open()
      await settles.opened
    })
    await started.opened
  })
  const job = await queue.add(1)
  await aborted.opened
  await turn()
  expect((await job.status())?.state).toBe('active')
  settles.open()
  await job.result()
})

test('a try that a shutdown aborts is no failure, and runs no catch', async () => {
  const open = oneStore()
  const started = gate()
  let isCaught = false
  const handler = (fn) => (_, ctx) =>
    ctx.step('a', fn, { maxAttempts: 1 }).catch(() => (isCaught = true))
  const first = await open(
    'jobs',
    handler(async ({ signal }) => {
      started.open()
      throw await abortOf(signal)
    }),
  )
  await first.add(1, { id: 'j' })
  await started.opened
  await first.shutdown({ timeout: 0 })
  const second = await open(
    'jobs',
    handler(() => 'second'),
  )
  expect([await second.job('j').result(), isCaught, first.errors]).toEqual(['second', false, []])
})

test('a step runs in the asynchronous context of its call', async () => {
  const storage = new AsyncLocalStorage()
  const queue = await openJobs((_, ctx) =>
    Promise.all(
      ['a', 'b'].map((name) => storage.run(name, () => ctx.step(name, () => storage.getStore()))),
    ),
  )
  expect(await (await queue.add(1)).result()).toEqual(['a', 'b'])
})

test('quick steps cost one write each, which the jobs of a claim share', async () => {
  const tokens: string[] = []
  const store = tappedJobs(memoryStore(), (jobs) => ({
    write: (write) => {
      if (write.lease) tokens.push(write.lease.token)
      return jobs.write(write)
    },
  }))
  const handler = async (_, ctx) => {
    for (const name of ['a', 'b', 'c']) await ctx.step(name, () => name)
  }
  const queue = await oneStore(store)('jobs', handler, { maxWorkers: 20 })
  await queue.addMany(range(20))
  await queue.flush()
  // One more comes before the first step.
  expect(tokens.length).toBeLessThan(20 * 4)
})

test('a write that fails is made again, and its step is not', async () => {
  let [failures, calls] = [0, 0]
  const store = tappedJobs(memoryStore(), (jobs) => ({
    write: (write) =>
      calls > 0 && failures++ === 0 ? Promise.reject(new Error('down')) : jobs.write(write),
  }))
  const queue = await oneStore(store)('jobs', (_, ctx) => ctx.step('a', () => ++calls))
  expect(await (await queue.add(1)).result()).toBe(1)
  expect(queue.errors).toMatchObject([{ message: 'down' }])
})

test('a retry tries a failed step again, but never after its compensation', async () => {
  const calls: string[] = []
  const works = new Set()
  const call = (name) => () => (calls.push(name) && works.has(name) ? name : fail(name)())
  const once = { maxAttempts: 1 }
  const queue = await openJobs((_, ctx) =>
    ctx.step('ship', call('ship'), once).catch(() => ctx.step('refund', call('refund'), once)),
  )
  const job = await queue.add(1)
  await inState(job, 'dead')
  works.add('ship').add('refund')
  expect(await queue.retryDead()).toBe(1)
  expect(await job.result()).toBe('refund')
  expect(calls).toEqual(['ship', 'refund', 'refund'])
})

test('a restart forgets a step and those after it, which get new keys', async () => {
  const keys: string[] = []
  const queue = await openJobs(async (_, ctx) => {
    for (const name of 'abc')
      await ctx.step(name, ({ idempotencyKey }) => keys.push(idempotencyKey))
  })
  const job = await queue.add(1)
  await job.result()
  await expect(job.restart({ from: 'x' })).rejects.toThrow(/no step "x"/)
  expect(await job.restart({ from: 'b' })).toBe(true)
  await until(async () => expect((await job.history())?.attempts).toHaveLength(2))
  expect((await job.steps()).entries.map(({ value }) => value)).toEqual([1, 4, 5])
  await job.restart()
  await job.result()
  expect([keys.length, new Set(keys).size]).toEqual([8, 8])
  expect(await queue.job('unknown').restart()).toBe(false)
})

test('a restart gets again the large result of a dependency, whose copy has gone', async () => {
  const large = 'x'.repeat(5000)
  const store = memoryStore()
  const queue = await oneStore(store)('jobs', async (input, ctx) =>
    input === 'first'
      ? large
      : Array.from(await ctx.dependencies(), (one: Untyped) => one.ok && one.value),
  )
  const job = await queue.add('second', { after: [await queue.add('first')] })
  await job.result()
  const jobs = await jobDriverOf(store)
  await until(async () => expect((await jobs.values('results', { limit: 1 })).entries).toEqual([]))
  await job.restart()
  expect(await job.result()).toEqual([large])
})
