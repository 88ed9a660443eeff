import { medianLatency } from '../../harness/measure.js'
import type { Case, Suite } from '../../harness/suite.js'
import { JOBS, ourJobs } from '../jobs/ours.js'
import { roundTrip } from '../jobs/round-trip.js'
import { OURS, ourBatches } from '../queues/ours.js'
import { jobRate, rate, singlePushes, throughput } from '../queues/workloads.js'
import { pushToHandler } from './latency.js'
import {
  bullmqCaller,
  bullmqProducer,
  graphile,
  isInstalled,
  NEWER_PEERS,
  pgBoss,
} from './peers.js'
import { onPostgres, startServer } from './server.js'

const GRAPHILE = 'graphile-worker'
const BOSS = 'pg-boss'
const MANY_WORKERS = `${OURS}, 100 workers`

const jobs: Case = {
  id: 'postgres-jobs',
  title: 'Jobs',
  headline: 'Jobs on PostgreSQL, default settings',
  description:
    '30,000 jobs. Ours has its default of 10 workers, or 100. Ours and pg-boss keep each job and its result, and Graphile Worker keeps nothing.',
  metrics: [jobRate],
  contenders: {
    [OURS]: throughput(ourJobs(onPostgres, { maxWorkers: 10 }), JOBS),
    [MANY_WORKERS]: throughput(ourJobs(onPostgres), JOBS),
    [GRAPHILE]: throughput(graphile(24, 500), JOBS),
    [BOSS]: throughput(pgBoss(2, 1000, true), JOBS),
  },
  targets: [
    { of: OURS, against: [GRAPHILE], timesBetter: 1 },
    { of: MANY_WORKERS, against: [GRAPHILE], timesBetter: 1.1 },
  ],
}

const batches: Case = {
  id: 'postgres-batches',
  title: 'Batches',
  headline: 'Batches on PostgreSQL',
  description:
    '50,000 items, and no result is kept. Ours is a batch queue with its defaults, 10 workers and batches of 20.',
  metrics: [rate],
  contenders: {
    [OURS]: throughput(ourBatches(onPostgres), 50_000),
    [GRAPHILE]: throughput(graphile(24, 500), 50_000),
    [BOSS]: throughput(pgBoss(2, 1000), 50_000),
  },
  targets: [{ of: OURS, against: [GRAPHILE], timesBetter: 1.5 }],
}

const pushes: Case = {
  id: 'postgres-push',
  title: 'Adding one job at a time',
  description: '600 jobs, each added and awaited before the next, with no worker.',
  metrics: [jobRate],
  contenders: {
    [OURS]: singlePushes(ourJobs(onPostgres), 600),
    [GRAPHILE]: singlePushes(graphile(1, 0), 600),
    [BOSS]: singlePushes(pgBoss(1, 1), 600),
    bullmq: singlePushes(bullmqProducer, 600),
  },
  targets: [{ of: OURS, against: [GRAPHILE], timesBetter: 1 }],
}

const idle: Case = {
  id: 'postgres-latency',
  title: 'From adding a job to its handler in another process',
  description: 'The worker is idle. Graphile Worker runs one job at a time, with its batching off.',
  metrics: medianLatency,
  contenders: {
    [OURS]: pushToHandler(ourJobs(onPostgres, { maxWorkers: 10 })),
    [GRAPHILE]: pushToHandler(graphile(1, 0)),
  },
  targets: [{ of: OURS, against: [GRAPHILE], withinTimes: 1.5 }],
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
    jobs,
    batches,
    roundTrip('postgres-result', 'PostgreSQL', onPostgres, bullmqCaller, 1.2),
    idle,
    pushes,
  ].map(withoutMissingPeers),
  setup() {
    if (missing.length > 0) console.warn(`Leaving out ${missing.join(' and ')}: use Node 22.18.`)
    return startServer()
  },
}
