import { RECEIPT_LIFE } from './receipts.js'
import type { ServerClock } from './server-clock.js'

/** The terms of a {@link RoundTrip}. */
export interface RoundTripTerms {
  readonly timeout: number
  readonly durable: boolean
  readonly urgent: boolean
  readonly clock: ServerClock
  /** If it repeats a call: when that was first sent, by the server's clock. */
  readonly repeatsFrom: number | undefined
}

/** One round's way to the server and back, through any number of tries. */
export class RoundTrip {
  /** How long the tries go on. */
  readonly timeout: number
  /** Its answer counts only once the write is on disk, or with a replica, as the store allows. */
  readonly durable: boolean
  /** It takes the connection that is kept for renewals. */
  readonly urgent: boolean
  readonly startedAt: number = performance.now()
  /** The connection sets this when a try fails: a copy may have arrived, or be on its way still. */
  isDoubtful = false
  /** The connection sets this when no reply came in time. */
  wasSilent = false
  readonly #clock: ServerClock
  readonly #repeatsFrom: number | undefined
  #sentAt: number | undefined

  constructor({ timeout, durable, urgent, clock, repeatsFrom }: RoundTripTerms) {
    this.timeout = timeout
    this.durable = durable
    this.urgent = urgent
    this.#clock = clock
    this.#repeatsFrom = repeatsFrom
  }

  /** When its first try left, by the server's clock. Undefined if none did. */
  get sentAt(): number | undefined {
    return this.#sentAt
  }

  /**
   * Call it as each try leaves. The server must refuse the round from this time on, by its own
   * clock: we have given it up by then, or the receipts of its first try may be gone. Undefined
   * until the server's clock is known.
   */
  deadline(): number | undefined {
    this.#sentAt ??= this.#clock.at(performance.now())
    const givenUp = this.#clock.at(this.startedAt + this.timeout)
    if (givenUp === undefined || this.#sentAt === undefined) return undefined
    return Math.min(givenUp, (this.#repeatsFrom ?? this.#sentAt) + RECEIPT_LIFE)
  }

  /** The server refused a try as late. If we still have time, its clock has stepped, or it is another. */
  refusedAt(serverTime: number): void {
    this.#clock.observe(serverTime)
    // If no try can have taken effect, the time of the first is only a reading of the wrong clock.
    if (!this.isDoubtful) this.#sentAt = undefined
  }
}
