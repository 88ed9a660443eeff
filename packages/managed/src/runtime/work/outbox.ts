import { Condition, startTimer } from '@pool/core/extend'
import { storeBackoff } from '../../base/backoff.js'
import type { QueueDriver, Settlement } from '../../drivers/contract/queue.js'
import { hasRunOut, type Lease, type Leases } from './leases.js'
import type { Outage } from './outage.js'

/**
 * What became of outcomes. `unsent`: the queue was closed while its store was down. `cancelled`: they
 * were a job's, which ended as cancelled instead.
 */
export type SettleResult = 'stored' | 'stale' | 'unsent' | 'cancelled'

/** Outcomes of one lease that belong together, such as those of a batch. */
export interface Outgoing {
  readonly lease: Lease
  readonly outcomes: readonly Settlement[]
  onSettled(result: SettleResult): void
}

/** Takes outcomes to the store, with one call for each lease, and repeats that until it is answered. */
export class Outbox {
  readonly #driver: QueueDriver
  readonly #leases: Leases
  readonly #outage: Outage
  #gathered = new Map<Lease, Outgoing[]>()
  readonly #sending = new Set<Promise<void>>()
  readonly #retry = new Condition()
  #closing = false

  constructor(driver: QueueDriver, leases: Leases, outage: Outage) {
    this.#driver = driver
    this.#leases = leases
    this.#outage = outage
  }

  /** They wait for {@link flush}. */
  add(outgoing: Outgoing): void {
    const earlier = this.#gathered.get(outgoing.lease)
    if (earlier) earlier.push(outgoing)
    else this.#gathered.set(outgoing.lease, [outgoing])
  }

  /** Sends them now. Their releases end up ahead of those that were sent before. */
  send(outgoing: Outgoing): void {
    this.add(outgoing)
    this.flush()
  }

  /** The calls are made at once, so that the store can merge them with the next claim. */
  flush(): void {
    if (this.#gathered.size === 0) return
    const calls = this.#gathered
    // V8 links a cleared map's entries to its next ones, and would keep every run until a full collection.
    this.#gathered = new Map()
    for (const [lease, all] of calls) this.#start(lease, all)
  }

  /** Resolves once the outcomes that have been added so far have arrived, or been given up. */
  async settled(): Promise<void> {
    this.flush()
    await Promise.all(this.#sending)
  }

  /** Gives each outcome one more try. */
  async close(): Promise<void> {
    this.#closing = true
    this.#retry.notifyAll()
    await this.settled()
  }

  #start(lease: Lease, all: readonly Outgoing[]): void {
    const outcomes: Settlement[] = []
    for (const outgoing of all) for (const outcome of outgoing.outcomes) outcomes.push(outcome)
    const sending = this.#settle(lease, outcomes).then((resultOf) => {
      this.#sending.delete(sending)
      this.#leases.release(lease, outcomes.length)
      for (const outgoing of all) outgoing.onSettled(resultOf(outgoing))
    })
    this.#sending.add(sending)
  }

  async #settle(
    lease: Lease,
    outcomes: readonly Settlement[],
  ): Promise<(outgoing: Outgoing) => SettleResult> {
    for (let failures = 0; ; ) {
      try {
        const { stale, cancelled = [] } = await this.#driver.settle(lease.token, outcomes)
        this.#outage.end()
        // A try that failed may have stored them. It did, if no one can have taken the lease.
        return resultsOf(failures > 0 && !hasRunOut(lease) ? [] : stale, cancelled)
      } catch (error) {
        this.#outage.report(error)
        if (this.#closing) return () => 'unsent'
        const timer = startTimer(storeBackoff(++failures), () => this.#retry.notifyAll())
        await this.#retry.wait()
        timer.cancel()
      }
    }
  }
}

function resultsOf(
  stale: readonly string[],
  cancelled: readonly string[],
): (outgoing: Outgoing) => SettleResult {
  if (stale.length + cancelled.length === 0) return () => 'stored'
  const results = new Map<string, SettleResult>()
  for (const id of stale) results.set(id, 'stale')
  for (const id of cancelled) results.set(id, 'cancelled')
  return ({ outcomes }) =>
    outcomes.map(({ record }) => results.get(record.id)).find(Boolean) ?? 'stored'
}
