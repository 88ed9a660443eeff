import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { listQueues, postgresSchema } from '../../../src/index.js'
import { readQueue } from '../../fixtures/read-postgres-queue.js'
import { HOUR, open, range, until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import { connect, driverAt, onPostgres, openDriver, push, take } from './setup.js'

const fixture = (name: string) =>
  readFileSync(new URL(`../../fixtures/data/${name}`, import.meta.url), 'utf8')
const START = 1_800_000_000_000
const format = { code: 'ERR_STORE_FORMAT' }

onPostgres('schema 1', (shared) => {
  let databases = 0

  /** A database of its own with the release's schema, and the rows of the fixture that is named. */
  async function restore(rows: 'dump' | 'every state' | 'none') {
    const database = `v1_${databases++}`
    await shared.server.query(`create database ${database} owner app`)
    const url = shared.server.url.replace(/app$/, database)
    const client = await connect(url)
    await client.query(fixture('postgres-v1.sql'))
    if (rows !== 'dump') {
      const tables = await client.query(
        `select 'pool.' || tablename as name from pg_tables where schemaname = 'pool'`,
      )
      await client.query(`truncate ${tables.rows.map(({ name }) => name)}`)
    }
    if (rows === 'every state') await client.query(fixture('postgres-v1-rows.sql'))
    const asSuperuser = (text: string) => shared.server.query(text, undefined, database)
    return { url, client, asSuperuser }
  }

  async function expectWhole(url: string): Promise<void> {
    const expected = JSON.parse(fixture('postgres-v1-rows.json'))
    // The item that was in the inbox gets its id only as it leaves.
    for (const item of expected.items.delayed)
      if (item.body.includes('inbox')) item.id = expect.any(String)
    for (const name of ['items', 'jobs']) {
      const time = { now: START }
      const queue = await driverAt({ url }).open(name, {
        jobs: name === 'jobs',
        clock: () => time.now,
      })
      expect(await readQueue(queue, time).finally(() => queue.close())).toMatchObject(
        expected[name],
      )
    }
  }

  test('tells and hands out all that the release did, in every state', async () => {
    const { url, client } = await restore('every state')
    await expectWhole(url)
    const { rows } = await client.query(`select relname from pg_class where relname like 'v1%'`)
    expect(rows).toEqual([])
  })

  test('becomes the same schema as a new one', async () => {
    const { url, client } = await restore('dump')
    await Promise.all([openDriver({ url }), openDriver({ url, prefix: 'fresh' })])
    const objects = async (schema: string) => {
      const { rows } = await client.query(
        `select relname::text as name from pg_class where relnamespace = $1::regnamespace
        union all select proname from pg_proc where pronamespace = $1::regnamespace
        union all select typname from pg_type where typnamespace = $1::regnamespace and typelem = 0 order by 1`,
        [schema],
      )
      return rows
    }
    expect(await objects('pool')).toEqual(await objects('fresh'))
  })

  test('is migrated once by many openers, past their timeouts, and though its server process is killed', async () => {
    const { url, client, asSuperuser } = await restore('every state')
    // The migration stops here, once it has moved the data.
    await asSuperuser(`
      create function gate() returns event_trigger language plpgsql as 'begin perform pg_advisory_xact_lock(42); end';
      create event trigger gate on ddl_command_end when tag in ('CREATE VIEW') execute function gate()`)
    await client.query('select pg_advisory_lock(42)')
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    const opening = (n: number) => openDriver({ url: `${url}?application_name=${n}` })
    const atGate = `select pid from pg_locks where locktype = 'advisory' and objid = 42 and not granted`
    const openers = range(2).map(opening)
    await until(async () => expect(await asSuperuser(atGate)).toHaveLength(1))
    await asSuperuser(`select pg_terminate_backend(pid, 5000) from (${atGate}) migrating`)
    openers.push(opening(2))
    const waiting = `select from pg_stat_activity where wait_event = 'advisory'`
    await until(async () => expect(await asSuperuser(waiting)).toHaveLength(3))
    vi.advanceTimersByTime(HOUR)
    await client.query('select pg_advisory_unlock(42)')
    await Promise.all(openers)
    await expectWhole(url)
  })

  test('gives what was leased again at no cost, and makes a unique queue check every push', async () => {
    const { url } = await restore('dump')
    expect(await listQueues({ url })).toEqual([
      { name: 'mail', unique: true, type: 'postgres' },
      { name: 'reports', unique: false, jobs: true, type: 'postgres' },
    ])
    const options = { url, type: 'postgres', name: 'mail' } as const
    const queue = await open(undefined, options)
    expect(await queue.stats()).toEqual({ waiting: 3, delayed: 1, active: 1, dead: 1 })
    expect(await queue.pushMany(['delayed', 'inbox'])).toBe(0)
    expect(await queue.deadItems()).toMatchObject([
      { id: '7', item: 'dead', error: { message: 'no' } },
    ])
    expect((await queue.fleet.group('other').status()).limits).toEqual({ maxWorkers: 3, share: 2 })
    const got: string[] = []
    const worker = await open((items) => void got.push(...items), { ...options, maxWorkers: 1 })
    await queue.fleet.resume()
    await worker.flush({ delayed: false })
    expect(got).toEqual(['urgent', 'active', 'waiting', 'inbox'])

    const terms = { url, type: 'postgres', name: 'reports', keep: 1e15, maxAttempts: 1 } as const
    const jobs = await openJobs(undefined, terms)
    for (const state of ['blocked', 'delayed', 'waiting', 'active', 'done', 'dead', 'cancelled']) {
      expect(await jobs.job(state).status()).toMatchObject({ state, input: state })
    }
    expect(await jobs.schedules()).toMatchObject([{ name: 'rare', input: 'tick' }])
    await openJobs(async (input, ctx) => [input, ...(await ctx.dependencies()).values()], terms)
    await jobs.fleet.resume()
    expect(await jobs.job('blocked').result()).toEqual(['blocked', 'done!', ['waiting']])
    expect(await jobs.job('active').result()).toEqual(['active'])
    expect(await jobs.job('active').status()).toMatchObject({ attempts: 1 })
  })

  test("keeps a user's function that has the name of one of the release's", async () => {
    const { url, client } = await restore('none')
    await client.query(`create function pool.enqueue(n integer) returns boolean language plpgsql
      as $$ begin return pool.push('q', n::text); end $$`)
    const queue = await openDriver({ url })
    await client.query('select pool.enqueue(7)')
    expect((await take(queue)).bodies).toEqual(['7'])
  })

  test('opens without its rows', async () => {
    const { url } = await restore('none')
    expect(await push(await openDriver({ url }), [{ body: '1' }])).toEqual(['added'])
  })

  test('is left as it is with migrate: false, and the SQL that the error names mends it', async () => {
    const { url, client } = await restore('every state')
    const message = expect.stringMatching(/in version 1.*migrate is false.*pool schema --from 1/)
    await expect(openDriver({ url, migrate: false })).rejects.toMatchObject({ ...format, message })
    await expect(client.query(postgresSchema({ from: 2 }))).rejects.toThrow(/is in version 1/)
    await client.query(postgresSchema({ from: 1 }))
    await openDriver({ url, migrate: false })
    await expectWhole(url)
  })

  test.each(['repeatable read', 'serializable'])(
    'loses no push that commits while its SQL waits under %s',
    async (level) => {
      const { url, client, asSuperuser } = await restore('none')
      const options = encodeURIComponent(
        `-c default_transaction_isolation=${level.replace(' ', '\\ ')}`,
      )
      const strict = `${url}?options=${options}`
      await client.query(`begin; select pool.push('q', '1')`)
      await expect((await connect(strict)).query(postgresSchema())).rejects.toThrow(
        /read committed/,
      )
      const opening = openDriver({ url: strict })
      await until(async () =>
        expect(await asSuperuser('select from pg_locks where not granted')).toHaveLength(1),
      )
      await client.query('commit')
      expect((await take(await opening)).bodies).toEqual(['1'])
    },
  )

  test('keeps its owner and its grants, whoever migrates it, and tells a role that cannot', async () => {
    const { url, client, asSuperuser } = await restore('dump')
    await asSuperuser(`
      create role visitor login password '${shared.server.password}';
      alter default privileges for role app revoke execute on functions from public;
      revoke execute on all routines in schema pool from public;
      grant execute on all routines in schema pool to visitor;
      grant usage on schema pool to visitor;
      grant select, insert, update, delete on all tables in schema pool to visitor;
      grant update on all sequences in schema pool to visitor`)
    const asVisitor = { url: url.replace('//app', '//visitor') }
    const message = expect.stringMatching(/does not own it.*pool schema --from 1/)
    await expect(openDriver(asVisitor)).rejects.toMatchObject({ ...format, message })
    await asSuperuser(postgresSchema())
    const queue = await openDriver(asVisitor)
    await (await connect(asVisitor.url)).query(`select pool.push('q', '1')`)
    expect((await take(queue)).bodies).toEqual(['1'])
    const owners = await client.query(
      `select distinct tableowner from pg_tables where schemaname = 'pool'`,
    )
    expect(owners.rows).toEqual([{ tableowner: 'app' }])
  })

  test('waits for a transaction that has pushed, and then refuses the calls of the release', async () => {
    const { url, client, asSuperuser } = await restore('none')
    await client.query(`begin; select pool.push('q', '"before"')`)
    const opening = openDriver({ url })
    await until(async () =>
      expect(await asSuperuser('select from pg_locks where not granted')).toHaveLength(1),
    )
    await client.query(`select pool.push('q', '"during"'); commit`)
    const queue = await opening
    await client.query(`select pool.push('q', '"after"')`)
    const round = JSON.stringify({ format: 1, queue: 'q', calls: [{ call: 'clear' }] })
    await expect(
      client.query(`call pool.run_round('pool', $1, null, false, null)`, [round]),
    ).rejects.toMatchObject({ code: 'PQ001', message: '2' })
    await expect(client.query(`select pool.push_records('q', '[{"body":"1"}]')`)).rejects.toThrow(
      /does not exist/,
    )
    expect((await take(queue)).bodies).toEqual(['"before"', '"during"', '"after"'])
  })
})
