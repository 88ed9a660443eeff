import { expect, test } from 'vitest'
import { gate, HOUR, onEachStore, open, until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'

const readyIn = async (job) => (await job.status()).readyAt.getTime() - Date.now()

onEachStore((place) => {
  test('a job is due at its time, and one in the past is due now', async () => {
    const queue = await openJobs(undefined, place())
    const later = await queue.add(1, { at: new Date(Date.now() + HOUR) })
    const [past] = await queue.addMany([2], { at: new Date(0) })
    expect(Math.round((await readyIn(later)) / 60_000)).toBe(60)
    expect((await past?.status())?.state).toBe('waiting')
  })

  test('an update moves a job in time and in priority, until a worker has it', async () => {
    const [begun, mayEnd] = [gate(), gate()]
    const queue = await openJobs(() => {
      begun.open()
      return mayEnd.opened
    }, place())
    const job = await queue.add(1, { delay: HOUR })
    expect(await job.update({ at: new Date(Date.now() + 2 * HOUR) })).toBe(true)
    expect(await job.update({ priority: 7 })).toBe(true)
    expect(await job.status()).toMatchObject({ state: 'delayed', priority: 7 })
    expect(Math.round((await readyIn(job)) / 60_000)).toBe(120)
    expect(await job.update({ delay: 0 })).toBe(true)
    await begun.opened
    expect(await job.update({ delay: HOUR })).toBe(false)
    expect(await job.remove()).toBe(false)
    await job.cancel()
    expect(await job.status()).toMatchObject({ state: 'active', cancelling: true })
    mayEnd.open()
    await job.result().catch(() => {})
    expect(await job.status()).not.toHaveProperty('cancelling')
    expect(await queue.job('unknown').update({ delay: 0 })).toBe(false)
  })

  test('retry revives only a dead job, and remove frees the id of one that has ended', async () => {
    let fails = true
    const queue = await openJobs((n, ctx) => (fails ? ctx.fail(new Error('No')) : n), place())
    const job = await queue.add(1, { id: 'a' })
    await expect(job.result()).rejects.toThrow('No')
    fails = false
    expect(await job.retry()).toBe(true)
    expect(await job.result()).toBe(1)
    expect(await job.retry()).toBe(false)
    expect([await job.remove(), await job.remove()]).toEqual([true, false])
    expect(await (await queue.add(2, { id: 'a' })).result()).toBe(2)
  })

  test('addMany says of each job whether it was added', async () => {
    const queue = await openJobs(undefined, place())
    await queue.add('b', { id: 'b' })
    const jobs = await queue.addMany(['a', 'b', 'c', 'a'], { id: (id) => id })
    expect(jobs.map(({ id, added }) => `${id} ${added}`)).toEqual([
      'a true',
      'b false',
      'c true',
      'a false',
    ])
  })

  test("a group's retryDead takes its own dead jobs, and its counts show each state", async () => {
    const queue = await openJobs((_, ctx) => ctx.fail(new Error('No')), place())
    await queue.addMany([1, 2], { group: 'a' })
    await queue.add(3, { group: 'b' })
    await queue.flush()
    await queue.fleet.pauseFor(HOUR)
    const later = await queue.add(4, { group: 'a', delay: HOUR })
    await queue.addMany([5, 6], { group: 'a', delay: HOUR })
    await queue.add(7, { group: 'a', after: [later] })
    const counts = { delayed: 3, blocked: 1, dead: 2 }
    expect(await queue.fleet.group('a').status()).toMatchObject(counts)
    expect((await queue.fleet.groups()).entries.find(({ group }) => group === 'a')).toMatchObject(
      counts,
    )
    expect(await queue.fleet.group('a').retryDead()).toBe(2)
    expect(await queue.deadItems()).toMatchObject([{ item: 3, group: 'b' }])
    const { pausedUntil } = await queue.fleet.status()
    expect(Math.round((Number(pausedUntil) - Date.now()) / 60_000)).toBe(60)
  })

  test("a group's retryDead takes all its own dead items of a batch queue", async () => {
    const queue = await open(
      (items, ctx) => {
        for (const item of items) ctx.fail(item, new Error('No'))
      },
      { ...place(), batchSize: 500 },
    )
    await queue.pushMany(Array(1100).keys(), { group: 'a' })
    await queue.push('other', { group: 'b' })
    await until(async () => expect((await queue.stats()).dead).toBe(1101))
    await queue.fleet.pause()
    expect(await queue.fleet.group('a').retryDead()).toBe(1100)
    expect(await queue.deadItems()).toMatchObject([{ item: 'other', group: 'b' }])
  })
})

test('a wrong time or priority is refused, and changes nothing', async () => {
  const queue = await openJobs(undefined, { perGroup: { ordered: true } })
  const job = await queue.add(1)
  await expect(queue.add(2, { at: new Date(), delay: 1 })).rejects.toThrow(/either at or delay/)
  await expect(queue.add(2, { at: 5 as Untyped })).rejects.toThrow(/at must be a Date/)
  await expect(job.update({ at: new Date(Number.NaN) })).rejects.toThrow(/valid Date/)
  await expect(job.update({ dealy: 1 } as Untyped)).rejects.toThrow(/Did you mean delay/)
  await expect(job.update({ delay: HOUR, priority: 1 })).rejects.toThrow(/is ordered/)
  expect(await queue.stats()).toMatchObject({ waiting: 1, delayed: 0 })
})
