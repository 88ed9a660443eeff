import { latency } from '../../harness/measure.js'
import type { Case, Suite } from '../../harness/suite.js'
import { backlog } from '../durable/backlog.js'
import { idleLatency } from '../durable/latency.js'
import { ours } from '../durable/ours.js'
import type { Open } from '../durable/work.js'
import { rate, singlePushes, throughput } from '../durable/workloads.js'
import { inOrder, inRunsOf } from '../groups/work.js'
import { ourJobs } from '../jobs/ours.js'
import { roundTrip } from '../jobs/round-trip.js'
import { consumers } from './consumers.js'
import { sustained } from './long-transaction.js'
import { bullmq, bullmqCaller, graphile, isInstalled, NEWER_PEERS, pgBoss } from './peers.js'
import { onPostgres, startServer } from './server.js'

const OURS = '@pool/managed'
const GRAPHILE = 'graphile-worker'
const BOSS = 'pg-boss'

// docs/benchmarks/postgres.md gives the reasons for these settings.
const atFullSpeed: Record<string, Open> = {
  [OURS]: ours(onPostgres),
  [GRAPHILE]: graphile(24, 500),
  [BOSS]: pgBoss(2, 1000),
  bullmq: bullmq(10),
}

const oneAtATime: Record<string, Open> = {
  [OURS]: ours(onPostgres),
  [GRAPHILE]: graphile(1, 0),
  [BOSS]: pgBoss(1, 1),
  bullmq: bullmq(1),
}

function each(opens: Record<string, Open>, make: typeof singlePushes): Case['contenders'] {
  return Object.fromEntries(Object.entries(opens).map(([name, open]) => [name, make(open)]))
}

const batches: Case = {
  id: 'postgres',
  title: 'Items through PostgreSQL',
  headline: 'Batches on PostgreSQL',
  description:
    '50,000 items, from the first push to the last acknowledgement. Ours runs with its defaults, 10 workers and batches of 20.',
  metrics: [rate],
  contenders: each(atFullSpeed, throughput),
  targets: [{ of: OURS, against: [GRAPHILE], timesBetter: 1.5 }],
}

const DEFAULT_WORKERS = `${OURS}, 10`
const MANY_WORKERS = `${OURS}, 100`

const jobs: Case = {
  id: 'postgres-jobs',
  title: 'Jobs with their results kept',
  headline: 'Jobs on PostgreSQL, 10 workers',
  description:
    '50,000 jobs. Ours and pg-boss keep each job and its result. Graphile Worker keeps nothing. Ours has its default of 10 workers, or 100. Graphile Worker fetches 500 jobs ahead, and pg-boss holds 2,000.',
  metrics: [rate],
  contenders: {
    [DEFAULT_WORKERS]: throughput(ourJobs(onPostgres, { maxWorkers: 10 })),
    [MANY_WORKERS]: throughput(ourJobs(onPostgres, { maxWorkers: 100 })),
    [GRAPHILE]: throughput(atFullSpeed[GRAPHILE] as Open),
    [BOSS]: throughput(pgBoss(2, 1000, true)),
  },
  targets: [
    { of: DEFAULT_WORKERS, against: [GRAPHILE], timesBetter: 1 },
    { of: MANY_WORKERS, against: [GRAPHILE], timesBetter: 1.1 },
  ],
}

const group = inRunsOf(20)

const ordered: Case = {
  id: 'postgres-ordered',
  title: '1,000 ordered groups',
  description:
    "50,000 items, pushed 20 in a row to each group, with 10 workers and batches of 20. The peer is Graphile Worker's plain queue, which keeps no order.",
  metrics: [rate],
  contenders: {
    [OURS]: throughput(
      inOrder(ours(onPostgres, { group, perGroup: { ordered: true }, batchSize: 20 }), group),
    ),
    [GRAPHILE]: throughput(atFullSpeed[GRAPHILE] as Open),
  },
  targets: [{ of: OURS, against: [GRAPHILE], timesBetter: 0.6 }],
}

const pushes: Case = {
  id: 'postgres-push',
  title: 'Single pushes',
  description: '5,000 pushes, each awaited before the next, with no worker.',
  metrics: [rate],
  contenders: each(oneAtATime, singlePushes),
  targets: [{ of: OURS, against: [GRAPHILE], timesBetter: 1 }],
}

const idle: Case = {
  id: 'postgres-latency',
  title: 'From a push to an idle handler in another process',
  description:
    '500 items, each pushed 2 ms after the last was handled. Peers run one at a time, with their batching off.',
  metrics: latency,
  contenders: each(oneAtATime, idleLatency),
  targets: [{ of: OURS, metric: 'p50', against: [GRAPHILE], withinTimes: 1.5 }],
}

const longTransaction: Case = {
  id: 'postgres-transaction',
  title: 'While a long transaction is open',
  description:
    'An open transaction keeps vacuum from removing any row. 500,000 items pass through a queue that holds about 5,000 at a time. Pushing stops after 30 s, or 10 s for a peer, so `items` says how far a contender came.',
  metrics: [rate, { name: 'items', unit: 'count', better: 'higher' }],
  contenders: Object.fromEntries(
    Object.entries(atFullSpeed).flatMap(([name, open]) => {
      const longest = name === OURS ? 30_000 : 10_000
      return [
        [name, sustained(open, { inTransaction: false, longest })],
        [`${name}, beside it`, sustained(open, { inTransaction: true, longest })],
      ]
    }),
  ),
  targets: [{ of: `${OURS}, beside it`, against: [OURS], timesBetter: 0.8 }],
}

const scaling: Case = {
  id: 'postgres-consumers',
  title: 'Three consumers',
  description:
    'Processes drain 60,000 waiting items. Each has 10 workers, and takes 20 ms for a batch of 20, so one can reach 10,000 items a second at most.',
  metrics: [rate],
  contenders: { '1 consumer': consumers(1), '3 consumers': consumers(3) },
  targets: [{ of: '3 consumers', against: ['1 consumer'], timesBetter: 2 }],
}

const missing = NEWER_PEERS.filter((peer) => !isInstalled(peer))
const isThere = (contender: string): boolean => !missing.some((peer) => contender.startsWith(peer))

function withoutMissingPeers({ contenders, targets, ...rest }: Case): Case {
  return {
    ...rest,
    contenders: Object.fromEntries(Object.entries(contenders).filter(([name]) => isThere(name))),
    targets: targets.filter((target) => !('against' in target) || target.against.every(isThere)),
  }
}

/** Managed queues on PostgreSQL. */
export const postgres: Suite = {
  id: 'postgres',
  peers: [...NEWER_PEERS.filter(isThere), 'bullmq', 'pg'],
  cases: [
    batches,
    jobs,
    roundTrip('postgres-result', 'PostgreSQL', onPostgres, bullmqCaller, 1.2),
    ordered,
    pushes,
    idle,
    longTransaction,
    backlog('postgres-backlog', 'PostgreSQL', onPostgres),
    scaling,
  ].map(withoutMissingPeers),
  setup() {
    if (missing.length > 0) console.warn(`Leaving out ${missing.join(' and ')}: use Node 22.18.`)
    return startServer()
  },
}
