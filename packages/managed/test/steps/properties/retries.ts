import { expect, test } from 'vitest'
import { defineJob } from '../../../src/index.js'
import { failureOf, gate, HOUR, until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { type Place, resultOf, stepsOf, untilParked, untilState } from '../support.js'

const part = defineJob<Untyped, Untyped>('parts')

/** Steps that note their calls, and fail while they are `broken`. */
function workshop(...broken: string[]) {
  const calls: string[] = []
  const keys: string[] = []
  const step = (ctx, name: string) => {
    const work = ({ idempotencyKey }) => {
      calls.push(name)
      keys.push(idempotencyKey)
      if (broken.includes(name)) throw new Error(`No ${name}`)
      return name
    }
    return ctx.step(name, work, { maxAttempts: 1 })
  }
  return { calls, keys, step, mend: () => broken.splice(0) }
}

export function retries(place: Place) {
  test('a retry goes on at the failed step, under the same key', async () => {
    const { calls, keys, step, mend } = workshop('ship')
    const handler = async (_, ctx) => [await step(ctx, 'charge'), await step(ctx, 'ship')]
    const queue = await openJobs(handler, await place())
    const job = await queue.add(null)
    expect((await failureOf(resultOf(job))).message).toBe('No ship')
    expect(await job.status()).toMatchObject({ state: 'dead', attempts: 1 })
    mend()
    expect(await queue.retryDead()).toBe(1)
    expect(await resultOf(job)).toEqual(['charge', 'ship'])
    expect([calls, keys[2]]).toEqual([['charge', 'ship', 'ship'], keys[1]])
  })

  test.each([
    ['was made', ['ship'], ['ship', 'refund']],
    ['failed too', ['ship', 'refund'], ['ship', 'refund', 'refund']],
  ])('a refund that %s is never followed by the shipment', async (_, broken, expected) => {
    const { calls, step, mend } = workshop(...broken)
    const queue = await openJobs(
      async (_, ctx) => {
        try {
          await step(ctx, 'ship')
        } catch (error) {
          await step(ctx, 'refund')
          throw error
        }
      },
      await place(),
    )
    const job = await queue.add(null)
    await failureOf(resultOf(job))
    mend()
    await job.retry()
    expect((await failureOf(resultOf(job))).message).toBe('No ship')
    expect(calls).toEqual(expected)
  })

  test('a refund that only began is never followed by the shipment', async () => {
    const { calls, step, mend } = workshop('ship')
    const queue = await openJobs(
      async (_, ctx) => {
        try {
          await step(ctx, 'ship')
        } catch (error) {
          const begun = gate()
          void ctx.step('refund', ({ signal }) => {
            begun.open()
            return new Promise((_, reject) => signal.addEventListener('abort', reject))
          })
          await begun.opened
          throw error
        }
      },
      await place(),
    )
    const job = await queue.add(null)
    await failureOf(resultOf(job))
    mend()
    await job.retry()
    await failureOf(resultOf(job))
    expect(calls).toEqual(['ship'])
  })

  test.each([
    ['tries a dead child again, with its own steps', false, ['pack', 'ship', 'ship']],
    ['leaves a dead child that was compensated for', true, ['pack', 'ship', 'refund']],
  ])('a retry %s', async (_, refunds, expected) => {
    const where = await place()
    const { calls, step, mend } = workshop('ship')
    const ship = (_, ctx) => step(ctx, 'pack').then(() => step(ctx, 'ship'))
    const parts = await openJobs(ship, { ...where, name: 'parts' })
    const queue = await openJobs(async (_, ctx) => {
      try {
        return await ctx.run('child', part, null)
      } catch (error) {
        if (refunds) await step(ctx, 'refund')
        throw error
      }
    }, where)
    const job = await queue.add(null)
    await failureOf(resultOf(job))
    mend()
    await job.retry()
    expect(await resultOf(job).catch(({ message }) => message)).toBe(refunds ? 'No ship' : 'ship')
    await parts.flush()
    expect(calls).toEqual(expected)
  })

  test('a retry of a failed map runs again only the children that did not succeed', async () => {
    const where = await place()
    const { calls, step, mend } = workshop('b')
    await openJobs((name, ctx) => step(ctx, name), { ...where, name: 'parts', maxWorkers: 1 })
    const queue = await openJobs((_, ctx) => ctx.map('m', part, ['a', 'b', 'c']), where)
    const job = await queue.add(null)
    expect((await failureOf(resultOf(job))).message).toBe('No b')
    mend()
    await job.retry()
    expect(await resultOf(job)).toEqual(['a', 'b', 'c'])
    expect(calls.sort()).toEqual(['a', 'b', 'b', 'c'])
  })

  test('a restart forgets a step and all that began after it, and gives them new keys', async () => {
    const { calls, keys, step } = workshop()
    const queue = await openJobs(
      async (_, ctx) => {
        for (const name of ['a', 'b', 'c']) await step(ctx, name)
      },
      await place(),
    )
    const job = await queue.add(null)
    for (const from of ['b', undefined]) {
      await resultOf(job)
      const answers = await Promise.all([job.restart({ from }), job.restart({ from })])
      expect(answers).toContain(true)
    }
    await resultOf(job)
    expect(calls.join('')).toBe('abcbcabc')
    expect(new Set(keys).size).toBe(8)
    expect(await stepsOf(job)).toEqual(['a done', 'b done', 'c done'])
  })

  test('a restart never puts a job beside a later one of its key', async () => {
    const queue = await openJobs((waits, ctx) => waits && ctx.receive('t'), {
      ...(await place()),
      key: () => 'k',
    })
    const first = await queue.add(false)
    await resultOf(first)
    const second = await queue.add(true)
    await untilParked(second, 't#1')
    expect([await first.restart(), await second.restart()]).toEqual([false, false])
  })

  test('a value past the limit leaves the job dead with its steps, to be mended', async () => {
    const { calls, step } = workshop()
    let size = 2000
    const handler = async (_, ctx) => {
      await step(ctx, 'charge')
      return ctx.step('report', () => 'x'.repeat(size)).catch(() => step(ctx, 'refund'))
    }
    const queue = await openJobs(handler, { ...(await place()), maxItemBytes: 1000 })
    const job = await queue.add(null)
    expect((await failureOf(resultOf(job))).message).toContain('report')
    expect((await stepsOf(job))[0]).toBe('charge done')
    size = 1
    await job.retry()
    expect([await resultOf(job), calls]).toEqual(['x', ['charge']])
  })

  test("a stored step resets the job's count of failures", async () => {
    const failed = new Set<number>()
    const handler = async (_, ctx) => {
      for (const n of [1, 2, 3]) {
        await ctx.step(`s${n}`, () => {})
        if (!failed.has(n) && failed.add(n)) throw new Error('Outside a step')
      }
    }
    const queue = await openJobs(handler, { ...(await place()), maxAttempts: 2 })
    await resultOf(await queue.add(null))
    expect(failed.size).toBe(3)
  })

  test('a handler that always fails after its stored steps runs out of attempts', async () => {
    const handler = (_, ctx) => ctx.step('s', () => {}).then(() => Promise.reject(new Error('No')))
    const queue = await openJobs(handler, { ...(await place()), maxAttempts: 3 })
    const job = await queue.add(null)
    await untilState(job, 'dead')
    expect((await job.status())?.attempts).toBe(3)
  })

  test("a step's next try holds no worker, and no other wake brings it forward", async () => {
    let tries = 0
    const handler = async (_, ctx) => {
      const fail = () => Promise.reject(new Error(`Try ${++tries}`))
      const receiving = ctx.receive('a').then(() => ctx.receive('b'))
      await Promise.race([ctx.step('s', fail, { retryDelay: HOUR }), receiving])
    }
    const queue = await openJobs(handler, await place())
    const job = await queue.add(null)
    await untilParked(job, 'a#1', 's')
    await job.send('a')
    await untilParked(job, 's', 'b#1')
    await job.send('b')
    await resultOf(job)
    await until(() => expect(queue.errors.map(({ message }) => message)).toEqual(['Try 1']))
    expect(tries).toBe(1)
  })
}
