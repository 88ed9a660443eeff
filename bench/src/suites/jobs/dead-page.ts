import assert from 'node:assert/strict'
import { latencyOf, medianLatency } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender } from '../../harness/suite.js'
import { range } from '../numbers.js'
import { onLevel } from '../queues/ours.js'

const JOBS_EACH = 100
const DEAD_EACH = 10
const READS = 500
const HOUR = 3_600_000

const failure = new Error('The account is closed')

/** Each job's input is its tenant. */
function pageAmong(size: number): Contender {
  return async () => {
    const tenants = scaled(size)
    const { openJobQueue } = await import('@pool/managed')
    const queue = await openJobQueue<number, void>('bench', (_, ctx) => ctx.fail(failure), {
      ...(await onLevel()),
      group: (tenant) => tenant,
      maxWorkers: 1000,
      sync: false,
      onError() {},
    })
    const everyTenant = range(tenants)
    for (let round = 0; round < DEAD_EACH; round++) await queue.addMany(everyTenant)
    await queue.flush()
    for (const tenant of everyTenant) {
      await queue.pushMany(Array(JOBS_EACH - DEAD_EACH).fill(tenant), { delay: HOUR })
    }
    const { dead, delayed } = await queue.stats()
    assert.deepEqual([dead, dead + delayed], [tenants * DEAD_EACH, tenants * JOBS_EACH])

    const latencies: number[] = []
    for (let read = 0; read < 2 * READS; read++) {
      // A prime, so that the reads are spread over all tenants.
      const group = (read * 7919) % tenants
      const start = performance.now()
      const { entries } = await queue.jobs({ state: 'dead', group })
      if (read >= READS) latencies.push((performance.now() - start) * 1000)
      assert.deepEqual(
        entries.map(({ input }) => input),
        Array(DEAD_EACH).fill(group),
      )
    }
    return latencyOf(latencies)
  }
}

export const deadPage: Case = {
  id: 'jobs-dead-page',
  title: "A page of one tenant's dead jobs",
  description:
    "On LevelDB, each tenant has 10 dead jobs and 90 delayed ones. There are 10,000 tenants, or 100. The figures are of 500 calls of `jobs({ state: 'dead', group })`, spread over the tenants.",
  metrics: medianLatency,
  rounds: 1,
  timeout: 180_000,
  contenders: { 'a million jobs': pageAmong(10_000), '10,000 jobs': pageAmong(100) },
  targets: [{ of: 'a million jobs', against: ['10,000 jobs'], withinTimes: 3 }],
}
