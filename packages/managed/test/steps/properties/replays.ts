import { expect, test } from 'vitest'
import { failureOf, gate, HOUR, range, turn, until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import {
  type Place,
  resultOf,
  stepsOf,
  untilBegun,
  untilParked,
  untilState,
  withEnoughTime,
} from '../support.js'

const REPLAYS = 10

/** Runs `body` once and replays it ten times. Gives what each run got. */
async function replayed(where, body, meanwhile?) {
  const seen: unknown[] = []
  const queue = await openJobs(async (_, ctx) => {
    seen.push(await body(ctx))
    if (seen.length <= REPLAYS) ctx.retry({ delay: 0 })
  }, where)
  const job = await queue.add(null)
  await meanwhile?.(job, queue)
  await resultOf(job)
  expect(seen).toEqual(Array(REPLAYS + 1).fill(seen[0]))
  return seen[0]
}

export function replays(place: Place) {
  test.each(['message', 'sleep'])(
    'a race that a %s won while the job was parked has that winner each time',
    async (winner) => {
      const race = (ctx, ms) => {
        const waits = [
          ctx.receive('t').then(() => 'message'),
          ctx.sleep('s', ms).then(() => 'sleep'),
        ]
        return Promise.race(waits).then((first) => Promise.all(waits).then(() => first))
      }
      const first = await withEnoughTime(async (ms) => {
        let isInTime = false
        const meanwhile = async (job, queue) => {
          await untilBegun(job)
          queue.pause()
          const due = (await job.steps()).entries[1].until.getTime()
          if (winner === 'message') await job.send('t')
          isInTime = Date.now() < due - 20
          await until(() => expect(Date.now()).toBeGreaterThan(due + 20))
          if (winner === 'sleep') await job.send('t')
          queue.resume()
        }
        const seen = await replayed(await place(), (ctx) => race(ctx, ms), meanwhile)
        return isInTime ? seen : undefined
      })
      expect(first).toBe(winner)
    },
  )

  test('Promise.all over steps fails with the first to fail each time, and none runs again', async () => {
    const calls: string[] = []
    const body = async (ctx) => {
      const failed = gate()
      const step = (name, work) =>
        ctx.step(name, () => calls.push(name) && work(), { maxAttempts: 1 })
      const steps = [
        step('slow', () => failed.opened.then(() => Promise.reject(new Error('Second')))),
        step('good', () => 1),
        step('quick', () => Promise.reject(new Error('First'))),
      ]
      const { message } = await failureOf(Promise.all(steps))
      failed.open()
      return [message, (await Promise.allSettled(steps)).map(({ status }) => status)]
    }
    const outcome = await replayed(await place(), body)
    expect(outcome).toEqual(['First', ['rejected', 'fulfilled', 'rejected']])
    expect(calls).toEqual(['slow', 'good', 'quick'])
  })

  test('a race has one winner, however many promises lie between it and its steps', async () => {
    const body = async (ctx) => {
      const isFirstOver = gate()
      const first = ctx.step('first', () => 'first').finally(isFirstOver.open)
      const second = ctx.step('second', () => isFirstOver.opened.then(() => 'second'))
      const distant = range(50).reduce((promise) => promise.then((value) => value), first)
      return (await Promise.all([Promise.race([second, distant]), second]))[0]
    }
    expect(await replayed(await place(), body)).toBe('first')
  })

  test('the first run gets a value and an error as a replay does', async () => {
    class CardError extends Error {
      code = 'declined'
      card = {}
    }
    const thrown = new CardError('Declined', { cause: new RangeError('Too much') })
    const value = { at: new Date(5), ids: new Set([1n]), list: [1] }
    const body = async (ctx) => {
      const got = await ctx.step('value', () => value)
      const copy = structuredClone(got)
      got.list.push('changed by the handler')
      const failing = ctx.step('error', () => Promise.reject(thrown), { maxAttempts: 1 })
      const error = await failureOf(failing)
      const { message, stack, code, cause } = error
      const kinds = [error.constructor.name, cause.constructor.name, Object.keys(error)]
      return { copy, message, stack, code, cause: cause.message, kinds }
    }
    expect(await replayed(await place(), body)).toMatchObject({
      copy: { at: new Date(5), ids: new Set([1n]), list: [1] },
      message: 'Declined',
      stack: thrown.stack,
      code: 'declined',
      cause: 'Too much',
    })
    expect(value.list).toEqual([1])
  })

  test('any text is a name, also one that looks like a part of the stored format', async () => {
    const names = ['@due', '@history', '!', '0', 'a:b', 'a b\nc', '__proto__', 'é😀', 'A', 'a']
    const body = (ctx) => Promise.all(names.map((name) => ctx.step(name, () => name)))
    expect(await replayed(await place(), body)).toEqual(names)
  })

  test('a deploy that adds, removes, moves and renames steps strands no parked job', async () => {
    const where = await place()
    const count = 1000
    const calls = new Map<string, number>()
    const step = (ctx, name) =>
      ctx.step(name, () => void calls.set(name, (calls.get(name) ?? 0) + 1))
    const options = { ...where, maxWorkers: 100 }
    const before = await openJobs(async (_, ctx) => {
      for (const name of ['removed', 'moved', 'old name', 'kept']) await step(ctx, name)
      await Promise.all([
        ctx.receive('go'),
        ctx.sleep('removed sleep', HOUR),
        ctx.receive('removed'),
      ])
    }, options)
    const ids = (await before.addMany(range(count))).map(({ id }) => id)
    await until(async () => expect((await before.stats()).blocked).toBe(count))
    await before.shutdown()

    const after = await openJobs(async (n, ctx) => {
      for (const name of ['added', 'kept', 'new name']) await step(ctx, name)
      await ctx.receive('go')
      await step(ctx, 'moved')
      return n
    }, options)
    await Promise.all(ids.map((id) => after.job(id).send('go')))
    await after.flush({ signal: AbortSignal.timeout(40_000) })
    expect(await Promise.all(ids.map((id) => after.job(id).result()))).toEqual(range(count))
    expect([...calls.values(), ...after.errors]).toEqual(Array(6).fill(count))
  })

  test('wakeParked frees the jobs whose wait a deploy has removed, and changes no other', async () => {
    let isDeployed = false
    const queue = await openJobs(
      async (wait, ctx) => {
        if (wait === 'kept') await ctx.receive('t', { timeout: HOUR })
        if (isDeployed) return wait
        return wait === 'sleep' ? ctx.sleep('s', HOUR) : ctx.receive('t')
      },
      await place(),
    )
    const [named, receives, sleeps, kept] = await queue.addMany(['named', 'other', 'sleep', 'kept'])
    const later = await queue.add('later', { delay: HOUR })
    const dependant = await queue.add('dependant', { after: [later] })
    for (const job of [named, receives, kept]) await untilParked(job, 't#1')
    await untilParked(sleeps, 's')
    isDeployed = true

    expect(await queue.wakeParked([named.id, named.id, later.id, 'unknown'])).toBe(1)
    expect(await resultOf(named)).toBe('named')
    expect(await queue.wakeParked()).toBe(3)
    expect([await resultOf(receives), await resultOf(sleeps)]).toEqual(['other', 'sleep'])
    await Promise.all([untilParked(kept, 't#1'), untilState(dependant, 'blocked')])
    expect([(await later.status())?.state, queue.errors]).toEqual(['delayed', []])
  })

  test('stored steps that a deploy has put in another order hold up nothing', async () => {
    let order = ['a', 'b', 'c']
    const queue = await openJobs(
      async (_, ctx) => {
        const values: unknown[] = []
        for (const name of order) values.push(await ctx.step(name, () => order.indexOf(name)))
        await ctx.receive('go')
        return values
      },
      await place(),
    )
    const job = await queue.add(null)
    await untilParked(job, 'go#1')
    order = ['c', 'b', 'a']
    await job.send('go')
    expect(await resultOf(job)).toEqual([2, 1, 0])
  })

  test('work outside a step, between stored steps, does not change who wins a race', async () => {
    const body = async (ctx) => {
      const isFirstOver = gate()
      await turn()
      await ctx.step('before', () => {})
      await turn()
      const second = ctx.step('second', () => isFirstOver.opened.then(() => 'second'))
      const first = ctx.step('first', () => 'first').finally(isFirstOver.open)
      return (await Promise.all([Promise.race([second, first]), second]))[0]
    }
    expect(await replayed(await place(), body)).toBe('first')
  })

  test('a name that is used twice, or as another kind, makes the job dead past any catch', async () => {
    let isChanged = false
    const queue = await openJobs(
      async (twice, ctx) => {
        try {
          await (isChanged ? ctx.sleep('mine', 1) : ctx.step('mine', () => 1))
          await (twice ? ctx.step('mine', () => 2) : ctx.receive('go'))
        } catch {}
      },
      await place(),
    )
    const [twice, changed] = await queue.addMany([true, false])
    await Promise.all([untilState(twice, 'dead'), untilParked(changed, 'go#1')])
    isChanged = true
    await changed.send('go')
    for (const job of [twice, changed]) {
      const error = await failureOf(resultOf(job))
      expect([error.name, error.message]).toEqual(['TypeError', expect.stringContaining('mine')])
      expect((await stepsOf(job))[0]).toBe('mine done')
    }
  })
}
