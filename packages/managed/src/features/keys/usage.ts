// A queue notes that it has had a job with a key, so that one without keys pays nothing for them.
import { recordTime } from '../../drivers/common/records.js'
import { hintsAt } from '../../drivers/common/watchers.js'
import type { JobDriver, Value } from '../../drivers/contract/jobs.js'
import type { JobQueueDriver } from '../values.js'

/** The value that says so. It is never removed. */
export const KEYS_USED: Value = { space: 'keyed', name: 'used', text: '1' }

/** Whether the queue has had a job with a key, and the time as a job's `addedAt` would have it. */
export async function readKeyUsage(jobs: JobDriver): Promise<{ isUsed: boolean; now: number }> {
  const page = await jobs.values(KEYS_USED.space, { limit: 1, only: KEYS_USED.name })
  return { isUsed: page.entries.length > 0, now: recordTime(page) }
}

/** Calls `onUsed` once, when the queue has had a job with a key. Gives a function that stops it. */
export function watchKeyUsage(queue: JobQueueDriver, onUsed: () => void): () => void {
  let isWatching = true
  const stop = (): void => {
    if (isWatching) stopWatching()
    isWatching = false
  }
  const tell = (): void => {
    if (isWatching) onUsed()
    stop()
  }
  // If the store is down, its return gives a hint, and so another read.
  const read = (): void =>
    void readKeyUsage(queue.jobs).then(
      ({ isUsed }) => isUsed && tell(),
      () => {},
    )
  const stopWatching = queue.watch((hint) => {
    if (hint === `values:${KEYS_USED.space}`) tell()
    else if (hintsAt(hint, KEYS_USED.space)) read()
  })
  read()
  return stop
}
