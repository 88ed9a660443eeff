import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import type { JobContext } from '@pool/managed'
import { liveHeap, percentile } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender } from '../../harness/suite.js'
import { range } from '../numbers.js'
import { connect, onPostgres } from '../postgres/server.js'
import { until } from './engine.js'

const BULK = 10_000
const OTHERS = 5000
const IDLE_MS = 8000
/** PostgreSQL may take 10 s to count the last statements of a session that has gone idle. */
const STATISTICS_DELAY = 11_000

type Input = 'park' | 'run'

async function handler(input: Input, ctx: JobContext): Promise<void> {
  if (input === 'park') await ctx.receive('never')
  else await ctx.step('only', () => 1)
}

/** The milliseconds in each second that this process computes, or the server runs its statements. */
async function idleLoad(): Promise<number> {
  const client = await connect()
  const serverTime = async (): Promise<number> => {
    const sql = 'select active_time from pg_stat_database where datname = current_database()'
    return (await client.query(sql)).rows[0].active_time
  }
  const duration = scaled(IDLE_MS)
  const serverBefore = await serverTime()
  const before = process.cpuUsage()
  await sleep(duration)
  const { user, system } = process.cpuUsage(before)
  return ((user + system) / 1000 + (await serverTime()) - serverBefore) / (duration / 1000)
}

/** Does now what autovacuum would soon do, and otherwise in the middle of a measurement. */
async function vacuum(): Promise<void> {
  const client = await connect()
  await client.query('vacuum analyze')
  await client.end()
}

function beside(size: number): Contender {
  return async () => {
    const { openJobQueue } = await import('@pool/managed')
    const queue = await openJobQueue('bench', handler, {
      ...(await onPostgres()),
      maxWorkers: 1000,
    })
    const drained = (): Promise<void> =>
      until(async () => {
        const { waiting, active } = await queue.stats()
        return waiting + active === 0
      }, 10)
    const runOthers = async (): Promise<number> => {
      const start = performance.now()
      await queue.addMany(Array(scaled(OTHERS)).fill('run'))
      await drained()
      return performance.now() - start
    }

    // So that both contenders have compiled the same code.
    const warmUp = await queue.addMany(Array(scaled(2000)).fill('park'))
    await drained()
    await Promise.all(warmUp.splice(0).map((job) => job.cancel()))
    await runOthers()

    const parked = scaled(size)
    for (let added = 0; added < parked; added += BULK) {
      await queue.addMany(Array(Math.min(BULK, parked - added)).fill('park'))
    }
    await drained()
    await Promise.all([vacuum(), sleep(scaled(STATISTICS_DELAY))])
    const load = await idleLoad()
    const heap = liveHeap() / 2 ** 20
    const times: number[] = []
    for (const _ of range(3)) times.push(await runOthers())
    const { blocked, dead } = await queue.stats()
    assert.deepEqual({ blocked, dead }, { blocked: parked, dead: 0 })
    return { heap, 'idle load': load, time: percentile(times, 0.5) }
  }
}

const MILLION = 'a million parked'
const NONE = 'none parked'

const metrics = [
  { name: 'heap', unit: 'MiB', better: 'lower' },
  { name: 'idle load', unit: 'ms/s', better: 'lower' },
  { name: 'time', unit: 'ms', better: 'lower' },
] as const

export const parked: Case = {
  id: 'steps-parked',
  title: 'A million parked jobs',
  description:
    "One process with 1,000 workers runs a million jobs up to a `receive`, and the database is vacuumed. `heap` is then that process's live heap. `idle load` is its CPU time plus the time that the server spends in statements, over 8 s. `time` is that of 5,000 other jobs of one step in the same queue, the median of three passes.",
  metrics,
  rounds: 1,
  timeout: 420_000,
  contenders: { [MILLION]: beside(1_000_000), [NONE]: beside(0) },
  targets: metrics.map(({ name }) => ({
    of: MILLION,
    metric: name,
    against: [NONE],
    withinTimes: 1.2,
  })),
}
