// Real processes that are killed and frozen, and real servers that are restarted.
import { randomUUID } from 'node:crypto'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { defineJob } from '../../src/index.js'
import { kill, startMember } from '../drivers/sharing/processes.js'
import { gate, onEachStore, range, temporaryDirectory, until } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import { hasPostgres, startPostgres } from '../support/postgres.js'
import { hasRedis, startRedis } from '../support/redis.js'
import { stepsOf } from './support.js'

const WORKER = fileURLToPath(new URL('./worker.js', import.meta.url))

async function startWorker(where, holds?: string) {
  const worker = startMember(WORKER)
  await worker.do('open', { ...where, leaseTime: holds ? 1500 : 30_000, retryDelay: 0 }, holds)
  return worker
}

/** A job whose worker is in the step `holds`. This process opens first, so it holds a directory. */
async function interrupted(where, holds: string, input = {}) {
  const queue = await openJobs(undefined, where)
  const first = await startWorker(where, holds)
  const job = await queue.add(input)
  await until(() => expect(first.told).toContain(holds))
  return { job, first }
}

onEachStore(
  (place) => {
    test('a kill repeats only the step that was running, and doubles no child', async () => {
      const where = place()
      const { job, first } = await interrupted(where, 'ship')
      await kill(first)
      const second = await startWorker(where)
      expect(await job.result()).toEqual([...Array(4).fill(first.pid), second.pid])
      await until(() => expect(second.told).toEqual(['ship']))
    })

    test('a step with maxAttempts: 1 does not run again after a kill', async () => {
      const where = place()
      const { job, first } = await interrupted(where, 'charge', { maxAttempts: 1 })
      await kill(first)
      const second = await startWorker(where)
      expect(await job.result()).toEqual([first.pid, 'unknown', second.pid])
      await until(() => expect(second.told).toEqual(['inquire']))
    })

    test('a worker that was frozen past its lease stores no outcome, and runs no later step', async () => {
      const where = place()
      const { job, first } = await interrupted(where, 'charge')
      first.process.kill('SIGSTOP')
      const second = await startWorker(where)
      expect(await job.result()).toEqual([first.pid, ...Array(4).fill(second.pid)])
      const released = first.do('release')
      first.process.kill('SIGCONT')
      await released
      expect(first.told).toEqual(['reserve', 'charge'])
      expect((await job.steps()).entries[1]).toMatchObject({ name: 'charge', value: second.pid })
      expect(await stepsOf(job)).toEqual([
        'reserve done',
        'charge done',
        'labels done',
        'ship done',
      ])
    })
  },
  ['level', 'redis', 'postgres'],
)

/** Jobs of every kind of step, whose store `restart` takes away in the middle of their writes. */
async function outliveRestart(where, restart: () => Promise<unknown>) {
  const count = 20
  const halfway = gate()
  const options = { ...where, leaseTime: 3000, pushTimeout: 30_000 }
  const children = new Set<string>()
  const seen = new Set<string>()
  const repeated: string[] = []
  await openJobs((n, ctx) => children.add(ctx.id) && n, { ...options, name: 'parts' })
  const queue = await openJobs(async (n, ctx) => {
    let sum = 0
    for (const round of range(6)) {
      const name = `${n}.${round}`
      sum += await ctx.step(name, () => {
        if (seen.has(name)) repeated.push(name)
        if (round === 3) halfway.open()
        return 1
      })
      seen.add(name)
      sum += await ctx.run(`child ${round}`, defineJob<number, number>('parts'), 1)
    }
    await ctx.sleep('rest', 1000)
    return sum + ((await ctx.receive<number>('t'))?.data as number)
  }, options)
  const jobs = await queue.addMany(range(count))
  await halfway.opened
  await restart()
  await Promise.all(jobs.map((job) => job.send('t', 100)))
  expect(await Promise.all(jobs.map((job) => job.result()))).toEqual(Array(count).fill(112))
  expect([repeated, children.size]).toEqual([[], count * 6])
}

describe('jobs go on, and no stored step runs again', () => {
  for (const [type, isInstalled, start] of [
    ['redis', hasRedis, startRedis],
    ['postgres', hasPostgres, startPostgres],
  ] as const) {
    test.skipIf(!isInstalled())(`if ${type} crashes while steps are being stored`, async () => {
      const server = await start({ durable: true })
      onTestFinished(() => server.stop())
      await outliveRestart({ type, url: server.url, prefix: randomUUID() }, () => server.restart())
    })
  }

  test('if the holder of their directory is killed while steps are being stored', async () => {
    const where = { type: 'level', dataDir: temporaryDirectory() }
    const holder = startMember()
    await holder.do('open', where)
    await outliveRestart(where, () => kill(holder))
  })
})
