import type { Entry, Fact } from './journal.js'
import { mayBeUndone, type Rollback } from './rollbacks.js'
import { dueOf } from './workloads/items.js'

/** What a run adds up to. */
export interface Totals {
  /** Items whose push resolved. */
  readonly pushed: number
  /** Items whose push was cut short or failed in an outage. They may have been stored, or not. */
  readonly uncertain: number
  /** Times that an item was handled after its first. */
  readonly duplicated: number
  /** Further figures, which show what the run exercised. */
  readonly counts: Readonly<Record<string, number>>
  /**
   * What broke a promise, by kind. A kind that was checked and held has an empty list.
   *
   * - `lost`: its push resolved, and it was never handled.
   * - `unexpected`: it was handled though no one pushed it, its push was refused or rolled back, or it was not whole.
   * - `early`: it reached a handler before its delay was over.
   */
  readonly violations: Readonly<Record<string, readonly string[]>>
}

/** Counts the facts of all processes. Their order does not matter. */
export class Tally {
  readonly rollbacks: Rollback[] = []
  readonly #observations: (readonly [string, unknown])[] = []
  readonly #facts = new Map<Fact, Map<string, number>>()
  readonly #counts: Record<string, number> = {}
  readonly #violations: Record<string, string[]> = {}

  add(entries: readonly Entry[]): void {
    for (const [fact, ids] of entries) {
      if (fact === 'observed') {
        this.#observations.push(ids)
        continue
      }
      const times = this.#facts.get(fact) ?? new Map<string, number>()
      this.#facts.set(fact, times)
      for (const id of ids) times.set(id, (times.get(id) ?? 0) + 1)
    }
  }

  /** How often this fact was noted of this item. */
  times(fact: Fact, id: string): number {
    return this.#facts.get(fact)?.get(id) ?? 0
  }

  ids(fact: Fact): string[] {
    return [...(this.#facts.get(fact)?.keys() ?? [])]
  }

  observationsOf(workload: string): unknown[] {
    return this.#observations.filter(([by]) => by === workload).map(([, value]) => value)
  }

  count(name: string, amount: number): void {
    this.#counts[name] = (this.#counts[name] ?? 0) + amount
  }

  /** Records a check, and whatever failed it. */
  violate(kind: string, ids: readonly string[]): void {
    this.#violations[kind] = [...new Set([...(this.#violations[kind] ?? []), ...ids])]
  }

  get #transactions(): Record<string, number> {
    const committed = this.ids('committing').filter((id) => this.times('stored', id)).length
    const rolledBack = this.ids('rolling back').length
    if (committed + rolledBack === 0) return {}
    return { 'items committed in a transaction': committed, 'items rolled back': rolledBack }
  }

  get totals(): Totals {
    const [stored, handled] = [this.ids('stored'), this.ids('handled')]
    // An old master may have stored and delivered what its successor then refused.
    const refused = (id: string): boolean =>
      this.times('refused', id) > 0 && !mayBeUndone(this.rollbacks, dueOf(id))
    const unasked = handled.filter(
      (id) => !this.times('offered', id) || refused(id) || this.times('rolling back', id),
    )
    return {
      pushed: stored.length,
      uncertain: this.ids('offered').length - stored.length - this.ids('refused').length,
      duplicated: handled.reduce((sum, id) => sum + this.times('handled', id) - 1, 0),
      counts: { ...this.#counts, ...this.#transactions },
      violations: {
        lost: stored.filter((id) => !this.times('handled', id) && !this.times('excused', id)),
        unexpected: [...unasked, ...this.ids('garbled')],
        early: this.ids('early'),
        ...this.#violations,
      },
    }
  }
}
