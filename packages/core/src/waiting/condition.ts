import type { WaitOptions } from './abort.js'
import { refusalBy, WaitQueue } from './wait-queue.js'

/** Lets callers wait for a change of state: `while (!ready) await condition.wait({ signal })`. */
export class Condition {
  readonly #waiters = new WaitQueue<void, void>()

  /** How many callers wait. */
  get waiting(): number {
    return this.#waiters.size
  }

  /**
   * Resolves at the next {@link Condition.notifyAll}.
   *
   * Cancellation: rejects with `signal.reason`, and leaves no listener.
   */
  wait(options?: WaitOptions): Promise<void> {
    return refusalBy(options?.signal) ?? this.#waiters.wait(undefined, options?.signal)
  }

  /** Wakes every caller that waits now. */
  notifyAll(): void {
    const waiters = this.#waiters
    for (let waiter = waiters.first; waiter; waiter = waiters.first) waiters.grant(waiter)
  }
}
