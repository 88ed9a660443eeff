import { setTimeout as sleep } from 'node:timers/promises'
import { startTimer } from '@pool/core/extend'
import type { Client, ClientConfig, Pool, PoolClient, QueryArrayResult } from 'pg'
import { loadError } from '../remote/load-error.js'
import type { RoundTrip } from '../remote/round-trip.js'
import { type Failure, mayPass, Silence, storeError, TOO_LATE } from './failures.js'

/** A `pg.Pool`, with the two members from which it makes its clients. */
export type ClientPool = Pool & { readonly Client: new (config: ClientConfig) => Client }

/** A statement that is safe to repeat, and gives at most one text. */
export interface Statement {
  readonly text: string
  /** Asked for at each try. */
  readonly values?: () => unknown[]
  readonly timeout: number
  /** If it is a round. Its `deadline()` belongs among the values. */
  readonly trip?: RoundTrip | undefined
  /** Once this says no, there is no further try. */
  readonly isWanted?: () => boolean
  /** Hears why a try failed. */
  readonly onFailure?: (failure: Failure) => void
}

const OWN_OPTIONS = {
  // A queue has one round in flight at a time, so few are needed.
  max: 5,
  idleTimeoutMillis: 60_000,
  connectionTimeoutMillis: 10_000,
  allowExitOnIdle: true,
  keepAlive: true,
  keepAliveInitialDelayMillis: 30_000,
  fallback_application_name: '@pool/managed',
}

/** Whoever next uses the connection learns of its failure. Unheard, it would end the process. */
export function ignoreError(): void {}

/** Runs statements on one database, and tries again while a failure may pass. */
export class Connection {
  /** Tells this database from others. It holds no password. */
  readonly place: string
  readonly name: string
  /** Undefined if the pool is the user's. */
  readonly #makePool: (() => ClientPool) | undefined
  #pool: ClientPool
  #isClosed = false

  /** Connects by a pool of its own. */
  static async to(url: string): Promise<Connection> {
    const { default: pg } = await import('pg').catch((cause: unknown) => {
      throw loadError('PostgreSQL', 'pg', cause)
    })
    const makePool = (): ClientPool =>
      new pg.Pool({ ...OWN_OPTIONS, connectionString: url }) as ClientPool
    return new Connection(makePool(), makePool)
  }

  constructor(pool: ClientPool, makePool?: () => ClientPool) {
    this.#pool = pool
    this.#makePool = makePool
    try {
      const { host, port, database } = this.newClient()
      this.place = `${host}:${port}/${database}`
    } catch (error) {
      throw storeError('PostgreSQL', 'cannot be reached with these settings', error as Failure)
    }
    this.name = `PostgreSQL at ${this.place}`
    pool.on('error', ignoreError)
  }

  /** Call it at each claim: it opens the connection that is kept for renewals, if there is none. */
  expectRenewals(): void {}

  /** A client that is not of the pool and not yet connected, like the pool's or to `url`. */
  newClient(url?: string): Client {
    const { Client, options } = this.#pool
    return new Client(url === undefined ? options : { ...OWN_OPTIONS, connectionString: url })
  }

  /** @throws `StoreError`, within the statement's timeout. */
  async run(statement: Statement): Promise<string> {
    const endsAt = performance.now() + statement.timeout
    let earlier: Failure | undefined
    for (let tries = 0; ; tries++) {
      try {
        return await this.#try(statement, endsAt)
      } catch (error) {
        const failure = error as Failure
        const { trip } = statement
        if (trip) {
          trip.isDoubtful = true
          trip.wasSilent = failure instanceof Silence
          if (failure.code === TOO_LATE) trip.refusedAt(Number(failure.message))
        }
        statement.onFailure?.(failure)
        if (!mayPass(failure)) throw storeError(this.name, 'refused', failure)
        // At once the first time, since a connection that was idle may simply have been closed.
        const pause = Math.min(tries * tries * 10, 1000) * (0.5 + Math.random() / 2)
        if (failure instanceof Silence || performance.now() + pause >= endsAt) {
          const reason = failure instanceof Silence ? (earlier ?? failure) : failure
          throw storeError(this.name, `did not answer within ${statement.timeout} ms`, reason)
        }
        earlier = failure
        await sleep(pause)
        if (this.#isClosed || statement.isWanted?.() === false)
          throw storeError(this.name, 'did not answer', failure)
      }
    }
  }

  close(): void {
    this.#isClosed = true
    if (this.#makePool) this.#pool.end().catch(ignoreError)
    else this.#pool.off('error', ignoreError)
  }

  #try({ text, values }: Statement, endsAt: number): Promise<string> {
    const pool = this.#pool
    return new Promise((resolve, reject) => {
      let client: PoolClient | undefined
      let isOver = false
      const end = (failure?: Error): void => {
        if (isOver) return
        isOver = true
        timer.cancel()
        // One that failed is closed: it may be on a standby, or in the middle of a transaction.
        if (!failure) client?.off('error', ignoreError)
        client?.release(failure !== undefined)
        if (failure) reject(failure)
      }
      const timer = startTimer(Math.max(0, endsAt - performance.now()), () => {
        // If this process was blocked, the reply may be here, and not yet read.
        setImmediate(() => {
          if (isOver) return
          end(new Silence(client ? 'no reply came' : 'no connection was to be had'))
          if (client) this.#replace(pool)
        })
      })
      const send = async (connected: PoolClient): Promise<void> => {
        if (isOver) return connected.release()
        client = connected.on('error', ignoreError)
        const query = { text, values: values?.(), rowMode: 'array' as const }
        const result: QueryArrayResult<[string]> = await connected.query(query)
        end()
        resolve(result.rows?.[0]?.[0] ?? '')
      }
      pool.connect().then(send).catch(end)
    })
  }

  /** What silenced one connection has probably silenced the idle ones, and each would cost a timeout. */
  #replace(pool: ClientPool): void {
    if (!this.#makePool || pool !== this.#pool || this.#isClosed) return
    this.#pool = this.#makePool().on('error', ignoreError)
    pool.end().catch(ignoreError)
  }
}
