import type { VirtualPool } from '@pool/virtual'
import { coalesce } from '../../base/coalesce.js'
import type {
  AddedRecord,
  LeasedBatch,
  LeasedRecord,
  QueueDriver,
} from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import { batchSizeOf, type KnownControls } from '../known-controls.js'
import { Backlog, isEmpty, type Mode } from './backlog.js'
import { type AnsweredClaim, Claimer } from './claimer.js'
import type { Lease } from './leases.js'
import { LocalRate } from './local-rate.js'
import { Quarantine } from './quarantine.js'
import { Slots } from './slots.js'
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

/**
 * Moves batches from the store to the workers. Each step matches the backlog with slots, and one
 * claim then feeds all of them.
 *
 * A store that is slow or down must not keep shared slots from other queues. So a claim that
 * stalls, or repeats one that failed, holds none, and what it gets waits for slots under its lease.
 */
export class Dispatcher {
  readonly #driver: QueueDriver
  readonly #workers: Workers
  readonly #settings: Settings
  readonly #controls: KnownControls
  readonly #shares: boolean
  readonly #onQuiet: () => void
  readonly #slots: Slots
  readonly #backlog: Backlog
  readonly #claimer: Claimer
  readonly #rate: LocalRate | undefined
  readonly #quarantine: Quarantine
  /** Batches that are leased and have no worker yet, in order. No claim is made beside them. */
  #claimed: { readonly lease: Lease; readonly batches: LeasedBatch[] } | undefined
  /** What was set in this process. The operator's `maxWorkersEach` wins over it. */
  #maxWorkers: number
  #versionAsked = 0
  #versionAnswered = 0

  constructor(
    driver: QueueDriver,
    workers: Workers,
    settings: Settings,
    controls: KnownControls,
    shared: VirtualPool | undefined,
    observer: { onQuiet(): void; onOutage(error: unknown): void },
  ) {
    const { leaseTime, linger, maxAttempts, maxWorkers, rate } = settings
    this.#driver = driver
    this.#workers = workers
    this.#settings = settings
    this.#controls = controls
    this.#shares = shared !== undefined
    this.#maxWorkers = maxWorkers
    this.#onQuiet = observer.onQuiet
    this.#slots = new Slots(maxWorkers, shared, this.#schedule)
    // There is no use in waiting for more company than the queue can hold.
    const fullBatch = (): number => Math.min(this.#batchSize, settings.capacity)
    this.#backlog = new Backlog(driver, { ms: linger, fullBatch }, this.#schedule)
    this.#rate = rate && new LocalRate(rate, this.#schedule)
    this.#quarantine = new Quarantine(maxAttempts, leaseTime, this.#schedule)
    this.#claimer = new Claimer(driver, leaseTime, this.#shares, {
      onAsk: () => {
        workers.renewLateLeases()
        this.#versionAsked = this.#backlog.version
      },
      onAnswer: (claim) => this.#accept(claim),
      onOutage: observer.onOutage,
      onChange: () => this.#step(),
    })
  }

  /** Slots that wait for a batch. */
  get idleSlots(): number {
    return this.#slots.idle
  }

  /** Whether no batch runs, and none is about to. */
  get quiet(): boolean {
    return !this.#claimer.busy && !this.#claimed && this.#workers.running + this.#slots.idle === 0
  }

  /** Says how to work from now on. */
  configure(mode: Mode, maxWorkers: number): void {
    this.#maxWorkers = maxWorkers
    this.#updateLimit()
    this.#backlog.setMode(mode)
    if (mode === 'off') this.#dropTimers()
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

  /** The queue may be empty. If so, no timer of ours may keep the process alive. */
  async checkIdle(): Promise<void> {
    if (this.#off || this.#claimer.failing) return
    const { version } = this.#backlog
    const counts = await this.#driver.counts().catch(() => undefined)
    if (!counts || !isEmpty(counts) || version !== this.#backlog.version) return
    this.#backlog.clear()
    this.#dropTimers()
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

  #updateLimit(): void {
    this.#slots.limit = this.#controls.maxWorkersEach ?? this.#maxWorkers
  }

  #dropTimers(): void {
    this.#quarantine.cancel()
    this.#rate?.cancel()
  }

  /** Takes the next step once the current microtasks have run, so that workers share a claim. */
  readonly #schedule = coalesce(() => this.#step())

  #step(): void {
    const claimer = this.#claimer
    if (!claimer.prompt) this.#slots.want(0)
    if (claimer.busy) return
    if (claimer.failing) {
      if (this.#off) claimer.stopResting()
      else if (claimer.ready) void claimer.claim({ batches: 1, batchSize: 1, max: 1 })
    } else {
      this.#startClaimed()
      if (this.#claimed) return
      this.#slots.want(this.#slotsWanted())
      if (this.#slots.idle > 0) this.#claim()
    }
    if (this.quiet) this.#onQuiet()
  }

  #slotsWanted(): number {
    const { batches } = this.#backlog
    if (batches === 0 || this.#quarantine.blocks(this.#workers.running)) return 0
    const allowance = this.#allowance
    if (allowance === 0) {
      this.#rate?.awaitOpen()
      return 0
    }
    const fit = Math.ceil(Math.min(allowance, MAX_CLAIM) / this.#batchSize)
    return Math.min(batches, Math.max(1, fit))
  }

  #claim(): void {
    // Slots that are not shared can be had at any time, so there is no need to guess the backlog.
    const { idle, room } = this.#slots
    const batches = this.#shares || this.#backlog.lingers ? idle : Math.min(room, MAX_CLAIM)
    const batchSize = this.#batchSize
    const max = Math.min(batches * batchSize, this.#allowance)
    void this.#claimer.claim({ batches, batchSize, max })
  }

  #accept(claim: AnsweredClaim): void {
    const { reply } = claim
    this.#versionAnswered = this.#versionAsked
    this.#controls.ordered = reply.ordered
    this.#controls.maxWorkersEach = reply.maxWorkersEach
    this.#updateLimit()
    this.#backlog.learn(reply, this.#versionAsked)
    if (claim.repeated) this.#backlog.expect()
    this.#quarantine.observe(reply.batches)
    if (reply.batches.length > 0) {
      const lease = this.#workers.hold(claim)
      const batches = reply.batches.filter(({ tooCostly }) => !tooCostly)
      for (const { records, tooCostly } of reply.batches) {
        if (tooCostly) this.#workers.refuseCostly(records[0] as LeasedRecord, lease)
      }
      this.#claimed = { lease, batches }
      if (this.#quarantine.allows(batches)) this.#startClaimed()
      else this.#giveBack()
    }
    // Now, and not at the next step: a handler that ends before then must find its queue in line.
    if (!this.#claimed) this.#slots.want(this.#slotsWanted())
  }

  /** Batches that lack only a shared slot wait for one. If anything else stops them, they go back. */
  #startClaimed(): void {
    if (!this.#claimed) return
    const { lease, batches } = this.#claimed
    const slots = this.#slots
    slots.want(batches.length)
    // A handler may pause the queue, or lower its limit, before the next begins.
    for (let batch = batches[0]; batch; batch = batches[0]) {
      // The queue may have become ordered since the claim was made.
      const most = Math.min(this.#allowance, this.#batchSize)
      const fits = slots.room > 0 && batch.records.length <= most
      if (this.#off || lease.lost || !fits) break
      if (slots.idle === 0) return
      const suspect = this.#quarantine.isSuspect(batch)
      if (suspect && !this.#quarantine.admit(batch, this.#workers.running)) break
      batches.shift()
      this.#rate?.take(batch.records.length)
      this.#workers.start(batch.records, lease, slots.take(), () => {
        if (suspect) this.#quarantine.leave()
        this.#schedule()
      })
    }
    this.#giveBack()
  }

  #giveBack(): void {
    const claimed = this.#claimed
    this.#claimed = undefined
    if (!claimed || claimed.batches.length === 0) return
    const records = claimed.batches.flatMap((batch) => batch.records)
    const limits = { batchSize: this.#batchSize, maxWorkers: this.#slots.limit }
    const outcomes = this.#workers.giveBack(records, claimed.lease, limits)
    if (!this.#off) this.#quarantine.expectAmong(outcomes)
    this.#backlog.expect()
  }
}
