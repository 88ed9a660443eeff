import type { Entry, Fact } from './journal.js'

/** What the journals add up to. */
export interface Totals {
  /** Items whose push resolved. */
  readonly pushed: number
  /** Items whose push was cut short or failed in an outage. They may have been stored, or not. */
  readonly uncertain: number
  /** Times that an item was handled after its first. */
  readonly duplicated: number
  /** Items whose push resolved, and that were never handled. */
  readonly lost: readonly string[]
  /** What was handled though no one pushed it, its push was refused, or it was not whole. */
  readonly unexpected: readonly string[]
}

/** Counts the facts of all processes. Their order does not matter. */
export class Tally {
  readonly #counts: Record<Fact, Map<string, number>> = {
    offered: new Map(),
    stored: new Map(),
    refused: new Map(),
    handled: new Map(),
    garbled: new Map(),
  }

  add(entries: readonly Entry[]): void {
    for (const [fact, ids] of entries) {
      const counts = this.#counts[fact]
      for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1)
    }
  }

  wasHandled(id: string): boolean {
    return this.#counts.handled.has(id)
  }

  get totals(): Totals {
    const { offered, stored, refused, handled, garbled } = this.#counts
    const unasked = [...handled.keys()].filter((id) => !offered.has(id) || refused.has(id))
    return {
      pushed: stored.size,
      uncertain: offered.size - stored.size - refused.size,
      duplicated: [...handled.values()].reduce((sum, times) => sum + times - 1, 0),
      lost: [...stored.keys()].filter((id) => !handled.has(id)),
      unexpected: [...unasked, ...garbled.keys()],
    }
  }
}
