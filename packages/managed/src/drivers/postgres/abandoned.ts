import { setTimeout as sleep } from 'node:timers/promises'
import type { Client } from 'pg'
import { type Failure, TOO_LATE } from './failures.js'
import { CONNECT_TIMEOUT, cutOff, ignoreError, type Loan, type Pools, unref } from './pool.js'

const CHECK_INTERVAL = 1000

/** Finds the statements that still run by their comments, which works behind a pooler too. */
const STILL_RUNNING = `select label, case when wait_event_type = 'Lock' or wait_event = 'SyncRep'
  then pg_catalog.pg_cancel_backend(pid) end
  from pg_catalog.unnest($1::text[]) label
  join pg_catalog.pg_stat_activity on state = 'active' and pg_catalog.starts_with(query, label)`

/**
 * The connections whose statements were given up.
 *
 * A backend that waits for a lock or a standby does not notice that its client has left. If we
 * closed the connection and made another, each timeout would use up one more of the server's. So it
 * keeps its place in the pool until it answers, or the server says that it is gone. Meanwhile one
 * further connection asks that, and cancels those that only wait.
 *
 * One that answers is used again. A new backend is slow at first, so on a busy server its statement
 * would be given up too, and so would that of each one after it.
 */
export class Abandoned {
  readonly #pools: Pools
  /** By the comment that each statement starts with. */
  readonly #loans = new Map<string, Loan>()
  #isChecking = false
  #checker: Client | undefined
  /** The latest check's query, which cancels. It never rejects. */
  #asking: Promise<unknown> | undefined

  constructor(pools: Pools) {
    this.#pools = pools
  }

  add(label: string, loan: Loan, answer: Promise<unknown>): void {
    this.#loans.set(label, loan)
    unref(loan.client)
    answer.then(
      () => this.#reuse(label),
      ({ code }: Failure) => (code === TOO_LATE ? this.#reuse(label) : this.#drop(label)),
    )
    if (!this.#isChecking) void this.#checkUntilGone()
  }

  close(): void {
    for (const label of this.#loans.keys()) this.#drop(label)
    if (this.#checker) cutOff(this.#checker)
  }

  async #reuse(label: string): Promise<void> {
    const loan = this.#loans.get(label)
    this.#loans.delete(label)
    // A cancel that is meant for its last statement must not meet the next, which may be the user's.
    await this.#asking
    loan?.release(false)
  }

  #drop(label: string): void {
    const loan = this.#loans.get(label)
    if (!loan) return
    this.#loans.delete(label)
    loan.release(true)
    cutOff(loan.client)
  }

  async #checkUntilGone(): Promise<void> {
    this.#isChecking = true
    while (this.#loans.size > 0) {
      // If the server cannot be asked, they go on counting.
      await this.#check([...this.#loans.keys()]).catch(ignoreError)
      await sleep(CHECK_INTERVAL, undefined, { ref: false })
    }
    this.#isChecking = false
  }

  async #check(labels: string[]): Promise<void> {
    const client = this.#pools.newClient().on('error', ignoreError)
    this.#checker = client
    const timer = setTimeout(() => cutOff(client), CONNECT_TIMEOUT)
    try {
      await client.connect()
      const asking = client.query<{ label: string }>(STILL_RUNNING, [labels])
      this.#asking = asking.catch(ignoreError)
      const { rows } = await asking
      for (const label of labels) if (!rows.some((row) => row.label === label)) this.#drop(label)
    } finally {
      clearTimeout(timer)
      client.end().catch(ignoreError)
      cutOff(client)
    }
  }
}
