import { Alarm } from '../../base/alarm.js'
import type { AddedRecord, Admission } from '../../drivers/contract/queue.js'
import { groupOf, type Offering } from './offer.js'

/** Times the pushes that wait for room in their groups. Other groups' progress is none of theirs. */
export class GroupWaits<R extends Offering & { since: number }> {
  readonly #timeout: number
  readonly #alarm: Alarm
  /** The group that each push last waited for. */
  readonly #groups = new Map<R, string>()

  /** `onDue` is called when the time of a push may be up. */
  constructor(timeout: number, onDue: () => void) {
    this.#timeout = timeout
    this.#alarm = new Alarm(onDue)
  }

  /** Notes the pushes that a gathering passed over, and gives those whose time is up. */
  note(heldBack: readonly [R, string][]): [R, string][] {
    const now = performance.now()
    let soonest = Infinity
    const expired = heldBack.filter(([request, group]) => {
      if (!this.#groups.has(request)) request.since = now
      this.#groups.set(request, group)
      const left = request.since + this.#timeout - now
      // One that has other records on offer cannot yet say how far it came.
      if (left <= 0 && request.offered === 0) return true
      soonest = Math.min(soonest, left)
      return false
    })
    if (soonest < Infinity) this.#alarm.set(soonest)
    return expired
  }

  /** Gives new time to the pushes whose groups have just taken a record. */
  noteProgress(records: readonly AddedRecord[], results: readonly Admission[]): void {
    if (this.#groups.size === 0) return
    const now = performance.now()
    const moved = new Set(records.filter((_, at) => results[at] === 'added').map(groupOf))
    for (const [request, group] of this.#groups) if (moved.has(group)) request.since = now
  }

  forget(request: R): void {
    if (this.#groups.delete(request) && this.#groups.size === 0) this.#alarm.clear()
  }
}
