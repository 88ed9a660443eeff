import { CancelledError } from '@pool/core'
import { expect, test } from 'vitest'
import { sleep } from '../../support/fake-clock.js'
import { failureOf, gate, HOUR, until } from '../../support/harness.js'
import { abortOf, openJobs } from '../../support/jobs.js'
import { beforeParking, type Place, resultOf, untilParked, withEnoughTime } from '../support.js'

const NOTHING = { waiting: 0, delayed: 0, active: 0, dead: 0, blocked: 0 }

export function parking(place: Place) {
  test("an unawaited sleep and a race's loser do not keep the job from ending", async () => {
    const queue = await openJobs(
      async (_, ctx) => {
        void ctx.sleep('forgotten', HOUR)
        return Promise.race([ctx.receive('t'), ctx.sleep('long', HOUR), ctx.step('won', () => 7)])
      },
      await place(),
    )
    expect(await resultOf(await queue.add(null))).toBe(7)
    expect([await queue.stats(), queue.errors]).toEqual([NOTHING, []])
  })

  test('a step that outlives its handler is aborted, and keeps the worker until it settles', async () => {
    const [begun, aborted, settled] = [gate(), gate(), gate()]
    const order: string[] = []
    const handler = async (name, ctx) => {
      order.push(name)
      if (name !== 'first') return
      void ctx.step('straggler', async ({ signal }) => {
        begun.open()
        await abortOf(signal).then(aborted.open)
        await settled.opened
        order.push('settled')
      })
      await begun.opened
    }
    const queue = await openJobs(handler, { ...(await place()), maxWorkers: 1 })
    const jobs = await queue.addMany(['first', 'second'])
    await aborted.opened
    await sleep(50)
    settled.open()
    await Promise.all(jobs.map(resultOf))
    expect([order, queue.errors]).toEqual([['first', 'settled', 'second'], []])
  })

  test.each([900, HOUR])(
    'a shutdown does not wait for a sleep of %i ms, or fail it',
    async (ms) => {
      const where = { ...(await place()), maxAttempts: 1 }
      const asleep = gate()
      const unwound: string[] = []
      const handler = async (_, ctx) => {
        try {
          const sleeping = ctx.sleep('s', ms)
          asleep.open()
          await sleeping
        } catch {
          unwound.push('catch')
        }
        return 'woken'
      }
      const first = await openJobs(handler, where)
      const { id } = await first.add(null)
      await asleep.opened
      await first.shutdown({ timeout: ms === HOUR ? HOUR : 0 })
      const job = (await openJobs(handler, where)).job(id)
      if (ms === HOUR) await untilParked(job, 's')
      else expect(await resultOf(job)).toBe('woken')
      expect([unwound, first.errors]).toEqual([[], []])
    },
  )

  test('a shutdown during a step fails nothing, even under maxAttempts: 1', async () => {
    const where = { ...(await place()), maxAttempts: 1 }
    const begun = gate()
    const keys: string[] = []
    const handler = (_, ctx) => {
      const work = async ({ signal, idempotencyKey }) => {
        if (keys.push(idempotencyKey) > 1) return 'charged'
        begun.open()
        throw await abortOf(signal)
      }
      return ctx.step('charge', work, { maxAttempts: 1 }).catch(() => ctx.step('refund', () => 0))
    }
    const first = await openJobs(handler, where)
    const { id } = await first.add(null)
    await begun.opened
    await first.shutdown({ timeout: 0 })
    const second = await openJobs(handler, where)
    expect(await resultOf(second.job(id))).toBe('charged')
    expect([keys, first.errors, second.errors]).toEqual([[keys[0], keys[0]], [], []])
  })

  test.each(['while it is parked', 'as it parks'])('a cancel %s runs no catch', async (when) => {
    const where = await place()
    const other = await openJobs(undefined, where)
    const unwound: string[] = []
    const store = beforeParking(
      where,
      async (id) => when === 'as it parks' && other.job(id).cancel(),
    )
    const queue = await openJobs(
      (_, ctx) => ctx.receive('t').finally(() => unwound.push('finally')),
      { store },
    )
    const job = await queue.add(null)
    if (when !== 'as it parks') await untilParked(job, 't#1').then(() => job.cancel())
    expect(await failureOf(resultOf(job))).toBeInstanceOf(CancelledError)
    expect([await job.send('t'), unwound, await queue.stats()]).toEqual([false, [], NOTHING])
  })

  test('a parked job has started, and its wake is no attempt', async () => {
    const handler = async (_, ctx) => {
      ctx.log('begun')
      await ctx.step('first', () => {})
      await Promise.race([ctx.receive('t'), ctx.sleep('s', HOUR)])
      return ctx.attempt
    }
    const options = { ...(await place()), capacity: 1, maxAttempts: 1 }
    const queue = await openJobs(handler, options)
    const { job, expiresIn } = await withEnoughTime(async (expiresIn) => {
      const job = await queue.add(null, { expiresIn })
      await queue.flush({ delayed: false })
      if ((await job.steps()).entries.length > 0) return { job, expiresIn }
      await job.remove()
      return undefined
    })
    await untilParked(job, 't#1', 's')
    await untilParked(await queue.add(null), 't#1', 's')
    await queue.clear()
    await queue.flush({ delayed: false })
    expect(await job.update({ delay: 0 })).toBe(false)
    expect(await queue.stats()).toEqual({ ...NOTHING, blocked: 2 })
    expect((await job.history())?.logs).toMatchObject([{ message: 'begun' }])
    await sleep(expiresIn)
    await job.send('t')
    expect(await resultOf(job)).toBe(1)
    expect((await job.history())?.attempts).toMatchObject([{ outcome: 'done' }])
  })

  test.each([
    ['key', { key: () => 'k' }],
    ['place in an ordered group', { group: () => 'g', perGroup: { ordered: true } }],
  ])('a parked job holds its %s', async (_, options) => {
    const order: string[] = []
    const handler = async (name, ctx) => {
      if (name === 'first') await ctx.receive('t')
      order.push(name)
    }
    const queue = await openJobs(handler, { ...(await place()), ...options })
    const first = await queue.add('first')
    await untilParked(first, 't#1')
    const second = await queue.add('second')
    await queue.flush({ delayed: false, signal: AbortSignal.timeout(200) }).catch(() => {})
    await first.send('t')
    await Promise.all([first, second].map(resultOf))
    expect(order).toEqual(['first', 'second'])
  })

  test('a run that was parked while it still worked is told of, and the job still ends', async () => {
    const isParked = gate()
    const queue = await openJobs(
      async (_, ctx) => {
        void ctx.sleep('long', HOUR)
        await isParked.opened
        await sleep(50)
        return ctx.step('last', () => 'ended')
      },
      await place(),
    )
    const job = await queue.add(null)
    await untilParked(job, 'long')
    isParked.open()
    expect(await resultOf(job)).toBe('ended')
    await until(() => expect(queue.errors).toHaveLength(1))
  })
}
