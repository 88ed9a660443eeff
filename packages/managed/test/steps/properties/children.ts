import { CancelledError } from '@pool/core'
import { expect, test } from 'vitest'
import { defineJob } from '../../../src/index.js'
import { failureOf, gate, range, storeOf, until } from '../../support/harness.js'
import { jobDriverOf, openJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { beforeParking, type Place, resultOf, untilParked, untilState } from '../support.js'

const part = defineJob<Untyped, Untyped>('parts')
const self = defineJob<Untyped, Untyped>('jobs')
const callPart = (input, ctx) => ctx.run('child', part, input)

/** Waits until a queue has so many jobs in a state, and gives them. */
function jobsIn(queue, state: string, count = 1) {
  return until(async () => {
    const { entries } = await queue.jobs({ state })
    expect(entries).toHaveLength(count)
    return entries.map(({ id }) => queue.job(id))
  }) as Promise<Untyped[]>
}

export function children(place: Place) {
  test('a child that ends before its parent has parked wakes it', async () => {
    const where = await place()
    const parts = await openJobs((n) => n * 2, { ...where, name: 'parts', autoStart: false })
    const store = beforeParking(where, async () => {
      await jobsIn(parts, 'waiting')
      await parts.flush()
      // Time for the news of its end to arrive, and to find a parent that is still active.
      for (const _ of range(10)) await parts.stats()
    })
    const queue = await openJobs(callPart, { store })
    expect(await resultOf(await queue.add(21))).toBe(42)
  })

  test.each([
    ['worker', { maxWorkers: 1 }],
    ["place under the fleet's limit", { fleet: { maxWorkers: 1 } }],
    ["place under their group's limit", { group: () => 'g', perGroup: { maxWorkers: 1 } }],
    ['bit of capacity', { maxWorkers: 1, capacity: 2 }],
  ])('parents that fill every %s still have their children run', async (_, limits) => {
    const count = async (depth, ctx) =>
      depth === 0 ? 1 : (await ctx.map('m', self, [depth - 1, depth - 1])).reduce((a, b) => a + b)
    const queue = await openJobs(count, { ...(await place()), ...limits })
    const jobs = await queue.addMany([2, 2])
    expect(await Promise.all(jobs.map(resultOf))).toEqual([4, 4])
    await jobsIn(queue, 'done', 14)
  })

  test("a child has its parent's group, priority and meta, and names its parent", async () => {
    const where = await place()
    const queue = await openJobs(callPart, where)
    const job = await queue.add(1, { group: 'acme', priority: 3, meta: { request: 'r' } })
    await untilParked(job, 'child')
    const [child] = await jobsIn(await openJobs(undefined, { ...where, name: 'parts' }), 'waiting')
    expect(await child.status()).toMatchObject({
      group: 'acme',
      priority: 3,
      meta: { request: 'r' },
      parent: { queue: 'jobs', id: job.id },
    })
  })

  test("a child in an ancestor's ordered group is refused, where it would wait for ever", async () => {
    const where = await place()
    await openJobs((_, ctx) => ctx.run('back', self, 'grandchild'), { ...where, name: 'parts' })
    const handler = (input, ctx) => ctx.run('child', input === 'direct' ? self : part, null)
    const queue = await openJobs(handler, { ...where, perGroup: { ordered: true }, maxAttempts: 1 })
    for (const input of ['direct', 'indirect']) {
      const job = await queue.add(input, { group: input })
      expect(await failureOf(resultOf(job))).toBeInstanceOf(TypeError)
    }
  })

  test.each<[string, (parts, child) => Promise<unknown>]>([
    ['cancelled', (_, child) => child.cancel()],
    ['cleared', (parts) => parts.clear()],
    ['cancelled and removed', (_, child) => child.cancel().then(() => child.remove())],
  ])('a child that is %s fails its parent, even one with no worker then', async (_, end) => {
    const where = await place()
    const parts = await openJobs(undefined, { ...where, name: 'parts' })
    const first = await openJobs(callPart, where)
    const { id } = await first.add(1)
    await untilParked(first.job(id), 'child')
    await first.shutdown()
    await end(parts, (await jobsIn(parts, 'waiting'))[0])
    const second = await openJobs(callPart, where)
    expect(await failureOf(resultOf(second.job(id)))).toBeInstanceOf(CancelledError)
  })

  test('a child that is pruned, or cleared from the dead list, still gives its outcome', async () => {
    const where = await place()
    const handler = (n, ctx) => callPart(n, ctx).catch(({ message }) => message)
    const first = await openJobs(handler, where)
    const ids = (await first.addMany([21, null])).map(({ id }) => id)
    for (const id of ids) await untilParked(first.job(id), 'child')
    await first.shutdown()
    const double = (n, ctx) => (n ? n * 2 : ctx.fail(new Error('No number')))
    const parts = await openJobs(double, { ...where, name: 'parts', keep: 0 })
    await parts.flush()
    await parts.clearDead()
    await (await jobDriverOf(storeOf(where), 'parts')).prune({ keep: 0, maxKept: 0, grace: 0 })
    const second = await openJobs(handler, where)
    expect(await Promise.all(ids.map((id) => resultOf(second.job(id))))).toEqual([42, 'No number'])
    expect(await parts.stats()).toMatchObject({ waiting: 0, active: 0, dead: 0 })
  })

  test.each<[string, (queue, job) => Promise<unknown>]>([
    ['cancelled', (_, job) => job.cancel()],
    ['cancelled and removed', (_, job) => job.cancel().then(() => job.remove())],
    ['done', (_, job) => job.send('end', 'done')],
    ['dead and removed', (_, job) => kill(job).then(() => job.remove())],
    ['dead and cleared', (queue, job) => kill(job).then(() => queue.clearDead())],
  ])('a parent that is %s leaves no descendant waiting', async (_, end) => {
    const where = await place()
    const nest = (depth, ctx) => (depth > 0 ? ctx.run('c', part, depth - 1) : ctx.receive('never'))
    const parts = await openJobs(nest, { ...where, name: 'parts' })
    const queue = await openJobs(raceChildren, where)
    const job = await queue.add([1, 0])
    await jobsIn(parts, 'blocked', 3)
    await untilParked(job, 'm', 'end#1')
    await end(await openJobs(undefined, where), job)
    await jobsIn(parts, 'cancelled', 3)
  })

  test('a parent that is cancelled while it adds its children leaves none', async () => {
    const where = await place()
    const parts = await openJobs((_, ctx) => ctx.receive('never'), { ...where, name: 'parts' })
    const adding = gate()
    const queue = await openJobs((_, ctx) => {
      adding.open()
      return ctx.map('m', part, range(200))
    }, where)
    const job = await queue.add(null)
    await adding.opened
    await until(async () => expect(Object.values(await parts.stats()).some(Boolean)).toBe(true))
    await job.cancel()
    await untilState(job, 'cancelled')
    await parts.flush({ signal: AbortSignal.timeout(20_000) })
    expect(Object.values(await parts.stats())).toEqual([0, 0, 0, 0, 0])
  })

  test("a dead parent's children go on, and its retry takes their results", async () => {
    const where = await place()
    const receive = async (_, ctx) => (await ctx.receive('t')).data
    const parts = await openJobs(receive, { ...where, name: 'parts' })
    let isMended = false
    const queue = await openJobs(
      (inputs, ctx) => (isMended ? ctx.map('m', part, inputs) : raceChildren(inputs, ctx)),
      where,
    )
    const job = await queue.add([0])
    const [child] = await jobsIn(parts, 'blocked')
    await kill(job)
    await child.send('t', 'kept')
    expect(await resultOf(child)).toBe('kept')
    isMended = true
    await job.retry()
    expect(await resultOf(job)).toEqual(['kept'])
    await jobsIn(parts, 'done', 1)
  })

  test('a restart cancels the children that it forgets, and adds new ones', async () => {
    const where = await place()
    const parts = await openJobs(undefined, { ...where, name: 'parts' })
    const queue = await openJobs(raceChildren, where)
    const job = await queue.add([0])
    const [old] = await jobsIn(parts, 'waiting')
    await kill(job)
    // The message that killed it would be put back.
    await queue.shutdown()
    const mended = await openJobs((inputs, ctx) => ctx.map('m', part, inputs), where)
    await mended.job(job.id).restart()
    await untilState(old, 'cancelled')
    await openJobs(() => 'new', { ...where, name: 'parts' })
    expect(await resultOf(mended.job(job.id))).toEqual(['new'])
  })

  test('a job that has the id of a removed one has its own children and keys', async () => {
    const where = await place()
    await openJobs((n) => n, { ...where, name: 'parts' })
    const queue = await openJobs(
      async (n, ctx) => [await callPart(n, ctx), await ctx.step('s', (s) => s.idempotencyKey)],
      where,
    )
    const first = await resultOf(await queue.add(1, { id: 'same' }))
    await queue.job('same').remove()
    const second = await resultOf(await queue.add(2, { id: 'same' }))
    expect([first[0], second[0]]).toEqual([1, 2])
    expect(second[1]).not.toBe(first[1])
  })
}

/** Waits for its children, unless a message says how it is to end. */
async function raceChildren(inputs, ctx) {
  const message = await Promise.race([ctx.map('m', part, inputs), ctx.receive('end')])
  if (message.data === 'dead') ctx.fail(new Error('Killed'))
}

async function kill(job) {
  await job.send('end', 'dead')
  await untilState(job, 'dead')
}
