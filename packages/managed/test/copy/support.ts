import { randomUUID } from 'node:crypto'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { entriesOf } from '../../src/features/paging.js'
import { HOUR, range, storeOf, temporaryDirectory } from '../support/harness.js'
import { hasPostgres, startPostgres } from '../support/postgres.js'
import { hasRedis, startRedis } from '../support/redis.js'
import type { Untyped } from '../support/untyped.js'

export const TYPES = [
  'level',
  ...(hasRedis() ? ['redis'] : []),
  ...(hasPostgres() ? ['postgres'] : []),
]

/** Starts the servers. The function gives the options of a new, empty store of a type. */
export function withServers(): (type: string) => Untyped {
  const servers: Untyped = {}
  beforeAll(async () => {
    if (hasRedis()) servers.redis = await startRedis()
    if (hasPostgres()) servers.postgres = await startPostgres()
  }, 60_000)
  afterAll(() => Promise.all(Object.values<Untyped>(servers).map((server) => server.stop())))
  return (type) =>
    type === 'level'
      ? { type, dataDir: temporaryDirectory() }
      : { type, url: servers[type].url, prefix: randomUUID(), pushTimeout: 30_000 }
}

export async function openBelow(place, name, jobs = false): Promise<Untyped> {
  const driver = await driverOf(storeOf(place)).open(name, { jobs })
  onTestFinished(() => driver.close())
  return driver
}

export const add = (driver, records) =>
  driver.add(records, { capacity: Infinity, token: randomUUID() })

export async function claim(driver, count, leaseTime = HOUR) {
  const token = randomUUID()
  const { batches } = await driver.claim({
    token,
    leaseTime,
    batches: count,
    batchSize: 1,
    max: count,
  })
  return { token, records: batches.flatMap(({ records }) => records) }
}

export const HISTORY = { attempts: 3, failures: 2, crashes: 1, maxBatch: 4 }
export const ERROR = { name: 'Error', message: 'é\nfailed', code: 7 }
const job = (id, more = {}, terms = {}) => ({ body: `"${id}"`, job: { id, ...terms }, ...more })

/** Gives the job queue `jobs` a job in each state but active, values, followers and controls. */
export async function fillJobs(place) {
  const driver = await openBelow(place, 'jobs', true)
  const follower = { space: 'notices:other', tag: 'first' }
  const outcomes = {
    done: { kind: 'done', result: '"é"' },
    cancelled: { kind: 'cancel', history: HISTORY, error: ERROR },
    'done later': { kind: 'done' },
    dead: { kind: 'dead', history: HISTORY, error: ERROR },
    retried: { kind: 'retry', history: HISTORY, error: ERROR, delay: HOUR, counted: 'failed' },
    parked: { kind: 'park', history: HISTORY, state: 'blocked' },
    asleep: { kind: 'park', history: HISTORY, state: 'delayed', delay: HOUR },
    'timing out': {
      kind: 'park',
      history: HISTORY,
      state: 'blocked',
      delay: HOUR,
      holdsGroup: true,
    },
  }
  for (const [id, outcome] of Object.entries(outcomes)) {
    await add(driver, [
      job(id, { group: `of ${id}`, cost: 2.5, meta: 'a=b' }, { follower, key: id }),
    ])
    const { token, records } = await claim(driver, 1)
    await driver.jobs.progress(token, [{ id, progress: '50' }])
    await driver.settle(token, [{ ...outcome, record: records[0] }])
    // Ends of one millisecond have no order.
    await new Promise((resolve) => setTimeout(resolve, 3))
  }
  const values = [{ space: 'job:blocked', name: 'é', text: 'own' }]
  await add(driver, [
    job('blocked', { delay: HOUR }, { blocked: true, values }),
    job('delayed', { delay: 2 * HOUR }),
    job('followed', { priority: 9 }, { follower }),
    job('large', { body: `"${'x'.repeat(1_100_000)}"`, group: 'é b', priority: -3 }),
  ])
  for (const half of [0, 1]) {
    await add(
      driver,
      range(600).map((n) => job(`${half}/${999 - n}`, { group: `g${n % 3}` })),
    )
    const put = range(600).map((n) => ({ space: 'many', name: `${half}/${n}`, text: `${n}` }))
    await driver.jobs.write({ put })
  }
  await driver.jobs.follow('notices:other', [{ id: 'followed', tag: 'second' }])
  const rate = { limit: 1e6, interval: 1000 }
  await driver.control({
    kind: 'options',
    options: { fleet: { rate }, perGroup: { capacity: 5000 } },
  })
  await driver.control({ kind: 'overrides', overrides: { maxWorkersEach: 3 } })
  await driver.control({ kind: 'overrides', group: 'empty', overrides: { share: 2 } })
  await driver.control({ kind: 'pause', group: 'g1' })
  await driver.control({ kind: 'pauseFor', group: 'g2', ms: HOUR })
  await driver.close()
  return Object.keys(outcomes).length + 4 + 1200
}

export async function all(read) {
  const entries: Untyped[] = []
  for await (const entry of entriesOf((cursor) => read({ limit: 1000, cursor })))
    entries.push(entry)
  return entries
}

/** What the calls that a copy does not use can tell of the queue that `fillJobs` made. */
export async function viewOfJobs(place) {
  const driver = await openBelow(place, 'jobs', true)
  const view: Untyped = {}
  for (const state of ['waiting', 'delayed', 'blocked', 'done', 'dead', 'cancelled']) {
    const jobs = await all((page) => driver.jobs.list({ ...page, state }))
    // Stores differ in the order of groups, and in that of the blocked.
    view[state] = state === 'done' ? jobs : jobs.sort(byGroup)
  }
  for (const space of ['many', 'keys', 'job:blocked']) {
    view[space] = await all((page) => driver.jobs.values(space, page))
  }
  view.notices = (await all((page) => driver.jobs.values('notices:other', page))).map(
    ({ text }) => text,
  )
  const groups = (await all(driver.groups)).sort(byGroup)
  view.groups = groups.map((group) => ({
    ...group,
    pausedUntil: group.pausedUntil > Date.now() + HOUR / 2,
  }))
  view.fleet = await driver.fleet()
  view.counts = { ...(await driver.counts()), nextDelayed: undefined }
  await driver.close()
  return view
}

function byGroup({ group: a = '' }, { group: b = '' }) {
  return a < b ? -1 : Number(a > b)
}
