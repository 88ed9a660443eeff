// On the stores of this machine, a step of the wall clock moves no wait of a job.
import { describe, expect, test, vi } from 'vitest'
import { copyQueues, defineJob, ExpiredError } from '../../../src/index.js'
import { useFakeClock } from '../../support/fake-clock.js'
import { failureOf, gate, HOUR, temporaryDirectory } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import { oneStore } from './support.js'

const WAIT = 10_000
const stepClock = (ms: number) => vi.setSystemTime(Date.now() + ms)
const fromNow = (ms: number) => new Date(Date.now() + ms)

const receiveTime = async (_, ctx) => (await ctx.receive('t', { timeout: WAIT }))?.sentAt.getTime()

const WAITS = {
  'a sleep': (ctx) => ctx.sleep('s', WAIT),
  'a sleep until a date': (ctx) => ctx.sleep('s', fromNow(WAIT)),
  'the timeout of a receive': (ctx) => ctx.receive('t', { timeout: WAIT }),
  "a step's next try": (ctx) =>
    ctx.step('s', ({ attempt }) => attempt > 1 || Promise.reject(new Error('no')), {
      retryDelay: WAIT,
    }),
}

describe.each([5 * HOUR, -5 * HOUR])(
  'a clock that is off by %i ms, and is then set right',
  (ms) => {
    test.each(Object.keys(WAITS))('does not move %s', async (name) => {
      const advance = useFakeClock()
      const queue = await openJobs((_, ctx) => WAITS[name](ctx))
      stepClock(ms)
      const job = await queue.add(1)
      await queue.flush({ delayed: false })
      stepClock(-ms)
      const times = { startedAt: fromNow(0), until: fromNow(WAIT) }
      expect((await job.status())?.parkedOn).toMatchObject([times])
      expect((await job.steps()).entries).toMatchObject([times])
      // A message has the job run, and look at its wait again.
      await job.send('other')
      await advance(WAIT - 1)
      expect((await job.status())?.parkedOn).toHaveLength(1)
      await advance(2)
      await queue.flush({ delayed: false })
      expect((await job.status())?.state).toBe('done')
    })

    test('does not move a date that a run names after that', async () => {
      useFakeClock()
      const queue = await openJobs((_, ctx) => {
        stepClock(-ms)
        return ctx.sleep('s', fromNow(WAIT))
      })
      stepClock(ms)
      const job = await queue.add(1)
      await queue.flush({ delayed: false })
      expect((await job.status())?.parkedOn).toMatchObject([{ until: fromNow(WAIT) }])
    })

    test.each([
      [WAIT - 1, true],
      [WAIT + 1, false],
    ])('judges a message sent after %i ms by that time', async (after, isInTime) => {
      const advance = useFakeClock()
      const queue = await openJobs(receiveTime)
      const job = await queue.add(1)
      await queue.flush({ delayed: false })
      queue.pause()
      await advance(after)
      stepClock(ms)
      const sentAt = Date.now()
      await job.send('t')
      await advance(2)
      stepClock(-ms)
      queue.resume()
      await queue.flush({ delayed: false })
      expect((await job.status())?.state).toBe('done')
      expect(await job.result()).toEqual(isInTime ? sentAt : undefined)
    })

    test.each([
      [WAIT - 1000, 'child'],
      [WAIT + 1000, 'sleep'],
    ])('judges a child that ended after %i ms by that time', async (after, winner) => {
      const advance = useFakeClock()
      const open = oneStore()
      const { open: finish, opened } = gate()
      const part = defineJob<number, string>('parts')
      await open('parts', () => opened)
      const queue = await open('jobs', (_, ctx) =>
        Promise.race([ctx.run('r', part, 1), ctx.sleep('s', WAIT).then(() => 'sleep')]),
      )
      const job = await queue.add(1)
      await advance(200)
      queue.pause()
      await advance(after)
      stepClock(ms)
      finish('child')
      await advance(2000)
      stepClock(-ms)
      queue.resume()
      expect(await job.result()).toBe(winner)
    })

    describe.each(['retried', 'moved', 'replaced'])('of a job that was %s meanwhile', (how) => {
      test.each([
        [WAIT - 1000, false],
        [WAIT + 1000, true],
      ])('judges the expiry after %i ms by that time', async (after, expires) => {
        const advance = useFakeClock()
        const handler = (_, ctx) => {
          if (how !== 'retried' || ctx.attempt > 1) return 'ran'
          queue.pause()
          throw new Error('no')
        }
        const key = how === 'replaced' ? () => 'k' : undefined
        const queue = await openJobs(handler, { expiresIn: WAIT, key })
        if (how !== 'retried') queue.pause()
        stepClock(ms)
        const job = await queue.add(1)
        if (how === 'moved') await job.update({ priority: 1 })
        if (how === 'replaced') await queue.add(2)
        await advance(10)
        stepClock(-ms)
        await advance(after)
        queue.resume()
        if (expires) expect(await failureOf(job.result())).toBeInstanceOf(ExpiredError)
        else expect(await job.result()).toBe('ran')
      })
    })
  },
)

test("a copy keeps the times of a queue whose clock has left the wall clock's", async () => {
  const advance = useFakeClock()
  const from = { type: 'level', dataDir: temporaryDirectory() } as const
  const to = { type: 'level', dataDir: temporaryDirectory() } as const
  const before = await openJobs(receiveTime, from)
  stepClock(-5 * HOUR)
  const [sentAt, until] = [Date.now(), fromNow(WAIT)]
  for (const id of ['sent', 'silent']) await before.add(1, { id })
  await before.flush({ delayed: false })
  before.pause()
  await before.job('sent').send('t')
  await before.shutdown()
  await copyQueues({ from, to })

  const queue = await openJobs(receiveTime, to)
  expect((await queue.job('silent').status())?.parkedOn).toMatchObject([{ until }])
  await advance(WAIT + 1)
  await queue.flush({ delayed: false })
  expect((await queue.job('silent').status())?.state).toBe('done')
  expect(await queue.job('sent').result()).toEqual(sentAt)
})
