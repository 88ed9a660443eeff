import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { builtInDriver } from '../../src/custom-store/from-driver.js'
import type { JobDriver } from '../../src/drivers/contract/jobs.js'
import type { Driver } from '../../src/drivers/contract/queue.js'
import { declareSchedule } from '../../src/features/schedules/schedules.js'
import { failureOf, gate, HOUR, onEachStore, range, storeOf, until } from '../support/harness.js'
import { JOB_STORES, openJobs } from '../support/jobs.js'

const SERVE = fileURLToPath(new URL('../fixtures/programs/serve-schedule.js', import.meta.url))

/** Declares an hourly schedule as it would have been declared at an earlier time. */
async function declaredAt(time: number, options, missed: 'once' | 'skip') {
  const driver = builtInDriver(storeOf(options)) as Driver
  const queue = await driver.open('jobs', { unique: false, jobs: true, clock: () => time })
  const definition = { body: '"report"', every: HOUR, missed, overlap: 'skip' } as const
  await declareSchedule(queue.jobs as JobDriver, 'hourly', definition, () => expect.unreachable())
  await queue.close()
}

onEachStore((place) => {
  test('each occurrence adds one job, which knows its time', async () => {
    const runs: [unknown, number][] = []
    const queue = await openJobs(
      (input, ctx) => void runs.push([input, Number(ctx.scheduledFor)]),
      place(),
    )
    await queue.schedule(
      'tick',
      { n: 1 },
      { every: 100, overlap: 'allow', group: 'g', priority: 3 },
    )
    await until(() => expect(runs.length).toBeGreaterThan(2))
    const [{ last }] = await queue.schedules()
    expect(await queue.unschedule('tick')).toBe(true)
    await queue.flush()
    const times = runs.map(([, time]) => time)
    expect(new Set(times).size).toBe(times.length)
    expect(runs.map(([input, time]) => [input, Math.abs(time - times[0]) % 100])).toEqual(
      runs.map(() => [{ n: 1 }, 0]),
    )
    expect(await queue.job(last?.id as string).status()).toMatchObject({ group: 'g', priority: 3 })
    expect([await queue.unschedule('tick'), await queue.schedules()]).toEqual([false, []])
  })

  test('declaring a schedule again moves its next time only if its timing has changed', async () => {
    const queue = await openJobs(undefined, place())
    await queue.schedule('report', 'a', { every: HOUR })
    const [first] = await queue.schedules()
    await until(() => expect(Date.now() + HOUR).toBeGreaterThan(+first.next + 5))
    await queue.schedule('report', 'a', { every: HOUR })
    await queue.schedule('report', 'b', { every: HOUR })
    expect(await queue.schedules()).toEqual([{ ...first, input: 'b' }])
    await queue.schedule('report', 'b', { cron: '0 0 1 1 *', timeZone: 'Asia/Tokyo' })
    const [{ next, every }] = await queue.schedules()
    expect([next.toISOString().slice(5), every]).toEqual(['12-31T15:00:00.000Z', undefined])
  })

  test.each([
    ['once', [3 * HOUR]],
    ['skip', []],
  ] as const)('after downtime, missed: %s adds jobs for %j', async (missed, expected) => {
    const options = place()
    const declared = Date.now() - 3.5 * HOUR
    await declaredAt(declared, options, missed)
    const times: number[] = []
    const queue = await openJobs(
      (_, ctx) => void times.push(Number(ctx.scheduledFor) - declared),
      options,
    )
    await until(async () => expect(+(await queue.schedules())[0].next).toBe(declared + 4 * HOUR))
    await queue.flush()
    expect(times).toEqual(expected)
    const at = (hours: number) => new Date(declared + hours * HOUR)
    expect((await queue.schedules())[0].recent).toEqual(
      missed === 'skip'
        ? [{ at: at(1), outcome: 'missed', until: at(4) }]
        : [
            { at: at(3), outcome: 'done', id: `hourly@${at(3).toISOString()}` },
            { at: at(1), outcome: 'missed', until: at(3) },
          ],
    )
  })

  test('a schedule that no process serves is overdue', async () => {
    const options = place()
    await declaredAt(Date.now() - 1.5 * HOUR, options, 'once')
    const queue = await openJobs(undefined, options)
    await queue.schedule('later', null, { every: HOUR })
    expect((await queue.schedules()).map(({ overdue }) => overdue)).toEqual([true, undefined])
  })

  test('a schedule tells which runs died, were skipped, or were missed under a pause', async () => {
    const end = gate()
    const handler = async () => {
      await end.opened
      throw new Error('refused')
    }
    const queue = await openJobs(handler, { ...place(), maxAttempts: 1, onError() {} })
    const outcomes = async () => (await queue.schedules())[0].recent?.map((one) => one.outcome)
    await queue.fleet.group('g').pause()
    await queue.schedule('tick', null, { every: 100, group: 'g' })
    await until(async () => expect(await outcomes()).toContain('paused'))
    expect(await outcomes()).not.toContain('skipped')
    await queue.fleet.group('g').resume()
    await until(async () => expect(await outcomes()).toContain('skipped'))
    end.open()
    await until(async () => expect(await outcomes()).toContain('dead'))
    await until(async () => expect(await outcomes()).toHaveLength(10))
  })

  test.each([
    ['skip', (count) => expect(count).toBe(1)],
    ['allow', (count) => expect(count).toBeGreaterThan(1)],
  ] as const)(
    'while a run outlasts its interval, overlap: %s is followed',
    async (overlap, check) => {
      const end = gate()
      let runs = 0
      const queue = await openJobs(() => {
        runs++
        return end.opened
      }, place())
      await queue.schedule('slow', null, { every: 50, overlap })
      const seen = new Set<number>()
      await until(async () =>
        expect(seen.add(+(await queue.schedules())[0].next).size).toBeGreaterThan(4),
      )
      const { active, waiting } = await queue.stats()
      check(active + waiting)
      end.open()
      await until(() => expect(runs).toBeGreaterThan(active + waiting))
    },
  )

  test.each([
    [{ cron: '0 0 30 2 *' }, '"0 0 30 2 *" names a day that never comes'],
    [{ cron: '61 * * * *' }, 'cron "61 * * * *" cannot be read'],
    [{ cron: '* * *' }, '"* * *" must have five or six fields'],
    [{ cron: '2030-01-01T00:00:00' }, 'must have five or six fields'],
    [{ cron: '* * * * *', timeZone: 'Mars/Olympus' }, '"Mars/Olympus"'],
  ])('%j is refused at once, by name', async (timing, message) => {
    const queue = await openJobs(undefined, place())
    expect((await failureOf(queue.schedule('s', 1, timing))).message).toContain(message)
    expect(await queue.schedules()).toEqual([])
  })

  test('five handles that declare, remove and declare one schedule fire once for each time', async () => {
    const options = place()
    const times: number[] = []
    const handler = (_, ctx) => void times.push(+ctx.scheduledFor)
    const queues = await Promise.all(range(5).map(() => openJobs(handler, options)))
    const timing = { cron: '* * * * * *', overlap: 'allow' } as const
    for (const round of [1, 2]) {
      await Promise.all(queues.map((queue) => queue.schedule('tick', null, timing)))
      await until(() => expect(times.length).toBeGreaterThanOrEqual(round))
      await queues[round].unschedule('tick')
    }
    await queues[0].flush()
    expect(times).toEqual([...new Set(times)])
  })
}, JOB_STORES)

onEachStore(
  (place) => {
    test('five processes that serve one schedule stay alive, and add one job for each time', async () => {
      const options = place()
      const children = range(5).map(() => spawn(process.execPath, [SERVE, JSON.stringify(options)]))
      onTestFinished(() => void children.map((child) => child.kill('SIGKILL')))
      await Promise.all(children.map((child) => once(child.stdout, 'data')))
      const queue = await openJobs(undefined, options)
      const done = async () => (await queue.jobs({ state: 'done', limit: 1000 })).entries
      const before = (await done()).length
      await until(async () => expect((await done()).length).toBeGreaterThan(before + 10))
      const times = (await done()).map((job) => job.state === 'done' && job.result)
      expect(times).toEqual([...new Set(times)])
      expect(children.map((child) => child.exitCode)).toEqual(range(5).map(() => null))
    })
  },
  JOB_STORES.filter((type) => type === 'redis' || type === 'postgres'),
)
