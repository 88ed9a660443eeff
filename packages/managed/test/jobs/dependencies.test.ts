import { describe, expect, test } from 'vitest'
import type { JobDriver } from '../../src/drivers/contract/jobs.js'
import { CancelledError, DependencyError, JobNotFoundError, memoryStore } from '../../src/index.js'
import { failureOf, gate, onEachStore, range, storeOf, until } from '../support/harness.js'
import { JOB_STORES, openJobs, tapped } from '../support/jobs.js'

/** Doubles a number, and dies of a text. */
const part = (input, ctx) =>
  typeof input === 'number' ? input * 2 : ctx.fail(new RangeError(input))

/** Gives the value or the error's name of each dependency. */
const summarise = async (_, ctx) =>
  [...(await ctx.dependencies())].map((outcome) =>
    outcome.ok ? outcome.value : outcome.error.name,
  )

const stateOf = async (job) => (await job.status())?.state

onEachStore((place) => {
  async function queues(partOptions = {}, handler = part) {
    const options = place()
    const parts = await openJobs(handler, {
      ...options,
      name: 'parts',
      autoStart: false,
      ...partOptions,
    })
    return { options, parts, sums: await openJobs(summarise, { ...options, name: 'sums' }) }
  }

  test('a job is blocked until all its dependencies have ended, and gets their outcomes in order', async () => {
    const last = gate()
    const { parts, sums } = await queues({}, (n) => (n === 2 ? last.opened.then(() => 4) : n * 2))
    const jobs = await parts.addMany([1, 2, 3])
    const sum = await sums.add(null, { after: [jobs[2], jobs[0], jobs[1], jobs[0]] })
    parts.start()
    const waitingFor = { count: 1, jobs: [{ queue: 'parts', id: jobs[1].id }] }
    await until(async () =>
      expect(await sum.status()).toMatchObject({ state: 'blocked', waitingFor }),
    )
    expect(await sums.stats()).toMatchObject({ blocked: 1, waiting: 0 })
    last.open()
    expect(await sum.result()).toEqual([6, 2, 4, 2])
  })

  test('an empty after blocks nothing', async () => {
    const { sums } = await queues()
    expect(await (await sums.add(null, { after: [] })).result()).toEqual([])
  })

  describe.each([
    ['dies', RangeError, (parts) => parts.start()],
    ['is cancelled', CancelledError, (_, job) => job.cancel('no')],
    ['is cleared', CancelledError, (parts) => parts.clear()],
    ['is cleared with its group', CancelledError, (parts) => parts.fleet.group('g').clear()],
  ])('a dependency that %s', (_, Cause, end) => {
    test.each(['before', 'after'])(
      '%s the add fails one dependant, and frees a tolerant one',
      async (when) => {
        const { parts, sums } = await queues()
        const job = await parts.add('bad', { group: 'g' })
        if (when === 'before') await Promise.all([end(parts, job), failureOf(job.result())])
        const pending = await sums.add(null, { delay: 3_600_000 })
        const strict = await sums.add(null, { after: [pending, job] })
        const tolerant = await sums.add(null, { after: [job], mode: 'tolerant' })
        if (when === 'after') await end(parts, job)
        const error = await failureOf(strict.result())
        expect(error).toBeInstanceOf(DependencyError)
        expect(error.message).toContain(`job "${job.id}" of queue "parts"`)
        expect(error.cause).toBeInstanceOf(Cause)
        expect([await tolerant.result(), await stateOf(pending)]).toEqual([[Cause.name], 'delayed'])
      },
    )
  })

  test('a dependant that dies of a dependency fails its own dependants', async () => {
    const { parts, sums } = await queues()
    const middle = await sums.add(null, { after: [await parts.add('bad')] })
    const top = await sums.add(null, { after: [middle] })
    parts.start()
    expect((await failureOf(top.result())).cause.cause.message).toBe('bad')
  })

  test('outcomes outlive their jobs, even with no handler to take them in', async () => {
    const options = place()
    const parts = await openJobs(part, { ...options, name: 'parts', autoStart: false, keep: 1 })
    const jobs = await parts.addMany([1, 'bad'])
    const producer = await openJobs(undefined, { ...options, name: 'sums' })
    const sum = await producer.add(null, { after: jobs, mode: 'tolerant' })
    await parts.flush()
    await parts.clearDead()
    await until(async () =>
      expect(await Promise.all(jobs.map(stateOf))).toEqual([undefined, undefined]),
    )
    await openJobs(summarise, { ...options, name: 'sums' })
    expect(await sum.result()).toEqual([2, 'RangeError'])
  })

  test('a retried dependant waits again on the same jobs, and is revived by none of them', async () => {
    let broken = true
    const { parts, sums } = await queues({}, (n, ctx) => part(broken && n === 2 ? 'bad' : n, ctx))
    const jobs = await parts.addMany([1, 2])
    const sum = await sums.add(null, { after: jobs })
    await parts.flush()
    await failureOf(sum.result())
    expect([await sums.retryDead([sum.id]), await stateOf(sum)]).toEqual([1, 'dead'])
    broken = false
    expect([await parts.retryDead(), await stateOf(sum)]).toEqual([1, 'dead'])
    expect([await sums.retryDead(), await stateOf(sum)]).toEqual([1, 'blocked'])
    await parts.flush()
    expect(await sum.result()).toEqual([2, 4])
  })

  test('an id that is used again does not take in what an earlier job waited for', async () => {
    const { options, parts } = await queues()
    const sums = await openJobs(undefined, { ...options, name: 'unserved' })
    const [bad, first, second] = await parts.addMany(['bad', 1, 2])
    await bad.cancel()
    await sums.add(null, { id: 'sum', after: [first, bad] })
    expect(await sums.clearDead(['sum'])).toBe(1)
    await first.cancel()
    const sum = await sums.add(null, { id: 'sum', after: [second] })
    expect([sum.added, await stateOf(sum)]).toEqual([true, 'blocked'])
  })

  test('an unknown job, or one of another store, is refused and nothing is added', async () => {
    const { parts, sums } = await queues()
    const foreign = await (await openJobs(undefined, { store: memoryStore() })).add(1)
    expect(await failureOf(sums.add(null, { after: [parts.job('none')] }))).toBeInstanceOf(
      JobNotFoundError,
    )
    expect(await failureOf(sums.add(null, { after: [foreign] }))).toBeInstanceOf(TypeError)
    expect(await sums.stats()).toMatchObject({ blocked: 0, waiting: 0 })
  })

  test('many adds after one job that has ended take in each notice about once', async () => {
    let reads = 0
    const counting = tapped(storeOf(place()), ({ jobs }) => {
      const get: JobDriver['get'] = (...args) => {
        reads++
        return (jobs as JobDriver).get(...args)
      }
      return { jobs: { ...(jobs as JobDriver), get } }
    })
    const job = await (await openJobs(undefined, { store: counting, name: 'parts' })).add(1)
    await job.cancel()
    const sums = await openJobs(undefined, { store: counting, name: 'sums' })
    await Promise.all(range(200).map(() => sums.add(null, { after: [job], mode: 'tolerant' })))
    expect(await sums.stats()).toMatchObject({ blocked: 0, waiting: 200 })
    expect(reads).toBeLessThan(2000)
  })

  test('large results reach a dependant whole', async () => {
    const { options, parts } = await queues({}, (n) => `${n}`.repeat(1_000_000))
    const lengths = async (_, ctx) =>
      [...(await ctx.dependencies())].map(({ value }) => value[0] + value.length)
    const sums = await openJobs(lengths, { ...options, name: 'lengths' })
    const sum = await sums.add(null, { after: await parts.addMany(range(10)) })
    parts.start()
    expect(await sum.result()).toEqual(range(10).map((n) => `${n}1000000`))
  })

  test.each(['follow', 'write'] as const)(
    'an adder that dies at its first %s leaves no job blocked',
    async (call) => {
      const options = place()
      const parts = await openJobs(part, { ...options, name: 'parts', autoStart: false })
      const job = await parts.add(21)
      const reached = gate()
      const die = () => {
        reached.open()
        return Promise.reject(new Error('The process died'))
      }
      const dying = tapped(storeOf(options), ({ jobs }) => ({
        jobs: { ...(jobs as JobDriver), [call]: die },
      }))
      const adder = await openJobs(undefined, { store: dying, name: 'sums' })
      const source = await openJobs(undefined, { store: dying, name: 'parts' })
      adder.add(null, { id: 'sum', after: [source.job(job.id)] }).catch(() => {})
      await reached.opened
      await parts.flush()
      const sums = await openJobs(summarise, { ...options, name: 'sums' })
      expect(await sums.job('sum').result()).toEqual([42])
    },
  )
}, JOB_STORES)
