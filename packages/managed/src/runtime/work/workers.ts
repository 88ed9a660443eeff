import { CancelledError } from '@pool/core'
import type { LeasedRecord, QueueDriver, Settlement } from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import type { KnownControls } from '../known-controls.js'
import { isSuspect } from '../policy/crashes.js'
import { bringBackLater, keepOrder } from '../policy/order.js'
import {
  decide,
  INTERRUPTED,
  isDelivery,
  isLastChance,
  type RetryPolicy,
  retryDelayAfter,
  type Verdict,
} from '../policy/retries.js'
import { showBody } from '../push/codec.js'
import type { JobFacts, Reporter } from '../reporter.js'
import type { AnsweredClaim } from './claimer.js'
import { type Abandoned, Handover } from './handover.js'
import { type Lease, Leases } from './leases.js'
import { Outage } from './outage.js'
import { Outbox, type Outgoing } from './outbox.js'
import { RecentBatches } from './recent-batches.js'
import type { CreateRun, StepFacts, WorkHooks } from './run.js'
import { type Claimed, type Place, type Supervisor, Work } from './work.js'

/** How much of the average time of a handler is due to the latest one. */
const LATEST_WEIGHT = 1 / 8

type Settings = Pick<Config, 'leaseTime' | 'maxAttempts' | 'retryDelay'>

/** The batches that a queue is running, and the way of their outcomes back to the store. */
export class Workers {
  readonly leases: Leases
  readonly outbox: Outbox
  readonly recent: RecentBatches = new RecentBatches()
  /** How long a handler has been taking, on average. Infinity until one has ended. */
  handlerTime = Infinity
  /** When a batch last began. */
  lastStartAt = 0
  readonly #handover: Handover | undefined
  readonly #settings: Settings
  readonly #reporter: Reporter
  readonly #supervisor: Supervisor
  readonly #hooks: WorkHooks | undefined
  readonly #controls: Readonly<KnownControls>
  /** The oldest first. */
  #running = new Set<Work>()
  /** Outcomes that wait for the rest of their claim: only releases of one call keep their order. */
  readonly #relabelled = new Map<Lease, Outgoing[]>()
  /** Why each lost lease was lost. It is reported once, however many batches it had. */
  readonly #losses = new WeakMap<Lease, Error>()

  /** `hasLimits`: whether the store can have limits at all, which a user's own cannot. */
  constructor(
    driver: QueueDriver,
    settings: Settings,
    controls: Readonly<KnownControls>,
    reporter: Reporter,
    createRun: CreateRun,
    hasLimits: boolean,
    hooks?: WorkHooks,
  ) {
    const outage = new Outage(reporter.report)
    this.#controls = controls
    this.#settings = settings
    this.#reporter = reporter
    this.#supervisor = {
      hooks,
      createRun,
      onFailure: (...failure) => this.#reportFailure(...failure),
      onRead: ({ lease, records }, count) => {
        // A run that has nothing to handle ends now, and its own outcomes belong behind those.
        if (this.#noteRead(lease, records.length) && count > 0) this.outbox.flush()
      },
      onEnd: (work, verdicts) => this.#finish(work, verdicts),
    }
    this.#hooks = hooks
    this.leases = new Leases(driver, settings.leaseTime, outage, {
      onLost: (lease) => this.#interrupt(lease),
      onCancel: (lease) => this.#cancel(lease),
    })
    this.outbox = new Outbox(driver, this.leases, outage)
    this.#handover = hasLimits ? new Handover(driver, this.leases, this.outbox, outage) : undefined
  }

  get running(): number {
    return this.#running.size
  }

  /** For how long the oldest running batch has run, or 0 if none does. */
  get longestBatchTime(): number {
    const [oldest] = this.#running
    return oldest ? performance.now() - oldest.since : 0
  }

  /** How many of the running batches were in a crash before. */
  get suspects(): number {
    const works = [...this.#running]
    return works.filter(({ batch }) => batch.records.some(({ history }) => isSuspect(history)))
      .length
  }

  /** After {@link close}: resolves once no abandoned batch needs the store. Undefined if none does. */
  get placesFreed(): Promise<unknown> | undefined {
    return this.#handover?.placesFreed
  }

  /** Takes charge of what a claim got. */
  hold(claim: AnsweredClaim): Claimed[] {
    const { batches, now } = claim.reply
    if (batches.length === 0) return []
    const count = batches.reduce((sum, { records }) => sum + records.length, 0)
    const lease = this.leases.hold(claim, count)
    this.#hooks?.claimed(batches, lease, now)
    return batches.map(({ records, tooCostly }) => ({ records, tooCostly, lease }))
  }

  /** Its outcomes are added to the outbox, which the caller flushes. */
  start(batch: Claimed, place: Place, now: number): void {
    const work = new Work(batch, place, now, this.#supervisor)
    this.#running.add(work)
    this.lastStartAt = now
    if (batch.lease.cancelled) this.#cancel(batch.lease)
    work.run.start()
  }

  /** Returns records to the store unrun, ahead of all that were returned before. */
  giveBack(lease: Lease, outcomes: readonly Settlement[], then?: () => void): void {
    this.#noteRead(lease, outcomes.length)
    this.outbox.send({
      lease,
      outcomes: outcomes.map((outcome) => this.#hooks?.returned(outcome, lease) ?? outcome),
      onSettled: (result) => {
        if (result === 'stored') for (const outcome of outcomes) this.#announceIfDead(outcome)
        then?.()
      },
    })
  }

  /** Aborts the running batches, and ends them without waiting for their handlers. */
  abandon(reason: unknown): void {
    const batches: Abandoned[] = []
    // Each goes to the front of its lane, so the last goes first.
    for (const work of [...this.#running].reverse()) {
      const handled: Promise<void> = new Promise((onHandled) => {
        work.abandoned = { onHandled, onEnd: (outgoing) => batches.push({ ...outgoing, handled }) }
      })
      work.run.abandon(reason)
    }
    if (this.#handover) this.#handover.begin(batches)
    else for (const batch of batches) this.outbox.send(batch)
  }

  /** Gives each outcome one more try. The items of those that fail come again by their lease. */
  async close(): Promise<void> {
    await Promise.all([this.outbox.close(), this.#handover?.decided()])
    await this.outbox.settled()
  }

  #finish(work: Work, said: readonly Verdict[]): void {
    // As in `Outbox.flush`: V8 would link each emptied table to the next, once for every quick run.
    if (this.#running.size === 1) this.#running = new Set()
    else this.#running.delete(work)
    const { run } = work
    const { lease, records } = work.batch
    const now = performance.now()
    this.#noteDuration(now - work.since)
    // The next handler to compute may be one that has begun already, and waited for I/O.
    this.leases.renewIfLate(now)
    const { ordered } = this.#controls
    const verdicts = ordered ? bringBackLater(said) : said
    const policy = this.#policy()
    const outcomes = records.map((record, at) => {
      const verdict = verdicts[at] as Verdict
      const outcome = decide(record, verdict, policy)
      return this.#hooks?.ended(outcome, verdict, work) ?? outcome
    })
    this.recent.note(outcomes, work.since, now)
    // Released items come again whether or not the store hears of it.
    const released = verdicts.every(({ kind }) => kind === 'released')
    const outgoing: Outgoing = {
      lease,
      outcomes: ordered ? keepOrder(outcomes) : outcomes,
      onSettled: (result) => {
        if (released) return
        if (result === 'stored') return run.announce(verdicts, outcomes)
        if (result === 'stale') this.#reportLoss(lease)
        run.announce(verdicts.map((one) => (isDelivery(one) ? INTERRUPTED : one)))
      },
    }
    if (work.abandoned) work.abandoned.onEnd(outgoing)
    else if (lease.unread > 0 && verdicts.some(isRelabelled)) this.#holdRelabelled(outgoing)
    else this.outbox.add(outgoing)
    if (released) run.announce(verdicts)
  }

  #holdRelabelled(outgoing: Outgoing): void {
    const earlier = this.#relabelled.get(outgoing.lease)
    if (earlier) earlier.push(outgoing)
    else this.#relabelled.set(outgoing.lease, [outgoing])
  }

  /** Says whether that has added outcomes to the outbox. */
  #noteRead(lease: Lease, count: number): boolean {
    lease.unread -= count
    if (lease.unread > 0) return false
    for (const outgoing of this.#relabelled.get(lease) ?? []) this.outbox.add(outgoing)
    return this.#relabelled.delete(lease)
  }

  #noteDuration(ms: number): void {
    if (this.handlerTime === Infinity) this.handlerTime = ms
    else this.handlerTime += (ms - this.handlerTime) * LATEST_WEIGHT
  }

  /** For an item that reached no handler. */
  #announceIfDead(outcome: Settlement): void {
    if (outcome.kind !== 'dead') return
    const { id, body, waited } = outcome.record
    const error = new Error(outcome.error.message)
    const delivery = { id, item: showBody(body), attempts: outcome.history.attempts, waited }
    this.#reporter.events.emit('finish', {
      deliveries: [{ ...delivery, outcome: 'dead', error }],
      duration: undefined,
    })
    this.#reporter.report(error, [id], factsOf(outcome.record, delivery.attempts, true))
  }

  #reportFailure(
    error: unknown,
    batch: Claimed,
    ids: readonly string[],
    final?: boolean,
    step?: StepFacts,
  ): void {
    const record = ids.length === 1 ? batch.records.find(({ id }) => id === ids[0]) : undefined
    const facts =
      record &&
      factsOf(
        record,
        record.history.attempts + 1,
        final ?? isLastChance(record, this.#settings.maxAttempts),
      )
    this.#reporter.report(error, ids, facts && { ...facts, ...step })
  }

  #interrupt(lost: Lease): void {
    for (const { run, batch } of [...this.#running]) {
      if (batch.lease === lost) run.interrupt(this.#reportLoss(lost))
    }
  }

  #cancel(lease: Lease): void {
    const { cancelled } = lease
    for (const { run, batch } of [...this.#running]) {
      const job = batch.lease === lease && batch.records.find(({ id }) => cancelled?.has(id))
      if (job) run.interrupt(new CancelledError(cancelled?.get(job.id) ?? 'The job was cancelled'))
    }
  }

  #reportLoss(lease: Lease): Error {
    let reason = this.#losses.get(lease)
    if (!reason) {
      let message = `A batch of queue "${this.#reporter.name}" lost its lease, and will come again`
      if (lease.blockedFor !== undefined) {
        message +=
          `. The event loop was blocked for about ${Math.round(lease.blockedFor)} ms, and leaseTime is ` +
          `${this.#settings.leaseTime} ms. Move long computations to a thread, or raise leaseTime`
      }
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
      delayAfter: (attempt) =>
        (delays[attempt] ??= retryDelayAfter(
          attempt,
          this.#settings.retryDelay,
          this.#reporter.report,
        )),
    }
  }
}

function isRelabelled({ kind }: Verdict): boolean {
  return kind === 'relabelled'
}

function factsOf({ id, group }: LeasedRecord, attempt: number, final: boolean): JobFacts {
  return { id, ...(group && { group }), attempt, final }
}
