import { checkOptions } from './check-options.js'
import { checkCount, checkDuration } from './checks.js'
import { Ring } from './collections/ring.js'

const OPTIONS: (keyof Rate)[] = ['limit', 'interval']

const steadyNow = (): number => performance.now()

/** At most `limit` starts, or that much cost, in any `interval`. */
export interface Rate {
  /** How many may start, or how much they may cost: a positive integer. */
  limit: number
  /** The length of the sliding window, in milliseconds. */
  interval: number
}

/** Keeps a {@link Rate} exactly, by remembering each start until it leaves the window. */
export class RateWindow {
  readonly #limit: number
  readonly #interval: number
  readonly #takes = new Ring<{ expiry: number; count: number }>()
  readonly #now: () => number
  #taken = 0

  /** @param now The clock, in milliseconds. By default `performance.now`. */
  constructor(rate: Rate, now: () => number = steadyNow) {
    checkOptions('A rate', rate, OPTIONS)
    this.#limit = checkCount('rate.limit', rate.limit)
    this.#interval = checkDuration('rate.interval', rate.interval)
    this.#now = now
  }

  /** How many may start now. */
  get available(): number {
    const takes = this.#takes
    const now = this.#now()
    while (takes.size > 0 && takes.first.expiry <= now) this.#taken -= takes.shift().count
    // Subtracting fractions may leave a remainder.
    if (takes.size === 0) this.#taken = 0
    return this.#limit - this.#taken
  }

  /** Records starts, which the caller has found to be available. */
  take(count = 1): void {
    if (count <= 0) return
    this.#takes.push({ expiry: this.#now() + this.#interval, count })
    this.#taken += count
  }

  /**
   * Milliseconds to wait before asking again, or 0 if one may start now.
   *
   * @param promised Starts that are allowed already but have not been recorded.
   */
  delay(promised = 0): number {
    if (this.available - 1 >= promised) return 0
    const takes = this.#takes
    return Math.max(1, takes.size > 0 ? takes.first.expiry - this.#now() : this.#interval)
  }
}
