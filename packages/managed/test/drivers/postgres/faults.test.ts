import { once } from 'node:events'
import { inspect } from 'node:util'
import pg from 'pg'
import { expect, onTestFinished, test, vi } from 'vitest'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { EMPTY, failureOf, open, range, until } from '../../support/harness.js'
import {
  hasPgBouncer,
  startPgBouncer,
  startPostgres,
  startStandby,
} from '../../support/postgres.js'
import { startProxy } from '../../support/proxy.js'
import { connect, onPostgres, openDriver, push, started, take, unavailable } from './setup.js'

const records = (count: number) => range(count).map((n) => ({ body: `${n}` }))
const via = (url: string, { port }: { port: number }) => url.replace(/:\d+\//, `:${port}/`)

/** The hints that a handle gets from now on. */
function hintsOf(queue: QueueDriver): string[] {
  const heard: string[] = []
  queue.watch((hint) => heard.push(hint))
  return heard
}

onPostgres('faults of PostgreSQL', (shared) => {
  const listeners = () =>
    shared.server.query(`select client_port from pg_stat_activity where query like 'listen %'`)
  const lockWaits = () =>
    shared.server.query(`select pid from pg_stat_activity where wait_event_type = 'Lock'`)

  test('a push that resolved outlasts a crash, and workers resume after it', async () => {
    // Left to itself, this server writes its log only every ten seconds.
    const config = ['synchronous_commit = off', 'wal_writer_delay = 10s']
    const server = await started(startPostgres({ durable: true, config }))
    const pgPool = new pg.Pool({ connectionString: server.url })
    onTestFinished(() => pgPool.end())
    const got: number[] = []
    const options = { type: 'postgres', pushTimeout: 30_000 } as const
    const producer = await open(undefined, { ...options, pgPool })
    const worker = await open((items) => void got.push(...items), {
      ...options,
      url: server.url,
      autoStart: false,
      heartbeat: false,
    })
    for (const n of range(5)) await producer.push(n)
    await server.kill()
    worker.start()
    const during = producer.push(5)
    await server.start()
    await during
    await until(() => expect(got).toEqual(range(6)))
  })

  test('a standby is refused by name, and used once it is promoted', async () => {
    const at = shared.place()
    await push(await openDriver(at), records(1))
    const standby = await started(startStandby(shared.server))
    const there = { ...at, url: standby.url }
    await until(() => expect(openDriver({ ...there, timeout: 1000 })).rejects.toThrow(/standby/))
    // Each try is logged. Without pauses there would be hundreds.
    expect(standby.log.match(/ERROR/g)?.length).toBeLessThan(40)
    const opening = openDriver(there)
    await standby.promote()
    expect((await take(await opening)).bodies).toEqual(['0'])
  })

  test('hints come though the listening connection has died in silence', async () => {
    const at = shared.place()
    const proxy = await started(startProxy(shared.server.port))
    const heard = hintsOf(await openDriver({ ...at, listenUrl: via(at.url, proxy) }))
    await until(async () => expect(await listeners()).toHaveLength(1))
    const [before] = await listeners()
    proxy.silence()
    await push(await openDriver({ ...at, url: `${at.url}?application_name=other` }), records(1))
    await until(() => expect(heard).toContain('work'))
    proxy.cut()
    await until(async () =>
      expect(await listeners()).toEqual([expect.not.objectContaining(before)]),
    )
  })

  test.skipIf(!hasPgBouncer())('behind a pooler it listens only on listenUrl', async () => {
    const at = shared.place()
    const { url } = await started(startPgBouncer(shared.server, { connections: 1 }))
    const heard = hintsOf(await openDriver({ ...at, url }))
    await push(await openDriver(at), records(1))
    await until(() => expect(heard).toContain('work'))
    const pooled = await connect(url)
    expect((await pooled.query('select pg_listening_channels()')).rows).toEqual([])
    hintsOf(await openDriver({ ...at, url, listenUrl: at.url }))
    await until(async () => expect(await listeners()).toHaveLength(1))
  })

  test('a call whose reply is lost takes effect once, and gives its answer', async () => {
    const at = shared.place()
    const proxy = await started(startProxy(shared.server.port))
    const queue = await openDriver({ ...at, url: via(at.url, proxy) })
    const losing = async <R>(call: string, start: () => Promise<R>) =>
      (await Promise.all([proxy.loseReplyTo(`"call":"${call}"`), start()]))[1]
    expect(await losing('add', () => push(queue, records(3)))).toEqual(Array(3).fill('added'))
    expect((await losing('claim', () => take(queue, { batches: 1 }))).bodies).toEqual(['0'])
    const second = await take(queue, { batches: 1 })
    expect(await losing('settle', () => second.finish())).toEqual({ stale: [] })
    expect(await losing('clear', () => queue.clear())).toBe(1)
    expect(await queue.counts()).toMatchObject({ ...EMPTY, active: 1 })
  })

  test('a call that was given up does nothing when it arrives', async () => {
    const at = shared.place()
    const proxy = await started(startProxy(shared.server.port))
    const direct = await openDriver(at)
    const impatient = { ...at, url: via(at.url, proxy), timeout: 500 }
    const queue = await vi.waitFor(() => openDriver(impatient), 30_000)
    const held = proxy.holdRequest('"call":"clear"')
    await expect(queue.clear()).rejects.toMatchObject(unavailable)
    await push(direct, records(2))
    await (await held)()
    await until(() => expect(shared.server.log).toMatch(/ERROR: +\d{13}/))
    expect((await direct.counts()).waiting).toBe(2)
  })

  test('a copy of a call does nothing when it arrives after its repeat', async () => {
    const at = shared.place()
    const proxy = await started(startProxy(shared.server.port))
    const pgPool = new pg.Pool({ connectionString: via(at.url, proxy) }).on('error', () => {})
    onTestFinished(() => pgPool.end())
    const queue = await openDriver({ pgPool, prefix: at.prefix })
    await push(queue, records(2))
    const acquired = once(pgPool, 'acquire')
    const held = proxy.holdRequest('"call":"claim"')
    const repeated = Promise.all([take(queue, { batches: 1 }), queue.control({ kind: 'pause' })])
    const [deliver, [client]] = await Promise.all([held, acquired])
    client.connection.stream.destroy()
    const [lease] = await repeated
    await Promise.all([lease.finish(), queue.control({ kind: 'resume' })])
    await deliver()
    expect(await queue.fleet()).toMatchObject({ waiting: 1, active: 0, paused: false })
  })

  test('a round that takes longer than statement_timeout still ends', async () => {
    const at = shared.place()
    await openDriver(at)
    const queue = await openDriver({ ...at, url: `${at.url}?statement_timeout=100` })
    const blocker = await connect(at.url)
    await blocker.query(`begin; lock table ${at.prefix}.records`)
    const pushing = push(queue, records(1))
    const overrun = `select from pg_stat_activity
      where wait_event_type = 'Lock' and query_start < now() - interval '300 ms'`
    await until(async () => expect(await shared.server.query(overrun)).toHaveLength(1))
    await blocker.query('commit')
    expect(await pushing).toEqual(['added'])
    expect(await lockWaits()).toEqual([])
  })

  test('NUL and lone surrogates in a name, an item, a key and an error settle their batch', async () => {
    const odd = 'a\0\x01\ud800'
    const options = { name: odd, unique: true, key: String, maxAttempts: 1 }
    const message = expect.stringContaining('a\0\x01')
    const fail = () => Promise.reject(new Error(odd))
    const queue = await open(fail, { ...shared.place(), type: 'postgres', ...options })
    await queue.push(odd)
    await queue.flush()
    expect(await queue.deadItems()).toMatchObject([{ item: odd, error: { message } }])
    expect((await queue.fleet.status()).lastError?.message).toEqual(message)
  })

  test('no failure shows the password', async () => {
    const { url } = shared.place()
    const wrong = url.replace(shared.server.password, 'hunter2')
    const closed = await startProxy(shared.server.port)
    await closed.stop()
    const attempts: [string, RegExp][] = [
      [wrong, /password authentication failed/],
      [via(wrong, closed), /ECONNREFUSED/],
      [`${wrong}?sslmode=verify-full`, /does not support SSL/],
      [`${wrong}?sslrootcert=/no/such/file`, /ENOENT/],
      [wrong.replace('hunter2', '12/hunter2'), /Percent-encode/],
      [wrong.replace('hunter2', 'hunter2#'), /Percent-encode/],
      [wrong.replace('postgres', 'mysql'), /must begin with postgres/],
    ]
    for (const [each, reason] of attempts) {
      // Only a refused connection is tried again until the timeout.
      const timeout = each === via(wrong, closed) ? 1500 : 30_000
      const error = await failureOf(openDriver({ url: each, timeout }))
      expect(error.message).toMatch(reason)
      expect(inspect(error, { depth: 9, showHidden: true })).not.toContain('hunter2')
    }
  })
})
