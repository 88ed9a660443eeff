import { CancelledError } from '@pool/core'
import { backoff } from '../../base/backoff.js'
import type { LeasedRecord, QueueDriver, Settlement } from '../../drivers/contract/queue.js'
import { checkDelay } from '../../settings/check.js'
import type { Config } from '../../settings/resolve.js'
import type { KnownControls } from '../known-controls.js'
import { decideAfterCrash } from '../policy/crashes.js'
import { describeError } from '../policy/error-record.js'
import { bringBackLater, keepOrder } from '../policy/order.js'
import { decide, INTERRUPTED, putBack, type RetryPolicy, type Verdict } from '../policy/retries.js'
import { showBody } from '../push/codec.js'
import type { Reporter } from '../reporter.js'
import type { AnsweredClaim } from './claimer.js'
import { type Lease, Leases } from './leases.js'
import type { Release } from './slots.js'

/** One call of a handler, as its worker sees it. */
export interface Run {
  /** Resolves once the handler has really settled. Never rejects. */
  start(): Promise<void>
  /** Aborts the handler. Its items come again once it has settled. */
  interrupt(reason: unknown): void
  /** Aborts the handler, and ends the run without waiting for it. */
  abandon(reason: unknown): void
  /** Tells listeners how it ended. An outcome of `dead` overrules a verdict of `failed`. */
  announce(verdicts: readonly Verdict[], outcomes?: readonly Settlement[]): void
}

/** A {@link Run}'s way to its worker. */
export interface RunObserver {
  /** Names the lease of its records. */
  readonly token: string
  onFailure(error: unknown, ids: readonly string[]): void
  /** Is called once, with a verdict for each record. */
  onEnd(verdicts: readonly Verdict[]): void
}

/** Makes the run of a batch. */
export type CreateRun = (records: readonly LeasedRecord[], observer: RunObserver) => Run

type Settings = Pick<Config, 'leaseTime' | 'maxAttempts' | 'retryDelay'>

/** The batches that a queue is running, and the way of their outcomes back to the store. */
export class Workers {
  readonly #leases: Leases
  readonly #settings: Settings
  readonly #reporter: Reporter
  readonly #createRun: CreateRun
  readonly #controls: Readonly<KnownControls>
  /** The oldest first. */
  readonly #running = new Map<
    Run,
    { readonly lease: Lease; readonly records: readonly LeasedRecord[]; readonly since: number }
  >()
  /** Why each lost lease was lost. It is reported once, however many batches it had. */
  readonly #losses = new WeakMap<Lease, Error>()

  constructor(
    driver: QueueDriver,
    settings: Settings,
    controls: Readonly<KnownControls>,
    reporter: Reporter,
    createRun: CreateRun,
  ) {
    this.#controls = controls
    this.#settings = settings
    this.#reporter = reporter
    this.#createRun = createRun
    this.#leases = new Leases(driver, settings.leaseTime, {
      onLost: (lease) => this.#interrupt(lease),
      onCancel: (lease) => this.#cancel(lease),
      onOutage: reporter.report,
    })
  }

  get running(): number {
    return this.#running.size
  }

  /** For how long the oldest running batch has run, or 0 if none does. */
  get longestBatchTime(): number {
    const [oldest] = this.#running.values()
    return oldest ? performance.now() - oldest.since : 0
  }

  /** Keeps a claim's lease alive until all its records have been started or given back, and ended. */
  hold({ token, askedAt, reply }: AnsweredClaim): Lease {
    const count = reply.batches.reduce((sum, { records }) => sum + records.length, 0)
    return this.#leases.hold(token, count, askedAt)
  }

  /** If the event loop was blocked past their timer, our own next claim would take our leases back. */
  renewLateLeases(): void {
    this.#leases.renewIfLate()
  }

  /** `onEnd` is called once the outcomes are on their way. The slot is held while the handler runs. */
  start(records: readonly LeasedRecord[], lease: Lease, slot: Release, onEnd: () => void): void {
    const run: Run = this.#createRun(records, {
      token: lease.token,
      onFailure: this.#reporter.report,
      onEnd: (verdicts) => {
        this.#running.delete(run)
        this.#finish(run, records, lease, verdicts)
        onEnd()
      },
    })
    this.#running.set(run, { lease, records, since: performance.now() })
    if (lease.cancelled) this.#cancel(lease)
    run.start().then(slot)
  }

  /** Returns records to the store unrun, with a verdict on those whose last holder vanished. */
  giveBack(
    records: readonly LeasedRecord[],
    lease: Lease,
    { batchSize, maxWorkers }: { batchSize: number; maxWorkers: number },
  ): Settlement[] {
    const limits = { batchSize, maxWorkers, maxAttempts: this.#settings.maxAttempts }
    const outcomes = records.map((record) =>
      record.lost > 0 ? decideAfterCrash(record, limits) : putBack(record),
    )
    this.#leases.settle(lease, outcomes, (fate) => {
      if (fate !== 'stored') return
      for (const outcome of outcomes) {
        if (outcome.kind === 'dead') this.#announceDead(outcome, new Error(outcome.error.message))
      }
    })
    return outcomes
  }

  /** Sends to the dead list a record that no `costRate` window would ever hold. */
  refuseCostly(record: LeasedRecord, lease: Lease): void {
    const error = new RangeError(
      `An item of queue "${this.#reporter.name}" costs ${record.cost ?? 1}, which is more than the limit of its costRate`,
    )
    const { history } = record
    const outcome = { kind: 'dead', record, history, error: describeError(error) } as const
    this.#leases.settle(lease, [outcome], (fate) => {
      if (fate === 'stored') this.#announceDead(outcome, error)
    })
  }

  /** A job that runs here may have been cancelled. */
  checkForCancels(): void {
    this.#leases.checkForCancels()
  }

  /** Each batch goes to the front of the queue, so the last goes first. */
  abandon(reason: unknown): void {
    for (const run of [...this.#running.keys()].reverse()) run.abandon(reason)
  }

  /** Resolves once the outcomes that are now on their way have arrived, and been announced. */
  settled(): Promise<void> {
    return this.#leases.settled()
  }

  /** Gives each outcome one more try. The items of those that fail come again by their lease. */
  close(): Promise<void> {
    return this.#leases.close()
  }

  #finish(
    run: Run,
    records: readonly LeasedRecord[],
    lease: Lease,
    said: readonly Verdict[],
  ): void {
    const { ordered } = this.#controls
    const verdicts = ordered ? bringBackLater(said) : said
    const policy = this.#policy()
    const outcomes = records.map((record, at) => decide(record, verdicts[at] as Verdict, policy))
    // Released items come again whether or not the store hears of it.
    const released = verdicts.every(({ kind }) => kind === 'released')
    this.#leases.settle(lease, ordered ? keepOrder(outcomes) : outcomes, (fate) => {
      if (released) return
      if (fate === 'stored') return run.announce(verdicts, outcomes)
      if (fate === 'stale') this.#reportLoss(lease)
      run.announce(verdicts.map(() => INTERRUPTED))
    })
    if (released) run.announce(verdicts)
  }

  /** For an item that reached no handler. */
  #announceDead({ record, history }: Settlement & { kind: 'dead' }, error: Error): void {
    const { id, body, waited } = record
    const delivery = { id, item: showBody(body), attempts: history.attempts, waited }
    this.#reporter.events.emit('finish', {
      deliveries: [{ ...delivery, outcome: 'dead', error }],
      duration: undefined,
    })
    this.#reporter.report(error, [id])
  }

  #interrupt(lost: Lease): void {
    for (const [run, { lease }] of [...this.#running]) {
      if (lease === lost) run.interrupt(this.#reportLoss(lease))
    }
  }

  #cancel(marked: Lease): void {
    const { cancelled } = marked
    for (const [run, { lease, records }] of [...this.#running]) {
      const job = lease === marked && records.find(({ id }) => cancelled?.has(id))
      if (job) run.interrupt(new CancelledError(cancelled?.get(job.id) ?? 'The job was cancelled'))
    }
  }

  #reportLoss(lease: Lease): Error {
    let reason = this.#losses.get(lease)
    if (!reason) {
      const message = `A batch of queue "${this.#reporter.name}" lost its lease, and will come again`
      reason = new CancelledError(message)
      this.#losses.set(lease, reason)
      this.#reporter.report(reason)
    }
    return reason
  }

  /** Items of one batch get the same jitter, so that they come again together. */
  #policy(): RetryPolicy {
    const delays: number[] = []
    return {
      maxAttempts: this.#settings.maxAttempts,
      delayAfter: (attempt) => (delays[attempt] ??= this.#retryDelay(attempt)),
    }
  }

  #retryDelay(attempt: number): number {
    const { retryDelay } = this.#settings
    if (typeof retryDelay === 'number') return retryDelay
    try {
      if (retryDelay) return checkDelay('the result of retryDelay', retryDelay(attempt))
    } catch (error) {
      this.#reporter.report(error)
    }
    return backoff(attempt, 1000, 60_000)
  }
}
