import type { Pool } from './pool/pool.js'
import { onAbort } from './waiting/abort.js'

/** An `AbortSignal` that follows a pool's cancel, and costs nothing until it is read. */
export class CancelSignal {
  readonly #pool: Pick<Pool, 'cancelled' | 'cancelReason'>
  readonly #outer: AbortSignal | undefined
  #controller: AbortController | undefined = undefined
  #unwatch: (() => void) | undefined = undefined
  #following = true

  /** @param outer The pool's `signal` option. An idle pool does not listen to it, so this does. */
  constructor(pool: Pick<Pool, 'cancelled' | 'cancelReason'>, outer: AbortSignal | undefined) {
    this.#pool = pool
    this.#outer = outer
  }

  /** Aborts with the pool's reason. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController()
    this.update()
    return this.#controller.signal
  }

  /** Whether it listens to the outer signal. Turn it off while the pool is out of use. */
  get following(): boolean {
    return this.#following
  }

  set following(following: boolean) {
    this.#following = following
    this.update()
  }

  /** Call this after cancelling the pool. */
  update(): void {
    if (!this.#controller) return
    const { cancelled, cancelReason } = this.#pool
    if (this.#outer && this.#following && !cancelled) {
      this.#unwatch ??= onAbort(this.#outer, () => this.update())
      return
    }
    this.#unwatch?.()
    this.#unwatch = undefined
    if (cancelled) this.#controller.abort(cancelReason)
  }
}
