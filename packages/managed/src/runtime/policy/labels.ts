// A push from an opener without `group` or `cost`, or from SQL, stores a record without them.
import type { RecordLabels } from '../../drivers/contract/queue.js'

/** Computes labels from an item, as a push does. Each gives undefined if the queue has no such option. */
export interface Labeller<T> {
  groupOf(item: T): string | undefined
  costOf(item: T): number | undefined
}

/**
 * The labels that a record must be given before it may run, if any. Only what its push left open is
 * computed, so a record is relabelled at most once for each, whatever the functions return.
 */
export function lateLabels<T>(
  record: RecordLabels,
  item: T,
  labeller: Labeller<T>,
): RecordLabels | undefined {
  const group = record.group ? undefined : labeller.groupOf(item)
  // A store need not tell a cost of 1 from none.
  const cost = (record.cost ?? 1) === 1 ? (labeller.costOf(item) ?? 1) : 1
  if (group === undefined && cost === 1) return undefined
  return { ...(group !== undefined && { group }), ...(cost !== 1 && { cost }) }
}
