import { expect, onTestFinished, test } from 'vitest'
import { TestManager } from '../../../src/api/test-manager/test-manager.js'
import { defineJob, memoryStore } from '../../../src/index.js'
import { useFakeClock } from '../../support/fake-clock.js'
import { failureOf, gate, HOUR, onEachStore, range, storeOf, until } from '../../support/harness.js'
import { abortOf, jobDriverOf, tapped, tappedJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { inState, oneStore, parkedOn } from './support.js'

const part = defineJob<number, number>('parts')
const childrenOf = async (job, queue) =>
  (await job.steps()).entries.flatMap(
    ({ children }) => children?.ids.map((id) => queue.job(id)) ?? [],
  )

onEachStore((place) => {
  test('a map gives its results in order, and wakes its parent once', async () => {
    const open = oneStore(storeOf(place()))
    let runs = 0
    await open('parts', (n) => n * 2, { maxWorkers: 50 })
    const queue = await open('jobs', (count, ctx) => {
      runs++
      return ctx.map('all', part, range(count))
    })
    expect(await (await queue.add(1200)).result()).toEqual(range(1200).map((n) => n * 2))
    expect(runs).toBeLessThanOrEqual(2)
    expect(await (await queue.add(0)).result()).toEqual([])
  })

  test('a retry revives a dead child, which goes on with its own steps', async () => {
    const open = oneStore(storeOf(place()))
    const calls: string[] = []
    let isMended = false
    await open('parts', async (n, ctx) => {
      await ctx.step('paid', () => calls.push(`paid ${n}`))
      return ctx.step('risky', () => (n === 0 || isMended ? n : ctx.fail(new RangeError('no'))))
    })
    const queue = await open('jobs', (_, ctx) => ctx.map('all', part, [0, 1]))
    const job = await queue.add(1)
    expect(await failureOf(job.result())).toBeInstanceOf(RangeError)
    isMended = true
    await job.retry()
    expect(await job.result()).toEqual([0, 1])
    expect(calls.sort()).toEqual(['paid 0', 'paid 1'])
  })
})

test('nested jobs run on one worker, past every capacity, and take what their parent has', async () => {
  const tree = defineJob<number, unknown>('jobs')
  const handler = async (depth, ctx) =>
    depth === 0 ? ctx.id : ctx.map('below', tree, [depth - 1, depth - 1])
  const limits = { maxWorkers: 1, capacity: 1, perGroup: { capacity: 1 } }
  const queue = await oneStore()('jobs', handler, limits)
  const job = await queue.add(2, { group: 'g', priority: 3, meta: { user: 'u' } })
  const leaves = (await job.result()).flat()
  const [child] = await childrenOf(job, queue)
  expect(new Set(leaves).size).toBe(4)
  expect(await queue.job(leaves[0]).status()).toMatchObject({
    group: 'g',
    priority: 3,
    meta: { user: 'u' },
    parent: { queue: 'jobs', id: child.id },
  })
})

test('a tolerant map gives each outcome, also of a child that was cleared', async () => {
  const open = oneStore()
  const parts = await open('parts')
  const queue = await open('jobs', async (_, ctx) =>
    Array.from(
      await ctx.map('all', part, [1, 2], { mode: 'tolerant' }),
      (one: Untyped) => one.ok || one.error.name,
    ),
  )
  const job = await queue.add(1)
  await parkedOn(job, 'all')
  await parts.clear()
  expect(await job.result()).toEqual(['CancelledError', 'CancelledError'])
})

test("a child in an ancestor's ordered group is an error, and one in another has no priority", async () => {
  const own = defineJob<string, unknown>('jobs')
  const handler = async (input, ctx) =>
    input === 'leaf'
      ? 'ran'
      : [
          await ctx.run('same', own, 'leaf').catch(({ name }) => name),
          await ctx.run('other', own, 'leaf', { group: 'b', priority: 1 }),
        ]
  const queue = await oneStore()('jobs', handler, { perGroup: { ordered: true } })
  expect(await (await queue.add('root', { group: 'a' })).result()).toEqual(['TypeError', 'ran'])
})

test.each([
  ['is cancelled', 'wait', (job) => job.cancel()],
  ['is done', 'return', () => {}],
  ['is dead and removed', 'fail', (job) => job.remove()],
  ['is dead and cleared', 'fail', (_, queue) => queue.clearDead()],
  ['is dead and restarted', 'fail', (job, queue) => (queue.pause() ?? 1) && job.restart()],
  [
    'is dead, retried and cancelled',
    'fail',
    (job, queue) => (queue.pause() ?? 1) && job.retry().then(() => job.cancel()),
  ],
])('a parent that %s cancels its children, and theirs', async (_, ending, act) => {
  const store = memoryStore()
  const open = oneStore(store)
  const parts = await open('parts', (n, ctx) =>
    n > 0 ? ctx.run('below', part, 0) : ctx.receive('t'),
  )
  const queue = await open('jobs', async (_, ctx) => {
    const child = ctx.run('child', part, 1)
    await ctx.receive('go')
    if (ending === 'fail') ctx.fail(new Error('no'))
    if (ending === 'wait') await child
  })
  const job = await queue.add(1)
  await parkedOn(job, 'child')
  const [child] = await childrenOf(job, parts)
  await parkedOn(child, 'below')
  const [grandchild] = await childrenOf(child, parts)
  await job.send('go')
  const jobs = await jobDriverOf(store)
  const listed = async (space) => (await jobs.values(space, { limit: 9 })).entries
  if (ending === 'fail') {
    await until(async () => expect(await listed('parents')).toHaveLength(1))
    expect((await child.status()).state).toBe('blocked')
  }
  await act(job, queue)
  await inState(grandchild, 'cancelled')
  await until(async () =>
    expect([await listed('parents'), await listed(`children:${job.id}`)]).toEqual([[], []]),
  )
})

test('a child that ran and was removed is not added again when its add seemed to fail', async () => {
  const store = memoryStore()
  let runs = 0
  const parts = await oneStore(store)('parts', () => ++runs)
  const lossy = tapped(store, (driver) => ({
    async add(records, options) {
      const admissions = await driver.add(records, options)
      const { id = '', follower } = records[0]?.job ?? {}
      if (!follower) return admissions
      await parts.job(id).result()
      await parts.job(id).remove()
      throw new Error('The answer was lost')
    },
  }))
  const queue = await oneStore(lossy)('jobs', (_, ctx) => ctx.run('child', part, 1))
  expect([await (await queue.add(1)).result(), runs]).toEqual([1, 1])
})

test('a child that ended while its parent had no worker wins over a later time', async () => {
  const advance = useFakeClock()
  const open = oneStore()
  const handler = (_, ctx) =>
    Promise.race([ctx.sleep('limit', HOUR).then(() => 'late'), ctx.run('child', part, 1)])
  const first = await open('jobs', handler)
  await first.add(1, { id: 'j' })
  await first.flush({ delayed: false })
  await first.shutdown()
  await (await open('parts', (n) => n)).flush()
  await advance(2 * HOUR)
  expect(await (await open('jobs', handler)).job('j').result()).toBe(1)
})

test('one retry revives every failed child, also of a step that was still open', async () => {
  const open = oneStore()
  const parts = await open('parts')
  const queue = await open('jobs', (_, ctx) =>
    Promise.all([ctx.run('a', part, 1), ctx.run('b', part, 2)]),
  )
  const job = await queue.add(1)
  await parkedOn(job, 'b')
  const [a, b] = await childrenOf(job, parts)
  await a.cancel()
  await inState(job, 'dead')
  let isMended = false
  await open('parts', (n, ctx) => (isMended ? n : ctx.fail(new Error('no'))))
  await inState(b, 'dead')
  isMended = true
  await job.retry()
  expect(await job.result()).toEqual([1, 2])
})

test('a retry revives a cancelled child, which goes on with its own steps and children', async () => {
  const open = oneStore()
  const leaves = await open('leaves')
  let payments = 0
  const parts = await open('parts', async (n, ctx) => {
    await ctx.step('pay', () => payments++)
    return ctx.run('below', defineJob<number, number>('leaves'), n)
  })
  const queue = await open('jobs', (_, ctx) => ctx.run('one', part, 21))
  const job = await queue.add(1)
  await parkedOn(job, 'one')
  const [child] = await childrenOf(job, parts)
  await parkedOn(child, 'below')
  const [leaf] = await childrenOf(child, leaves)
  await child.cancel()
  await Promise.all([inState(job, 'dead'), inState(leaf, 'cancelled')])
  await open('leaves', (n) => n * 2)
  await job.retry()
  expect([await job.result(), payments]).toEqual([42, 1])
})

test.each([
  ['has compensated', true, 0],
  ['is dead of it', false, 2],
])('a retry of dead children whose ancestor %s', async (_, compensates, retried) => {
  const open = oneStore()
  const parts = await open('parts', (n, ctx) =>
    n > 0 ? ctx.run('below', part, 0) : ctx.fail(new Error('no')),
  )
  const queue = await open('jobs', async (_, ctx) => {
    await ctx.run('ship', part, 1).catch(async (error) => {
      if (compensates) await ctx.step('refund', () => {})
      throw error
    })
  })
  await failureOf((await queue.add(1)).result())
  parts.pause()
  expect(await parts.retryDead()).toBe(retried)
})

const besideSleep = (_, ctx) =>
  Promise.all([ctx.run('c', part, 1), ctx.sleep('s', 10)]).then(([result]) => result)

/** A parent that was cancelled and restarted, and has found its child still on its way out. */
async function restartedOverCancellingChild() {
  const [started, aborted, found, ending] = [gate(), gate(), gate(), gate()]
  let isRestarted = false
  const store = tappedJobs(memoryStore(), (jobs) => ({
    async get(ids, options) {
      const records = await jobs.get(ids, options)
      if (isRestarted && records.some((record) => record?.cancelling)) found.open()
      return records
    },
  }))
  const open = oneStore(store)
  let runs = 0
  await open('parts', async (_, ctx) => {
    if (++runs > 1) return runs
    started.open()
    await abortOf(ctx.signal)
    aborted.open()
    await ending.opened
  })
  const queue = await open('jobs', besideSleep)
  const job = await queue.add(1)
  await started.opened
  await job.cancel()
  await Promise.all([aborted.opened, inState(job, 'cancelled')])
  isRestarted = true
  await job.restart({ from: 's' })
  await found.opened
  return { open, queue, job, endChild: ending.open }
}

test('a restart waits with no worker for a child that is still being cancelled, and revives it', async () => {
  const { job, endChild } = await restartedOverCancellingChild()
  await parkedOn(job, 'c')
  endChild()
  expect(await job.result()).toBe(2)
})

test('a shutdown ends the wait for a child that is being cancelled, and the next worker goes on', async () => {
  const { open, queue, job, endChild } = await restartedOverCancellingChild()
  await queue.shutdown({ timeout: 0 })
  endChild()
  expect(await (await open('jobs', besideSleep)).job(job.id).result()).toBe(2)
})

test("the wait for a child that is being cancelled goes by a TestManager's clock", async () => {
  const manager = new TestManager({ patience: 10 })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  const ending = gate()
  let runs = 0
  await manager.createJobQueue('parts', () => (++runs > 1 ? runs : ending.opened))
  const job = await (await manager.createJobQueue('jobs', besideSleep)).add(1)
  await manager.advance(0)
  await job.cancel()
  await manager.advance(0)
  await job.restart({ from: 's' })
  await manager.advance(1000)
  ending.open()
  await manager.advance(1000)
  expect([(await job.status())?.state, runs]).toEqual(['done', 2])
})

test.each(['read of the children', 'last write'])(
  'the cancel of orphans leaves alone those that a restart has launched before its %s',
  async (where) => {
    const [reached, late, through] = [gate(), gate(), gate()]
    let holds: string | undefined
    const hold = async (at) => {
      if (holds !== at) return
      holds = undefined
      reached.open()
      await late.opened
    }
    const inner = memoryStore()
    const store = tappedJobs(inner, (jobs) => ({
      async get(ids, options) {
        if (holds && ids.includes(child.id)) await hold('read of the children')
        return jobs.get(ids, options)
      },
      async write(write) {
        const removes = (prefix) => write.put?.some((v) => v.space.startsWith(prefix) && !v.text)
        if (removes('children:')) await hold('last write')
        if (!holds && isCancelled && removes('notices')) through.open()
        return jobs.write(write)
      },
    }))
    let isCancelled = false
    const parts = await oneStore(inner)('parts')
    const first = await oneStore(store)('jobs', besideSleep)
    const job = await first.add(1)
    await parkedOn(job, 'c')
    const [child] = await childrenOf(job, parts)
    first.pause()
    holds = where
    isCancelled = true
    await job.cancel()
    await reached.opened
    await oneStore(inner)('jobs', besideSleep)
    await inState(job, 'cancelled')
    await job.restart({ from: 's' })
    await parkedOn(job, 'c')
    late.open()
    await through.opened
    expect((await child.status()).state).toBe('waiting')
    await job.cancel()
    await inState(child, 'cancelled')
  },
)
