import type { LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import type { History } from '../../drivers/contract/records.js'

/**
 * Whether a record may be what kills its process, and must run with no batch beside it. One crash
 * is not enough for that, unless the next would be the record's last.
 */
export function isSuspect({ crashes, failures, maxBatch }: History, maxAttempts: number): boolean {
  return maxBatch === 1 && crashes > 0 && (crashes > 1 || failures + 1 >= maxAttempts)
}

/** The verdict on a record whose last holder vanished, to be stored before it runs again. */
export function decideAfterCrash(
  record: LeasedRecord,
  limits: { maxAttempts: number; batchSize: number; maxWorkers: number },
): Settlement {
  const before = record.history
  const alone = record.lost === 1
  const history: History = {
    attempts: before.attempts + 1,
    failures: before.failures + (alone ? 1 : 0),
    crashes: before.crashes + 1,
    maxBatch: Math.ceil(Math.min(record.lost, limits.batchSize) / 2),
  }
  // Alone in its batch is not alone in its process: another worker's item may have been the cause.
  const guilty = alone && (limits.maxWorkers === 1 || isSuspect(before, limits.maxAttempts))
  if (!guilty || history.failures < limits.maxAttempts) return { kind: 'release', record, history }
  const message = `The process died or stalled while it handled this item, ${history.crashes} times`
  return { kind: 'dead', record, history, error: { name: 'Error', message } }
}
