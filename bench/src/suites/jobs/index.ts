import type { Case, Contender, Suite } from '../../harness/suite.js'
import { plainjob } from '../durable/disk-peers.js'
import { onLevel, onRedis } from '../durable/ours.js'
import { emptyRedis, startServer } from '../durable/stores.js'
import type { Open } from '../durable/work.js'
import { rate, throughput } from '../durable/workloads.js'
import { bullmqCaller, bullmqJobs } from './bullmq.js'
import { deadPage } from './dead-page.js'
import { fanIn } from './fan-in.js'
import { features } from './features.js'
import { ourJobs } from './ours.js'
import { retention } from './retention.js'
import { roundTrip } from './round-trip.js'
import { sharedRoundTrip, sharedThroughput, takeover } from './shared-directory.js'
import { redisBytes } from './sizes.js'
import { slowLink } from './slow-link.js'

const OURS = '@pool/managed'

function withMemory(open: Open): Contender {
  return async () => {
    await emptyRedis()
    const before = await redisBytes()
    const sample = await throughput(open)()
    return { ...sample, memory: ((await redisBytes()) - before) / 1e6 }
  }
}

const redis: Case = {
  id: 'jobs-redis',
  title: 'Jobs through Redis',
  headline: 'Jobs on Redis, 100 workers',
  description:
    "50,000 jobs, 100 at once, from the first add to the last stored result. `memory` is what Redis then holds for them and for the warm-up's 5,000.",
  metrics: [rate, { name: 'memory', unit: 'MB', better: 'lower' }],
  contenders: { [OURS]: withMemory(ourJobs(onRedis)), bullmq: withMemory(bullmqJobs(100)) },
  targets: [
    { of: OURS, metric: 'rate', against: ['bullmq'], timesBetter: 4 },
    { of: OURS, metric: 'memory', against: ['bullmq'], timesBetter: 2 },
  ],
}

const redisDefaults: Case = {
  id: 'jobs-redis-defaults',
  title: 'The same, with default settings',
  headline: 'Jobs on Redis, 10 workers',
  description: 'Ours has its default of 10 workers, and BullMQ a concurrency of 10.',
  metrics: [rate],
  contenders: {
    [OURS]: throughput(ourJobs(onRedis, { maxWorkers: 10 })),
    bullmq: throughput(bullmqJobs(10)),
  },
  targets: [{ of: OURS, against: ['bullmq'], timesBetter: 3 }],
}

const level: Case = {
  id: 'jobs-level',
  title: 'Jobs through a local disk',
  headline: 'Jobs on LevelDB',
  description:
    '50,000 jobs. Ours is on LevelDB, 100 at once. plainjob is on SQLite, with 4 workers; it keeps each job, but no result.',
  metrics: [rate],
  contenders: { [OURS]: throughput(ourJobs(onLevel)), plainjob: throughput(plainjob(4)) },
  targets: [{ of: OURS, against: ['plainjob'], timesBetter: 3 }],
}

/** Job queues on Redis and LevelDB. Those on PostgreSQL are in that store's suite. */
export const jobs: Suite = {
  id: 'jobs',
  peers: ['bullmq', 'ioredis', 'classic-level', 'plainjob', 'better-sqlite3'],
  cases: [
    redis,
    redisDefaults,
    slowLink,
    level,
    sharedThroughput,
    sharedRoundTrip,
    takeover,
    features,
    deadPage,
    roundTrip('jobs-result', 'Redis', onRedis, bullmqCaller, 0.7),
    fanIn,
    retention,
  ],
  setup: startServer,
}
