import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { FUNCTIONS_REVISION, functionsHash } from '../../../src/drivers/postgres/schema.js'
import { listQueues, loadSettings, postgresSchema, postgresStore } from '../../../src/index.js'
import { open, range, temporaryDirectory } from '../../support/harness.js'
import { connect, driverAt, onPostgres, openDriver, push, take } from './setup.js'

const format = { code: 'ERR_STORE_FORMAT' }

onPostgres('the schema', (shared) => {
  const exists = async (prefix: string) =>
    (await shared.server.query('select from pg_namespace where nspname = $1', [prefix])).length > 0

  /** As another build would leave it. */
  const setVersion = (prefix: string, version: number, revision: number) =>
    shared.server.query(`create or replace view ${prefix}.pool_version as
      select ${version} as version, ${revision} as revision, 'other'::text as hash`)

  test('is made once when many open it at once, whatever their isolation', async () => {
    const at = shared.place()
    const options = encodeURIComponent('-c default_transaction_isolation=serializable')
    const urls = range(6).map((n) => `${at.url}?application_name=${n}&options=${options}`)
    const queues = await Promise.all(urls.map((url) => openDriver({ ...at, url })))
    await Promise.all(queues.map((queue) => push(queue, [{ body: '1' }])))
    expect((await queues[0].counts()).waiting).toBe(6)
  })

  test('is not made by a listing, or with migrate: false, and its SQL may be run twice', async () => {
    const at = { ...shared.place(), migrate: false }
    expect(await listQueues({ url: at.url, prefix: at.prefix })).toEqual([])
    await expect(openDriver(at)).rejects.toMatchObject({
      ...format,
      message: expect.stringContaining('pool schema'),
    })
    expect(await exists(at.prefix)).toBe(false)
    const client = await connect(at.url)
    const sql = postgresSchema({ prefix: at.prefix })
    await client.query(`begin; ${sql} ${sql}`)
    expect((await client.query('show search_path')).rows).toEqual([
      { search_path: '"$user", public' },
    ])
    await client.query('commit')
    expect(await push(await openDriver(at), [{ body: '1' }])).toEqual(['added'])
  })

  test('serves a role that may only use it, and tells one that may not why', async () => {
    const at = shared.place()
    await openDriver(at)
    await shared.server.query(`create role guest login password '${shared.server.password}'`)
    const asGuest = { ...at, url: at.url.replace('//app', '//guest') }
    await expect(openDriver(asGuest)).rejects.toThrow(/permission denied for schema/)
    await shared.server.query(`
      grant usage on schema ${at.prefix} to guest;
      grant select, insert, update, delete on all tables in schema ${at.prefix} to guest;
      grant update on all sequences in schema ${at.prefix} to guest`)
    const queue = await openDriver(asGuest)
    await queue.addWithin?.(await connect(asGuest.url), [{ body: '1' }])
    expect((await take(queue)).bodies).toEqual(['1'])
  })

  test('is refused if it is newer, even by a queue that is open, and nothing changes', async () => {
    const at = shared.place()
    const queue = await openDriver(at)
    await setVersion(at.prefix, 3, 1)
    const stored = () =>
      shared.server.query(`select * from ${at.prefix}.states, ${at.prefix}.queues`)
    const before = await stored()
    await expect(openDriver(at, { unique: true })).rejects.toMatchObject({
      ...format,
      message: expect.stringMatching(/version 3.*Upgrade/),
    })
    await expect(driverAt(at).list()).rejects.toMatchObject(format)
    await expect(push(queue, [{ body: '1' }])).rejects.toMatchObject(format)
    expect(await stored()).toEqual(before)
  })

  test.each([
    ['an older build', FUNCTIONS_REVISION - 1, 1000],
    ['another build of this revision', FUNCTIONS_REVISION, 1000],
    ['a newer build', FUNCTIONS_REVISION + 1, 999],
  ])('has the functions of %s replaced only if they are not newer', async (_, revision, size) => {
    const at = shared.place()
    const running = await openDriver(at)
    await setVersion(at.prefix, 2, revision)
    await shared.server.query(
      `create or replace function ${at.prefix}.part_size() returns integer language sql as 'select 999'`,
    )
    const refusal = await openDriver({ ...at, migrate: false }).then(
      () => 'none',
      ({ message }) => message,
    )
    expect(refusal).toMatch(size === 999 ? 'none' : /functions of an earlier release.*--from 2/)
    await openDriver(at)
    await shared.server.query(postgresSchema({ prefix: at.prefix, from: 2 }))
    expect(await shared.server.query(`select ${at.prefix}.part_size() as size`)).toEqual([{ size }])
    expect(await push(running, [{ body: '1' }])).toEqual(['added'])
  })

  test('that was renamed never touches the one that has its old name', async () => {
    const at = shared.place()
    const renamed = { ...at, prefix: `${at.prefix}_Old` }
    const client = await connect(at.url)
    await push(await openDriver(at), [{ body: '"old"' }])
    await client.query(
      `select ${at.prefix}.push('q', '"old too"'); alter schema ${at.prefix} rename to "${renamed.prefix}"`,
    )
    const live = await openDriver(at)
    await push(live, [{ body: '"live"' }])
    const old = await openDriver(renamed)
    await client.query(
      `select "${renamed.prefix}".push('q', '1'), "${renamed.prefix}".push('q', '2'::jsonb)`,
    )
    await old.addWithin?.(client, [{ body: '3' }])
    expect((await client.query('show search_path')).rows).toEqual([
      { search_path: '"$user", public' },
    ])
    expect(await old.clear()).toBe(5)
    expect((await take(live)).bodies).toEqual(['"live"'])
  })

  test.each([
    ['its rows', [], ['"first"', '"copy"']],
    ['no rows', ['--schema-only'], ['"copy"']],
  ])('that was copied with %s opens, and never touches the original', async (_, flags, bodies) => {
    const { server } = shared
    const [at, copy] = [shared.place(), shared.place()]
    const original = await openDriver(at)
    await push(original, [{ body: '"first"' }])
    const source = ['-h', server.dir, '-p', `${server.port}`, '-U', 'postgres', 'app']
    await server.tool(
      'pg_dump',
      `--schema=${at.prefix}`,
      '--inserts',
      '-f',
      'dump.sql',
      ...flags,
      ...source,
    )
    const dump = readFileSync(join(server.dir, 'dump.sql'), 'utf8').replace(/^\\.*\n/gm, '')
    await server.query(dump.replaceAll(at.prefix, copy.prefix))
    const queue = await openDriver({ ...copy, migrate: false })
    await server.query(`select ${copy.prefix}.push('q', '"copy"')`)
    expect((await take(queue)).bodies).toEqual(bodies)
    expect((await take(original)).bodies).toEqual(['"first"'])
    const round = JSON.stringify({ format: 2, queue: 'q', opens: true, try: 0, calls: [] })
    const channelIn = async ({ prefix }) => {
      const text = `call ${prefix}.run_round($1, $2, null, false, null)`
      return JSON.parse((await server.query(text, [prefix, round]))[0].reply).channel
    }
    expect(await channelIn(copy)).not.toBe(await channelIn(at))
  })

  test('is found by a URL alone, by a pool alone, and by settings', async () => {
    const { url, prefix } = shared.place()
    const pgPool = new pg.Pool({ connectionString: url })
    onTestFinished(() => pgPool.end())
    const file = join(temporaryDirectory(), 'app.ini')
    const lines = ['[queue]', 'TYPE = postgres', `CONN_STR = ${url}`, `PREFIX = ${prefix}`]
    writeFileSync(file, [...lines, `LISTEN_URL = ${url}`, 'MIGRATE = false'].join('\n'))
    const settings = await loadSettings(file)
    expect(settings.queue).toMatchObject({ listenUrl: url, migrate: false })
    for (const options of [{ url, prefix }, { pgPool, prefix }, { settings }]) {
      await (await open(undefined, { ...options, type: undefined })).push(1)
      expect(await listQueues(options)).toEqual([{ name: 'q', unique: false, type: 'postgres' }])
    }
    expect((await (await openDriver({ url, prefix })).counts()).waiting).toBe(3)
  })

  test('needs a database that can hold every item', async () => {
    await shared.server.query(
      `create database latin owner app encoding 'LATIN1' template template0`,
    )
    const url = shared.place().url.replace(/app$/, 'latin')
    await expect(openDriver({ url })).rejects.toThrow(/LATIN1.*UTF8/)
  })
})

test.each(['x'.repeat(64), 'é'.repeat(32), 'pg_queues', '$user', 'a\0', '\ud800', ''])(
  'the prefix %j is refused',
  (prefix) => {
    expect(() => postgresStore({ url: 'postgres://localhost/app', prefix })).toThrow(
      /1 to 63 bytes/,
    )
  },
)

// If this fails, raise FUNCTIONS_REVISION, and write it here with the new hash.
test('a change to the functions comes with a new revision', () => {
  expect([FUNCTIONS_REVISION, functionsHash()]).toEqual([1, 'cbb4c63eca5447d4'])
})
