// The cancel of a parent's children is checked in one queue and made in another, so it can come late.
import { expect, test } from 'vitest'
import { defineJob, memoryStore } from '../../../src/index.js'
import { gate, onEachStore, storeOf, until } from '../../support/harness.js'
import { abortOf, jobDriverOf, tappedJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'
import { inState, oneStore, parkedOn } from './support.js'

const part = defineJob<number, unknown>('parts')

const firstChildOf = (job, queue): Promise<Untyped> =>
  until(async () => {
    const { entries } = await job.steps()
    const child = queue.job(entries.find(({ children }) => children).children.ids[0])
    expect(await child.status()).toBeDefined()
    return child
  })

/** Holds the first cancel of a job that `isLate` picks. */
function withLateCancel(inner, isLate: (id: string) => boolean) {
  const [reached, released, made] = [gate(), gate(), gate()]
  let hasHeld = false
  const store = tappedJobs(inner, (jobs) => ({
    async cancel(id, error) {
      if (hasHeld || !isLate(id)) return jobs.cancel(id, error)
      hasHeld = true
      reached.open()
      await released.opened
      return jobs.cancel(id, error).finally(made.open)
    },
  }))
  const release = () => {
    released.open()
    return made.opened
  }
  return { store, reached: reached.opened, release }
}

/** A parent that was cancelled and restarted, and has launched again. The cancel of its child is held. */
async function restartedBeforeCancel(inner, call, parts) {
  const { store, reached, release } = withLateCancel(inner, (id) => id !== 'parent')
  const handler = (_, ctx) =>
    Promise.all([call(ctx), ctx.sleep('s', 0)]).then(([result]) => result as Untyped)
  const first = await oneStore(store)('jobs', handler)
  const job = await first.add(1, { id: 'parent' })
  const child = await firstChildOf(job, parts)
  first.pause()
  await job.cancel()
  await reached
  await job.restart({ from: 's' })
  const queue = await oneStore(inner)('jobs', handler)
  const jobs = await jobDriverOf(inner)
  await until(async () => {
    const { entries } = await jobs.values('job:parent', { limit: 1, only: 'step:00000' })
    expect(JSON.parse(entries[0].text).children).toMatchObject({ round: 1, launched: true })
  })
  return { job: queue.job('parent'), child, release }
}

const run = (ctx) => ctx.run('c', part, 21)
const tolerantMap = async (ctx) => {
  const [one] = await ctx.map('c', part, [21], { mode: 'tolerant' })
  return one.ok ? one.value : one.error.message
}

onEachStore((place) => {
  test.each([
    ['run', run],
    ['tolerant map', tolerantMap],
  ])('the child of a %s is revived if its cancel comes after the restart', async (_, call) => {
    const store = storeOf(place())
    const open = oneStore(store)
    const { job, release } = await restartedBeforeCancel(store, call, await open('parts'))
    await release()
    await open('parts', (n) => n * 2)
    expect(await job.result()).toBe(42)
  })

  test('a running child that a late cancel stops goes on with its steps', async () => {
    const store = storeOf(place())
    const working = gate()
    let [payments, tries] = [0, 0]
    const parts = await oneStore(store)('parts', async (_, ctx) => {
      await ctx.step('pay', () => payments++)
      return ctx.step('work', ({ signal }) => {
        working.open()
        return ++tries > 1 ? 'worked' : abortOf(signal)
      })
    })
    const { job, release } = await restartedBeforeCancel(store, run, parts)
    await working.opened
    await release()
    expect([await job.result(), payments]).toEqual(['worked', 1])
  })

  test('a parent that cannot park also revives its child', async () => {
    const store = storeOf(place())
    const open = oneStore(store)
    const { job, release } = await restartedBeforeCancel(store, run, await open('parts'))
    await parkedOn(job, 'c')
    const put = [{ space: 'job:parent', name: '@not-idle', text: '2.1' }]
    await (await jobDriverOf(store)).write({ put, change: { id: 'parent', kind: 'wake' } })
    await inState(job, 'active')
    await release()
    await open('parts', (n) => n * 2)
    expect(await job.result()).toBe(42)
  })

  test('any other cancel of the child still fails a restarted parent', async () => {
    const store = storeOf(place())
    const parts = await oneStore(store)('parts')
    const { job, child, release } = await restartedBeforeCancel(store, run, parts)
    await child.cancel()
    await release()
    expect(await inState(job, 'dead')).toMatchObject({ error: { name: 'CancelledError' } })
  })

  test('a second cancel of the parent leaves its child cancelled, until the next restart', async () => {
    const store = storeOf(place())
    const open = oneStore(store)
    const { job, child, release } = await restartedBeforeCancel(store, run, await open('parts'))
    await job.cancel()
    await release()
    await Promise.all([inState(job, 'cancelled'), inState(child, 'cancelled')])
    await job.restart({ from: 's' })
    await open('parts', (n) => n * 2)
    expect(await job.result()).toBe(42)
  })

  test("a revived child revives its own child, if that one's cancel comes late", async () => {
    const inner = storeOf(place())
    const open = oneStore(inner)
    let leaf: Untyped
    const { store, reached, release } = withLateCancel(inner, (id) => id === leaf?.id)
    const below = (n, ctx) => ctx.run('below', defineJob('leaves'), n)
    const parts = await oneStore(store)('parts', below)
    const job = await (await open('jobs', (_, ctx) => run(ctx))).add(1)
    const child = await firstChildOf(job, parts)
    leaf = await firstChildOf(child, await open('leaves'))
    await child.cancel()
    await Promise.all([reached, inState(job, 'dead')])
    await job.retry()
    await parkedOn(child, 'below')
    await release()
    await open('leaves', (n) => n * 2)
    expect(await job.result()).toBe(42)
  })
})

test("a child's end wakes a parent that was revived while that end was being recorded", async () => {
  const inner = memoryStore()
  const open = oneStore(inner)
  const [reached, released] = [gate(), gate()]
  const store = tappedJobs(inner, (jobs) => ({
    async write(write) {
      if (
        !write.change &&
        write.put?.some(({ name, text }) => name.startsWith('arrival') && text)
      ) {
        reached.open()
        await released.opened
      }
      return jobs.write(write)
    },
  }))
  // A retry does not open `below` again, since a step began after a failure beside it.
  const parts = await oneStore(store)('parts', async (n, ctx) => {
    const below = ctx.run('below', defineJob('leaves'), n).catch(({ name }) => name)
    await ctx.step('a', () => ctx.fail(new Error('No'))).catch(() => ctx.step('undo', () => {}))
    return below
  })
  const job = await (await open('jobs', (_, ctx) => run(ctx))).add(1)
  const child = await firstChildOf(job, parts)
  await parkedOn(child, 'below')
  await child.cancel()
  await Promise.all([reached.opened, inState(job, 'dead')])
  await job.retry()
  await parkedOn(child, 'below')
  released.open()
  await inState(job, 'done')
  expect(await job.result()).toBe('CancelledError')
})
