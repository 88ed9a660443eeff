import { expect, test } from 'vitest'
import { readValues } from '../../src/features/values.js'
import { DependencyError, memoryStore } from '../../src/index.js'
import { failureOf, gate, HOUR, onEachStore, range, storeOf, until } from '../support/harness.js'
import { JOB_STORES, jobDriverOf, openJobs, tappedJobs } from '../support/jobs.js'

const LARGE = 'x'.repeat(200_000)
const first = async (_, ctx) => [...(await ctx.dependencies())][0].unwrap()
const lengthOfFirst = async (_, ctx) => (await first(_, ctx)).length

onEachStore((place) => {
  test('each failure of a chain keeps its own link, the one before, and the first error', async () => {
    const queue = await openJobs((_, ctx) => ctx.fail(new RangeError('no')), place())
    let last = await queue.add(0)
    for (const n of range(20)) last = await queue.add(n, { after: [last] })
    const { cause } = await failureOf(last.result())
    expect(cause).toBeInstanceOf(DependencyError)
    expect([cause.cause.message, cause.cause.cause]).toEqual(['no', undefined])
  })

  test.each(['before', 'after'])(
    'a large result is stored once for dependants added %s its end, until none needs it',
    async (when) => {
      const options = place()
      let written = 0
      const store = tappedJobs(storeOf(options), (jobs) => ({
        write(write) {
          written += JSON.stringify(write.put ?? []).length
          return jobs.write(write)
        },
      }))
      const parts = await openJobs(() => LARGE, { store, name: 'parts', autoStart: false })
      const handler = (how, ctx) => (how === 'die' ? ctx.fail('no') : lengthOfFirst(how, ctx))
      const users = await openJobs(handler, { store, autoStart: false })
      const root = await parts.add(null)
      if (when === 'after') await parts.flush()
      const add = (how) => users.add(how, { after: [root] })
      const [dead, ...jobs] = await Promise.all(['die', ...range(50)].map(add))
      await parts.flush()
      expect(await root.remove()).toBe(true)
      await users.flush()
      expect(await Promise.all(jobs.map((job) => job.result()))).toEqual(
        jobs.map(() => LARGE.length),
      )
      expect(written).toBeLessThan(1.5 * LARGE.length)

      const driver = await jobDriverOf(storeOf(options))
      const needy = async () =>
        (await readValues(driver, 'result-users')).flatMap(({ text }) => JSON.parse(text).ids)
      await until(async () => expect(await needy()).toEqual([dead.id]))
      expect(await readValues(driver, 'results')).toHaveLength(1)
      await users.clearDead()
      await until(async () => expect(await needy()).toEqual([]))
      for (const space of ['results', 'result-references']) {
        expect(await readValues(driver, space)).toEqual([])
      }
    },
  )

  test('addMany refuses after, and adds nothing', async () => {
    const queue = await openJobs(undefined, place())
    const options: object = { after: [await queue.add(0, { delay: HOUR })] }
    await expect(queue.addMany([1, 2], options)).rejects.toThrow(/no option "after"/)
    expect(await queue.stats()).toMatchObject({ waiting: 0, blocked: 0 })
  })

  test('an add after jobs that are done is one read and the add, and its handler reads nothing', async () => {
    const options = place()
    const done = await (await openJobs((n) => n, { ...options, name: 'parts' })).add(7)
    await done.result()
    const calls: string[] = []
    const store = tappedJobs(storeOf(options), (jobs) => ({
      get: (...args) => (calls.push('get') && jobs.get(...args)) as never,
      follow: (...args) => (calls.push('follow') && jobs.follow(...args)) as never,
      write: (...args) => (calls.push('write') && jobs.write(...args)) as never,
      values(space, request) {
        if (space.startsWith('job:')) calls.push('values')
        return jobs.values(space, request)
      },
    }))
    const parts = await openJobs(undefined, { store, name: 'parts' })
    const queue = await openJobs(first, { store })
    const job = await queue.add(null, { after: [parts.job(done.id)] })
    await queue.flush()
    expect(calls).toEqual(['get'])
    expect(await job.result()).toBe(7)
  })
}, JOB_STORES)

test('the end of a sole dependency unblocks its dependant with no read of it', async () => {
  const memory = memoryStore()
  const spaces: string[] = []
  const store = tappedJobs(memory, (jobs) => ({
    values: (space, request) => (spaces.push(space) && jobs.values(space, request)) as never,
  }))
  const producer = await openJobs(undefined, { store: memory })
  const worker = await openJobs((n) => n, { store, autoStart: false })
  await producer.add(2, { after: [await producer.add(1)] })
  await worker.flush()
  expect(spaces.filter((space) => space.startsWith('job:'))).toEqual([])
})

test('a shutdown and an add wait for few of 3,000 dependants, and the next worker moves the rest', async () => {
  const memory = memoryStore()
  const begun = gate()
  const store = tappedJobs(memory, (jobs) => ({
    write(write) {
      if (write.change) begun.open()
      return jobs.write(write)
    },
  }))
  const producer = await openJobs(undefined, { store: memory })
  const root = await producer.add(null)
  await Promise.all(range(3000).map((n) => producer.add(n, { after: [root], mode: 'tolerant' })))
  const worker = await openJobs(() => {}, { store, autoStart: false })
  await root.cancel()
  await begun.opened
  await worker.add('other')
  await worker.shutdown()
  expect((await producer.stats()).blocked).toBeGreaterThan(2000)
  await (await openJobs(() => {}, { store: memory, maxWorkers: 500 })).flush()
  expect([(await producer.stats()).blocked, worker.errors]).toEqual([0, []])
})
