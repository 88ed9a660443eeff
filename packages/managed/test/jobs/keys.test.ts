import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { memoryStore, UnsupportedError } from '../../src/index.js'
import { useFakeClock } from '../support/fake-clock.js'
import {
  failureOf,
  gate,
  HOUR,
  onEachStore,
  range,
  storeOf,
  turn,
  until,
} from '../support/harness.js'
import { openJobs, tapped, tappedJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const key = ({ k }) => k
const stateOf = async (job) => (await job.status())?.state

/** A queue whose handler runs until `end(v)` is called. With an error, that makes the job dead. */
async function gated(options) {
  const begun: unknown[] = []
  const ends = new Map()
  const queue = await openJobs(
    async ({ v }, ctx) => {
      ends.set(v, gate())
      begun.push(v)
      const error = await ends.get(v).opened
      return error ? ctx.fail(error) : { v, outcomes: [...(await ctx.dependencies())].length }
    },
    { key, ...options },
  )
  const hasBegun = (...values) => until(() => expect(begun).toEqual(values))
  return { queue, begun, hasBegun, end: (v, error?) => ends.get(v).open(error) }
}

onEachStore((place) => {
  test('an add replaces the input of a job that has not begun, which keeps its time', async () => {
    const queue = await openJobs(undefined, { ...place(), key })
    const first = await queue.add({ k: 'a', v: 1 }, { delay: HOUR, group: 'g' })
    const { readyAt } = (await first.status()) as Untyped
    expect(await queue.add({ k: 'a', v: 2 })).toMatchObject({ id: first.id, added: false })
    expect(await first.status()).toMatchObject({ input: { v: 2 }, key: 'a', group: 'g', readyAt })
  })

  test('of adds that are made at once the last stands, and each key gets one job', async () => {
    const queue = await openJobs(undefined, { ...place(), key })
    const inputs = range(1500).map((v) => ({ k: v % 3 || undefined, v }))
    const jobs = await queue.addMany(inputs)
    expect(jobs.filter(({ added }) => added)).toHaveLength(502)
    expect(jobs[1499]).toMatchObject({ id: jobs[2]?.id, added: false })
    expect((await jobs[2]?.status())?.input.v).toBe(1499)
    await Promise.all(range(50).map((v) => queue.add({ k: 1, v })))
    expect((await jobs[1]?.status())?.input.v).toBe(49)
  })

  test('an add for a key that runs begins only after it, with the latest input', async () => {
    const { queue, hasBegun, end } = await gated(place())
    await queue.add({ k: 'a', v: 1 })
    await hasBegun(1)
    const follower = await queue.add({ k: 'a', v: 2 })
    expect(follower.added).toBe(true)
    expect(await queue.add({ k: 'a', v: 3 })).toMatchObject({ id: follower.id, added: false })
    await queue.add({ k: 'b', v: 4 })
    await hasBegun(1, 4)
    expect(await stateOf(follower)).toBe('blocked')
    end(1)
    await hasBegun(1, 4, 3)
    end(3)
    expect(await follower.result()).toEqual({ v: 3, outcomes: 0 })
  })

  test.each([
    ['cancel', (_, job) => job.cancel()],
    ['clear', (queue) => queue.clear()],
    ["a group's clear", (queue) => queue.fleet.group('g').clear()],
  ])('a key stays taken by its running job when %s ends the follower', async (_, stop) => {
    const { queue, hasBegun, end } = await gated({ ...place(), group: () => 'g' })
    await queue.add({ k: 'a', v: 1 })
    await hasBegun(1)
    const cancelled = await queue.add({ k: 'a', v: 2 })
    await stop(queue, cancelled)
    expect(await stateOf(cancelled)).toBe('cancelled')
    await cancelled.remove()
    expect(await stateOf(await queue.add({ k: 'a', v: 3 }))).toBe('blocked')
    end(1)
    await hasBegun(1, 3)
  })

  test('a follower waits until the handler of a cancelled job has settled', async () => {
    const { queue, hasBegun, end } = await gated(place())
    const first = await queue.add({ k: 'a', v: 1 })
    await hasBegun(1)
    await first.cancel()
    expect(await stateOf(await queue.add({ k: 'a', v: 2 }))).toBe('blocked')
    end(1)
    await hasBegun(1, 2)
  })

  test('a job that waits for a retry has begun: it keeps its input, and its follower waits', async () => {
    const seen: number[] = []
    const queue = await openJobs(
      ({ v }, ctx) => (seen.push(v) === 1 ? ctx.retry({ delay: HOUR }) : v),
      { ...place(), key },
    )
    const first = await queue.add({ k: 'a', v: 1 })
    await until(async () => expect(await stateOf(first)).toBe('delayed'))
    const follower = await queue.add({ k: 'a', v: 2 })
    await first.update({ delay: 0 })
    await follower.result()
    expect(seen).toEqual([1, 1, 2])
  })

  test('a dead job frees its key, and is retried only until a later job has had it', async () => {
    const { queue, hasBegun, end } = await gated({ ...place(), group: () => 'g' })
    const dead = await queue.add({ k: 'a', v: 1 })
    await hasBegun(1)
    end(1, new Error('No'))
    await failureOf(dead.result())
    expect(await queue.retryDead()).toBe(1)
    await hasBegun(1, 1)
    end(1, new Error('No'))
    await failureOf(dead.result())
    const later = await queue.add({ k: 'a', v: 2 })
    await hasBegun(1, 1, 2)
    const retryAll = async () => [
      await dead.retry(),
      await queue.retryDead(),
      await queue.retryDead([dead.id]),
      await queue.fleet.group('g').retryDead(),
    ]
    expect(await retryAll()).toEqual([false, 0, 0, 0])
    end(2)
    await later.result()
    await later.remove()
    expect(await retryAll()).toEqual([false, 0, 0, 0])
  })

  test('a clear leaves the waiting and blocked jobs that begin while it goes through the keys', async () => {
    const [listed, begun] = [gate(), gate()]
    const store = tappedJobs(storeOf(place()), (jobs) => ({
      async list(request) {
        const page = await jobs.list(request)
        if (request.state === 'waiting') listed.open()
        await (request.state === 'waiting' && begun.opened)
        return page
      },
    }))
    const { queue, hasBegun, end } = await gated({ store, autoStart: false })
    const waiting = await queue.add({ k: 'a', v: 1 })
    const dependency = await queue.add({ v: 2 })
    const blocked = await queue.add({ v: 3 }, { after: [dependency] })
    const clearing = queue.clear()
    await listed.opened
    queue.start()
    await hasBegun(1, 2)
    end(2)
    await hasBegun(1, 2, 3)
    begun.open()
    await clearing
    end(1)
    end(3)
    expect([await waiting.result(), await blocked.result()]).toMatchObject([{ v: 1 }, { v: 3 }])
  })

  test('a producer without the option cannot pass it, until null removes it', async () => {
    const where = place()
    const producer = await openJobs(undefined, where)
    await openJobs(undefined, { ...where, key })
    await expect(producer.add({ k: 'a' })).rejects.toThrow(/its option key/)
    expect((await producer.add({}, { key: 'a' })).added).toBe(true)
    expect((await producer.add({}, { key: 'a' })).added).toBe(false)
    await openJobs(undefined, { ...where, key: null })
    expect((await producer.add({ k: 'a' })).added).toBe(true)
  })

  test.each([
    ["the queue's option", { key }, false],
    ['its own add', {}, false],
    ["another opener's add", {}, true],
  ])(
    'with the key of %s, a job is claimed only when it is about to begin',
    async (_, options, isElsewhere) => {
      let claimsAhead = 0
      const store = tapped(storeOf(place()), (queue) => ({
        claim(request) {
          if (request.ahead) claimsAhead++
          return queue.claim(request)
        },
      }))
      const fill = (queue) => queue.addMany(range(200), { key: String })
      if (isElsewhere) await fill(await openJobs(undefined, { store }))
      const queue = await openJobs(() => {}, { store, maxWorkers: 2, autoStart: false, ...options })
      if (!isElsewhere) await fill(queue)
      await queue.flush()
      expect(claimsAhead).toBe(0)
    },
  )
})

test('a cancel that dies after handing the key back is finished by a worker', async () => {
  const store = memoryStore()
  const { queue, begun, hasBegun, end } = await gated({ store })
  const dying = await openJobs(undefined, {
    store: tappedJobs(store, () => ({ cancel: () => Promise.reject(new Error('Killed')) })),
  })
  await queue.add({ k: 'a', v: 1 })
  await hasBegun(1)
  const follower = await queue.add({ k: 'a', v: 2 })
  await expect(dying.job(follower.id).cancel('Why')).rejects.toThrow('Killed')
  end(1)
  await expect(follower.result()).rejects.toThrow('Why')
  expect(begun).toEqual([1])
})

test('the last add stands though a schema answers the first one later', async () => {
  const slow = gate()
  const schema = z.custom<Untyped>().refine(async ({ v }) => v === 2 || slow.opened)
  const queue = await openJobs(undefined, { key, schema })
  const adds = [queue.add({ k: 'a', v: 1 }), queue.add({ k: 'a', v: 2 })]
  await turn()
  slow.open(true)
  const [job] = await Promise.all(adds)
  expect((await job?.status())?.input.v).toBe(2)
})

test('watch shows the input that a job ran with', async () => {
  const queue = await openJobs(({ v }) => v, { key })
  const job = await queue.add({ k: 'a', v: 1 }, { delay: HOUR })
  let last: Untyped
  for await (last of job.watch()) {
    if (last.state !== 'delayed') continue
    await queue.add({ k: 'a', v: 2 })
    await job.update({ delay: 0 })
  }
  expect(last).toMatchObject({ input: { v: 2 }, result: 2 })
})

test('what cannot go with a key is refused, and addMany says how far it came', async () => {
  const queue = await openJobs(undefined, { key })
  const tx = { query: async () => ({ rows: [] }) }
  const other = await queue.add({}, { id: 'has-no-key' })
  await expect(queue.add({ k: 'a' }, { id: 'x' })).rejects.toThrow(/both a key and the option id/)
  await expect(queue.add({ k: 'a' }, { after: [other] })).rejects.toThrow(/the option after/)
  await expect(queue.add({ k: 'k'.repeat(513) })).rejects.toThrow(/key must be 1 to 512 bytes/)
  expect(() => queue.within(tx)).toThrow(UnsupportedError)
  const plain = await openJobs()
  await expect(plain.within(tx).add(1, { key: 'a' })).rejects.toThrow(UnsupportedError)
  const error = await failureOf(queue.addMany([{ k: 'a' }, { k: 'a' }, { k: null }, { k: 'b' }]))
  expect(error).toMatchObject({ name: 'TypeError', added: 1, index: 2 })
  expect(await queue.size()).toBe(2)
})

test('a clear takes a job that was added just before the wall clock stepped back', async () => {
  useFakeClock()
  const queue = await openJobs(undefined, { key })
  const job = await queue.add({ k: 'a' })
  vi.setSystemTime(Date.now() - 900)
  await queue.clear()
  expect(await stateOf(job)).toBe('cancelled')
})
