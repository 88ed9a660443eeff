import { checkDelay } from '../settings/check.js'
import type { ClaimedRecord, Outcome, QueueStore } from '../stores/store.js'
import { Batch } from './batch.js'
import { showBody } from './codec.js'
import type { Handler } from './handler.js'
import { type Lease, Leases } from './leases.js'
import type { QueueParts } from './parts.js'
import {
  backoff,
  decide,
  decideAfterCrash,
  type RetryPolicy,
  type Verdict,
} from './retry-policy.js'
import type { Seat } from './seats.js'

/** The batches that a queue is running, and the way of their outcomes back to the store. */
export class Workers<T> {
  readonly leases: Leases<T>
  readonly #parts: QueueParts<T>
  readonly #handler: Handler<T>
  readonly #running = new Map<Batch<T>, Lease>()

  constructor(store: QueueStore, parts: QueueParts<T>, handler: Handler<T>) {
    this.#parts = parts
    this.#handler = handler
    this.leases = new Leases(store, parts, (lease, reason) => this.#interrupt(lease, reason))
  }

  get running(): number {
    return this.#running.size
  }

  /** `onEnd` is called once the outcomes are on their way. The seat is held while the handler runs. */
  start(records: readonly ClaimedRecord[], lease: Lease, seat: Seat, onEnd: () => void): void {
    const batch: Batch<T> = new Batch(records, this.#parts, {
      onFailure: this.#parts.report,
      onEnd: (verdicts) => {
        const policy = this.#policy()
        const outcomes = records.map((record, at) =>
          decide(record, verdicts[at] as Verdict, policy),
        )
        this.leases.settle(lease, outcomes)
        this.#running.delete(batch)
        batch.announce(verdicts, outcomes)
        onEnd()
      },
    })
    this.#running.set(batch, lease)
    batch.run(this.#handler).then(seat)
  }

  /** Judges a record whose last holder vanished. */
  recover(record: ClaimedRecord, maxWorkers: number): Outcome {
    const { config, events, report } = this.#parts
    const outcome = decideAfterCrash(record, { ...config, maxWorkers })
    if (outcome.kind === 'dead') {
      const error = new Error(outcome.error.message)
      const { id, body, waited } = record
      const delivery = { id, item: showBody(body) as T, attempts: outcome.history.attempts, waited }
      events.emit('finish', {
        deliveries: [{ ...delivery, outcome: 'dead', error }],
        duration: undefined,
      })
      report(error)
    }
    return outcome
  }

  /** Each batch goes to the front of the queue, so the last goes first. */
  abandon(reason: unknown): void {
    for (const batch of [...this.#running.keys()].reverse()) batch.abandon(reason)
  }

  #interrupt(lost: Lease, reason: Error): void {
    const batches = [...this.#running].filter(([, lease]) => lease === lost)
    for (const [batch] of batches) batch.interrupt(reason)
    if (batches.length > 0) this.#parts.report(reason)
  }

  /** Items of one batch get the same jitter, so that they come again together. */
  #policy(): RetryPolicy {
    const delays: number[] = []
    return {
      maxAttempts: this.#parts.config.maxAttempts,
      delayAfter: (attempt) => (delays[attempt] ??= this.#retryDelay(attempt)),
    }
  }

  #retryDelay(attempt: number): number {
    const { retryDelay } = this.#parts.config
    if (typeof retryDelay === 'number') return retryDelay
    try {
      if (retryDelay) return checkDelay('the result of retryDelay', retryDelay(attempt))
    } catch (error) {
      this.#parts.report(error)
    }
    return backoff(attempt, 1000, 60_000)
  }
}
