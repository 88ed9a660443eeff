// What must hold of a unique queue, from the times of its pushes and deliveries alone.
import { mayBeUndone, type Rollback } from '../../rollbacks.js'
import { CLOCK_SLACK, dueOf, keyOf } from '../items.js'

/** What the processes note of the unique queue. Times are by the steady clock. */
export interface UniqueEvent {
  /** `stored` and `duplicate` are the answers to a push that was `offered`. */
  readonly kind: 'offered' | 'stored' | 'duplicate' | 'received' | 'cleared'
  readonly id: string
  readonly at: number
}

/** The latest time of each kind of event of one item. */
type Times = { readonly id: string } & { [Kind in UniqueEvent['kind']]?: number }

export interface UniqueVerdict {
  readonly refusals: number
  /** The pushes made while a twin was sure to be delayed, which show that there was something to find. */
  readonly besideDelayed: number
  /** They were stored all the same. */
  readonly storedBesideTwin: string[]
  /** They were called duplicates, though no item of their key can have been queued. */
  readonly refusedWithNoTwin: string[]
}

export function judgeUnique(
  events: readonly UniqueEvent[],
  rollbacks: readonly Rollback[],
): UniqueVerdict {
  const items = new Map<string, Times>()
  for (const { kind, id, at } of events) {
    const times = items.get(id) ?? { id }
    items.set(id, { ...times, [kind]: Math.max(at, times[kind] ?? at) })
  }
  const byKey = new Map<string, Times[]>()
  for (const item of items.values()) {
    const key = keyOf(item.id)
    byKey.set(key, [...(byKey.get(key) ?? []), item])
  }

  const verdict = {
    refusals: 0,
    besideDelayed: 0,
    storedBesideTwin: [] as string[],
    refusedWithNoTwin: [] as string[],
  }
  for (const sameKey of byKey.values()) {
    for (const { id, offered, stored, duplicate } of sameKey) {
      const answered = stored ?? duplicate
      if (offered === undefined || answered === undefined) continue
      const twins = sameKey.filter((twin) => twin.id !== id)
      const wasDelayed = (twin: Times): boolean =>
        (twin.stored ?? Infinity) < offered &&
        answered + CLOCK_SLACK < dueOf(twin.id) &&
        answered < (twin.cleared ?? Infinity)
      if (twins.some(wasDelayed)) {
        verdict.besideDelayed++
        if (stored !== undefined) verdict.storedBesideTwin.push(id)
      }
      // A failover may have taken a twin whose own push was never answered.
      if (duplicate === undefined || mayBeUndone(rollbacks, offered, answered)) continue
      verdict.refusals++
      // All that is queued reaches a handler later, and `lost` tells if it does not.
      const mayHaveWaited = (twin: Times): boolean =>
        (twin.offered ?? Infinity) <= answered && offered <= (twin.received ?? -Infinity)
      if (!twins.some(mayHaveWaited)) verdict.refusedWithNoTwin.push(id)
    }
  }
  return verdict
}
