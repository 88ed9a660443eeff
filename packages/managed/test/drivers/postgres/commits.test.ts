import { expect, test } from 'vitest'
import type { Commits, JobDriver } from '../../../src/drivers/contract/jobs.js'
import { HOUR, until } from '../../support/harness.js'
import { connect, onPostgres, openDriver, push } from './setup.js'

const value = { name: 'commit:key', text: '"é\\n"' }
const LEVELS = ['read committed', 'repeatable read', 'serializable']

onPostgres('a value that is put within a transaction', (shared) => {
  async function setUp(level = 'read committed') {
    const at = shared.place()
    let now = 1_000_000
    const queue = await openDriver(at, { jobs: true, clock: () => now })
    const jobs = queue.jobs as JobDriver
    const values = [{ space: 'job:a', name: 'begun', text: '1' }]
    await push(queue, [{ body: '1', job: { id: 'a', values } }])
    /** Takes the job, from its last holder if it has one. */
    async function claim(token: string) {
      now += 2 * HOUR
      const terms = { token, leaseTime: HOUR, batches: 1, batchSize: 1, max: 1 }
      return (await queue.claim(terms)).batches[0].records[0]
    }
    async function begin() {
      const client = await connect(at.url)
      await client.query(`begin isolation level ${level}; select 1`)
      return client
    }
    await claim('first')
    const commits = jobs.commits as Commits
    const put = (tx: Parameters<Commits['put']>[0], token = 'first') =>
      commits.put(tx, { token, id: 'a' }, value)
    return { at, queue, jobs, claim, begin, put, read: () => commits.read('a', value.name) }
  }

  test.each(LEVELS)('is open until that ends, and holds up no call, under %s', async (level) => {
    const { queue, claim, begin, put, read } = await setUp(level)
    const [undone, kept] = [await begin(), await begin()]
    await queue.renew('first', HOUR)
    await put(undone)
    expect(await read()).toEqual({ isOpen: true })
    await undone.query('rollback')
    expect(await read()).toEqual({ isOpen: false })
    await put(kept)
    await claim('second')
    expect(await read()).toEqual({ isOpen: true })
    await kept.query('commit')
    expect(await read()).toEqual({ isOpen: false, text: value.text })
    expect((await claim('third')).values?.entries).toContainEqual({ space: 'job:a', ...value })
  })

  test.each(LEVELS)('cannot commit once its lease is gone, under %s', async (level) => {
    const { claim, begin, put, read } = await setUp(level)
    const stale = await begin()
    await claim('second')
    await expect(put(stale)).rejects.toThrow('This worker no longer holds job "a"')
    expect((await stale.query('commit')).command).toBe('ROLLBACK')
    expect(await read()).toEqual({ isOpen: false })
  })

  test.for(LEVELS.flatMap((level) => [[level, 'commit'] as const, [level, 'rollback'] as const]))(
    'waits for one that overlaps, under %s, until its %s',
    async ([level, ending]) => {
      const { claim, begin, put } = await setUp(level)
      const first = await begin()
      await put(first)
      await claim('second')
      const second = await begin()
      const putting = put(second, 'second').catch(() => {})
      const waits = "select from pg_locks where locktype = 'transactionid' and not granted"
      await until(async () => expect(await shared.server.query(waits)).toHaveLength(1))
      await first.query(ending)
      await putting
      expect((await second.query('commit')).command).toBe(
        ending === 'commit' ? 'ROLLBACK' : 'COMMIT',
      )
    },
  )

  test('is undone with a savepoint, and goes with its job', async () => {
    const { at, queue, jobs, claim, begin, put, read } = await setUp()
    const tx = await begin()
    await tx.query('savepoint s')
    await put(tx)
    await tx.query('rollback to s')
    expect(await read()).toEqual({ isOpen: false })
    await put(tx)
    await tx.query('commit')
    await queue.settle('second', [{ kind: 'done', record: await claim('second') }])
    await jobs.write({ change: { kind: 'remove', id: 'a' } })
    expect(await shared.server.query(`select from ${at.prefix}.job_values`)).toEqual([])
  })
})
