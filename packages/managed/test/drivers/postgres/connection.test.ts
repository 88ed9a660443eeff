import { once } from 'node:events'
import { type AddressInfo, createServer, connect as dial, Socket } from 'node:net'
import pg from 'pg'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Connection, type Statement } from '../../../src/drivers/postgres/connection.js'
import type { ClientPool } from '../../../src/drivers/postgres/pool.js'
import { RoundTrip } from '../../../src/drivers/remote/round-trip.js'
import { ServerClock } from '../../../src/drivers/remote/server-clock.js'
import { openJobQueue } from '../../../src/index.js'
import { range, until } from '../../support/harness.js'
import { startPostgres } from '../../support/postgres.js'
import { startProxy } from '../../support/proxy.js'
import { runProducer } from '../remote/exits.js'
import {
  connect,
  driverAt,
  onPostgres,
  openDriver,
  push,
  started,
  take,
  unavailable,
} from './setup.js'

const via = (url: string, port: number) => url.replace(/:\d+\//, `:${port}/`)

async function connectionTo(source: string | pg.Pool): Promise<Connection> {
  const connection =
    typeof source === 'string' ? await Connection.to(source) : new Connection(source as ClientPool)
  onTestFinished(() => connection.close())
  return connection
}

function usersPool(config: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool(config).on('error', () => {})
  onTestFinished(() => pool.end())
  return pool
}

/** A pooler that refuses its first client as Supavisor does, and passes the others on to `port`. */
async function startRefusingOnce(port: number, message: string): Promise<number> {
  const fields = Buffer.from(`SFATAL\0CXX000\0M${message}\0\0`)
  const head = Buffer.from([0x45, 0, 0, 0, fields.length + 4])
  let clients = 0
  const server = createServer((socket) => {
    socket.on('error', () => {})
    if (++clients === 1) socket.once('data', () => socket.end(Buffer.concat([head, fields])))
    else socket.pipe(dial(port, '127.0.0.1').on('error', () => {})).pipe(socket)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  return (server.address() as AddressInfo).port
}

const ONE = { text: `select '1'`, timeout: 30_000 }

function renewal(terms?: Partial<Statement>): Statement {
  const { timeout } = { ...ONE, ...terms }
  const clock = new ServerClock()
  const trip = new RoundTrip({
    timeout,
    urgent: true,
    durable: false,
    clock,
    repeatsFrom: undefined,
  })
  return { ...ONE, ...terms, trip }
}

test('users, options and streams tell places apart, and no stream is dialled for that', async () => {
  const stream = vi.fn(() => new Socket())
  const sources = [
    'postgres://app.one:a@127.0.0.1:1/d',
    'postgres://app.two:a@127.0.0.1:1/d',
    'postgres://app.one:a@127.0.0.1:1/d?options=endpoint%3Dx',
    usersPool({ stream }),
    usersPool({ stream }),
    'postgres://app.one:b@127.0.0.1:1/d?application_name=x',
  ]
  const places = (await Promise.all(sources.map(connectionTo))).map(({ place }) => place)
  expect(places.map((place) => places.indexOf(place))).toEqual([0, 1, 2, 3, 4, 0])
  expect(stream).not.toHaveBeenCalled()
})

onPostgres('connections to PostgreSQL', (shared) => {
  test('a private certificate is told its remedy, and channel binding is held to', async () => {
    const server = await started(startPostgres({ tls: true, password: 'p@ss/w:rd?#%' }))
    const url = server.url.replace('no-verify', 'verify-full')
    const run = async (at: string) => (await connectionTo(at)).run(ONE)
    await expect(run(url)).rejects.toThrow(/self.signed.*sslrootcert=/)
    await expect(run(url.replace(/\?.*/, ''))).rejects.toThrow(/sslmode=verify-full/)
    await expect(openDriver({ url: `jdbc:${url}&sslrootcert=system` })).rejects.toThrow(
      /self.signed/,
    )
    const trusted = `${url}&sslrootcert=${server.certificate}`
    expect(await push(await openDriver({ url: trusted }), [{ body: '1' }])).toEqual(['added'])
    expect(await run(`${trusted}&channel_binding=require`)).toBe('1')
    await expect(run(`${shared.server.url}?channel_binding=require`)).rejects.toThrow(
      /does not offer/,
    )
  })

  test("a pooler's XX000 is tried again, unless it will last", async () => {
    const run = async (message: string) => {
      const port = await startRefusingOnce(shared.server.port, message)
      return (await connectionTo(via(shared.server.url, port))).run(ONE)
    }
    expect(await run('Max client connections reached')).toBe('1')
    await expect(run('Tenant or user not found')).rejects.toThrow(/refused: Tenant/)
  })

  test('a read is read committed whatever the default, and its values stay values', async () => {
    const options = encodeURIComponent('-c default_transaction_isolation=serializable')
    const connection = await connectionTo(`${shared.server.url}?options=${options}`)
    const odd = `'; \\ $2 $& "`
    const text = `select current_setting('transaction_isolation') || $1 || '$1' as "$1"`
    expect(await connection.run({ ...ONE, text, values: () => [odd] })).toBe(
      `read committed${odd}$1`,
    )
  })

  test("calls, renewals and outcomes go on while the user's pool is all taken", async () => {
    const { url, prefix } = shared.place()
    const pgPool = usersPool({ connectionString: url, max: 2 })
    const queue = await openDriver({ pgPool, prefix })
    await push(queue, [{ body: '1' }])
    const held = await Promise.all([pgPool.connect(), pgPool.connect()])
    try {
      const lease = await take(queue)
      expect(await queue.renew(lease.token, 60_000)).toMatchObject({ held: true })
      expect(await lease.finish()).toMatchObject({ stale: [] })
    } finally {
      for (const client of held) client.release()
    }
  })

  test('a session that the server ends as it begins cannot end the process', async () => {
    const { url, prefix } = shared.place()
    const pgPool = usersPool({ connectionString: url })
    const heard: boolean[] = []
    // As early as the next message of the same packet: before any promise's callback.
    pgPool.on('connect', (client) =>
      process.nextTick(() => heard.push(client.listenerCount('error') > 0)),
    )
    await take(await openDriver({ pgPool, prefix }))
    await until(() => expect(heard.length).toBeGreaterThan(1))
    expect(heard).not.toContain(false)
  })

  test("our connections beside the user's pool are set up as its own are", async () => {
    const pgPool = usersPool({ connectionString: shared.server.url, max: 1 })
    pgPool.on('connect', (client) => void client.query(`set application_name = 'set up'`))
    const held = await pgPool.connect()
    const text = `select current_setting('application_name')`
    const name = await (await connectionTo(pgPool))
      .run({ ...ONE, text })
      .finally(() => held.release())
    expect(name).toBe('set up')
  })

  test('a renewal has a connection when other calls hold all of theirs', async () => {
    const at = shared.place()
    const blocker = await connect(at.url)
    await blocker.query('select pg_advisory_lock(7)')
    const connection = await connectionTo(at.url)
    const text = 'select pg_advisory_xact_lock_shared(7)::text'
    const stuck = range(5).map(() => connection.run({ ...ONE, text }))
    expect(await connection.run(renewal())).toBe('1')
    await blocker.query('select pg_advisory_unlock(7)')
    await Promise.all(stuck)
  })

  test('a renewal passes one whose connection has died in silence', async () => {
    const proxy = await started(startProxy(shared.server.port))
    const connection = await connectionTo(via(shared.server.url, proxy.port))
    await connection.run(renewal())
    proxy.silence()
    connection.run(renewal({ timeout: 60_000 })).catch(() => {})
    await until(async () => expect(await connection.run(renewal({ timeout: 500 }))).toBe('1'))
  })

  test('renewals that have piled up recover, though each new connection is slow at first', async () => {
    const connection = await connectionTo(shared.server.url)
    const blocker = await connect(shared.server.url)
    await blocker.query('select pg_advisory_lock(9)')
    const blocked = { text: 'select pg_advisory_xact_lock_shared(9)::text', timeout: 60_000 }
    for (const _ of range(5)) connection.run(blocked).catch(() => {})
    // A backend's first round compiles the functions. This one outlasts the timeout.
    const text = `select set_config('test.pause', '0', false)
      from pg_sleep(coalesce(current_setting('test.pause', true), '0.4')::float8)`
    const renewed = vi.fn()
    const renew = () => connection.run(renewal({ text, timeout: 300 })).then(renewed, () => {})
    const timer = setInterval(renew, 50)
    onTestFinished(() => clearInterval(timer))
    await until(() => expect(renewed).toHaveBeenCalled())
  })

  test('a round that is refused as late keeps its connection, and leaves no doubt', async () => {
    const connection = await connectionTo(shared.server.url)
    const backend = renewal({ text: 'select pg_backend_pid()::text' })
    const before = await connection.run(backend)
    const late = renewal({
      text: `do $$ begin raise exception using errcode = 'PQ002', message = '1'; end $$`,
      isWanted: () => false,
    })
    await expect(connection.run(late)).rejects.toThrow(/too late/)
    expect(late.trip?.isDoubtful).toBe(false)
    expect(await connection.run(backend)).toBe(before)
  })

  test('statements that are given up hold a bounded number of backends', async () => {
    const connection = await connectionTo(`${shared.server.url}?application_name=impatient`)
    await until(async () => expect(await connection.run(ONE)).toBe('1'))
    for (const _ of range(12)) {
      const sleeping = connection.run({ text: 'select pg_sleep(600)::text', timeout: 150 })
      await expect(sleeping).rejects.toMatchObject(unavailable)
    }
    const ours = `from pg_stat_activity where application_name = 'impatient' and wait_event = 'PgSleep'`
    expect(
      (await shared.server.query(`select pg_terminate_backend(pid) ${ours}`)).length,
    ).toBeLessThan(6)
    expect(await connection.run(ONE)).toBe('1')
  })

  test('a statement that was given up stops waiting for its lock', async () => {
    const blocker = await connect(shared.server.url)
    await blocker.query('select pg_advisory_lock(8)')
    const connection = await connectionTo(shared.server.url)
    await connection.run(ONE)
    const text = 'select pg_advisory_xact_lock(8)::text'
    await expect(connection.run({ text, timeout: 200 })).rejects.toThrow(/no reply came/)
    const waiting = `select from pg_locks where objid = 8 and not granted`
    await until(async () => expect(await shared.server.query(waiting)).toEqual([]))
  })

  test('connections that died in silence do not keep their places', async () => {
    const proxy = await started(startProxy(shared.server.port))
    const connection = await connectionTo(via(shared.server.url, proxy.port))
    await Promise.all(range(5).map(() => connection.run(ONE)))
    proxy.silence()
    const lost = await Promise.allSettled(
      range(5).map(() => connection.run({ ...ONE, timeout: 200 })),
    )
    expect(lost.map(({ status }) => status)).toEqual(Array(5).fill('rejected'))
    expect(await connection.run(ONE)).toBe('1')
  })

  test('a push whose wait for a synchronous standby is cancelled does not resolve', async () => {
    const server = await started(startPostgres())
    const queue = await openDriver({ url: server.url })
    const setStandby = async (name: string) => {
      await server.query(`alter system set synchronous_standby_names = '${name}'`)
      await server.query('select pg_reload_conf()')
    }
    const waiting = `from pg_stat_activity where wait_event = 'SyncRep'`
    const isWaiting = async () => expect(await server.query(`select ${waiting}`)).toHaveLength(1)
    await setStandby('away')
    await until(() => expect(server.log).toMatch(/synchronous_standby_names.*changed/))
    // Commits wait only once the checkpointer has read the setting too.
    await server.query('checkpoint')
    const resolved = vi.fn()
    const pushing = push(queue, [{ body: '1' }]).then(resolved)
    await until(isWaiting)
    await server.query(`select pg_cancel_backend(pid) ${waiting}`)
    await until(() => expect(server.log).toMatch(/canceling wait/))
    await until(isWaiting)
    expect(resolved).not.toHaveBeenCalled()
    await setStandby('')
    await pushing
    expect((await take(queue)).bodies).toEqual(['1'])
  })

  test("calls share their entries of pg_stat_statements, and crowd out none of the user's", async () => {
    const config = [`shared_preload_libraries = 'pg_stat_statements'`]
    const server = await started(startPostgres({ config }))
    await server.query('create extension pg_stat_statements')
    const queue = await openDriver({ url: server.url })
    const entriesAfterCalls = async () => {
      for (const _ of range(5))
        await Promise.all([queue.counts(), driverAt({ url: server.url }).list()])
      return (await server.query(`select from pg_stat_statements where userid = 'app'::regrole`))
        .length
    }
    expect(await entriesAfterCalls()).toBe(await entriesAfterCalls())
  })

  test('a producer that has its result exits', async () => {
    const { url, prefix } = shared.place()
    const worker = await openJobQueue('doubles', (n: number) => 2 * n, { url, prefix })
    onTestFinished(() => worker.shutdown())
    expect(await runProducer(url, prefix)).toBe('42\n')
  })
})
