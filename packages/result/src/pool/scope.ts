import { Pool } from '@pool/core'
import { CancelSignal } from '@pool/core/extend'

/**
 * What one cancel covers. It is a child of the pool that has the limit, so that the tasks of a
 * scope that was replaced keep their slots until they settle.
 */
export class Scope {
  readonly pool: Pool
  readonly #cancelSignal: CancelSignal

  constructor(slots: Pool, signal: AbortSignal | undefined) {
    this.pool = new Pool({ limit: Infinity, parent: slots, signal })
    this.#cancelSignal = new CancelSignal(this.pool, signal)
  }

  get signal(): AbortSignal {
    return this.#cancelSignal.signal
  }

  /**
   * Resolves at the cancel. It waits on an empty child, which no task's end wakes, and which spares
   * the pool from joining and leaving its parent each time that it runs out of work.
   */
  cancellation(): Promise<void> {
    return new Pool({ limit: 1, parent: this.pool }).drained()
  }

  cancel(cause?: unknown): void {
    this.pool.cancel(cause)
    this.#cancelSignal.update()
  }
}
