import assert from 'node:assert/strict'
import { once } from 'node:events'
import { medianLatency, time } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender } from '../../harness/suite.js'
import { onLevel } from '../queues/ours.js'
import { plainjob } from '../queues/plainjob.js'
import {
  IS_SECOND_PROCESS,
  serveFirstProcess,
  startSecondProcess,
  withWorkerApart,
} from '../queues/second-process.js'
import { type Item, itemOf, itemsOf } from '../queues/work.js'
import { jobRate, throughput } from '../queues/workloads.js'
import { JOBS, openPair, ourJobs } from './ours.js'
import { type OpenCaller, ourCaller, timeEach } from './round-trip.js'

const ONE = 'one process'
const TWO = 'two processes'
const PLAINJOB = 'plainjob, two processes'

export const sharedThroughput: Case = {
  id: 'jobs-shared',
  title: 'Jobs with the worker in a second process',
  headline: 'Jobs on LevelDB, from a second process',
  description:
    '30,000 jobs on LevelDB, 100 at once. The producer opens the directory first, and so holds it. plainjob has its workers in a second process too, on the same SQLite file.',
  metrics: [jobRate],
  contenders: {
    [TWO]: throughput(withWorkerApart(ourJobs(onLevel)), JOBS),
    [ONE]: throughput(ourJobs(onLevel), JOBS),
    [PLAINJOB]: throughput(withWorkerApart(plainjob), JOBS),
  },
  targets: [
    { of: TWO, against: [PLAINJOB], timesBetter: 2 },
    { of: TWO, against: [ONE], timesBetter: 0.7 },
  ],
}

const callerApart: OpenCaller = async () => {
  if (IS_SECOND_PROCESS) {
    await openPair(onLevel, () => {})
    return serveFirstProcess()
  }
  const { producer } = await openPair(onLevel, undefined)
  await startSecondProcess()
  return async (item) => (await producer.add(item)).result()
}

export const sharedRoundTrip: Case = {
  id: 'jobs-shared-result',
  title: 'From adding a job to its result, across processes',
  description:
    'On LevelDB. The caller holds the directory, and the worker is in the same process or in a second.',
  metrics: medianLatency,
  contenders: { [TWO]: timeEach(callerApart), [ONE]: timeEach(ourCaller(onLevel)) },
  targets: [{ of: TWO, against: [ONE], withinTimes: 3 }],
}

const pushAfterKill: Contender = async () => {
  const { openQueue } = await import('@pool/managed')
  const stored = scaled(1_000_000)
  const settings = { ...(await onLevel()), capacity: 2 * stored }
  const open = () => openQueue<Item>('bench', undefined, settings)
  if (IS_SECOND_PROCESS) {
    await (await open()).pushMany(itemsOf(0, stored))
    return serveFirstProcess()
  }
  const holder = await startSecondProcess()
  const queue = await open()
  await queue.push(itemOf(stored))
  const start = performance.now()
  holder.kill('SIGKILL')
  // Or it might still answer the push.
  await once(holder, 'exit')
  await queue.push(itemOf(stored + 1))
  const time = performance.now() - start
  assert.equal((await queue.stats()).waiting, stored + 2, 'the number of stored items is wrong')
  return { time }
}

export const takeover: Case = {
  id: 'jobs-takeover',
  title: 'Taking over a directory after a crash',
  description:
    'The process that holds a directory has just stored a million items in a batch queue, and is killed with `kill -9`. A second process, which had the queue open, pushes as soon as it is gone. The time runs from the signal.',
  metrics: [time],
  contenders: { '@pool/managed': pushAfterKill },
  targets: [{ of: '@pool/managed', bound: 1000 }],
}
