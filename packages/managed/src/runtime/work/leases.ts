import { Alarm } from '../../base/alarm.js'
import type { TestClock } from '../../base/test-clock.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import type { AnsweredClaim } from './claimer.js'
import type { Outage } from './outage.js'

/** A blocked event loop is remembered for this many times as long as it lasted. */
const BLOCK_MEMORY = 20
/** A smaller change between the wall clock and `performance.now()` is noise. */
const MIN_STEP = 1000

/** The records of one claim that are not yet settled. */
export interface Lease {
  readonly token: string
  /** What to add to `performance.now()` for the store's time. See {@link storeTime}. */
  readonly clockOffset: number
  /** How much later than that the store's time may be, since its answer took a while. */
  readonly clockError: number
  /** The store's time at the claim. */
  readonly claimedAt: number
  /** How far the clock of the store's delays was ahead of its time then. See {@link steadyTime}. */
  readonly skew: number
  /** If the store's time is this machine's: what to add to `performance.now()` for it, at the claim. */
  readonly wallOffset: number | undefined
  /** Under a `TestManager`: the store's clock. */
  readonly test: { readonly clock: TestClock } | undefined
  /** Renews it now. Never rejects. */
  renew(): Promise<void>
  held: number
  /** How many of them have been neither read by a worker nor given back. */
  unread: number
  /** How long each renewal makes it last. */
  time: number
  /** When the latest call that the store confirmed it by was made. */
  confirmedAt: number
  /** Whether another process may have its records. */
  lost: boolean
  /** For how long a blocked event loop kept it from being renewed, if that was over `leaseTime`. */
  blockedFor: number | undefined
  /** Its jobs that are known to be cancelled: the reason, by the job's id. */
  cancelled: ReadonlyMap<string, string | undefined> | undefined
}

interface Observer {
  onLost(lease: Lease): void
  /** The lease has jobs that are `cancelled`. */
  onCancel(lease: Lease): void
}

/** Whether a claim may have taken the lease back by now. */
export function hasRunOut({ confirmedAt, time }: Lease): boolean {
  return performance.now() - confirmedAt > time
}

/** The store's time at a moment of `performance.now()`, in whole milliseconds. It is never ahead. */
export function storeTime({ clockOffset, claimedAt, test }: Lease, at?: number): number {
  // Real moments mean nothing on a test's clock, where a run begins at the time of its claim.
  if (test) return at === undefined ? test.clock.now() : claimedAt
  return Math.floor((at ?? performance.now()) + clockOffset)
}

/** The time by which the store's delays run, which no step of a wall clock moves. It is never ahead. */
export function steadyTime(lease: Lease): number {
  return storeTime(lease) + lease.skew
}

/** The lease's `skew`, after any step that the wall clock has made since the claim. */
export function presentSkew({ skew, wallOffset }: Lease): number {
  const step = wallOffset === undefined ? 0 : Date.now() - performance.now() - wallOffset
  return Math.abs(step) < MIN_STEP ? skew : skew - Math.round(step)
}

/** Keeps a queue's leases alive, on one timer, until the store has taken all their outcomes. */
export class Leases {
  /** The renewals of all leases that are on their way. It never rejects. */
  renewing: Promise<void> | undefined
  readonly #driver: QueueDriver
  readonly #leaseTime: number
  readonly #interval: number
  readonly #outage: Outage
  readonly #observer: Observer
  readonly #live = new Set<Lease>()
  readonly #renewal = new Alarm(() => this.#renewAll())
  /** Every live lease was claimed, or its renewal asked for, at this time or later. */
  #renewedAt = 0
  /** Since when the timer has been waiting. A claim that was slow is no blocked event loop. */
  #armedAt = 0
  /** The longest recent time for which the event loop let no renewal be made. */
  #block = { ms: 0, endedAt: -Infinity }
  #cancelHintedAt = -Infinity
  #cancelCheck: 'none' | 'running' | 'outdated' = 'none'

  constructor(driver: QueueDriver, leaseTime: number, outage: Outage, observer: Observer) {
    this.#driver = driver
    this.#leaseTime = leaseTime
    this.#interval = leaseTime / 3
    this.#outage = outage
    this.#observer = observer
  }

  /** For how long the event loop was lately blocked, if that was enough to lose a lease. Else 0. */
  get blockedFor(): number {
    const { ms, endedAt } = this.#block
    return performance.now() - endedAt < BLOCK_MEMORY * ms ? ms : 0
  }

  /** The claim's answer may have been slow, or slow to be read. */
  hold({ token, askedAt, repeated, reply }: AnsweredClaim, held: number): Lease {
    const now = performance.now()
    const { testClock } = this.#driver
    const lease: Lease = {
      token,
      clockOffset: reply.now - now,
      // An outage lies between the tries of a claim, and says nothing of the age of its answer.
      clockError: repeated || testClock ? 0 : now - askedAt,
      claimedAt: reply.now,
      skew: reply.skew ?? 0,
      wallOffset: reply.skew === undefined ? undefined : Date.now() - now,
      test: testClock && { clock: testClock },
      renew: () => this.#renew(lease),
      held,
      unread: held,
      time: this.#leaseTime,
      confirmedAt: askedAt,
      lost: false,
      blockedFor: undefined,
      cancelled: undefined,
    }
    this.#live.add(lease)
    if (!this.#renewal.isSet) this.#armedAt = now
    if (!this.#renewal.isSet || askedAt < this.#renewedAt) this.#scheduleRenewal(askedAt)
    // The hint at a cancel may have overtaken the answer to the claim.
    if (askedAt <= this.#cancelHintedAt) void this.#renew(lease)
    return lease
  }

  /** So many of its records have been settled. */
  release(lease: Lease, count: number): void {
    lease.held -= count
    if (lease.held === 0) this.#forget(lease)
  }

  /**
   * Makes a lease last for `time`, from now on. If the store does not confirm that, the lease counts
   * as lost: it may run out at its old time, under a handler that counted on the new. Never rejects.
   */
  extend(lease: Lease, time: number): Promise<void> {
    lease.time = time
    return this.#renew(lease, 'extend')
  }

  /** Renews a lease for the last time. Its running out then costs its records nothing. Never rejects. */
  excuse(lease: Lease): Promise<void> {
    this.#forget(lease)
    lease.time = this.#leaseTime
    return this.#renew(lease, 'excuse')
  }

  /** A job may have been cancelled, and a renewal says which. */
  checkForCancels(): void {
    this.#cancelHintedAt = performance.now()
    // Many cancels in a row cost one round of renewals at a time.
    if (this.#cancelCheck === 'none') void this.#renewForCancels()
    else this.#cancelCheck = 'outdated'
  }

  /** Does now what the timer is late for. No timer fires between handlers that compute back to back. */
  renewIfLate(now: number): void {
    if (now > this.#renewedAt + this.#interval && this.#renewal.isSet) this.#renewAll()
  }

  async #renew(lease: Lease, purpose?: 'extend' | 'excuse'): Promise<void> {
    const askedAt = performance.now()
    const excuse = purpose === 'excuse'
    try {
      const { held, cancelled, reasons } = await this.#driver.renew(lease.token, lease.time, excuse)
      this.#outage.end()
      if (held) lease.confirmedAt = Math.max(lease.confirmedAt, askedAt)
      else this.#lose(lease)
      if (cancelled?.length) {
        lease.cancelled = new Map(cancelled.map((id, at) => [id, reasons?.[at]?.message]))
        this.#observer.onCancel(lease)
      }
    } catch (error) {
      this.#outage.report(error)
      // We cannot ask, so we must assume that another process has the items by now.
      if (purpose === 'extend' || hasRunOut(lease)) this.#lose(lease)
    }
  }

  async #renewEach(): Promise<void> {
    await Promise.all([...this.#live].map((lease) => this.#renew(lease)))
  }

  async #renewForCancels(): Promise<void> {
    this.#cancelCheck = 'running'
    await this.#renewEach()
    const again = (this.#cancelCheck as string) === 'outdated'
    this.#cancelCheck = 'none'
    if (again) void this.#renewForCancels()
  }

  #scheduleRenewal(renewedAt: number): void {
    this.#renewedAt = renewedAt
    this.#renewal.set(renewedAt + this.#interval - performance.now())
  }

  /** Even a lease whose last renewal is unanswered: the loop may have been blocked since it ran. */
  #renewAll(): void {
    const now = performance.now()
    this.#noteBlock(now)
    this.#scheduleRenewal(now)
    const renewing = this.#renewEach().then(() => {
      if (this.renewing === renewing) this.renewing = undefined
    })
    this.renewing = renewing
  }

  #noteBlock(now: number): void {
    const ms = now - this.#armedAt
    this.#armedAt = now
    if (ms < this.#leaseTime) return
    for (const lease of this.#live) lease.blockedFor = ms
    if (ms > this.blockedFor) this.#block = { ms, endedAt: now }
  }

  #lose(lease: Lease): void {
    if (!this.#live.has(lease)) return
    lease.lost = true
    this.#forget(lease)
    this.#observer.onLost(lease)
  }

  #forget(lease: Lease): void {
    this.#live.delete(lease)
    if (this.#live.size > 0) return
    this.#renewal.clear()
    this.renewing = undefined
  }
}
