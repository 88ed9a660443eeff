import { Pool } from '@pool/core'
import { onAbort } from '@pool/core/extend'

/**
 * What one cancel covers. It is a child of the pool that has the limit, so that the tasks of a
 * scope that was replaced keep their slots until they settle.
 */
export class Scope {
  readonly pool: Pool
  readonly #outerSignal: AbortSignal | undefined
  #controller: AbortController | undefined = undefined
  #unwatch: (() => void) | undefined = undefined

  constructor(slots: Pool, signal: AbortSignal | undefined) {
    this.pool = new Pool({ limit: Infinity, parent: slots, signal })
    this.#outerSignal = signal
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController()
      // An idle pool does not listen to its signal, so we do.
      if (this.#outerSignal && !this.pool.cancelled) {
        this.#unwatch = onAbort(this.#outerSignal, (reason) => this.cancel(reason))
      }
    }
    if (this.pool.cancelled) this.#controller.abort(this.pool.cancelReason)
    return this.#controller.signal
  }

  /**
   * Resolves at the cancel. It waits on an empty child, which no task's end wakes, and which spares
   * the pool from joining and leaving its parent each time that it runs out of work.
   */
  cancellation(): Promise<void> {
    return new Pool({ limit: 1, parent: this.pool }).drained()
  }

  cancel(cause?: unknown): void {
    this.#unwatch?.()
    this.pool.cancel(cause)
    this.#controller?.abort(this.pool.cancelReason)
  }
}
