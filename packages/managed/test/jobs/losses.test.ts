// What a store forgets in a failover, or when it comes back empty.
import { expect, onTestFinished, test, vi } from 'vitest'
import type { JobDriver } from '../../src/drivers/contract/jobs.js'
import type { DriverHint } from '../../src/drivers/contract/queue.js'
import { replacing } from '../../src/features/schedules/schedules.js'
import { readValues } from '../../src/features/values.js'
import { DependencyError, JobNotFoundError, memoryStore } from '../../src/index.js'
import { failureOf, HOUR, onEachStore, storeOf, turn, until } from '../support/harness.js'
import { JOB_STORES, jobDriverOf, openJobs, tapped } from '../support/jobs.js'

const first = async (_, ctx) => [...(await ctx.dependencies())][0].unwrap()

/** A store that loses each `follow` until `failOver`, which hints `reset` on the queues' handles. */
function forgetful(inner) {
  const listeners = new Set<(hint: DriverHint) => void>()
  const world = {
    losesFollows: true,
    reads: [] as string[],
    failOver() {
      world.losesFollows = false
      for (const listener of listeners) listener('reset')
    },
    store: tapped(inner, (queue) => {
      const jobs = queue.jobs as JobDriver
      return {
        watch(listener) {
          const stop = queue.watch(listener)
          listeners.add(listener)
          return () => void (listeners.delete(listener) && stop())
        },
        jobs: {
          ...jobs,
          follow: async (...args) => (world.losesFollows ? [] : jobs.follow(...args)),
          values: (space, request) =>
            jobs.values(space, request).finally(() => request.only ?? world.reads.push(space)),
        },
      }
    }),
  }
  return world
}

/** A job that is blocked on one which does not know of it. */
async function unfollowed(inner, hasWorker: boolean) {
  const world = forgetful(inner)
  const { store } = world
  const parts = await openJobs((n, ctx) => n ?? ctx.fail('no'), {
    store,
    name: 'parts',
    autoStart: false,
  })
  const queue = await openJobs(hasWorker ? first : undefined, { store })
  const driver = await jobDriverOf(inner)
  const add = async (input) => {
    const job = await queue.add(null, { after: [await parts.add(input)] })
    await until(async () => expect(await readValues(driver, 'unfollowed')).toEqual([]))
    return job
  }
  return { world, parts, add }
}

async function loseSchedules(driver: JobDriver) {
  const spaces = ['schedules', 'due', 'schedule-revision']
  const values = await Promise.all(spaces.map((space) => readValues(driver, space)))
  await driver.write({ put: values.flat().map((value) => ({ ...value, text: undefined })) })
}

onEachStore((place) => {
  test.each(['before', 'after'])(
    'a dependant whose follow was lost runs, if its dependency ends %s the failover',
    async (when) => {
      const { world, parts, add } = await unfollowed(storeOf(place()), true)
      const job = await add(7)
      if (when === 'before') await parts.flush()
      world.failOver()
      await job.status()
      await job.status()
      parts.start()
      expect(await job.result({ signal: AbortSignal.timeout(10_000) })).toBe(7)
    },
  )

  test('a dependant whose dependency is gone after a failover fails', async () => {
    const { world, parts, add } = await unfollowed(storeOf(place()), true)
    const job = await add(null)
    await parts.flush()
    await parts.clearDead()
    world.failOver()
    const error = await failureOf(job.result({ signal: AbortSignal.timeout(10_000) }))
    expect([error, error.cause]).toEqual([
      expect.any(DependencyError),
      expect.any(JobNotFoundError),
    ])
  })

  test('a worker that starts after the failover mends it too', async () => {
    const options = place()
    const { parts, add } = await unfollowed(storeOf(options), false)
    const job = await add(7)
    await parts.flush()
    await openJobs(first, options)
    expect(await job.result({ signal: AbortSignal.timeout(10_000) })).toBe(7)
  })

  test('lost schedules come back as they last were, and removed ones do not', async () => {
    const options = place()
    const world = forgetful(storeOf(options))
    const queue = await openJobs(undefined, { store: world.store })
    const other = await openJobs(undefined, options)
    for (const name of ['changed', 'kept', 'removed here', 'removed there']) {
      await queue.schedule(name, 'old', { every: HOUR })
    }
    await other.schedule('changed', 'new', { cron: '@yearly' })
    await other.unschedule('removed there')
    await queue.unschedule('removed here')
    const before = await queue.schedules()
    await other.shutdown()
    // By the end of two more comparisons with the store, it has seen all of that.
    for (const _ of [1, 2]) {
      world.reads.length = 0
      world.failOver()
      await until(() => expect(world.reads).toContain('schedules'))
    }
    await queue.schedules()
    await loseSchedules(await jobDriverOf(storeOf(options)))
    world.failOver()
    await until(async () => expect(await queue.schedules()).toEqual(before))
    expect(before.map(({ name, input }) => [name, input])).toEqual([
      ['changed', 'new'],
      ['kept', 'old'],
    ])
  })

  test.each([
    ['0 9 */1 * 1', 24 * HOUR],
    ['0 10 * * ? *', HOUR],
  ])('%j keeps its stored reading when it is declared again', async (cron, interval) => {
    const options = place()
    const driver = await jobDriverOf(storeOf(options))
    const terms = { body: '1', cron, timeZone: 'UTC', missed: 'once', overlap: 'skip' } as const
    await driver.write(replacing('s', undefined, { ...terms, next: 0 }))
    const queue = await openJobs(undefined, options)
    await queue.schedule('s', 1, { cron })
    await queue.schedule('s', 2, { cron })
    await openJobs(() => {}, options)
    await until(async () => expect((await queue.schedules())[0].last).toBeDefined())
    const [{ last, next }] = await queue.schedules()
    expect(+next - Number(last?.at)).toBe(interval)
  })
}, JOB_STORES)

test('a dependant whose follow was lost is found even if no one hints at the loss', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const { parts, add } = await unfollowed(memoryStore(), true)
  const job = await add(7)
  await vi.advanceTimersByTimeAsync(HOUR)
  await parts.flush()
  await turn()
  expect((await job.status())?.state).toBe('blocked')
  await vi.advanceTimersByTimeAsync(16 * 60_000)
  await until(async () => expect((await job.status())?.result).toBe(7))
})
