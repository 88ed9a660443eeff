import type { QueueOptions } from '@pool/managed'
import type { Case, Contender, Suite } from '../../harness/suite.js'
import { OURS, onLevel, onRedis, ourBatches } from '../queues/ours.js'
import { plainjob } from '../queues/plainjob.js'
import { startServer } from '../queues/redis.js'
import { loadRelease, RELEASED } from '../queues/release.js'
import type { Item } from '../queues/work.js'
import { rate, singlePushes, throughput } from '../queues/workloads.js'
import { groupmq } from './groupmq.js'
import { groupOf, inOrder } from './groups.js'
import { beeQueue, bullmq } from './redis-peers.js'

const ITEMS = 50_000
const UNSYNCED = `${OURS}, sync: false`
const UNBATCHED = `${OURS}, batchSize 1`

const redis: Case = {
  id: 'batches-redis',
  title: 'Items through Redis',
  headline: 'Batches on Redis',
  description: '50,000 items. BullMQ runs 100 at once, and bee-queue 300.',
  metrics: [rate],
  contenders: {
    [OURS]: throughput(ourBatches(onRedis), ITEMS),
    [RELEASED]: throughput(ourBatches(onRedis, {}, loadRelease), ITEMS),
    bullmq: throughput(bullmq(100), ITEMS),
    'bee-queue': throughput(beeQueue(300), ITEMS),
  },
  targets: [
    { of: OURS, against: ['bullmq'], timesBetter: 8 },
    { of: OURS, against: [RELEASED], timesBetter: 0.9 },
  ],
}

const level: Case = {
  id: 'batches-level',
  title: 'Items through a local disk',
  headline: 'Batches on LevelDB',
  description:
    'Ours takes 50,000 items on LevelDB, and plainjob 20,000 on SQLite. Only the first contender waits for the disk.',
  metrics: [rate],
  contenders: {
    [OURS]: throughput(ourBatches(onLevel), ITEMS),
    [UNSYNCED]: throughput(ourBatches(onLevel, { sync: false }), ITEMS),
    [RELEASED]: throughput(ourBatches(onLevel, {}, loadRelease), ITEMS),
    plainjob: throughput(plainjob, 20_000),
  },
  targets: [
    { of: OURS, against: ['plainjob'], timesBetter: 3 },
    { of: UNSYNCED, against: [RELEASED], timesBetter: 0.95 },
  ],
}

function ordered(tuning: QueueOptions<Item>): Contender {
  const options = { group: groupOf, perGroup: { ordered: true }, ...tuning }
  return throughput(inOrder(ourBatches(onRedis, options)), ITEMS)
}

const groups: Case = {
  id: 'batches-ordered',
  title: '1,000 ordered groups on Redis',
  headline: 'Ordered groups on Redis',
  description:
    "50,000 items, pushed 20 in a row to each group, which fills our batches. GroupMQ runs 16 at once, and a group's items one at a time. So does ours with `batchSize: 1`, which has 100 workers.",
  metrics: [rate],
  contenders: {
    [OURS]: ordered({ batchSize: 20 }),
    [UNBATCHED]: ordered({ batchSize: 1, maxWorkers: 100 }),
    groupmq: throughput(inOrder(groupmq(16)), ITEMS),
  },
  targets: [
    { of: OURS, against: ['groupmq'], timesBetter: 4 },
    { of: UNBATCHED, against: ['groupmq'], timesBetter: 2 },
  ],
}

const pushes: Case = {
  id: 'batches-push',
  title: 'Single pushes to Redis',
  headline: 'Single pushes to Redis',
  description: '5,000 pushes, each awaited before the next, with no worker.',
  metrics: [rate],
  contenders: {
    [OURS]: singlePushes(ourBatches(onRedis), 5000),
    bullmq: singlePushes(bullmq(1), 5000),
    'bee-queue': singlePushes(beeQueue(1), 5000),
  },
  targets: [{ of: OURS, against: ['bullmq'], timesBetter: 1.4 }],
}

/** Batch queues on Redis and LevelDB. Those on PostgreSQL are in that store's suite. */
export const batches: Suite = {
  id: 'batches',
  peers: ['bullmq', 'bee-queue', 'groupmq', 'ioredis', 'plainjob', 'better-sqlite3'],
  cases: [redis, level, groups, pushes],
  setup: startServer,
}
