import type { Pool } from './pool/pool.js'
import { RESOLVED } from './waiting/promises.js'

/** A promise that knows when its rejection reaches someone. `await` calls a subclass's `then`. */
class WatchedPromise extends Promise<void> {
  onSeen: ((reason: unknown) => void) | undefined = undefined

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<A = void, B = never>(
    // biome-ignore lint/suspicious/noConfusingVoidType: as in Promise<void>
    onValue?: ((value: void) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return super.then(onValue, (reason) => {
      this.onSeen?.(reason)
      if (onError) return onError(reason)
      throw reason
    })
  }
}

/**
 * The policy of a pool that stops at its first error. It keeps that error, and knows whether a
 * caller has been given it, so that disposal neither loses it nor throws it twice.
 */
export class FirstFailure {
  readonly #pool: Pick<Pool, 'cancel' | 'cancelled' | 'cancelReason'>
  #failure: { error: unknown } | undefined = undefined
  #told = false

  constructor(pool: Pick<Pool, 'cancel' | 'cancelled' | 'cancelReason'>) {
    this.#pool = pool
  }

  /** The error that stopped the pool, if one did. It is wrapped, since it may be `undefined`. */
  get failure(): { readonly error: unknown } | undefined {
    return this.#failure
  }

  /** Cancels the pool with a task's error, unless it is cancelled already. */
  fail(error: unknown): void {
    if (this.#pool.cancelled) return
    this.#failure = { error }
    this.#pool.cancel(error)
  }

  /** Cancels the pool at a caller's wish. That caller needs no telling at disposal. */
  cancel(reason?: unknown): void {
    this.#told ||= !this.#pool.cancelled
    this.#pool.cancel(reason)
  }

  /** For `wait`: throws the first error, or the reason of a cancel. */
  throwIfStopped(): void {
    if (!this.#pool.cancelled) return
    this.#told = true
    throw this.#failure ? this.#failure.error : this.#pool.cancelReason
  }

  /** For disposal: as {@link FirstFailure.throwIfStopped}, unless a caller knows already. */
  throwIfUntold(): void {
    if (!this.#told) this.throwIfStopped()
  }

  /**
   * For `submit`: follows the promise of `Pool.submit`, and notes if the pool's error reaches a
   * caller through it.
   *
   * @param signal The submitted task's signal, whose abort is marked as handled too.
   */
  watch(accepted: Promise<void>, signal?: AbortSignal): Promise<void> {
    if (accepted === RESOLVED) return accepted
    const pool = this.#pool
    const stopped = (reason: unknown): boolean => pool.cancelled && reason === pool.cancelReason
    const watched: WatchedPromise = new WatchedPromise((resolve, reject) => {
      accepted.then(resolve, (reason) => {
        if (stopped(reason) || signal?.aborted) {
          Promise.prototype.then.call(watched, undefined, () => {})
        }
        reject(reason)
      })
    })
    watched.onSeen = (reason) => {
      this.#told ||= stopped(reason)
    }
    return watched
  }
}
