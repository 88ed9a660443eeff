import { CancelledError } from '@pool/core'
import { Condition, startTimer } from '@pool/core/extend'
import type { Outcome, QueueStore } from '../stores/store.js'
import { Alarm } from './alarm.js'
import type { QueueParts } from './parts.js'
import { storeBackoff } from './retry-policy.js'

/** The records of one claim that are not yet settled. */
export interface Lease {
  readonly token: string
  held: number
  /** When the latest call that the store confirmed it by was made. */
  confirmedAt: number
  renewing: boolean
}

/** Keeps a queue's leases alive, on one timer, until the store has taken all their outcomes. */
export class Leases<T> {
  readonly #store: QueueStore
  readonly #parts: QueueParts<T>
  readonly #onLost: (lease: Lease, reason: Error) => void
  readonly #live = new Set<Lease>()
  readonly #settling = new Set<Promise<void>>()
  readonly #retry = new Condition()
  readonly #renewal = new Alarm(() => this.#renewAll())
  #renewAt = 0
  #closing = false
  /** An outage is reported once, however many calls it fails. */
  #failing = false

  constructor(
    store: QueueStore,
    parts: QueueParts<T>,
    onLost: (lease: Lease, reason: Error) => void,
  ) {
    this.#store = store
    this.#parts = parts
    this.#onLost = onLost
  }

  hold(token: string, held: number): Lease {
    const lease = { token, held, confirmedAt: performance.now(), renewing: false }
    this.#live.add(lease)
    if (!this.#renewal.isSet) this.#scheduleRenewal()
    return lease
  }

  /** The call is made at once, so that the store can merge it with the next claim. */
  settle(lease: Lease, outcomes: readonly Outcome[]): void {
    if (outcomes.length === 0) return
    const settling = this.#settle(lease, outcomes).then(() => {
      this.#settling.delete(settling)
      lease.held -= outcomes.length
      if (lease.held === 0) this.#forget(lease)
    })
    this.#settling.add(settling)
  }

  /** If the event loop was blocked past the timer, our own next claim would take our leases back. */
  renewIfLate(): void {
    if (this.#renewal.isSet && performance.now() > this.#renewAt) this.#renewAll()
  }

  async renew(lease: Lease): Promise<void> {
    const askedAt = performance.now()
    const { leaseTime } = this.#parts.config
    lease.renewing = true
    try {
      if (await this.#store.renew(lease.token, leaseTime)) lease.confirmedAt = askedAt
      else this.#lose(lease)
      this.#failing = false
    } catch (error) {
      this.#reportOutage(error)
      // We cannot ask, so we must assume that another process has the items by now.
      if (performance.now() - lease.confirmedAt > leaseTime) this.#lose(lease)
    }
    lease.renewing = false
  }

  /** Gives each outcome one more try. The items of those that fail come again by their lease. */
  async close(): Promise<void> {
    this.#closing = true
    this.#retry.notifyAll()
    await Promise.all(this.#settling)
  }

  async #settle(lease: Lease, outcomes: readonly Outcome[]): Promise<void> {
    for (let failures = 1; ; failures++) {
      try {
        await this.#store.settle(lease.token, outcomes)
        this.#failing = false
        return
      } catch (error) {
        this.#reportOutage(error)
        if (this.#closing) return
        const timer = startTimer(storeBackoff(failures), () => this.#retry.notifyAll())
        await this.#retry.wait()
        timer.cancel()
      }
    }
  }

  #scheduleRenewal(): void {
    const interval = this.#parts.config.leaseTime / 3
    this.#renewAt = performance.now() + interval
    this.#renewal.set(interval)
  }

  #renewAll(): void {
    this.#scheduleRenewal()
    for (const lease of this.#live) if (!lease.renewing) void this.renew(lease)
  }

  #lose(lease: Lease): void {
    if (!this.#live.has(lease)) return
    this.#forget(lease)
    const message = `A batch of queue "${this.#parts.name}" lost its lease, and will come again`
    this.#onLost(lease, new CancelledError(message))
  }

  #forget(lease: Lease): void {
    this.#live.delete(lease)
    if (this.#live.size === 0) this.#renewal.clear()
  }

  #reportOutage(error: unknown): void {
    if (!this.#failing) this.#parts.report(error)
    this.#failing = true
  }
}
