import { setTimeout as sleep } from 'node:timers/promises'
import { startTimer } from '@pool/core/extend'
import type { Client, PoolClient, QueryArrayResult } from 'pg'
import { inBackground } from '../../base/background.js'
import { newId } from '../common/records.js'
import { loadError } from '../remote/load-error.js'
import type { RoundTrip } from '../remote/round-trip.js'
import { Abandoned } from './abandoned.js'
import { type Failure, mayPass, Silence, storeError, TOO_LATE } from './failures.js'
import { type ClientPool, type Loan, Pools } from './pool.js'

/**
 * A statement that is safe to repeat, and gives at most one text. A `select` that is no round runs
 * as read committed, whatever the default is. Any other must set its own isolation.
 */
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

/** Runs statements on one database, and tries again while a failure may pass. */
export class Connection {
  /** Tells this database from others. It holds no password. */
  readonly place: string
  readonly name: string
  readonly #pools: Pools
  readonly #abandoned: Abandoned
  #isClosed = false

  /** Connects by pools of its own. */
  static async to(url: string): Promise<Connection> {
    const { default: pg } = await import('pg').catch((cause: unknown) => {
      throw loadError('PostgreSQL', 'pg', cause)
    })
    return new Connection(Pools.to(pg, url))
  }

  constructor(source: ClientPool | Pools) {
    this.#pools = source instanceof Pools ? source : new Pools(source, 'user')
    this.#abandoned = new Abandoned(this.#pools)
    try {
      const { address, place } = this.#pools.describe()
      this.place = place
      this.name = `PostgreSQL at ${address}`
    } catch (error) {
      this.#pools.close()
      throw storeError('PostgreSQL', 'cannot be reached with these settings', error as Failure)
    }
  }

  /** Call it at each claim: it opens the connection that is kept for renewals, if there is none. */
  expectRenewals(): void {
    this.#pools.reserve()
  }

  /** A client that is of no pool and not yet connected, like the others or to `url`. */
  newClient(url?: string): Client {
    return this.#pools.newClient(url)
  }

  /** @throws `StoreError`, within the statement's timeout. */
  run(statement: Statement): Promise<string> {
    return inBackground(() => this.#persist(statement))
  }

  close(): void {
    this.#isClosed = true
    this.#abandoned.close()
    this.#pools.close()
  }

  async #persist(statement: Statement): Promise<string> {
    const { trip, timeout } = statement
    const endsAt = performance.now() + timeout
    let earlier: Failure | undefined
    for (let tries = 0; ; tries++) {
      try {
        // If the server has no connection left for renewals, they try the other calls' by turns.
        return await this.#try(statement, endsAt, trip?.urgent === true && tries % 2 === 0)
      } catch (error) {
        const failure = error as Failure
        if (trip) {
          trip.wasSilent = failure instanceof Silence
          if (failure.code === TOO_LATE) trip.refusedAt(Number(failure.message))
          else trip.isDoubtful = true
        }
        statement.onFailure?.(failure)
        if (!mayPass(failure)) throw storeError(this.name, 'refused', failure)
        // At once the first time, since a connection that was idle may simply have been closed.
        const pause = Math.min(tries * tries * 10, 1000) * (0.5 + Math.random() / 2)
        if (failure instanceof Silence || performance.now() + pause >= endsAt) {
          const reason = failure instanceof Silence ? (earlier ?? failure) : failure
          throw storeError(this.name, `did not answer within ${timeout} ms`, reason)
        }
        earlier = failure
        await sleep(pause)
        if (this.#isClosed || statement.isWanted?.() === false) {
          throw storeError(this.name, 'did not answer', failure)
        }
      }
    }
  }

  #try(statement: Statement, endsAt: number, urgent: boolean): Promise<string> {
    return new Promise((resolve, reject) => {
      // It is a statement apart, or before version 16 each call would fill an entry of pg_stat_statements.
      const label = `/* pool ${newId()} */; `
      let sent: { loan: Loan; answer: Promise<string>; at: number } | undefined
      let isOver = false
      const giveUp = (): void => {
        if (isOver) return
        isOver = true
        reject(new Silence(sent ? 'no reply came' : 'no connection was to be had'))
        if (!sent) return
        this.#abandoned.add(label, sent.loan, sent.answer)
        if (this.#isClosed) this.#abandoned.close()
        // One that was sent at the last moment says nothing of the link.
        else if (endsAt - sent.at > statement.timeout / 2) this.#pools.dropIdle()
      }
      // If this process was blocked, the reply may be here, and not yet read.
      const timer = startTimer(Math.max(0, endsAt - performance.now()), () => setImmediate(giveUp))
      const end = (hasFailed: boolean): void => {
        if (isOver) return
        isOver = true
        timer.cancel()
        sent?.loan.release(hasFailed)
      }
      const send = async (loan: Loan): Promise<void> => {
        if (isOver) return loan.release(false)
        sent = { loan, answer: query(loan.client, label, statement), at: performance.now() }
        resolve(await sent.answer)
        end(false)
      }
      this.#pools
        .lend(urgent)
        .then(send)
        .catch((failure: Failure) => {
          end(failure.code !== TOO_LATE)
          reject(failure)
        })
    })
  }
}

async function query(client: PoolClient, label: string, statement: Statement): Promise<string> {
  // A commit whose wait for a synchronous standby is cancelled succeeds, with only a warning.
  let isUnconfirmed = false
  const onNotice = ({ routine }: { routine?: string | undefined }): void => {
    isUnconfirmed ||= routine === 'SyncRepWaitForLSN'
  }
  const values = statement.values?.()
  const isRead = !statement.trip && /^\s*(select|with)\b/i.test(statement.text)
  const config = isRead
    ? { text: label + readCommitted(client, statement.text, values) }
    : { text: label + statement.text, values }
  client.on('notice', onNotice)
  try {
    const results = await client.query({ ...config, rowMode: 'array' })
    if (isUnconfirmed) throw new Error('the wait for a synchronous standby was cancelled')
    const result = [results].flat().at(-1) as QueryArrayResult<[string]>
    return result.rows?.[0]?.[0] ?? ''
  } finally {
    client.off('notice', onNotice)
  }
}

/**
 * A serializable read of ours could make the user's transaction fail at its push. Two statements
 * share a round trip only if they have no parameters, so the values are written into the text.
 */
function readCommitted(client: PoolClient, text: string, values: unknown[] | undefined): string {
  const literal = (value: unknown): string => {
    if (value === null || value === undefined) return 'null'
    return client.escapeLiteral(typeof value === 'object' ? JSON.stringify(value) : `${value}`)
  }
  const filled = values
    ? text.replace(/"[^"]*"|'[^']*'|\$(\d+)/g, (quoted, at) =>
        at ? literal(values[at - 1]) : quoted,
      )
    : text
  return `set transaction isolation level read committed; ${filled}`
}
