// The ways in which a shipment might still follow its refund, or a retry might do too little.
import { expect, test } from 'vitest'
import { defineJob, memoryStore, StoreError } from '../../src/index.js'
import { sleep } from '../support/fake-clock.js'
import { failureOf, gate, until } from '../support/harness.js'
import { abortOf, jobDriverOf, openJobs, tappedJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'
import { resultOf, stepsOf, untilParked } from './support.js'

const part = defineJob<Untyped, Untyped>('parts')

/** A queue whose jobs die until it is mended. */
async function warehouse(store) {
  const shipped: unknown[] = []
  let isMended = false
  const ship = (order, ctx) => (isMended ? shipped.push(order) : ctx.fail(new Error('No stock')))
  const parts = await openJobs(ship, { store, name: 'parts' })
  return { parts, shipped, mend: () => (isMended = true) }
}

test.each(['done', 'dead', 'parked'])(
  'the retry of its own queue leaves a dead child whose parent has refunded, and is %s',
  async (end) => {
    const store = memoryStore()
    const { parts, shipped, mend } = await warehouse(store)
    const handler = async (_, ctx) => {
      const error = await failureOf(ctx.run('ship', part, 'order'))
      await ctx.step('refund', () => {})
      if (end === 'dead') throw error
      if (end === 'parked') await ctx.receive('t')
    }
    const job = await (await openJobs(handler, { store })).add(null)
    await (end === 'parked' ? untilParked(job, 't#1') : job.result().catch(() => {}))
    mend()
    const [{ id }] = await parts.deadItems()
    expect([await parts.retryDead(), await parts.job(id).retry()]).toEqual([0, false])
    await parts.flush()
    expect(shipped).toEqual([])
  },
)

test('one retry of a parent also revives a child that died after it', async () => {
  const store = memoryStore()
  const { parts, shipped, mend } = await warehouse(store)
  parts.pause()
  let payments = 0
  const handler = (_, ctx) => {
    const pay = () => ++payments > 1 || ctx.fail(new Error('No funds'))
    return Promise.all([ctx.run('ship', part, 'order'), ctx.receive('t').then(pay)])
  }
  const job = await (await openJobs(handler, { store })).add(null)
  await untilParked(job, 'ship', 't#1')
  await job.send('t')
  await failureOf(resultOf(job))
  await parts.flush()
  parts.resume()
  mend()
  await job.retry()
  await resultOf(job)
  expect(shipped).toEqual(['order'])
})

test('a retry revives a child once, even if the answer to a call is lost', async () => {
  const inner = memoryStore()
  let runs = 0
  const parts = await openJobs((_, ctx) => ctx.fail(new Error(`Run ${++runs}`)), {
    store: inner,
    name: 'parts',
  })
  let losesAnswer = false
  const store = tappedJobs(inner, (jobs) => ({
    async follow(space, requests) {
      const unknown = await jobs.follow(space, requests)
      if (!losesAnswer || requests[0].id === job.id) return unknown
      losesAnswer = false
      await parts.flush()
      throw new StoreError('ERR_STORE_UNAVAILABLE', 'The answer was lost')
    },
    // The news of the second death is slow, so the parent does not have it when it goes on.
    async values(space, request) {
      if (runs === 2 && space.startsWith('notices')) await sleep(500)
      return jobs.values(space, request)
    },
  }))
  const queue = await openJobs((_, ctx) => ctx.run('ship', part, null), { store })
  const job = await queue.add(null)
  await failureOf(resultOf(job))
  losesAnswer = true
  await job.retry()
  expect((await failureOf(resultOf(job))).message).toBe('Run 2')
  await parts.flush()
  expect([runs, losesAnswer]).toEqual([2, false])
})

const once = { maxAttempts: 1 }

test.each(['failed with the first', 'failed during the refund', 'was still running'])(
  'a retry finishes a refund, and leaves a second shipment that %s',
  async (how) => {
    const calls: string[] = []
    const refunding = gate()
    let isMended = false
    const step = (ctx, name, first?) => {
      const work = async ({ signal }) => {
        calls.push(name)
        if (isMended) return
        if (first) await first(signal)
        throw new Error(`No ${name}`)
      }
      return ctx.step(name, work, once)
    }
    const second = {
      'failed during the refund': () => refunding.opened,
      'was still running': abortOf,
    }[how]
    const refund = async () => {
      refunding.open()
      if (how === 'was still running') return
      await until(async () => expect(await stepsOf(job)).toContain('b failed'))
    }
    const queue = await openJobs(async (_, ctx) => {
      try {
        await Promise.all([step(ctx, 'a'), step(ctx, 'b', second)])
      } catch (error) {
        await step(ctx, 'refund', refund)
        throw error
      }
    })
    const job = await queue.add(null)
    expect((await failureOf(resultOf(job))).message).toBe('No refund')
    isMended = true
    await job.retry()
    expect((await failureOf(resultOf(job))).message).toBe('No a')
    expect(calls).toEqual(['a', 'b', 'refund', 'refund'])
  },
)

test('a retry leaves a failure that was stored, but not yet seen, when the refund began', async () => {
  const [calls, shipping] = [[] as string[], gate()]
  const step = (ctx, name, first?) => {
    const work = async () => {
      calls.push(name)
      await first?.()
      throw new Error(`No ${name}`)
    }
    return ctx.step(name, work, once)
  }
  const both = () => {
    if (calls.includes('b')) setImmediate(shipping.open)
    return shipping.opened
  }
  const queue = await openJobs((_, ctx) =>
    Promise.all([step(ctx, 'a', both), step(ctx, 'x').catch(() => step(ctx, 'b', both))]).catch(
      () => step(ctx, 'refund'),
    ),
  )
  const job = await queue.add(null)
  await failureOf(resultOf(job))
  await job.retry()
  await failureOf(resultOf(job))
  expect(calls).toEqual(['a', 'x', 'b', 'refund', 'refund'])
})

test('a retry tries all the steps that failed side by side, also after a failure that was caught', async () => {
  let isMended = false
  const queue = await openJobs(async (_, ctx) => {
    const step = (name) => ctx.step(name, () => (isMended ? name : ctx.fail(new Error('No'))))
    return [await step('x').catch(() => 'caught'), await Promise.all([step('a'), step('b')])]
  })
  const job = await queue.add(null)
  await failureOf(resultOf(job))
  isMended = true
  await job.retry()
  expect(await resultOf(job)).toEqual(['caught', ['a', 'b']])
})

test('a step that ignores its timeout keeps its worker', async () => {
  const [late, refunded] = [gate(), gate()]
  const order: string[] = []
  const handler = async (name, ctx) => {
    if (name === 'other') return order.push(name)
    const ship = () => late.opened.then(() => order.push('settled'))
    await ctx.step('ship', ship, { timeout: 1, maxAttempts: 1 }).catch(refunded.open)
  }
  const queue = await openJobs(handler, { maxWorkers: 1 })
  const jobs = await queue.addMany(['first', 'other'])
  await Promise.race([refunded.opened, sleep(100)])
  await sleep(50)
  late.open()
  await Promise.all(jobs.map(resultOf))
  expect(order).toEqual(['settled', 'other'])
})

test.each(['lost a race', 'began in a catch'])(
  'after a finished refund, a retry does not revive a child that %s',
  async (how) => {
    const store = memoryStore()
    const { parts, shipped, mend } = await warehouse(store)
    const late = gate()
    parts.pause()
    const queue = await openJobs(
      async (_, ctx) => {
        const ship = () => ctx.run('ship', part, 'order')
        const fail = (name, first?) =>
          ctx.step(name, () => Promise.resolve(first).then(() => ctx.fail(new Error('No'))))
        if (how === 'lost a race') await Promise.race([ship(), ctx.step('a', () => late.opened)])
        else await failureOf(Promise.all([fail('x').catch(ship), fail('a', late.opened)]))
        await ctx.step('refund', () => {})
        ctx.fail(new Error('Refunded'))
      },
      { store },
    )
    const job = await queue.add(null)
    await until(async () => expect((await parts.stats()).waiting).toBe(1))
    late.open()
    await failureOf(resultOf(job))
    parts.resume()
    await parts.flush()
    mend()
    await job.retry()
    expect((await failureOf(resultOf(job))).message).toBe('Refunded')
    await parts.flush()
    expect([shipped, (await parts.stats()).dead]).toEqual([[], 1])
  },
)

/** A job that finds its deadline over, and then its shipment dead, in one run. */
async function lateForBoth(handler) {
  const store = memoryStore()
  const { parts, shipped, mend } = await warehouse(store)
  parts.pause()
  const queue = await openJobs(
    (_, ctx) => handler(ctx, ctx.receive('late'), ctx.run('ship', part, 'order')),
    { store },
  )
  const job = await queue.add(null)
  await untilParked(job, 'late#1', 'ship')
  queue.pause()
  await job.send('late')
  await sleep(5)
  parts.resume()
  const jobs = await jobDriverOf(store)
  await until(async () => {
    const { entries } = await jobs.values(`job:${job.id}`, { limit: 1, only: '@mail' })
    expect(JSON.parse(entries[0].text).next).toBe(2)
  })
  queue.resume()
  await failureOf(resultOf(job))
  mend()
  return { job, parts, shipped }
}

test('a retry leaves a shipment that had lost a race, and had failed before its refund ran', async () => {
  let refunds = 0
  const { job, parts, shipped } = await lateForBoth(async (ctx, late, ship) => {
    await Promise.race([late, ship])
    return ctx.step('refund', () => (++refunds > 1 ? 'refunded' : ctx.fail(new Error('No'))))
  })
  expect(await parts.retryDead()).toBe(0)
  await job.retry()
  expect(await resultOf(job)).toBe('refunded')
  await parts.flush()
  expect(shipped).toEqual([])
})

test('a retry tries a failure that ended the handler before a step beside it could run', async () => {
  const { job, shipped } = await lateForBoth((ctx, late, ship) =>
    Promise.all([late.then(() => ctx.step('remind', () => 'sent')), ship]),
  )
  await job.retry()
  await resultOf(job)
  expect(shipped).toEqual(['order'])
})
