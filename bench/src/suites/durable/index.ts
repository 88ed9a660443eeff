import { latency } from '../../harness/measure.js'
import type { Case, Suite } from '../../harness/suite.js'
import { backlog } from './backlog.js'
import { bareLevel, plainjob } from './disk-peers.js'
import { idleLatency } from './latency.js'
import { onLevel, onRedis, ours } from './ours.js'
import { beeQueue, bullmq } from './redis-peers.js'
import { besideRelease } from './release.js'
import { startServer } from './stores.js'
import { rate, singlePushes, throughput } from './workloads.js'

const OURS = '@pool/managed'
const UNBATCHED = '@pool/managed, batchSize 1'

// The best of those that docs/benchmarks/durable.md lists as tried.
const BULLMQ_CONCURRENCY = 100
const BEE_CONCURRENCY = 300
const PLAINJOB_WORKERS = 4

const redis: Case = {
  id: 'redis',
  title: 'Items through Redis',
  headline: 'Batches on Redis',
  description: `50,000 items, from the first push to the last acknowledgement. Ours runs with its defaults, 10 workers and batches of 20, and again with \`batchSize: 1\` at BullMQ's concurrency of ${BULLMQ_CONCURRENCY}.`,
  metrics: [rate],
  contenders: {
    [OURS]: throughput(ours(onRedis)),
    [UNBATCHED]: throughput(ours(onRedis, { batchSize: 1, maxWorkers: BULLMQ_CONCURRENCY })),
    bullmq: throughput(bullmq(BULLMQ_CONCURRENCY)),
    'bee-queue': throughput(beeQueue(BEE_CONCURRENCY)),
  },
  targets: [
    { of: OURS, against: ['bullmq'], timesBetter: 8 },
    { of: OURS, against: ['bee-queue'], timesBetter: 4 },
    { of: UNBATCHED, against: ['bullmq'], timesBetter: 2 },
  ],
}

const redisPush: Case = {
  id: 'redis-push',
  title: 'Single pushes to Redis',
  headline: 'Single pushes to Redis',
  description: '5,000 pushes, each awaited before the next, with no worker.',
  metrics: [rate],
  contenders: {
    [OURS]: singlePushes(ours(onRedis)),
    bullmq: singlePushes(bullmq(1)),
    'bee-queue': singlePushes(beeQueue(1)),
  },
  targets: [{ of: OURS, against: ['bullmq'], timesBetter: 1.4 }],
}

const redisLatency: Case = {
  id: 'redis-latency',
  title: 'From a push to an idle handler in another process, on Redis',
  description: '500 items, each pushed 2 ms after the last was handled. Peers run one at a time.',
  metrics: latency,
  contenders: {
    [OURS]: idleLatency(ours(onRedis)),
    bullmq: idleLatency(bullmq(1)),
    'bee-queue': idleLatency(beeQueue(1)),
  },
  targets: ['p50', 'p99'].map((metric) => ({
    of: OURS,
    metric,
    against: ['bullmq'],
    timesBetter: 1,
  })),
}

const level: Case = {
  id: 'level',
  title: 'Items through a local disk',
  description:
    '50,000 items, from the first push to the last acknowledgement. Ours is on LevelDB with its defaults, and plainjob on SQLite. The bare loop is classic-level with no queue around it: it puts, reads, leases and deletes the same items, so many at a step. Our 10 workers hold 200.',
  metrics: [rate],
  contenders: {
    [OURS]: throughput(ours(onLevel)),
    'bare loop, 200': throughput(bareLevel(200)),
    'bare loop, 1,000': throughput(bareLevel(1000)),
    plainjob: throughput(plainjob(PLAINJOB_WORKERS)),
  },
  targets: [
    { of: OURS, against: ['bare loop, 200'], timesBetter: 0.6 },
    { of: OURS, against: ['plainjob'], timesBetter: 3 },
  ],
}

/** Managed queues on Redis and LevelDB. */
export const durable: Suite = {
  id: 'durable',
  peers: ['bullmq', 'bee-queue', 'ioredis', 'classic-level', 'plainjob', 'better-sqlite3'],
  cases: [
    redis,
    redisPush,
    redisLatency,
    level,
    besideRelease('redis-release', 'Redis', onRedis),
    besideRelease('level-release', 'LevelDB', onLevel),
    backlog('redis-backlog', 'Redis', onRedis),
    backlog('level-backlog', 'LevelDB', onLevel),
  ],
  setup: startServer,
}
