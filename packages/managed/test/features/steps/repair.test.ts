// A store that answers a write and then loses it, as one may in a failover.
import { expect, test } from 'vitest'
import { defineJob, memoryStore } from '../../../src/index.js'
import { failureOf, gate, until } from '../../support/harness.js'
import { jobDriverOf, tapped, tappedJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { inState, oneStore, parkedOn } from './support.js'

const part = defineJob<number, number>('parts')

/** It loses the add or the follower of the last of the first children. `reset` tells of a failover. */
function losingStore(what: 'add' | 'follower' | 'nothing') {
  const listeners = new Set<Untyped>()
  const state = { hasLost: false, follows: 0 }
  const store = tapped(memoryStore(), (queue: Untyped) => ({
    async add(records: Untyped, options) {
      const last = records.at(-1)
      if (state.hasLost || what === 'nothing' || !last.job.follower) {
        return queue.add(records, options)
      }
      const kept = what === 'add' ? [] : [{ ...last, job: { ...last.job, follower: undefined } }]
      await queue.add([...records.slice(0, -1), ...kept], options)
      state.hasLost = true
      return records.map(() => 'added')
    },
    watch(listener) {
      const stop = queue.watch(listener)
      listeners.add(listener)
      return () => {
        listeners.delete(listener)
        stop()
      }
    },
    jobs: {
      ...queue.jobs,
      async follow(space, requests) {
        const unknown = await queue.jobs.follow(space, requests)
        state.follows += requests.filter(({ tag }) => tag.startsWith('~')).length
        return unknown
      },
    },
  }))
  const reset = () => {
    for (const listener of listeners) listener('reset')
  }
  return { store, open: oneStore(store), state, reset }
}

test.each([
  ['add', 'a failover', 3],
  ['add', 'a start', 3],
  ['follower', 'a failover', 2],
  ['follower', 'a start', 2],
] as const)("a child's lost %s is mended after %s", async (what, when, mostRuns) => {
  const { store, open, reset } = losingStore(what)
  const ran: number[] = []
  let runs = 0
  const handler = (_, ctx) => {
    runs++
    return ctx.map('all', part, [1, 2])
  }
  const queue = await open('jobs', handler)
  await parkedOn(await queue.add(1, { id: 'a' }), 'all')
  const parts = await open('parts', (n) => ran.push(n) && n * 2)
  await parts.flush()
  if (when === 'a start') await queue.shutdown()
  else reset()
  const job = (when === 'a start' ? await open('jobs', handler) : queue).job('a')
  await inState(job, 'done')
  expect([await job.result(), ran]).toEqual([
    [2, 4],
    [1, 2],
  ])
  expect(runs).toBeLessThanOrEqual(mostRuns)
  expect((await (await jobDriverOf(store)).values('launches', { limit: 1 })).entries).toEqual([])
})

test('a child is added again if it was lost while its parent still ran', async () => {
  const { store, open, state, reset } = losingStore('add')
  const slow = gate()
  await open('parts', (n) => n * 2)
  const queue = await open('jobs', (_, ctx) =>
    Promise.all([ctx.map('all', part, [1, 2]), ctx.step('slow', () => slow.opened)]),
  )
  const job = await queue.add(1, { id: 'a' })
  await until(() => expect(state.hasLost).toBe(true))
  reset()
  const jobs = await jobDriverOf(store)
  await until(async () => {
    expect((await jobs.values('job:a', { limit: 1, only: '@lost' })).entries).toHaveLength(1)
  })
  slow.open('late')
  await inState(job, 'done')
  expect(await job.result()).toEqual([[2, 4], 'late'])
})

/** A store that answers the first write which puts such a value, and loses it. */
function losingWrite(store, isIt: (value) => boolean) {
  const lost = gate()
  let hasLost = false
  const losing = tappedJobs(store, (jobs) => ({
    async write(write) {
      if (hasLost || !write.put?.some(isIt)) return jobs.write(write)
      hasLost = true
      lost.open()
      return true
    },
  }))
  return { open: oneStore(losing), lost: lost.opened }
}

test.each(['its first step', 'a later step'])(
  "a parent's own write of a launch is made again if it is lost, in %s",
  async (where) => {
    const { open, lost } = losingWrite(memoryStore(), ({ space }) => space === 'launches')
    const ran: number[] = []
    const parts = await open('parts', (n) => ran.push(n) && n * 2)
    const queue = await open('jobs', async (_, ctx) => {
      if (where === 'a later step') await ctx.step('first', () => {})
      return ctx.map('all', part, [1, 2])
    })
    const job = await queue.add(1)
    await lost
    await inState(job, 'done')
    await parts.flush()
    expect([await job.result(), ran]).toEqual([
      [2, 4],
      [1, 2],
    ])
  },
)

test("the beginning of a retry's round is stored again if it is lost", async () => {
  const { store, reset } = losingStore('nothing')
  const { open, lost } = losingWrite(
    store,
    ({ name, text }) => name.startsWith('children:') && text?.includes('"round":1'),
  )
  let calls = 0
  const parts = await open('parts', (_, ctx) =>
    ++calls > 1 ? 'mended' : ctx.fail(new Error('No')),
  )
  const queue = await open('jobs', (_, ctx) => ctx.run('one', part, 1))
  const job = await queue.add(1)
  await failureOf(job.result())
  await job.retry()
  await lost
  await parkedOn(job, 'one')
  await parts.flush()
  reset()
  await inState(job, 'done')
  expect([await job.result(), calls]).toEqual(['mended', 2])
})

test('a failover that has lost nothing wakes no parent, and a cancel leaves nothing to check', async () => {
  const { store, open, state, reset } = losingStore('nothing')
  let runs = 0
  const queue = await open('jobs', (_, ctx) => {
    runs++
    return ctx.run('one', part, 1)
  })
  const job = await queue.add(1)
  await parkedOn(job, 'one')
  // The second pass begins only when the first is over.
  for (const follows of [1, 2]) {
    reset()
    await until(() => expect(state.follows).toBeGreaterThanOrEqual(follows))
  }
  await queue.flush({ delayed: false })
  expect(runs).toBe(1)
  await job.cancel()
  const jobs = await jobDriverOf(store)
  await until(async () => expect((await jobs.values('launches', { limit: 1 })).entries).toEqual([]))
})

test('to launch again after a retry revives no child a second time', async () => {
  const { store, open } = losingStore('nothing')
  let calls = 0
  const parts = await open('parts', (_, ctx) => ctx.fail(new Error(`Call ${++calls}`)))
  const handler = (_, ctx) => ctx.run('one', part, 1)
  const queue = await open('jobs', handler)
  const job = await queue.add(1, { id: 'a' })
  await failureOf(job.result())
  parts.pause()
  await job.retry()
  await parkedOn(job, 'one')
  await queue.shutdown()
  parts.resume()
  await parts.flush()
  const put = [{ space: 'job:a', name: '@lost', text: 'x' }]
  await (await jobDriverOf(store)).write({ put, change: { id: 'a', kind: 'wake' } })
  // The second failure reaches the parent only after it has launched again.
  const relaunched = gate()
  const late = tapped(store, (one: Untyped) => ({
    jobs: {
      ...one.jobs,
      async values(space, request) {
        if (space.startsWith('notices:')) await relaunched.opened
        return one.jobs.values(space, request)
      },
    },
    settle: (token, outcomes) => one.settle(token, outcomes).finally(relaunched.open),
  }))
  const again = await oneStore(late)('jobs', handler)
  expect((await failureOf(again.job('a').result())).message).toBe('Call 2')
  await parts.flush()
  expect(calls).toBe(2)
})
