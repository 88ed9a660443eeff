import assert from 'node:assert/strict'
import type { JobQueueOptions } from '@pool/managed'
import type { Case } from '../../harness/suite.js'
import { onLevel, onRedis } from '../queues/ours.js'
import type { Item } from '../queues/work.js'
import { jobRate, throughput } from '../queues/workloads.js'
import { JOBS, ourJobs } from './ours.js'

const REQUEST_ID = '0b9c1f0e-6a54-4c0b-9d52-3f1f6c1f7a10'
const PLAIN = 'plain'
const KEYED = 'with a key'
const WRAPPED = 'with middleware and meta'
const PLAIN_REDIS = 'plain, on Redis'
const KEYED_REDIS = 'with a key, on Redis'

const key = ({ id }: Item): number => id

const wrapped: JobQueueOptions<Item> = {
  meta: () => ({ requestId: REQUEST_ID }),
  middleware: [
    async (_input, ctx, next) => {
      assert.equal(ctx.meta.requestId, REQUEST_ID)
      await next()
    },
  ],
}

export const features: Case = {
  id: 'jobs-features',
  title: 'What keys, middleware and meta cost',
  description:
    '30,000 jobs on LevelDB, 100 at once, or on Redis with the default of 10 workers. With a key, each job has its own, so all of them run. A queue with keys claims nothing ahead, which costs most with few workers. `meta` is a request id of 36 characters, which one middleware reads.',
  metrics: [jobRate],
  contenders: {
    [PLAIN]: throughput(ourJobs(onLevel), JOBS),
    [KEYED]: throughput(ourJobs(onLevel, { key }), JOBS),
    [WRAPPED]: throughput(ourJobs(onLevel, wrapped), JOBS),
    [PLAIN_REDIS]: throughput(ourJobs(onRedis, { maxWorkers: 10 }), JOBS),
    [KEYED_REDIS]: throughput(ourJobs(onRedis, { maxWorkers: 10, key }), JOBS),
  },
  targets: [
    { of: KEYED, against: [PLAIN], timesBetter: 0.5 },
    { of: WRAPPED, against: [PLAIN], timesBetter: 0.9 },
    { of: KEYED_REDIS, against: [PLAIN_REDIS], timesBetter: 0.5 },
  ],
}
