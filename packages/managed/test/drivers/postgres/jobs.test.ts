import { expect, test } from 'vitest'
import type { JobDriver, JobEnd } from '../../../src/drivers/contract/jobs.js'
import { HOUR, range, until } from '../../support/harness.js'
import { onPostgres, openDriver, push, take } from './setup.js'

const ERROR = { name: 'CancelledError', message: 'no' }

onPostgres('jobs in PostgreSQL', (shared) => {
  async function setUp() {
    const at = shared.place()
    const time = { now: 1_800_000_000_000 }
    async function open(url = at.url) {
      const queue = await openDriver({ ...at, url }, { jobs: true, clock: () => time.now })
      return { queue, jobs: queue.jobs as JobDriver }
    }
    return { at, time, open, ...(await open()) }
  }

  const jobsOf = (...ids: string[]) => ids.map((id) => ({ body: '1', job: { id } }))

  test.each([10, 100_000])(
    'the news of an end has its result of %i bytes, though the job is pruned at once',
    async (size) => {
      const { at, open, queue, jobs } = await setUp()
      const other = await open(`${at.url}?application_name=other`)
      const heard: unknown[] = []
      await other.jobs.watchEnds((ends) => heard.push(ends)).ready
      await push(queue, jobsOf('a'))
      const { token, records } = await take(queue)
      const result = JSON.stringify('é'.repeat(size / 2))
      await Promise.all([
        queue.settle(token, [{ kind: 'done', record: records[0], result }]),
        jobs.prune({ keep: 0, maxKept: 0, grace: 0 }),
      ])
      await until(() => expect(heard).toEqual([[{ id: 'a', state: 'done', result }]]))
    },
  )

  test('ends are logged only while they are watched, and a watcher that was away hears that any may have come', async () => {
    const { at, open, queue, jobs } = await setUp()
    await push(queue, jobsOf('a', 'b', 'c'))
    await jobs.cancel('a', ERROR)
    expect(await shared.server.query(`select from ${at.prefix}.news`)).toEqual([])
    const other = await open(`${at.url}?application_name=other`)
    const heard: (readonly JobEnd[] | undefined)[] = []
    await other.jobs.watchEnds((ends) => heard.push(ends)).ready
    await shared.server.query(`update ${at.prefix}.states set watched_until = 0`)
    await jobs.cancel('b', ERROR)
    await until(() => expect(heard).toEqual([undefined]))
    await jobs.cancel('c', ERROR)
    await until(() =>
      expect(heard).toEqual([undefined, [{ id: 'c', state: 'cancelled', error: ERROR }]]),
    )
  })

  test('a handle is not told of work that its own claim has seen', async () => {
    const { queue } = await setUp()
    const hints: string[] = []
    queue.watch((hint) => hints.push(hint))
    await Promise.all([push(queue, jobsOf('a')), take(queue)])
    await queue.counts()
    expect(hints).not.toContain('work')
    await Promise.all([take(queue), push(queue, jobsOf('b'))])
    await until(() => expect(hints).toContain('work'))
  })

  test("a job's body is written once from its add to its end", async () => {
    const { at, queue } = await setUp()
    const rows = () => shared.server.query(`select ctid, xmin, xmax from ${at.prefix}.records`)
    await push(queue, jobsOf('a', 'b'))
    const added = await rows()
    await (await take(queue)).finish()
    expect([await rows(), added.length]).toEqual([added, 2])
  })

  test('a share of any size is served', async () => {
    const { queue } = await setUp()
    const shares = { tiny: 5e-324, huge: Number.MAX_VALUE }
    for (const [group, share] of Object.entries(shares)) {
      await queue.control({ kind: 'overrides', group, overrides: { share } })
      await push(
        queue,
        jobsOf(`${group} 1`, `${group} 2`).map((job) => ({ ...job, group })),
      )
    }
    expect((await take(queue)).records.map(({ id }) => id)).toEqual([
      'huge 1',
      'tiny 1',
      'huge 2',
      'tiny 2',
    ])
  })

  test('large jobs are claimed, listed, read and cleared a few at a time', async () => {
    const { queue, jobs } = await setUp()
    const body = 'x'.repeat(1_000_000)
    const ids = range(18).map(String)
    await push(
      queue,
      ids.map((id) => ({ body, job: { id, blocked: Number(id) >= 12 } })),
    )
    const { records } = await take(queue)
    expect(records.length).toBeLessThanOrEqual(4)
    expect((await jobs.list({ state: 'waiting', limit: 100 })).entries.length).toBeLessThanOrEqual(
      5,
    )
    expect(await queue.clear()).toBe(18 - records.length)
    const found = await jobs.get(ids, { bodies: true })
    const singly = await Promise.all(ids.map((id) => jobs.get([id], { bodies: true })))
    expect(singly.flat()).toEqual(found)
    expect(found.map((job) => [job?.body === body, job?.state])).toEqual(
      ids.map((_, at) => [true, at < records.length ? 'active' : 'cancelled']),
    )
  })

  test("a job is not shown before another process's write to it is on disk", async () => {
    const { at, open, queue, jobs } = await setUp()
    const other = await open(`${at.url}?application_name=other`)
    /** Whether the call set the sequence that makes a commit wait for the disk. */
    async function flushes(call: () => Promise<unknown>): Promise<boolean> {
      await shared.server.query(`select setval('${at.prefix}.flushes', 2)`)
      await call()
      const [{ last_value }] = await shared.server.query(`select * from ${at.prefix}.flushes`)
      return last_value === '1'
    }
    await push(queue, [{ body: '1', job: { id: 'a' } }])
    await other.jobs.cancel('a', ERROR)
    const read = () => jobs.get(['a'], { bodies: false })
    expect([await flushes(read), await flushes(read)]).toEqual([true, false])
  })

  test('nothing of a job is left once it is pruned', async () => {
    const { at, time, queue, jobs } = await setUp()
    const values = (id: string) => [{ space: `job:${id}`, name: 'n', text: 't' }]
    await push(
      queue,
      range(50).map((n) => ({ body: '1', job: { id: `${n}`, values: values(`${n}`) } })),
    )
    await jobs.follow('notices', [{ id: '1', tag: 't' }])
    await (await take(queue)).finish()
    const { entries } = await jobs.values('notices', { limit: 9 })
    await jobs.write({ put: entries.map((notice) => ({ ...notice, text: undefined })) })
    for (const _ of range(2)) {
      time.now += HOUR
      expect(await jobs.prune({ keep: 1000, maxKept: 100, grace: 0 })).toBeUndefined()
    }
    const tables = await shared.server.query(
      'select tablename from pg_tables where schemaname = $1 order by 1',
      [at.prefix],
    )
    const selects = tables.map(
      ({ tablename }) => `select '${tablename}' from ${at.prefix}.${tablename}`,
    )
    const rows = await shared.server.query(selects.join(' union all '))
    expect(rows.flatMap(Object.values)).toEqual(['queues', 'states'])
  })
})
