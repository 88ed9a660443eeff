import type { Case, Suite } from '../../harness/suite.js'
import { OURS, onLevel, onRedis } from '../queues/ours.js'
import { plainjob } from '../queues/plainjob.js'
import { startServer } from '../queues/redis.js'
import { loadRelease, RELEASED } from '../queues/release.js'
import { jobRate, throughput } from '../queues/workloads.js'
import { bullmqCaller, bullmqJobs } from './bullmq.js'
import { deadPage } from './dead-page.js'
import { fanIn } from './fan-in.js'
import { features } from './features.js'
import { JOBS, ourJobs } from './ours.js'
import { roundTrip } from './round-trip.js'
import { sharedRoundTrip, sharedThroughput, takeover } from './shared-directory.js'
import { slowLink } from './slow-link.js'

const UNSYNCED = `${OURS}, sync: false`

const redisDefaults: Case = {
  id: 'jobs-redis-defaults',
  title: 'Jobs on Redis, with default settings',
  headline: 'Jobs on Redis, default settings',
  description: '30,000 jobs. Ours has its default of 10 workers, and BullMQ a concurrency of 10.',
  metrics: [jobRate],
  contenders: {
    [OURS]: throughput(ourJobs(onRedis, { maxWorkers: 10 }), JOBS),
    bullmq: throughput(bullmqJobs(10), JOBS),
  },
  targets: [{ of: OURS, against: ['bullmq'], timesBetter: 3 }],
}

const redis: Case = {
  id: 'jobs-redis',
  title: 'Jobs on Redis, 100 at once',
  headline: 'Jobs on Redis, 100 workers',
  description: '30,000 jobs. Ours has 100 workers, and BullMQ a concurrency of 100.',
  metrics: [jobRate],
  contenders: {
    [OURS]: throughput(ourJobs(onRedis), JOBS),
    bullmq: throughput(bullmqJobs(100), JOBS),
  },
  targets: [{ of: OURS, against: ['bullmq'], timesBetter: 4 }],
}

const level: Case = {
  id: 'jobs-level',
  title: 'Jobs on a local disk',
  headline: 'Jobs on LevelDB, 100 workers',
  description:
    '30,000 jobs. Ours is on LevelDB, 100 at once. plainjob is on SQLite, and keeps each job but no result. Only the first contender waits for the disk.',
  metrics: [jobRate],
  contenders: {
    [OURS]: throughput(ourJobs(onLevel), JOBS),
    [UNSYNCED]: throughput(ourJobs(onLevel, { sync: false }), JOBS),
    [RELEASED]: throughput(ourJobs(onLevel, {}, loadRelease), JOBS),
    plainjob: throughput(plainjob, JOBS),
  },
  targets: [
    { of: OURS, against: ['plainjob'], timesBetter: 3 },
    { of: UNSYNCED, against: [RELEASED], timesBetter: 0.95 },
  ],
}

/** Job queues on Redis and LevelDB. Those on PostgreSQL are in that store's suite. */
export const jobs: Suite = {
  id: 'jobs',
  peers: ['bullmq', 'ioredis', 'plainjob', 'better-sqlite3'],
  cases: [
    redisDefaults,
    redis,
    roundTrip('jobs-result', 'Redis', onRedis, bullmqCaller, 0.7),
    slowLink,
    fanIn,
    level,
    sharedThroughput,
    sharedRoundTrip,
    takeover,
    features,
    deadPage,
  ],
  setup: startServer,
}
