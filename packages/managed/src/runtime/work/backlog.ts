import { Alarm } from '../../base/alarm.js'
import type { ClaimReply, QueueDriver } from '../../drivers/contract/queue.js'
import type { Counts } from '../../drivers/contract/records.js'
import { Linger, type LingerTerms } from './linger.js'

/**
 * - `off`: paused, not started or shutting down. It takes nothing.
 * - `lingering`: it waits for company for a batch that is not full, if the queue has `linger`.
 * - `eager`: it takes whatever there is.
 */
export type Mode = 'off' | 'lingering' | 'eager'

/** Whether nothing is waiting, delayed or active. */
export function isEmpty({ waiting, delayed, active }: Counts): boolean {
  return waiting + delayed + active === 0
}

/**
 * What we believe may start. When that is nothing, the store is left alone until it hints at work,
 * or until the time that the last claim named. So work that is held back costs no polling.
 */
export class Backlog {
  /** How many batches are worth a claim. */
  batches = 0
  mode: Mode = 'off'
  /** Grows with each news of work, so that an answer can tell whether it is older than the latest. */
  version = 0
  /** Whether the latest claim left records that may not start. */
  isHeld = false
  readonly #terms: LingerTerms
  readonly #linger: Linger | undefined
  readonly #onWork: () => void
  readonly #due: Alarm

  constructor(driver: QueueDriver, terms: LingerTerms, onWork: () => void) {
    this.#terms = terms
    this.#onWork = onWork
    this.#due = new Alarm(() => this.wake(), driver.testClock)
    this.#linger = terms.ms > 0 ? new Linger(driver, terms, () => this.expect()) : undefined
  }

  /** Whether a batch that is not full waits for company. */
  get lingers(): boolean {
    return this.#linger !== undefined && this.mode === 'lingering'
  }

  setMode(mode: Mode): void {
    const before = this.mode
    this.mode = mode
    if (mode === 'off') this.clear()
    else if (before === 'off' || (before !== mode && this.#linger)) this.wake()
  }

  /** There may be records to take. */
  wake(): void {
    if (this.lingers) this.#linger?.poke()
    else this.expect()
  }

  /** There is a batch to take, and it is not to linger. */
  expect(): void {
    if (this.mode === 'off') return
    this.version++
    this.batches ||= 1
    this.#onWork()
  }

  /** Takes in the answer to a claim that was made at `version`. */
  learn({ startable, waiting, nextDue }: ClaimReply, version: number): void {
    if (this.mode === 'off') return
    this.isHeld = startable === 0 && waiting > 0
    const full = this.lingers ? Math.floor(waiting / this.#terms.fullBatch()) : Infinity
    this.batches = Math.min(startable, full) || (version === this.version ? 0 : 1)
    this.#due.clear()
    if (this.batches > 0) return
    if (startable > 0) this.wake()
    if (nextDue !== undefined) this.#due.set(nextDue)
  }

  /** Forgets all work, and leaves no timer. */
  clear(): void {
    this.batches = 0
    this.#due.clear()
    // What was pushed since the queue was seen to be empty must still be timed.
    if (this.mode === 'off') this.#linger?.cancel()
    else this.#linger?.poke()
  }
}
