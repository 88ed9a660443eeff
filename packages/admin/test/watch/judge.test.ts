import { expect, test } from 'vitest'
import type { Facts, WorkerFacts } from '../../src/watch/facts.js'
import { judge } from '../../src/watch/judge.js'

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000]

const worker = (more: Partial<WorkerFacts> = {}): WorkerFacts => ({
  ...{ name: 'process 7 on web', paused: false, busy: 0, limit: 2, runningFor: 0 },
  ...more,
})
const after = (done: number, failed: number, idleTime: number, more = {}) => ({
  recent: {
    done,
    failed,
    lastFailed: failed > done,
    idleTime,
    longestDoneTime: done && 50,
    ...more,
  },
})
const running = (runningFor: number, more: Partial<WorkerFacts> = {}) => ({
  active: 1,
  workers: [worker({ busy: 1, runningFor, ...more })],
})
const idle = (...recent: Parameters<typeof after>) => ({ workers: [worker(after(...recent))] })
const retries = (count: number) => ({ delayed: count, retrying: count })
const GONE = { workers: [], heldBy: 'no-workers' } as const

const EMPTY: Facts = {
  ...{ waiting: 0, delayed: 0, blocked: 0, active: 0, dead: 0, parked: 0, retrying: 0 },
  ...{ closing: false, mayRetryMore: false, paused: false, heldBy: undefined },
  ...{ waitingFor: 0, throughput: 0, workers: [worker()] },
}

/** What is so, the facts, the status with its caveat, and a part of the reason. */
const CASES: [string, Partial<Facts>, string, string][] = [
  ['nothing to do', {}, 'idle', 'Nothing to do.'],
  ['work for later', { delayed: 3 }, 'idle', '3 items delayed until later.'],
  ['a shutdown', { closing: true, dead: 1 }, 'closing', 'shutting down'],
  ['dead items', { dead: 2, ...idle(0, 2, SECOND) }, 'attention', '2 dead items'],

  ['no worker, and no work', { workers: [] }, 'idle no-workers', 'No worker is running.'],
  ['no worker, and dead items', { workers: [], dead: 1 }, 'attention', 'No worker is running.'],
  [
    'no worker for a moment',
    { ...GONE, waiting: 1, waitingFor: 3000 },
    'waiting no-workers',
    'No worker',
  ],
  ['no worker for longer', { ...GONE, waiting: 1, waitingFor: 12_000 }, 'stuck', 'waited for 12 s'],
  [
    'no worker, under a rate',
    { workers: [], heldBy: 'rate', waiting: 1, waitingFor: HOUR },
    'stuck',
    'No worker',
  ],
  ['a worker died in a job', { workers: [], active: 1 }, 'stuck', 'It has died'],
  [
    'it died, and adds go on',
    { ...GONE, active: 1, waiting: 40, growth: { by: 30, span: MINUTE } },
    'stuck',
    '40 are waiting',
  ],

  [
    '50 failed a minute ago',
    { ...retries(50), ...idle(0, 10, MINUTE) },
    'failing',
    '50 items wait for a retry',
  ],
  ['they failed, and the worker restarted', retries(50), 'failing', '50 items wait for a retry'],
  ['they failed, and the worker left', { ...retries(50), workers: [] }, 'failing', 'No worker'],
  [
    'more failed than were read',
    { ...retries(100), mayRetryMore: true },
    'failing',
    'At least 100',
  ],
  [
    'they failed, and others went well',
    { ...retries(50), ...idle(9, 1, HOUR) },
    'waiting retrying',
    '50 items',
  ],
  [
    'one of many failed',
    { ...retries(1), ...idle(9, 1, HOUR) },
    'waiting',
    '1 item waits for a retry',
  ],
  ['each item dies at once', { dead: 9, ...idle(0, 9, SECOND) }, 'failing', '9 of the last 9'],
  ['each item died, an hour ago', { dead: 9, ...idle(0, 9, HOUR) }, 'attention', '9 dead items'],
  [
    'a job failed thrice and succeeded',
    running(0, after(1, 3, 0, { lastFailed: false })),
    'working',
    '1 item running',
  ],
  ['new work after old failures', running(SECOND, after(0, 9, HOUR)), 'working', '1 item running'],
  [
    'only a long idle process saw failures',
    { ...retries(1), workers: [worker(after(0, 10, HOUR)), worker(after(5, 0, 0))] },
    'waiting',
    'retry',
  ],

  [
    'the first job of 45 s',
    { ...running(44 * SECOND), waiting: 5, waitingFor: 44_000 },
    'working',
    'oldest for 44 s',
  ],
  [
    'a job of 45 s after quick ones',
    { ...running(44 * SECOND, after(9, 0, 44_000)), waiting: 5 },
    'working',
    'running',
  ],
  [
    'jobs that always take an hour',
    { ...running(HOUR, after(3, 0, HOUR, { longestDoneTime: HOUR })), waiting: 5 },
    'working',
    'running',
  ],
  [
    'a long job within its timeout',
    { ...running(HOUR, { ...after(9, 0, HOUR), timeout: 2 * HOUR }), waiting: 5 },
    'working',
    'running',
  ],
  [
    "the fleet's rate",
    { heldBy: 'rate', waiting: 9, waitingFor: HOUR },
    'working',
    'as fast as its rate',
  ],
  [
    "a process's own rate",
    { workers: [worker({ rateUsedUp: true })], waiting: 9, waitingFor: HOUR },
    'working',
    'as fast as its rate',
  ],

  [
    'a hang after quick jobs',
    { ...running(70 * SECOND, after(9, 0, 70_000)), waiting: 5 },
    'stuck',
    'process 7 on web has run for 70 s',
  ],
  [
    'a hang of the very first job',
    { ...running(6 * MINUTE), waiting: 5 },
    'stuck',
    'has run for 6 min',
  ],
  [
    'a hang, an hour after an error',
    { ...running(50 * MINUTE, after(0, 1, HOUR)), ...retries(1), waiting: 5 },
    'stuck',
    'may hang',
  ],
  [
    'a hang beside batches that end',
    { ...running(HOUR, after(9, 0, 0)), waiting: 5 },
    'working hanging',
    'may hang',
  ],
  ['a hang with nothing behind it', running(HOUR), 'working hanging', 'may hang'],
  ['a suspect runs', running(SECOND, { suspects: 1 }), 'working suspect', 'when a worker crashed'],
  [
    'a suspect hangs',
    { ...running(HOUR, { suspects: 1 }), waiting: 1 },
    'stuck',
    'when a worker crashed',
  ],
  [
    'free workers take nothing',
    { waiting: 1, waitingFor: HOUR },
    'stuck',
    'No worker has taken an item for 60 min',
  ],
  [
    'an old backlog between two batches',
    { waiting: 9, waitingFor: HOUR, ...idle(9, 0, 0) },
    'waiting',
    'waiting to start',
  ],

  [
    'a pause',
    { paused: true, waiting: 3, waitingFor: HOUR, workers: [] },
    'paused',
    'until it is resumed',
  ],
  [
    'each process paused',
    { workers: [worker({ paused: true })], waiting: 1 },
    'paused',
    'Each process',
  ],
  ['each group paused', { heldBy: 'pause', waiting: 1, waitingFor: HOUR }, 'paused', 'Each group'],
  [
    'one group paused, while others go on',
    { heldBy: 'pause', waiting: 1, ...idle(9, 0, 20_000) },
    'waiting held',
    'a pause',
  ],
  [
    'a parked job holds its ordered group',
    { heldBy: 'order', waiting: 1, waitingFor: HOUR, blocked: 1, parked: 1 },
    'waiting held',
    'order',
  ],
  [
    'a million parked jobs',
    { delayed: 5e5, blocked: 5e5, parked: 1e6, ...idle(10, 0, HOUR) },
    'waiting',
    '1,000,000 jobs parked',
  ],
  ['jobs wait for others', { blocked: 2 }, 'waiting', '2 jobs blocked'],
  [
    'a growing backlog',
    { ...running(0, { limit: 1 }), waiting: 90, growth: { by: 60, span: MINUTE } },
    'behind',
    'every worker is busy',
  ],

  [
    'a store without heartbeats',
    { workers: [], waiting: 1, unseen: { why: 'store', stillFor: MINUTE } },
    'waiting unseen',
    'tells nothing',
  ],
  [
    'nothing moves there',
    { workers: [], waiting: 1, unseen: { why: 'store', stillFor: HOUR } },
    'stuck',
    'Is a worker running?',
  ],
  [
    'workers without heartbeats',
    { ...GONE, active: 1, unseen: { why: 'heartbeat', stillFor: 0 } },
    'working unseen',
    'heartbeat',
  ],
]

test.each(CASES)('%s', (_, facts, expected, reason) => {
  const judgement = judge({ ...EMPTY, ...facts })
  expect(`${judgement.status} ${judgement.caveat ?? ''}`.trim()).toBe(expected)
  expect(judgement.reason).toContain(reason)
})
