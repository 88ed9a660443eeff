import { setMaxListeners } from 'node:events'
import { expect, test } from 'vitest'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import { sleep } from '../../support/fake-clock.js'
import { failureOf, HOUR, range, storeOf, turn, until } from '../../support/harness.js'
import { openJobs, tapped } from '../../support/jobs.js'
import { type Place, resultOf, untilParked } from '../support.js'

/** A store that counts its calls, and the characters that they and their answers carry. */
function metered(where) {
  const meter = { calls: 0, characters: 0 }
  const counting = (driver, names: string[]) =>
    Object.fromEntries(
      names.map((name) => [
        name,
        async (...args) => {
          meter.calls++
          const answer = await driver[name](...args)
          meter.characters += JSON.stringify([args, answer]).length
          return answer
        },
      ]),
    )
  const store = tapped(storeOf(where), (queue) => ({
    ...counting(queue, ['claim', 'settle']),
    jobs: {
      ...(queue.jobs as JobDriver),
      ...counting(queue.jobs, ['get', 'list', 'values', 'write', 'follow']),
    },
  }))
  return { store, meter }
}

export function costs(place: Place) {
  test('a step costs the same however many came before it, up to the 10,000 of a job', async () => {
    const { store, meter } = metered(await place())
    const readings: (typeof meter)[] = []
    let calls = 0
    const handler = async (_, ctx) => {
      // A hundred at a time share their round trips, which keeps the test quick.
      for (const round of range(100)) {
        readings[round] ??= { ...meter }
        await Promise.all(range(100).map((n) => ctx.step(`s${round}.${n}`, () => ++calls)))
      }
      await ctx.step('one too many', () => ++calls)
    }
    const job = await (await openJobs(handler, { store })).add(null)
    expect((await failureOf(job.result())).message).toMatch(/10,?000/)
    for (const unit of ['calls', 'characters']) {
      const spent = (from: number) => readings[from + 10][unit] - readings[from][unit]
      expect(spent(89), unit).toBeLessThan(1.5 * spent(10))
    }
    await job.retry()
    await failureOf(job.result())
    expect(calls).toBe(10_000)
    expect((await job.steps({ limit: 1 })).entries).toMatchObject([{ name: 's0.0', value: 1 }])
  })

  test('a job with more steps than a claim brings replays them all', async () => {
    let calls = 0
    const queue = await openJobs(
      async (_, ctx) => {
        const values = await Promise.all(range(1200).map((n) => ctx.step(`s${n}`, () => ++calls)))
        await ctx.receive('go')
        return values.length
      },
      await place(),
    )
    const job = await queue.add(null)
    await untilParked(job, 'go#1')
    await job.send('go')
    expect([await resultOf(job), calls]).toEqual([1200, 1200])
  })

  test('parked jobs stay in no memory, and add nothing to the cost of another job', async () => {
    const count = 2000
    const { store, meter } = metered(await place())
    const retained: WeakRef<object>[] = []
    // It outlives the jobs, so a listener that is left on it would keep its run.
    const { signal } = new AbortController()
    setMaxListeners(0, signal)
    const handler = async (n, ctx) => {
      if (n === null) return
      const local = { n }
      retained.push(new WeakRef(ctx), new WeakRef(local))
      await (n % 2 ? ctx.receive('t', { signal }) : ctx.sleep('s', HOUR, { signal }))
      return local
    }
    const queue = await openJobs(handler, { store, maxWorkers: 100 })
    const costOfJob = async () => {
      const before = meter.calls
      await resultOf(await queue.add(null))
      await sleep(200)
      return meter.calls - before
    }
    const alone = await costOfJob()
    await queue.addMany(range(count))
    const parked = { blocked: count / 2, delayed: count / 2 }
    await until(async () => expect(await queue.stats()).toMatchObject(parked))
    await costOfJob()
    expect(await costOfJob()).toBeLessThan(alone + 10)
    await turn()
    globalThis.gc?.()
    expect(retained).toHaveLength(2 * count)
    expect(retained.filter((reference) => reference.deref()).length).toBeLessThan(10)
  })
}
