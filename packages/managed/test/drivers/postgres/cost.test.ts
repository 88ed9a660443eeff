// How much the server reads for a piece of work. Rows, unlike times, do not depend on the machine.
import { randomBytes } from 'node:crypto'
import pg from 'pg'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import type { AddedRecord } from '../../../src/drivers/contract/queue.js'
import { HOUR, range } from '../../support/harness.js'
import { connect, onPostgres, openDriver, push, take } from './setup.js'

const records = (count: number, groups: number, name = 'g'): AddedRecord[] =>
  range(count).map((n) => ({ body: `${n}`, group: `${name}${n % groups}` }))

onPostgres('what a claim reads', (shared) => {
  beforeEach(async ({ skip }) => {
    const client = await connect(shared.place().url)
    const { rows } = await client.query("select to_regproc('pg_stat_force_next_flush') as found")
    skip(rows[0].found === null, 'PostgreSQL 14 cannot be made to report its counts at once')
  })

  async function setUp(jobs = false) {
    const at = shared.place()
    const pgPool = new pg.Pool({ connectionString: at.url, max: 1, idleTimeoutMillis: 0 })
    onTestFinished(() => pgPool.end())
    const queue = await openDriver({ pgPool, prefix: at.prefix }, { jobs })
    const tx = await connect(at.url)
    let ids = 0
    const ofKind = (some: AddedRecord[]): AddedRecord[] =>
      jobs ? some.map((one) => ({ ...one, key: undefined, job: { id: `${ids++}` } })) : some

    /** Pushes and handles 40 records, a few of them by the inbox. */
    async function cycle(groups: number): Promise<void> {
      await queue.addWithin?.(tx, ofKind(records(2, groups)))
      await push(queue, ofKind(records(38, groups)))
      for (let left = 40; left > 0; ) {
        const lease = await take(queue, { batches: 4, batchSize: 5 })
        expect(lease.records.length).toBeLessThanOrEqual(20)
        left -= lease.records.length
        await queue.jobs?.get([lease.records[0].id], { bodies: true })
        await lease.finish()
      }
      await queue.jobs?.prune({ keep: HOUR, maxKept: 0, grace: 0 })
    }

    /** The index entries and rows that the store's one connection has read, dead ones included. */
    async function reads(): Promise<number> {
      await pgPool.query('select pg_stat_force_next_flush()')
      const { rows } = await pgPool.query(
        `select sum(pg_stat_get_tuples_returned(oid)) as reads from pg_class
        where relnamespace = $1::regnamespace or oid in (
          select indexrelid from pg_index join pg_class t on t.reltoastrelid = indrelid
          where t.relnamespace = $1::regnamespace)`,
        [at.prefix],
      )
      return Number(rows[0].reads)
    }

    /** The least of a few, since a sweep comes now and then. */
    async function costOfCycle(groups: number): Promise<number> {
      const costs: number[] = []
      for (const _ of range(3)) {
        const before = await reads()
        await cycle(groups)
        costs.push((await reads()) - before)
      }
      expect(Math.min(...costs)).toBeGreaterThan(40)
      return Math.min(...costs)
    }
    async function costOf(call: () => Promise<unknown>): Promise<number> {
      const before = await reads()
      await call()
      return (await reads()) - before
    }
    return { at, queue, ofKind, cycle, costOfCycle, costOf }
  }

  test.each([
    [1, false],
    [8, false],
    [2, true],
  ])(
    'does not grow while a transaction stays open, with %i groups and jobs: %s',
    async (groups, jobs) => {
      const { at, queue, cycle, costOfCycle } = await setUp(jobs)
      const rate = { limit: 1e9, interval: 1000 }
      await queue.control({ kind: 'options', options: { fleet: { rate } } })
      const old = await connect(at.url)
      await old.query('begin isolation level repeatable read; select pg_current_xact_id()')
      const early = await costOfCycle(groups)
      for (const _ of range(40)) await cycle(groups)
      expect(await costOfCycle(groups)).toBeLessThan(early * 1.3)
    },
  )

  test.each([false, true])(
    'does not grow with a backlog that its plans know nothing of, with jobs: %s',
    async (jobs) => {
      const { at, queue, ofKind, costOfCycle } = await setUp(jobs)
      await shared.server.query('vacuum analyze')
      const early = await costOfCycle(3)
      const held = records(3000, 300, 'held').map((one) => ({ ...one, key: one.body }))
      await Promise.all(range(300).map((n) => queue.control({ kind: 'pause', group: `held${n}` })))
      await push(
        queue,
        ofKind([...held, ...records(2000, 3).map((one) => ({ ...one, delay: HOUR }))]),
      )
      expect(await costOfCycle(3)).toBeLessThan(early * 1.3)
      const [{ rows }] = await shared.server.query(
        `select count(*) as rows from ${at.prefix}.records where state = 'waiting'`,
      )
      expect(rows).toBe('3000')
    },
  )

  test("nor does a page of one group's jobs grow with the others', in any state", async () => {
    const { queue, ofKind, costOf } = await setUp(true)
    const states = ['blocked', 'delayed', 'waiting', 'active', 'done', 'dead', 'cancelled'] as const
    const history = { attempts: 1, failures: 0, crashes: 0, maxBatch: 0 }
    const error = { name: 'Error', message: 'no' }
    const outcomes = [
      { kind: 'done' },
      { kind: 'dead', history, error },
      { kind: 'cancel', history, error },
      { kind: 'retry', history, delay: HOUR },
      { kind: 'park', history, state: 'blocked' },
    ] as const
    async function fill(name: string, each: number): Promise<void> {
      await queue.control({ kind: 'resume', group: `${name}0` })
      await push(queue, ofKind(records(each * 7, 1, name)))
      const { token, records: claimed } = await take(queue, { batches: each * 6 })
      await queue.settle(
        token,
        claimed.slice(each).map((record, n) => ({ ...outcomes[n % 5], record })),
      )
      await queue.control({ kind: 'pause', group: `${name}0` })
    }
    async function pages(): Promise<void> {
      for (const state of states) {
        expect(
          (await queue.jobs?.list({ state, group: 'small0', limit: 9 }))?.entries,
        ).toHaveLength(2)
      }
      expect(await queue.listDead({ offset: 0, limit: 9, group: 'small0' })).toHaveLength(2)
    }
    await fill('small', 2)
    const early = await costOf(pages)
    await fill('large', 160)
    expect(await costOf(pages)).toBeLessThan(early * 1.5)
  })

  test('nor does a change of the limits, or the claim after it, grow with the groups', async () => {
    const { queue, costOf } = await setUp()
    const change = (maxWorkers: number) => async () => {
      await queue.control({ kind: 'options', options: { perGroup: { maxWorkers } } })
      expect((await take(queue, { batches: 5 })).records).toHaveLength(5)
    }
    await push(queue, records(500, 500))
    const early = await costOf(change(1))
    await push(queue, records(3000, 3000, 'h'))
    expect(await costOf(change(2))).toBeLessThan(early * 1.5)
  })

  test('does not grow with the large bodies that it has no room for', async () => {
    const { queue, costOf } = await setUp()
    const large = (count: number) =>
      range(count).map(() => ({ body: randomBytes(600_000).toString('hex') }))
    await push(queue, large(4))
    const early = await costOf(() => take(queue))
    await push(queue, large(12))
    expect(await costOf(() => take(queue))).toBeLessThan(early * 1.3)
  })

  test("does not grow with another queue's inbox", async () => {
    const { at, costOfCycle } = await setUp()
    const early = await costOfCycle(1)
    const other = await connect(at.url)
    await other.query(`begin; select ${at.prefix}.push('other', '1') from generate_series(1, 500)`)
    expect(await costOfCycle(1)).toBeLessThan(early * 1.3)
  })

  test('receipts do not grow with the rate', async () => {
    const { at, queue } = await setUp()
    for (const _ of range(3)) await Promise.all(range(500).map(() => push(queue, records(1, 1))))
    const [{ count }] = await shared.server.query(`select count(*) from ${at.prefix}.receipts`)
    expect(Number(count)).toBeGreaterThanOrEqual(1000)
    expect(Number(count)).toBeLessThanOrEqual(1200)
  })

  test('receipts, entries of rates and empty groups are removed in time', async () => {
    const at = shared.place()
    let now = 1_800_000_000_000
    const queue = await openDriver(at, { clock: () => now })
    const rate = { limit: 9, interval: 1000 }
    await queue.control({ kind: 'options', options: { perGroup: { rate } } })
    await push(queue, records(3, 3))
    await (await take(queue)).finish()
    const count = (table: string) =>
      `(select count(*)::integer from ${at.prefix}.${table}) as ${table}`
    const left = () =>
      shared.server.query(`select ${['receipts', 'rate_log', 'groups'].map(count)}`)
    expect(await left()).toEqual([{ receipts: 2, rate_log: 3, groups: 3 }])
    now += HOUR
    await take(queue)
    expect(await left()).toEqual([{ receipts: 0, rate_log: 0, groups: 0 }])
  })

  test('a new limit holds at once for a group that has not been judged by it yet', async () => {
    const queue = await openDriver(shared.place())
    await push(queue, [
      ...records(500, 500),
      ...records(2, 1, 'z').map((one) => ({ ...one, priority: 1 })),
    ])
    expect((await take(queue, { batches: 1 })).records).toMatchObject([{ group: 'z0' }])
    await queue.control({ kind: 'options', options: { perGroup: { maxWorkers: 1 } } })
    expect((await take(queue, { batches: 1 })).records).toMatchObject([{ group: 'g0' }])
  })

  test('a change of the limits, and a clear, reach more groups than one call takes', async () => {
    const queue = await openDriver(shared.place())
    await push(queue, records(2400, 1200))
    await queue.control({ kind: 'options', options: { perGroup: { maxWorkers: 1 } } })
    const taken = [await take(queue), await take(queue), await take(queue)]
    expect(taken.map(({ records }) => records.length)).toEqual([1000, 200, 0])
    expect(await queue.clear()).toBe(1200)
  })
})
