import { Condition } from '@pool/core/extend'
import type { VirtualPool } from '@pool/virtual'
import { coalesce } from '../../base/coalesce.js'
import type {
  AddedRecord,
  LeasedRecord,
  QueueDriver,
  Settlement,
} from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import { batchSizeOf, type KnownControls } from '../known-controls.js'
import {
  arm,
  decideAfterCrash,
  disarm,
  isSuspect,
  leaseTimeOfSuspect,
  needsArming,
} from '../policy/crashes.js'
import { keepOrder } from '../policy/order.js'
import { putAside, putBack } from '../policy/retries.js'
import { Backlog, isEmpty, type Mode } from './backlog.js'
import { type AnsweredClaim, Claimer, type ClaimSize } from './claimer.js'
import { ClaimsAhead } from './claims-ahead.js'
import type { Lease } from './leases.js'
import { LocalRate } from './local-rate.js'
import { Pacer } from './pacer.js'
import { Quarantine } from './quarantine.js'
import type { Holder } from './recall.js'
import { Slots } from './slots.js'
import type { Claimed } from './work.js'
import type { Workers } from './workers.js'

/** A driver may stop a claim at this many records. */
const MAX_CLAIM = 1000

type Settings = Pick<
  Config,
  | 'batchSize'
  | 'batchSizeGiven'
  | 'capacity'
  | 'leaseTime'
  | 'linger'
  | 'maxAttempts'
  | 'maxWorkers'
  | 'rate'
>

/** What a {@link Dispatcher} is made of. */
export interface DispatcherParts {
  readonly driver: QueueDriver
  readonly workers: Workers
  readonly settings: Settings
  readonly controls: KnownControls
  /** The queue's part of a manager's workers. */
  readonly shared: VirtualPool | undefined
  readonly claimsAhead: boolean
  onQuiet(): void
  onOutage(error: unknown): void
}

/**
 * Moves batches from the store to the workers. It matches the backlog with slots, and one claim then
 * feeds all of them.
 *
 * A store that is slow or down must not keep shared slots from other queues. So a claim that
 * stalls, or repeats one that failed, holds none, and what it gets waits for slots under its lease.
 */
export class Dispatcher implements Holder {
  readonly place: unknown
  readonly ahead: ClaimsAhead | undefined
  readonly #driver: QueueDriver
  readonly #workers: Workers
  readonly #settings: Settings
  readonly #controls: KnownControls
  readonly #shares: boolean
  readonly #onQuiet: () => void
  readonly #slots: Slots
  readonly #backlog: Backlog
  readonly #claimer: Claimer
  readonly #pacer: Pacer
  readonly #rate: LocalRate | undefined
  readonly #quarantine: Quarantine
  readonly #stoppedStarting = new Condition()
  /** The batches of an ordinary claim that have not begun, in order. No claim is made beside them. */
  #claimed: Claimed[] = []
  /** What was set in this process. The operator's `maxWorkersEach` wins over it. */
  #maxWorkers: number
  #versionAsked = 0
  #versionAnswered = 0

  constructor(parts: DispatcherParts) {
    const { driver, workers, settings, controls, shared } = parts
    const { leaseTime, linger, maxAttempts, maxWorkers, rate } = settings
    this.place = driver.place
    this.#driver = driver
    this.#workers = workers
    this.#settings = settings
    this.#controls = controls
    this.#shares = shared !== undefined
    this.#maxWorkers = maxWorkers
    this.#onQuiet = parts.onQuiet
    this.#slots = new Slots(maxWorkers, shared, this.#schedule)
    // There is no use in waiting for more company than the queue can hold.
    const fullBatch = (): number => Math.min(this.#batchSize, settings.capacity)
    this.#backlog = new Backlog(driver, { ms: linger, fullBatch }, this.#schedule)
    this.#rate = rate && new LocalRate(rate, this.#schedule, driver.testClock)
    this.#quarantine = new Quarantine(maxAttempts, leaseTime)
    this.#pacer = new Pacer(workers.leases, () => this.#advance())
    this.#claimer = new Claimer(driver, leaseTime, this.#shares, {
      onAnswer: (claim) => this.#accept(claim),
      onOutage: (error) => {
        this.ahead?.noteOutage()
        parts.onOutage(error)
      },
      onChange: () => this.#advance(),
    })
    this.ahead = parts.claimsAhead
      ? new ClaimsAhead(driver, workers, settings, () => this.#backlog.expect())
      : undefined
  }

  /** Slots that wait for a batch. */
  get idleSlots(): number {
    return this.#slots.idle
  }

  /** Whether this process's own `rate` is used up. */
  get isRateUsedUp(): boolean {
    return this.#allowance <= 0
  }

  /** Whether no batch runs, and none is about to. */
  get quiet(): boolean {
    return !this.#claimer.busy && this.#unstarted + this.#workers.running + this.#slots.idle === 0
  }

  /** Says how to work from now on. */
  configure(mode: Mode, maxWorkers: number): void {
    this.#maxWorkers = maxWorkers
    this.#updateLimit()
    this.#backlog.setMode(mode)
    if (mode === 'off') {
      this.ahead?.recall()
      this.#rate?.cancel()
    }
    this.#schedule()
  }

  /** There may be records to take. */
  wake(): void {
    this.#backlog.wake()
  }

  /** Makes a claim, and gives a function that says whether it has been answered. */
  claimAfresh(): () => boolean {
    this.#backlog.expect()
    const { version } = this.#backlog
    return () => this.#versionAnswered >= version
  }

  /** This process is adding records. An idle queue claims in the same round trip, ahead of the hint. */
  claimBehind(records: readonly AddedRecord[]): void {
    const backlog = this.#backlog
    if (backlog.lingers || backlog.isHeld || this.#controls.debounces) return
    if (this.#claimer.ready && this.#slots.room > 0 && !records[0]?.delay) backlog.expect()
  }

  /** The stored controls have been read again. */
  followControls(): void {
    this.#updateLimit()
    this.#schedule()
  }

  begun(): Promise<void> | undefined {
    if (this.#claimed.length === 0 || this.#pacer.state === 'free') return undefined
    return this.#stoppedStarting.wait().then(() => this.begun())
  }

  /** Aborts the running batches, and ends them without waiting for their handlers. */
  abandon(reason: unknown): void {
    this.#giveBack()
    this.#workers.abandon(reason)
    this.#schedule()
  }

  /** The queue may be empty. If so, no timer of ours may keep the process alive. */
  async checkIdle(): Promise<void> {
    if (this.#off || this.#claimer.failing) return
    const { version } = this.#backlog
    const counts = await this.#driver.counts().catch(() => undefined)
    if (!counts || !isEmpty(counts) || version !== this.#backlog.version) return
    this.#backlog.clear()
    this.#rate?.cancel()
    this.#schedule()
  }

  get #off(): boolean {
    return this.#backlog.mode === 'off'
  }

  get #batchSize(): number {
    return batchSizeOf(this.#settings, this.#controls.ordered)
  }

  get #allowance(): number {
    return this.#rate?.available ?? Infinity
  }

  /** How many batches are leased, and have not begun. */
  get #unstarted(): number {
    return this.#claimed.length + (this.ahead?.size ?? 0)
  }

  #updateLimit(): void {
    const limit = this.#controls.maxWorkersEach ?? this.#maxWorkers
    if (limit < this.#slots.limit) this.ahead?.recall()
    this.#slots.limit = limit
  }

  readonly #advanceSoon = coalesce(() => this.#advance())

  /** Advances once the current microtasks have run, so that workers share a claim. */
  readonly #schedule = (): void => {
    if (this.#pacer.state !== 'draining') this.#advanceSoon()
  }

  /** Does the next thing that there is to do. Outcomes gather for as long as batches can start. */
  #advance(): void {
    if (this.#pacer.state === 'draining') return
    const now = performance.now()
    this.#claimAhead(now)
    if (this.#startNext(now)) return
    // They would wait behind the claim anyway, and then make a round trip without the next one.
    if (!this.#claimer.busy) this.#workers.outbox.flush()
    if (this.#unstarted === 0) this.#claimForIdleSlots(now)
    if (this.#pacer.state === 'renewing') this.#slots.want(0)
    this.#stoppedStarting.notifyAll()
    if (this.quiet) this.#onQuiet()
  }

  #claimAhead(now: number): void {
    const { ahead } = this
    const claimer = this.#claimer
    if (!ahead || !claimer.ready || claimer.failing || this.#claimed.length > 0) return
    if (this.#pacer.state === 'renewing') return
    const { limit: workers, room: free } = this.#slots
    const backlog = this.#backlog.batches
    const count = ahead.wanted(now, { workers, free, backlog, roundTrip: claimer.roundTrip })
    if (count === 0 || !this.#pacer.mayGo(now)) return
    ahead.noteClaim()
    this.#claim({ batches: count, batchSize: 1, max: count, ahead: true })
  }

  #claimForIdleSlots(now: number): void {
    const claimer = this.#claimer
    const isFollowingClear = this.ahead?.isFollowingClear
    if (!claimer.prompt || this.#off || isFollowingClear) this.#slots.want(0)
    if (claimer.busy || isFollowingClear) return
    if (claimer.failing) {
      if (this.#off) claimer.stopResting()
      else if (claimer.ready && this.#pacer.mayGo(now)) {
        this.#claim({ batches: 1, batchSize: 1, max: 1 })
      }
      return
    }
    if (this.#pacer.state === 'renewing') return
    this.#slots.want(this.#slotsWanted())
    const { idle, room } = this.#slots
    if (idle === 0 || !this.#pacer.mayGo(now)) return
    // Slots that are not shared can be had at any time, so there is no need to guess the backlog.
    const batches = this.#shares || this.#backlog.lingers ? idle : Math.min(room, MAX_CLAIM)
    const batchSize = this.#batchSize
    this.#claim({ batches, batchSize, max: Math.min(batches * batchSize, this.#allowance) })
  }

  #slotsWanted(): number {
    const { batches } = this.#backlog
    if (batches === 0) return 0
    const allowance = this.#allowance
    if (allowance === 0) {
      this.#rate?.awaitOpen()
      return 0
    }
    const fit = Math.ceil(Math.min(allowance, MAX_CLAIM) / this.#batchSize)
    return Math.min(batches, Math.max(1, fit))
  }

  #claim(size: ClaimSize): void {
    this.#workers.outbox.flush()
    this.#versionAsked = this.#backlog.version
    void this.#claimer.claim(size)
  }

  #accept(claim: AnsweredClaim): void {
    const { reply, askedAt, repeated, ahead } = claim
    this.#versionAnswered = this.#versionAsked
    this.#controls.ordered = reply.ordered
    this.#controls.maxWorkersEach = reply.maxWorkersEach
    this.#updateLimit()
    this.#backlog.learn(reply, this.#versionAsked)
    if (repeated) this.#backlog.expect()
    const batches = this.#workers.hold(claim)
    if (ahead) {
      this.ahead?.accept(batches, askedAt)
      return
    }
    this.#claimed = batches
    // A crash must be on record before its items run again, or they could cause it without end.
    if (batches.some(({ records }) => records.some(({ lost }) => lost > 0))) {
      this.#quarantine.noteCrash()
      this.#giveBack()
    } else if (batches.length > 1 && batches.some(hasSuspect)) {
      // A suspect that shared a claim would share its crash.
      this.#giveBack()
    }
  }

  /** Says whether a batch began. One that lacks only a slot waits. If anything else stops it, all go back. */
  #startNext(now: number): boolean {
    const isAhead = this.#claimed.length === 0
    const batch = isAhead ? this.ahead?.peek(now) : this.#claimed[0]
    if (!batch) return false
    const slots = this.#slots
    // A handler may have paused the queue or lowered its limit, or the queue may have become ordered.
    const fits = batch.records.length <= Math.min(this.#allowance, this.#batchSize)
    if (this.#off || batch.lease.lost || !fits || (slots.room === 0 && !isAhead)) {
      this.#giveBack()
      return false
    }
    if (this.#pacer.state === 'renewing') return false
    // For the backlog too: a handler that ends at once must find its queue in line for a shared slot.
    slots.want(this.#shares ? this.#unstarted + this.#slotsWanted() : 1)
    if (slots.idle === 0 || !this.#pacer.mayGo(now)) return false
    const isSuspected = hasSuspect(batch)
    if (isSuspected && !this.#prepareSuspect(batch)) return false
    if (isAhead) this.ahead?.take(now)
    else this.#claimed.shift()
    const place = {
      slot: slots.take(),
      onRead: this.#rate?.reserve(batch.records.length),
      onEnd: isSuspected ? this.#quarantine.admit(firstOf(batch).history) : undefined,
    }
    this.#pacer.drain()
    this.#workers.start(batch, place, now)
    return true
  }

  /** Says whether it may begin now. If not, it has gone back, or its lease is being made longer. */
  #prepareSuspect(batch: Claimed): boolean {
    const { lease, records } = batch
    const { history } = firstOf(batch)
    const { leaseTime, maxAttempts } = this.#settings
    const delay = this.#quarantine.deferralOf(history, this.#slots.limit)
    if (delay > 0) {
      const outcomes = records.map((one) => putAside(one, delay, disarm(one.history, maxAttempts)))
      this.#return(lease, this.#controls.ordered ? keepOrder(outcomes) : outcomes)
      return false
    }
    if (needsArming(history, maxAttempts)) {
      this.#quarantine.reserve(history)
      this.#return(lease, [putBack(firstOf(batch), arm(history, maxAttempts))])
      return false
    }
    const { leases } = this.#workers
    const time = leaseTimeOfSuspect(history, {
      leaseTime,
      maxAttempts,
      blockedFor: leases.blockedFor,
    })
    if (time <= lease.time) return true
    this.#pacer.awaitRenewal(leases.extend(lease, time))
    return false
  }

  /** Returns all that has not begun, with a verdict on the records whose last holder vanished. */
  #giveBack(): void {
    this.ahead?.recall()
    const batches = this.#claimed
    if (!batches[0]) return
    const policy = {
      kind: this.#driver.jobs ? 'job' : 'batch',
      maxAttempts: this.#settings.maxAttempts,
      batchSize: this.#batchSize,
      maxWorkers: this.#slots.limit,
    } as const
    const outcomes = batches
      .flatMap(({ records }) => records)
      .map((record) => (record.lost > 0 ? decideAfterCrash(record, policy) : putBack(record)))
    this.#return(batches[0].lease, outcomes)
  }

  #return(lease: Lease, outcomes: readonly Settlement[]): void {
    this.#claimed = []
    this.#workers.giveBack(lease, outcomes)
    this.#backlog.expect()
  }
}

function firstOf({ records }: Claimed): LeasedRecord {
  return records[0] as LeasedRecord
}

function hasSuspect(batch: Claimed): boolean {
  return isSuspect(firstOf(batch).history)
}
