// A pusher keys its records by what it last heard of the queue, and another opener may change that.
import type { AddedRecord, Admission, QueueDriver } from '../../drivers/contract/queue.js'
import type { KnownControls } from '../known-controls.js'
import { canonicalJson, decodeItem } from './item.js'

/** The record of a push that was not keyed, as it is keyed by its whole item. */
export function keyedByItem(record: AddedRecord): AddedRecord {
  if (record.keyedBy) return record
  return { ...record, key: canonicalJson(decodeItem(record.body)), keyedBy: 'item' }
}

/** The record as a simple queue takes it. */
export function unkeyed(record: AddedRecord): AddedRecord {
  return { ...record, key: undefined, keyedBy: undefined }
}

/** Whether a record was refused for a key that it has only because the queue was stored as unique. */
export function restsOnStoredUniqueness(
  results: readonly Admission[],
  controls: KnownControls,
  declared: boolean | undefined,
): boolean {
  return !declared && controls.unique !== undefined && results.includes('duplicate')
}

/** Asks the store again. If it does not answer, what was last heard holds. */
export async function isStillUnique(
  driver: Pick<QueueDriver, 'fleet'>,
  controls: KnownControls,
): Promise<boolean> {
  const state = await driver.fleet().catch(() => undefined)
  if (state) controls.unique = state.options.unique
  return controls.unique !== undefined
}
