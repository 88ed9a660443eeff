import { medianLatency, time } from '../../harness/measure.js'
import type { Case, Fixture, Suite } from '../../harness/suite.js'
import { JOBS, ourJobs } from '../jobs/ours.js'
import { onPostgres, startServer as startPostgres } from '../postgres/server.js'
import { OURS, onLevel, onRedis } from '../queues/ours.js'
import { startServer as startRedis } from '../queues/redis.js'
import { loadRelease, RELEASED } from '../queues/release.js'
import { jobRate, throughput } from '../queues/workloads.js'
import { dbos } from './dbos.js'
import { openWorkflow } from './openworkflow.js'
import { ours } from './ours.js'
import { parked } from './parked.js'
import { parentOf, sendToHandler, stepsInARow, threeSteps } from './workloads.js'

const QUEUED = 'DBOS queued'
const DIRECT = 'DBOS direct'
const OPEN = 'openworkflow'
const LONG = `${OURS}, 10,000 steps`

const three: Case = {
  id: 'steps-three',
  title: 'Jobs of three steps',
  headline: 'Jobs of three steps on PostgreSQL',
  description:
    '100 jobs run at once. Ours runs 6,000 and the peers 2,000, after a warm-up of a quarter as many. The peers have no bulk call, so they add 100 at once. Ours is also shown on its other stores.',
  metrics: [jobRate],
  contenders: {
    [OURS]: threeSteps(ours(onPostgres), 6000),
    [QUEUED]: threeSteps(dbos('queued'), 2000),
    [DIRECT]: threeSteps(dbos('direct'), 2000),
    [OPEN]: threeSteps(openWorkflow, 2000),
    [`${OURS} on Redis`]: threeSteps(ours(onRedis), 6000),
    [`${OURS} on LevelDB`]: threeSteps(ours(onLevel), 6000),
  },
  targets: [{ of: OURS, against: [QUEUED, DIRECT, OPEN], timesBetter: 8 }],
}

const row: Case = {
  id: 'steps-row',
  title: 'One job of 1,000 steps in a row',
  headline: '1,000 steps in a row',
  description:
    'From the add to the stored result, after a job of 200 steps. Ours also runs a job of 10,000.',
  metrics: [time],
  timeout: 120_000,
  contenders: {
    [OURS]: stepsInARow(ours(onPostgres), 1000),
    [DIRECT]: stepsInARow(dbos('direct'), 1000),
    [OPEN]: stepsInARow(openWorkflow, 1000),
    [LONG]: stepsInARow(ours(onPostgres), 10_000),
  },
  targets: [
    { of: OURS, against: [DIRECT, OPEN], timesBetter: 1 },
    { of: LONG, against: [OURS], withinTimes: 12 },
  ],
}

const send: Case = {
  id: 'steps-send',
  title: 'From sending a message to the handler',
  headline: 'From a message to its job',
  description:
    '200 jobs wait for a message, and get theirs one at a time. The first 100 are the warm-up. Ours and OpenWorkflow have parked each job, and must claim it again. DBOS keeps a waiting handler in memory.',
  metrics: medianLatency,
  contenders: {
    [OURS]: sendToHandler(ours(onPostgres)),
    [DIRECT]: sendToHandler(dbos('direct'), { holdsWorker: true }),
    [OPEN]: sendToHandler(openWorkflow),
  },
  targets: [{ of: OURS, against: [DIRECT, OPEN], timesBetter: 1 }],
}

const children: Case = {
  id: 'steps-children',
  title: 'A parent with 1,000 children',
  headline: 'A parent with 1,000 children',
  description:
    "From the parent's add to its stored result, after a parent of 200. 100 children run at once, except that DBOS direct starts them all.",
  metrics: [time],
  contenders: {
    [OURS]: parentOf(ours(onPostgres), 1000),
    [QUEUED]: parentOf(dbos('queued'), 1000),
    [DIRECT]: parentOf(dbos('direct'), 1000),
    [OPEN]: parentOf(openWorkflow, 1000),
  },
  targets: [{ of: OURS, against: [QUEUED, DIRECT, OPEN], timesBetter: 5 }],
}

const none: Case = {
  id: 'steps-none',
  title: 'Jobs with no step',
  description: '30,000 plain jobs, 100 at once, beside the last release, which has no steps.',
  metrics: [jobRate],
  contenders: {
    [OURS]: throughput(ourJobs(onPostgres), JOBS),
    [RELEASED]: throughput(ourJobs(onPostgres, {}, loadRelease), JOBS),
  },
  targets: [{ of: OURS, against: [RELEASED], timesBetter: 0.95 }],
}

async function startServers(): Promise<Fixture> {
  const servers = [await startPostgres(), await startRedis()]
  return {
    env: Object.assign({}, ...servers.map(({ env }) => env)),
    versions: servers.flatMap(({ versions = [] }) => versions),
    teardown: async () => void (await Promise.all(servers.map((server) => server.teardown()))),
  }
}

/** Jobs with durable steps. The parked jobs come last, since they leave the server much to write. */
export const steps: Suite = {
  id: 'steps',
  peers: ['@dbos-inc/dbos-sdk', 'openworkflow', 'pg', 'postgres'],
  cases: [three, row, send, children, none, parked],
  setup: startServers,
}
