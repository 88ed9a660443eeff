import type { Pool } from '@pool/core'
import { RateWindow } from '@pool/core/extend'
import type { Claim, ClaimedRecord, Counts, Outcome, QueueStore } from '../stores/store.js'
import { Alarm } from './alarm.js'
import type { Mode } from './engine.js'
import type { Handler } from './handler.js'
import type { Lease } from './leases.js'
import { Linger } from './linger.js'
import type { QueueParts } from './parts.js'
import { Quarantine } from './quarantine.js'
import { isSuspect, putBack, storeBackoff } from './retry-policy.js'
import { Seats } from './seats.js'
import { Workers } from './workers.js'

/** A store may stop a claim at this many records. */
const MAX_CLAIM = 1000
/** A store that answers without I/O would otherwise never let a timer or a socket have its turn. */
const MAX_BUSY_MS = 10

/** Whether nothing is waiting, delayed or active. */
export function isEmpty({ waiting, delayed, active }: Counts): boolean {
  return waiting + delayed + active === 0
}

/**
 * Moves records from the store to the workers. It claims only for slots that it holds, and has at
 * most one claim in flight, which feeds all of them. The one exception is the repeat of a claim that
 * failed: it holds no slot, and puts back what it gets.
 *
 * ```text
 *            a backlog and a slot              the store failed
 *    ready ───────────────────────▶ claiming ───────────────────▶ resting
 *      ▲ ◀─────────────────────────────┘                           ▲ │
 *      │ │           the answer            the rate is used up     │ │
 *      │ └─────────────────────────────────────────────────────────┘ │
 *      └─────────────────────────────────────────────────────────────┘
 * ```
 *
 * With no backlog it does nothing until it is woken, by a hint or because a record falls due.
 */
export class Dispatcher<T> {
  readonly workers: Workers<T>
  readonly seats: Seats
  readonly #store: QueueStore
  readonly #parts: QueueParts<T>
  readonly #onQuiet: () => void
  readonly #rate: RateWindow | undefined
  readonly #linger: Linger | undefined
  readonly #quarantine: Quarantine
  readonly #due = new Alarm(() => this.wake())
  readonly #rest = new Alarm(() => this.#endRest())
  #mode: Mode = 'off'
  #state: 'ready' | 'claiming' | 'resting' = 'ready'
  /** How many records we believe to be waiting. After a hint it is at least 1. */
  #backlog = 0
  /** Counts the wakes, so that an answer can tell whether it is older than the latest. */
  #wakes = 0
  /** A claim that failed may have taken effect, so the next one repeats it. */
  #failedClaim: { readonly token: string; readonly failures: number } | undefined
  #stepScheduled = false
  /** When we began to claim in this turn of the event loop. */
  #busySince: number | undefined

  constructor(
    store: QueueStore,
    parts: QueueParts<T>,
    handler: Handler<T>,
    budget: Pool | undefined,
    onQuiet: () => void,
  ) {
    const { config } = parts
    this.#store = store
    this.#parts = parts
    this.#onQuiet = onQuiet
    this.workers = new Workers(store, parts, handler)
    this.seats = new Seats(config.maxWorkers, budget, this.schedule)
    this.#quarantine = new Quarantine(config.leaseTime, this.schedule)
    this.#rate = config.rate && new RateWindow(config.rate)
    this.#linger =
      config.linger > 0
        ? new Linger(store, config.linger, this.#fullBatch, () => this.#expect(1))
        : undefined
  }

  /** Whether no batch runs, and none is about to. */
  get quiet(): boolean {
    return this.workers.running === 0 && this.seats.free === 0 && this.#state !== 'claiming'
  }

  setMode(mode: Mode): void {
    const before = this.#mode
    this.#mode = mode
    if (mode === 'off') this.#sleep()
    else if (before === 'off' || (before !== mode && this.#linger)) this.wake()
  }

  /** There may be records to take. */
  wake(): void {
    if (this.#mode === 'off') return
    if (this.#linger && this.#mode === 'lingering') this.#linger.poke()
    else this.#expect(1)
  }

  /** The queue may be empty. If so, no timer of ours may keep the process alive. */
  async checkIdle(): Promise<void> {
    if (this.#mode === 'off' || this.#failedClaim) return
    const wakes = this.#wakes
    const counts = await this.#store.counts().catch(() => undefined)
    if (counts && isEmpty(counts) && wakes === this.#wakes) {
      this.#dropTimers()
      this.#linger?.poke()
    }
  }

  /** Takes the next step once the current microtasks have run, so that workers share a claim. */
  readonly schedule = (): void => {
    if (this.#stepScheduled) return
    this.#stepScheduled = true
    Promise.resolve().then(() => {
      this.#stepScheduled = false
      this.#step()
    })
  }

  #expect(records: number): void {
    this.#wakes++
    this.#backlog = Math.max(this.#backlog, records)
    this.schedule()
  }

  #sleep(): void {
    this.#linger?.cancel()
    this.#dropTimers()
  }

  #dropTimers(): void {
    this.#backlog = 0
    this.#due.clear()
    this.#quarantine.standDown()
    this.#rest.clear()
    this.#endRest()
  }

  #step(): void {
    // A store that is down is slow to say so, and other queues may need the slots meanwhile.
    if (this.#failedClaim) this.seats.want(0)
    if (this.#state === 'claiming') return
    if (this.#failedClaim && this.#state === 'ready' && this.#mode !== 'off') {
      void this.#claim(1)
      return
    }
    const wanted = this.#seatsWanted()
    this.seats.want(wanted)
    const seats = Math.min(this.seats.free, this.seats.limit - this.workers.running)
    if (seats > 0) {
      void this.#claim(Math.min(seats * this.#parts.config.batchSize, this.#allowance))
    } else if (this.quiet) {
      this.#onQuiet()
    }
  }

  /** There is no use in waiting for more company than the queue can hold. */
  get #fullBatch(): number {
    return Math.min(this.#parts.config.batchSize, this.#parts.config.capacity)
  }

  get #allowance(): number {
    return this.#rate?.available ?? Infinity
  }

  #seatsWanted(): number {
    if (this.#mode === 'off' || this.#state === 'resting' || this.#backlog === 0) return 0
    if (this.#quarantine.blocks(this.workers.running)) return 0
    const records = Math.min(this.#backlog, this.#allowance)
    if (records === 0) {
      this.#restFor((this.#rate as RateWindow).delay())
      return 0
    }
    const { batchSize } = this.#parts.config
    const batches = Math.min(Math.ceil(records / batchSize), Math.floor(MAX_CLAIM / batchSize))
    return Math.max(1, Math.min(batches, this.seats.limit))
  }

  #restFor(ms: number): void {
    this.#state = 'resting'
    this.#rest.set(ms)
  }

  #endRest(): void {
    if (this.#state === 'resting') this.#state = 'ready'
    this.schedule()
  }

  async #claim(max: number): Promise<void> {
    this.#state = 'claiming'
    if (this.#hogsEventLoop()) await new Promise((resolve) => setImmediate(resolve))
    this.workers.leases.renewIfLate()
    const wakes = this.#wakes
    const repeated = this.#failedClaim
    const token = repeated?.token ?? this.#parts.newToken()
    let claim: Claim
    try {
      claim = await this.#store.claim({ max, leaseTime: this.#parts.config.leaseTime, token })
    } catch (error) {
      this.#failedClaim = { token, failures: (repeated?.failures ?? 0) + 1 }
      this.#state = 'ready'
      if (this.#mode !== 'off') this.#restFor(storeBackoff(this.#failedClaim.failures))
      if (!repeated) this.#parts.report(error)
      this.#step()
      return
    }
    this.#failedClaim = undefined
    const returned = claim.records.length > 0 ? this.#deal(token, claim.records, !!repeated) : 0
    if (claim.records.length === 0) this.#quarantine.standDown()
    this.#learn(claim, returned > 0 || !!repeated || wakes !== this.#wakes)
    // Handlers that end without I/O do so first. Then all their slots share the next claim, which
    // is still in time to travel with their outcomes.
    process.nextTick(() => {
      this.#state = 'ready'
      this.#step()
    })
  }

  #hogsEventLoop(): boolean {
    if (this.#busySince !== undefined) return performance.now() - this.#busySince > MAX_BUSY_MS
    this.#busySince = performance.now()
    setImmediate(() => {
      this.#busySince = undefined
    })
    return false
  }

  /** Gives the records to workers. Returns how many had to go back to the store instead. */
  #deal(token: string, records: readonly ClaimedRecord[], repeated: boolean): number {
    const { leases } = this.workers
    const lease = leases.hold(token, records.length)
    // The lease began when the claim was first made, which may be long ago.
    if (repeated) void leases.renew(lease)
    let outcomes: Outcome[]
    if (records.some((record) => record.lost > 0)) {
      // The crash must be on record before they run again, or they could cause it without end.
      outcomes = records.map((record) =>
        record.lost > 0 ? this.workers.recover(record, this.seats.limit) : putBack(record),
      )
      const { maxAttempts } = this.#parts.config
      if (outcomes.some((one) => one.kind === 'release' && isSuspect(one.history, maxAttempts))) {
        this.#quarantine.clearWay()
      }
    } else {
      outcomes = records.slice(this.#startBatches(lease, records)).map(putBack)
    }
    leases.settle(lease, outcomes)
    return outcomes.length
  }

  /** Returns how many records it started. A handler may pause the queue before the next begins. */
  #startBatches(lease: Lease, records: readonly ClaimedRecord[]): number {
    const { batchSize, maxAttempts } = this.#parts.config
    const { workers, seats } = this
    const suspect = isSuspect((records[0] as ClaimedRecord).history, maxAttempts)
    if (!suspect) this.#quarantine.standDown()
    let started = 0
    while (started < records.length && this.#mode !== 'off') {
      const size = Math.min(batchSize, records.length - started, this.#allowance)
      if (size === 0 || seats.free === 0 || workers.running >= seats.limit) break
      if (suspect && !this.#quarantine.admit(workers.running)) break
      this.#rate?.take(size)
      workers.start(records.slice(started, started + size), lease, seats.take(), () => {
        if (suspect) this.#quarantine.leave()
        this.schedule()
      })
      started += size
    }
    return started
  }

  /** `outdated`: records may have joined the queue since the store counted it. */
  #learn({ waiting, nextDue }: Claim, outdated: boolean): void {
    if (this.#mode === 'off') return
    const lingering = this.#mode === 'lingering' && this.#linger
    const stragglers = lingering ? waiting % this.#fullBatch : 0
    this.#backlog = Math.max(waiting - stragglers, outdated ? 1 : 0)
    this.#due.clear()
    if (this.#backlog > 0) return
    if (stragglers > 0) this.wake()
    if (nextDue !== undefined) this.#due.set(nextDue)
  }
}
