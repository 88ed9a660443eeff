import { setTimeout as sleep } from 'node:timers/promises'
import { cutOff, ignoreError, type Loan, type Pools, unref } from './pool.js'

const CHECK_INTERVAL = 1000
const CHECK_TIMEOUT = 2000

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
 */
export class Abandoned {
  readonly #pools: Pools
  /** By the comment that each statement starts with. */
  readonly #loans = new Map<string, Loan>()
  #isChecking = false

  constructor(pools: Pools) {
    this.#pools = pools
  }

  add(label: string, loan: Loan, answer: Promise<unknown>): void {
    this.#loans.set(label, loan)
    unref(loan.client)
    const drop = (): void => this.#drop(label)
    answer.then(drop, drop)
    if (!this.#isChecking) void this.#checkUntilGone()
  }

  close(): void {
    for (const label of this.#loans.keys()) this.#drop(label)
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
    const timer = setTimeout(() => cutOff(client), CHECK_TIMEOUT)
    try {
      await client.connect()
      const { rows } = await client.query<{ label: string }>(STILL_RUNNING, [labels])
      for (const label of labels) if (!rows.some((row) => row.label === label)) this.#drop(label)
    } finally {
      clearTimeout(timer)
      client.end().catch(ignoreError)
      cutOff(client)
    }
  }
}
