import { Condition, startTimer } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'
import { storeBackoff } from '../../base/backoff.js'
import type { QueueDriver, Settlement } from '../../drivers/contract/queue.js'

/** The records of one claim that are not yet settled. */
export interface Lease {
  readonly token: string
  held: number
  /** When the latest call that the store confirmed it by was made. */
  confirmedAt: number
  /** Whether another process may have its records. */
  lost: boolean
  /** Its jobs that are known to be cancelled: the reason, by the job's id. */
  cancelled: ReadonlyMap<string, string | undefined> | undefined
}

/**
 * What became of outcomes. `unsent`: the queue was closed while its store was down. `cancelled`: they
 * were a job's, which ended as cancelled instead.
 */
export type Fate = 'stored' | 'stale' | 'unsent' | 'cancelled'

interface Observer {
  onLost(lease: Lease): void
  /** The lease has jobs that are `cancelled`. */
  onCancel(lease: Lease): void
  /** Is told once of an outage, however many calls it fails. */
  onOutage(error: unknown): void
}

/** Keeps a queue's leases alive, on one timer, until the store has taken all their outcomes. */
export class Leases {
  readonly #driver: QueueDriver
  readonly #leaseTime: number
  readonly #interval: number
  readonly #observer: Observer
  readonly #live = new Set<Lease>()
  readonly #settling = new Set<Promise<void>>()
  readonly #retry = new Condition()
  readonly #renewal = new Alarm(() => this.#renewAll())
  /** Every live lease was claimed, or its renewal asked for, at this time or later. */
  #renewedAt = 0
  #cancelHintedAt = -Infinity
  #cancelCheck: 'none' | 'running' | 'outdated' = 'none'
  #closing = false
  #failing = false

  constructor(driver: QueueDriver, leaseTime: number, observer: Observer) {
    this.#driver = driver
    this.#leaseTime = leaseTime
    this.#interval = leaseTime / 3
    this.#observer = observer
  }

  /** `askedAt` is when the claim was made. Its answer may have been slow, or slow to be read. */
  hold(token: string, held: number, askedAt: number): Lease {
    const lease = { token, held, confirmedAt: askedAt, lost: false, cancelled: undefined }
    this.#live.add(lease)
    if (!this.#renewal.isSet || askedAt < this.#renewedAt) this.#scheduleRenewal(askedAt)
    // The hint at a cancel may have overtaken the answer to the claim.
    if (askedAt <= this.#cancelHintedAt) void this.#renew(lease)
    return lease
  }

  /** A job may have been cancelled, and a renewal says which. */
  checkForCancels(): void {
    this.#cancelHintedAt = performance.now()
    // Many cancels in a row cost one round of renewals at a time.
    if (this.#cancelCheck === 'none') void this.#renewForCancels()
    else this.#cancelCheck = 'outdated'
  }

  /** The call is made at once, so that the store can merge it with the next claim. */
  settle(lease: Lease, outcomes: readonly Settlement[], onSettled: (fate: Fate) => void): void {
    const settling = this.#settle(lease, outcomes).then((fate) => {
      this.#settling.delete(settling)
      lease.held -= outcomes.length
      if (lease.held === 0) this.#forget(lease)
      onSettled(fate)
    })
    this.#settling.add(settling)
  }

  /** Resolves once the outcomes that are now on their way have arrived, or been given up. */
  async settled(): Promise<void> {
    await Promise.all(this.#settling)
  }

  /** Does now what the timer is late for. */
  renewIfLate(): void {
    if (this.#renewal.isSet && performance.now() > this.#renewedAt + this.#interval) {
      this.#renewAll()
    }
  }

  /** Gives each outcome one more try. */
  async close(): Promise<void> {
    this.#closing = true
    this.#retry.notifyAll()
    await this.settled()
  }

  async #settle(lease: Lease, outcomes: readonly Settlement[]): Promise<Fate> {
    for (let failures = 0; ; ) {
      try {
        const { stale, cancelled } = await this.#driver.settle(lease.token, outcomes)
        this.#failing = false
        if (cancelled?.length) return 'cancelled'
        // A try that failed may have stored them. It did, if no one can have taken the lease.
        return stale.length === 0 || (failures > 0 && !this.#ranOut(lease)) ? 'stored' : 'stale'
      } catch (error) {
        this.#reportOutage(error)
        if (this.#closing) return 'unsent'
        const timer = startTimer(storeBackoff(++failures), () => this.#retry.notifyAll())
        await this.#retry.wait()
        timer.cancel()
      }
    }
  }

  async #renew(lease: Lease): Promise<void> {
    const askedAt = performance.now()
    try {
      const { held, cancelled, reasons } = await this.#driver.renew(lease.token, this.#leaseTime)
      this.#failing = false
      if (held) lease.confirmedAt = Math.max(lease.confirmedAt, askedAt)
      else this.#lose(lease)
      if (cancelled?.length) {
        lease.cancelled = new Map(cancelled.map((id, at) => [id, reasons?.[at]?.message]))
        this.#observer.onCancel(lease)
      }
    } catch (error) {
      this.#reportOutage(error)
      // We cannot ask, so we must assume that another process has the items by now.
      if (this.#ranOut(lease)) this.#lose(lease)
    }
  }

  async #renewForCancels(): Promise<void> {
    this.#cancelCheck = 'running'
    await Promise.all([...this.#live].map((lease) => this.#renew(lease)))
    const again = (this.#cancelCheck as string) === 'outdated' && !this.#closing
    this.#cancelCheck = 'none'
    if (again) void this.#renewForCancels()
  }

  #ranOut(lease: Lease): boolean {
    return performance.now() - lease.confirmedAt > this.#leaseTime
  }

  #scheduleRenewal(renewedAt: number): void {
    this.#renewedAt = renewedAt
    this.#renewal.set(renewedAt + this.#interval - performance.now())
  }

  /** Even a lease whose last renewal is unanswered: the loop may have been blocked since it ran. */
  #renewAll(): void {
    this.#scheduleRenewal(performance.now())
    for (const lease of this.#live) void this.#renew(lease)
  }

  #lose(lease: Lease): void {
    if (!this.#live.has(lease)) return
    lease.lost = true
    this.#forget(lease)
    this.#observer.onLost(lease)
  }

  #forget(lease: Lease): void {
    this.#live.delete(lease)
    if (this.#live.size === 0) this.#renewal.clear()
  }

  #reportOutage(error: unknown): void {
    if (!this.#failing) this.#observer.onOutage(error)
    this.#failing = true
  }
}
