import { LONGEST_TIMEOUT } from './clock.js'

/** A holder renews after a third of its time. Of five ticks, that and one stall leave two. */
const TICKS = 5
const SHORTEST_TICK = 10

interface Countdown {
  readonly leaseTime: number
  readonly tick: number
  ticksLeft: number
  /** By `performance.now()`, if the event loop keeps turning. */
  endsAt: number
  timer: NodeJS.Timeout | undefined
}

/**
 * Times the leases of a store whose holders share its event loop.
 *
 * While that loop is blocked no holder can renew, so a deadline would pass through no fault of
 * theirs. Here a lease runs out after several timers, each set when the last one fired. A stall of
 * any length uses up one of them, and the holder's own timer fires before the next.
 */
export class LeaseTimers {
  readonly #running = new Map<string, Countdown>()

  /** Starts a lease's time, or starts it again. */
  start(token: string, leaseTime: number): void {
    clearTimeout(this.#running.get(token)?.timer)
    const ticksLeft = Math.max(
      Math.min(TICKS, Math.floor(leaseTime / SHORTEST_TICK)),
      Math.ceil(leaseTime / LONGEST_TIMEOUT),
      1,
    )
    const tick = leaseTime / ticksLeft
    const countdown = { leaseTime, tick, ticksLeft, endsAt: 0, timer: undefined }
    this.#running.set(token, countdown)
    this.#advance(token, countdown)
  }

  /** Gives the time that it was last started with, unless it had run out. */
  stop(token: string): number | undefined {
    const countdown = this.#running.get(token)
    clearTimeout(countdown?.timer)
    this.#running.delete(token)
    return countdown?.leaseTime
  }

  /** False for a lease that has run out, and for one that a former process left. */
  isRunning(token: string): boolean {
    return this.#running.has(token)
  }

  /** Those of these leases that have run out, in the order given. */
  expired(tokens: Iterable<string>): string[] {
    const expired: string[] = []
    for (const token of tokens) if (!this.#running.has(token)) expired.push(token)
    return expired
  }

  /** The time until the first of these leases runs out or `wait` is over, if either will be. */
  timeUntilFirst(tokens: Iterable<string>, wait: number): number | undefined {
    const now = performance.now()
    let first = wait
    for (const token of tokens) {
      first = Math.min(first, (this.#running.get(token)?.endsAt ?? now) - now)
    }
    return first === Infinity ? undefined : Math.max(0, Math.ceil(first))
  }

  readonly #advance = (token: string, countdown: Countdown): void => {
    if (countdown.ticksLeft === 0) {
      this.#running.delete(token)
      return
    }
    countdown.endsAt = performance.now() + countdown.ticksLeft-- * countdown.tick
    countdown.timer = setTimeout(this.#advance, Math.ceil(countdown.tick), token, countdown)
    countdown.timer.unref()
  }
}
