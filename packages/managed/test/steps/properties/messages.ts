import { expect, test } from 'vitest'
import { JobNotFoundError } from '../../../src/index.js'
import { sleep } from '../../support/fake-clock.js'
import { failureOf, HOUR, range, sorted } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import {
  beforeParking,
  type Place,
  resultOf,
  untilBegun,
  untilParked,
  untilState,
  withEnoughTime,
} from '../support.js'

/** Gives the message that it waited for, and any second one. */
const receiveTwice = async (timeout, ctx) => {
  const first = await ctx.receive('t', { timeout: timeout ?? undefined })
  const second = await ctx.receive('t', { timeout: 0 })
  return [first, second].map((message) => (message ? message.data : 'none'))
}

export function messages(place: Place) {
  test('messages that come before the wait are each taken once, in order', async () => {
    const queue = await openJobs(receiveTwice, { ...(await place()), autoStart: false })
    const job = await queue.add(0)
    for (const data of [1, 2, 3]) expect(await job.send('t', data)).toBe(true)
    queue.start()
    expect(await resultOf(job)).toEqual([1, 2])
    expect(await job.send('t', 4)).toBe(false)
    await expect(queue.job('unknown').send('t')).rejects.toThrow(JobNotFoundError)
  })

  test('a message that comes as the job parks wakes it', async () => {
    const where = await place()
    const sender = await openJobs(undefined, where)
    const store = beforeParking(where, (id) => sender.job(id).send('t', 'late'))
    const queue = await openJobs(receiveTwice, { store })
    expect(await resultOf(await queue.add(null))).toEqual(['late', 'none'])
  })

  test('null and no data are told from a timeout', async () => {
    const queue = await openJobs(
      async (timeout, ctx) => {
        const message = await ctx.receive('t', { timeout })
        return message ? [String(message.data), message.sentAt instanceof Date] : 'timed out'
      },
      await place(),
    )
    const jobs = await queue.addMany([HOUR, HOUR, 1])
    await untilParked(jobs[0], 't#1')
    await Promise.all([jobs[0].send('t', null), jobs[1].send('t')])
    const results = await Promise.all(jobs.map(resultOf))
    expect(results).toEqual([['null', true], ['undefined', true], 'timed out'])
  })

  test('a message wins only if it was sent before the timeout, however late the job runs', async () => {
    const queue = await openJobs(receiveTwice, await place())
    const [early, late] = await withEnoughTime(async (ms) => {
      queue.resume()
      const deadline = Date.now() + ms
      const jobs = await queue.addMany([ms, ms])
      await Promise.all(jobs.map(untilBegun))
      queue.pause()
      await jobs[0].send('t', 'early')
      return Date.now() < deadline - ms / 4 ? jobs : undefined
    })
    await untilState(late, 'waiting')
    await sleep(5)
    await late.send('t', 'late')
    queue.resume()
    expect(await resultOf(early)).toEqual(['early', 'none'])
    expect(await resultOf(late)).toEqual(['none', 'late'])
  })

  test('messages that meet the ends of timeouts are neither lost nor doubled', async () => {
    const where = await place()
    const sender = await openJobs(undefined, where)
    const queue = await openJobs(async (count, ctx) => {
      const taken: unknown[] = []
      while (taken.length < count) {
        const message = await ctx.receive('t', { timeout: 4 })
        if (message) taken.push(message.data)
      }
      await ctx.receive('end')
      return [...taken, (await ctx.receive('t', { timeout: 0 })) ?? 'none']
    }, where)
    const job = sender.job((await queue.add(30)).id)
    for (const n of range(30)) await sleep(n % 7).then(() => job.send('t', n))
    await job.send('end')
    expect(await resultOf(job)).toEqual([...range(30), 'none'])
  })

  test('senders that race lose no message, and one id is stored once', async () => {
    const where = await place()
    const senders = [await openJobs(undefined, where), await openJobs(undefined, where)]
    const queue = await openJobs(async (_, ctx) => {
      const taken: unknown[] = []
      for (const _ of range(20)) taken.push((await ctx.receive('t'))?.data)
      await ctx.receive('end')
      return [taken, (await ctx.receive('t', { timeout: 0 })) ?? 'none']
    }, where)
    const job = await queue.add(null)
    const sends = range(20).flatMap((n) =>
      senders.map((sender) => sender.job(job.id).send('t', n, { id: `m${n}` })),
    )
    expect((await Promise.all(sends)).filter(Boolean)).toHaveLength(20)
    await untilParked(job, 'end#1')
    expect(await job.send('t', 0, { id: 'm0' })).toBe(false)
    await job.send('end')
    const [taken, rest] = await resultOf(job)
    expect([sorted(taken), rest]).toEqual([range(20), 'none'])
  })

  test("a race's loser takes the next message, unless its signal drops it", async () => {
    const queue = await openJobs(
      async (drops, ctx) => {
        const controller = new AbortController()
        const loser = ctx.receive('t', { signal: controller.signal })
        await Promise.race([loser, ctx.sleep('brief', 1)])
        if (drops) controller.abort()
        await ctx.receive('go')
        await ctx.receive('again')
        return (await ctx.receive('t', { timeout: 0 }))?.data ?? 'taken'
      },
      await place(),
    )
    const [keeps, drops] = await queue.addMany([false, true])
    await untilParked(keeps, 't#1', 'go#1')
    await untilParked(drops, 'go#1')
    for (const job of [keeps, drops]) {
      await job.send('t', 'left')
      await job.send('go')
      await untilParked(job, 'again#1')
      await job.send('again')
    }
    expect([await resultOf(keeps), await resultOf(drops)]).toEqual(['taken', 'left'])
  })

  test('a dead job keeps its messages, and a restart puts back those that it forgets', async () => {
    let isMended = false
    const queue = await openJobs(
      async (_, ctx) => {
        const taken: Untyped[] = [await ctx.receive('t'), await ctx.receive('t')]
        if (!isMended) ctx.fail(new Error('No'))
        taken.push(await ctx.receive('t'), await ctx.receive('t', { timeout: 0 }))
        return taken.map((message) => message?.data ?? 'none')
      },
      await place(),
    )
    const job = await queue.add(null)
    for (const data of [1, 2]) await job.send('t', data)
    await failureOf(resultOf(job))
    expect(await job.send('t', 3)).toBe(true)
    expect((await job.status())?.state).toBe('dead')
    isMended = true
    expect(await job.restart({ from: 't#2' })).toBe(true)
    expect(await resultOf(job)).toEqual([1, 2, 3, 'none'])
  })
}
