import { Condition } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import { type AddedRecord, NO_GROUP, type QueueDriver } from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import {
  ceilingAfter,
  holdTime,
  jobsToClaimAhead,
  mayRunAhead,
  type Pace,
} from '../policy/ahead.js'
import { putBack } from '../policy/retries.js'
import { ReturnedJobs } from './clears.js'
import type { Lease } from './leases.js'
import type { Claimed } from './work.js'
import type { Workers } from './workers.js'

/** How many round trips pass until the next claim ahead: after a recall, and after one that got nothing. */
const REST_TRIPS = { recalled: 4, refused: 20 }

/** The jobs of one claim that have not begun. */
interface Held {
  readonly lease: Lease
  /** The next one last. */
  readonly batches: Claimed[]
  /** How many the claim brought. */
  readonly size: number
  readonly since: number
  readonly until: number
  readonly lowestPriority: number
  readonly groups: ReadonlySet<string>
}

/**
 * The jobs that a queue has claimed for workers that are still busy.
 *
 * - `idle`: no claim ahead is on its way.
 * - `claiming`: one is.
 * - `recalled`: one is, and nothing may begin. All goes back with its answer: what went back sooner
 *   would end up behind the later jobs that it brings.
 */
export class ClaimsAhead {
  /** How many jobs it holds. */
  size = 0
  readonly #driver: QueueDriver
  readonly #workers: Workers
  readonly #settings: Pick<Config, 'leaseTime' | 'maxAttempts'>
  readonly #onGivenBack: () => void
  readonly #returnedJobs: ReturnedJobs
  readonly #answered = new Condition()
  readonly #expiry = new Alarm(() => this.recall())
  /** The highest priority of each group that this process added to since the last claim was made. */
  readonly #added = new Map<string, number>()
  #state: 'idle' | 'claiming' | 'recalled' = 'idle'
  /** The oldest first. There are at most two, so a driver's bound on a claim's bytes bounds these. */
  #held: Held[] = []
  /** The most to claim, if that is above the number of workers. */
  #ceiling = 0
  #roundTrip = 0
  #restsUntil = 0
  #suspensions = 0
  #clearsFollowed = 0
  /** Calls that give jobs back, and have not been answered. */
  #returning = 0
  #returned: Promise<void> | undefined

  constructor(
    driver: QueueDriver,
    workers: Workers,
    settings: Pick<Config, 'leaseTime' | 'maxAttempts'>,
    onGivenBack: () => void,
  ) {
    this.#driver = driver
    this.#returnedJobs = new ReturnedJobs(driver.jobs as JobDriver)
    this.#workers = workers
    this.#settings = settings
    this.#onGivenBack = onGivenBack
  }

  /** How many jobs to claim ahead now. */
  wanted(now: number, load: Pick<Pace, 'workers' | 'free' | 'backlog' | 'roundTrip'>): number {
    if (this.#held.length > 1 || this.#suspensions > 0 || now < this.#restsUntil) return 0
    const { workers, free, backlog, roundTrip } = load
    const { handlerTime, lastStartAt } = this.#workers
    this.#roundTrip = roundTrip
    return jobsToClaimAhead({
      roundTrip,
      // Handlers that have turned slow do not show in the average until they end.
      handlerTime: free > 0 ? handlerTime : Math.max(handlerTime, now - lastStartAt),
      leaseTime: this.#settings.leaseTime,
      workers,
      free,
      held: this.size,
      backlog,
      ceiling: Math.max(this.#ceiling, workers),
    })
  }

  /** A claim ahead is being made. */
  noteClaim(): void {
    this.#state = 'claiming'
    this.#added.clear()
  }

  /** Takes the answer to the claim that was made at `askedAt`. */
  accept(batches: Claimed[], askedAt: number): void {
    const wasRecalled = this.#state === 'recalled'
    this.#state = 'idle'
    const [first] = batches
    if (first) this.#hold(first.lease, batches, askedAt)
    const { maxAttempts } = this.#settings
    const isUsable = ({ records }: Claimed): boolean =>
      records.every(({ history }) => mayRunAhead(history, maxAttempts))
    if (wasRecalled || !batches.every(isUsable) || this.#isOvertaken()) this.recall()
    else if (!first) this.#rest(REST_TRIPS.refused)
  }

  /** The job that is next, unless it has been held for too long. */
  peek(now: number): Claimed | undefined {
    const [oldest] = this.#held
    if (oldest && now > oldest.until) this.recall()
    return this.#state === 'recalled' ? undefined : this.#held[0]?.batches.at(-1)
  }

  /** That job begins. */
  take(now: number): void {
    const { batches, size, since, until } = this.#held[0] as Held
    batches.pop()
    this.size--
    if (batches.length > 0) return
    this.#held.shift()
    this.#ceiling = ceilingAfter(size, (now - since) / (until - since))
    this.#setExpiry()
  }

  /** Gives back all that it holds, and all that is on its way. */
  recall(): void {
    if (this.#state === 'idle') this.#giveBack()
    else this.#state = 'recalled'
  }

  /** A claim has failed, so its answer may take long. */
  noteOutage(): void {
    this.recall()
    this.#giveBack()
  }

  /** Whether it is cancelling what a clear missed. A claim of any kind would take those jobs again. */
  get isFollowingClear(): boolean {
    return this.#clearsFollowed > 0
  }

  /** Some process may have cleared the queue, or a group. Never rejects. */
  async followClear(): Promise<void> {
    if (this.#state === 'idle' && this.size === 0 && this.#returnedJobs.isEmpty) return
    this.#clearsFollowed++
    await this.suspend()
    // A return that failed is tried again, and its jobs cannot be cancelled until it has arrived.
    while (this.#returning > 0) await this.#answered.wait()
    // If the store is down, the claims report that, and its return gives another hint.
    await this.#returnedJobs.cancelCleared().catch(() => {})
    this.resume()
    this.#clearsFollowed--
    this.#onGivenBack()
  }

  /** This process has added these, and some may be due before what it holds. */
  noteAdded(records: readonly AddedRecord[]): void {
    if (this.#state !== 'claiming' && this.size === 0) return
    for (const { group = NO_GROUP, priority = 0, delay } of records) {
      if (!delay) this.#added.set(group, Math.max(priority, this.#added.get(group) ?? -Infinity))
    }
    if (this.#isOvertaken()) this.recall()
  }

  /**
   * Gives all back, and claims nothing ahead until {@link resume}. The promise, if there is any need
   * of one, resolves once the store has them, and never rejects.
   */
  suspend(): Promise<void> | undefined {
    this.#suspensions++
    this.recall()
    if (this.#state === 'idle' && this.#returning === 0) return undefined
    this.#returned ??= this.#awaitReturn()
    return this.#returned
  }

  resume(): void {
    this.#suspensions--
  }

  /**
   * Calls on one handle take effect in order, so one count outwaits a claim, and the next the return
   * of its jobs. Unlike a settle, a count ends if the store is down.
   */
  async #awaitReturn(): Promise<void> {
    const barrier = (): Promise<unknown> => this.#driver.counts().catch(() => {})
    if (this.#state !== 'idle') await barrier()
    await barrier()
    this.#returned = undefined
  }

  #giveBack(): void {
    if (this.size === 0) return
    const held = this.#held
    this.#held = []
    this.size = 0
    this.#expiry.clear()
    this.#rest(REST_TRIPS.recalled)
    // Each call goes to the front of the lanes, so the last goes first.
    for (const { lease, batches } of held.reverse()) {
      const records = batches.reverse().flatMap((batch) => batch.records)
      this.#returnedJobs.add(records, lease.claimedAt)
      this.#returning++
      this.#workers.giveBack(
        lease,
        records.map((record) => putBack(record)),
        () => {
          this.#returning--
          this.#answered.notifyAll()
        },
      )
    }
    this.#onGivenBack()
  }

  #hold(lease: Lease, batches: readonly Claimed[], askedAt: number): void {
    const groups = new Set<string>()
    let lowestPriority = Infinity
    for (const { records } of batches) {
      groups.add(records[0]?.group ?? NO_GROUP)
      lowestPriority = Math.min(lowestPriority, records[0]?.priority ?? 0)
    }
    const { leaseTime } = this.#settings
    const until = askedAt + holdTime({ roundTrip: this.#roundTrip, leaseTime })
    this.#held.push({
      lease,
      batches: [...batches].reverse(),
      size: batches.length,
      since: askedAt,
      until,
      lowestPriority,
      groups,
    })
    this.size += batches.length
    if (this.#held.length === 1) this.#setExpiry()
  }

  /** Whether the store would choose a job that was added before one that is held. */
  #isOvertaken(): boolean {
    return this.#held.some(({ lowestPriority, groups }) =>
      [...this.#added].some(
        ([group, priority]) =>
          priority > lowestPriority || (priority === lowestPriority && !groups.has(group)),
      ),
    )
  }

  #setExpiry(): void {
    const [oldest] = this.#held
    if (oldest) this.#expiry.set(oldest.until - performance.now())
    else this.#expiry.clear()
  }

  #rest(trips: number): void {
    this.#ceiling = 0
    this.#restsUntil = performance.now() + trips * this.#roundTrip
  }
}
