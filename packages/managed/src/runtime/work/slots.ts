import type { VirtualPool } from '@pool/virtual'

/** Gives a slot back. */
export type Release = () => void

const NOT_SHARED: Release = () => {}

/**
 * A queue's places for workers, of which there are at most `limit`. A slot is *idle* while it waits
 * for a batch, and *busy* until that batch's handler has really settled.
 */
export class Slots {
  limit: number
  readonly #shared: VirtualPool | undefined
  readonly #onChange: () => void
  readonly #idle: Release[] = []
  #busy = 0
  #requested = 0
  #wanted = 0

  /** With `shared`, each slot is also one of a manager's workers, and may have to be waited for. */
  constructor(limit: number, shared: VirtualPool | undefined, onChange: () => void) {
    this.limit = limit
    this.#shared = shared
    this.#onChange = onChange
  }

  get idle(): number {
    return this.#idle.length
  }

  /** How many more batches `limit` allows. */
  get room(): number {
    return Math.max(0, this.limit - this.#busy)
  }

  /** Asks for slots until `count` are idle or on their way, and gives back any beyond that. */
  want(count: number): void {
    this.#wanted = count
    while (this.#idle.length > Math.min(count, this.room)) (this.#idle.pop() as Release)()
    this.#request()
  }

  /** Makes an idle slot busy. */
  take(): Release {
    const release = this.#idle.pop() as Release
    this.#busy++
    this.#wanted--
    return () => {
      this.#busy--
      // A queue that is not in line when a shared slot comes free loses its turn.
      if (this.#shared) this.#request()
      release()
      this.#onChange()
    }
  }

  #request(): void {
    while (this.#idle.length + this.#requested < Math.min(this.#wanted, this.room)) {
      if (this.#shared) {
        this.#requested++
        void this.#shared.submit(this.#hold)
      } else {
        this.#idle.push(NOT_SHARED)
      }
    }
  }

  /** The task that stands for a slot among the manager's workers. */
  readonly #hold = (): Promise<void> =>
    new Promise((release) => {
      this.#requested--
      this.#idle.push(release)
      this.#onChange()
    })
}
