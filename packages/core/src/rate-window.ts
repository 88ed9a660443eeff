import { checkCount, checkDuration } from './checks.js'
import { Ring } from './collections/ring.js'

/** At most `limit` starts in any `interval`. */
export interface Rate {
  /** How many may start. */
  limit: number
  /** The length of the sliding window, in milliseconds. */
  interval: number
}

/** Keeps a {@link Rate} exactly, by remembering each start until it leaves the window. */
export class RateWindow {
  readonly #limit: number
  readonly #interval: number
  readonly #expiries = new Ring<number>()

  constructor(rate: Rate) {
    this.#limit = checkCount('rate.limit', rate.limit)
    this.#interval = checkDuration('rate.interval', rate.interval)
  }

  /** How many may start now. */
  get available(): number {
    const expiries = this.#expiries
    const now = performance.now()
    while (expiries.size > 0 && expiries.first <= now) expiries.shift()
    return this.#limit - expiries.size
  }

  /** Records starts, which the caller has found to be available. */
  take(count = 1): void {
    const expiry = performance.now() + this.#interval
    for (let taken = 0; taken < count; taken++) this.#expiries.push(expiry)
  }

  /**
   * Milliseconds to wait before asking again, or 0 if one may start now.
   *
   * @param promised Starts that are allowed already but have not been recorded.
   */
  delay(promised = 0): number {
    if (this.available > promised) return 0
    const expiries = this.#expiries
    return Math.max(1, expiries.size > 0 ? expiries.first - performance.now() : this.#interval)
  }
}
