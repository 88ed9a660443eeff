import assert from 'node:assert/strict'
import { once } from 'node:events'
import { latency, time } from '../../harness/measure.js'
import type { Case, Contender } from '../../harness/suite.js'
import { plainjob } from '../durable/disk-peers.js'
import { onLevel } from '../durable/ours.js'
import { IS_SECOND_PROCESS } from '../durable/stores.js'
import { type Item, itemOf, itemsOf } from '../durable/work.js'
import { rate, throughput } from '../durable/workloads.js'
import { openPair, ourJobs } from './ours.js'
import { type OpenCaller, ourCaller, timeEach } from './round-trip.js'
import { serveFirstProcess, startSecondProcess, withWorkerApart } from './second-process.js'

const ONE = 'one process'
const TWO = 'two processes'
const PLAINJOB = 'plainjob, two processes'
const STORED = 1_000_000

export const sharedThroughput: Case = {
  id: 'jobs-shared',
  title: 'Jobs with the worker in a second process',
  headline: 'Jobs on LevelDB, from a second process',
  description:
    '50,000 jobs on LevelDB, 100 at once. The producer opens the directory first, and so holds it. plainjob has its 4 workers in a second process too, on the same SQLite file.',
  metrics: [rate],
  contenders: {
    [TWO]: throughput(withWorkerApart(ourJobs(onLevel))),
    [ONE]: throughput(ourJobs(onLevel)),
    [PLAINJOB]: throughput(withWorkerApart(plainjob(4))),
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
    "500 jobs on LevelDB, each added 2 ms after the last one's result came. The caller holds the directory, and the worker is in the same process or in a second.",
  metrics: latency,
  contenders: { [TWO]: timeEach(callerApart), [ONE]: timeEach(ourCaller(onLevel)) },
  targets: [{ of: TWO, metric: 'p50', against: [ONE], withinTimes: 3 }],
}

const pushAfterKill: Contender = async () => {
  const { openQueue } = await import('@pool/managed')
  const settings = { ...(await onLevel()), capacity: 2 * STORED }
  const open = () => openQueue<Item>('bench', undefined, settings)
  if (IS_SECOND_PROCESS) {
    await (await open()).pushMany(itemsOf(0, STORED))
    return serveFirstProcess()
  }
  const holder = await startSecondProcess()
  const queue = await open()
  await queue.push(itemOf(STORED))
  const start = performance.now()
  holder.kill('SIGKILL')
  // Or it might still answer the push.
  await once(holder, 'exit')
  await queue.push(itemOf(STORED + 1))
  const time = performance.now() - start
  assert.equal((await queue.stats()).waiting, STORED + 2, 'the number of stored items is wrong')
  // LevelDB is still compacting, and would write to the directory as that is removed.
  await queue.shutdown()
  return { time }
}

export const takeover: Case = {
  id: 'jobs-takeover',
  title: "From the holder's death to the next stored push",
  description:
    'The process that holds a directory has just stored a million items in a batch queue, and is killed with `kill -9`. A second process, which had the queue open, pushes as soon as it is gone. The time runs from the signal.',
  metrics: [time],
  contenders: { '@pool/managed': pushAfterKill },
  targets: [{ of: '@pool/managed', bound: 1000 }],
}
