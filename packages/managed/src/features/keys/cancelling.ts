// A follower that ended while it held its key would let the next job run beside its leader.
import { CLEARED, type JobDriver, KEYS } from '../../drivers/contract/jobs.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { CALL_SIZE, forEachInChunks } from '../batching.js'
import { cancelLater, readDependant } from '../dependencies/dependant.js'
import { dependencyAt } from '../dependencies/stored.js'
import { hasEnded } from '../jobs/waiters.js'
import { entriesOf } from '../paging.js'
import { type JobQueueDriver, readValue } from '../values.js'
import { cancelledFollowerOf, holderValue, mayBeFollower } from './holder.js'
import { readKeyUsage } from './usage.js'

/** In the order in which a job passes through them, so that one which moves on is met again. */
const QUEUED_STATES = ['blocked', 'delayed', 'waiting'] as const

/** As `cancel`, but a follower first hands its key back. */
export async function cancelJob(
  jobs: JobDriver,
  id: string,
  error: ErrorRecord,
  cancel: JobDriver['cancel'] = jobs.cancel,
): Promise<boolean> {
  const isHandedBack = mayBeFollower(id) && (await handKeyBack(jobs, id, error))
  // After that write any process may be the one that cancels it.
  return (await cancel(id, error)) || isHandedBack
}

/** As the driver's `clear`, but on a queue with keys it cancels the jobs one by one. */
export async function clearJobs(queue: JobQueueDriver, group?: string): Promise<number> {
  const { jobs } = queue
  const { isUsed, now } = await readKeyUsage(jobs)
  if (!isUsed) return queue.clear(group)
  // Unlike a cancel, it leaves a job that a worker has claimed meanwhile.
  const withdraw: JobDriver['cancel'] = (id, error) =>
    jobs.write({ change: { id, kind: 'withdraw', error } })
  let cleared = 0
  // A listing may skip jobs while workers take others, so only one that finds none is the last.
  for (;;) {
    const ids = await queuedIds(jobs, group, now)
    if (ids.size === 0) return cleared
    await forEachInChunks(ids, async (id) => {
      if (await cancelJob(jobs, id, CLEARED, withdraw)) cleared++
    })
  }
}

async function queuedIds(
  jobs: JobDriver,
  group: string | undefined,
  addedBy: number,
): Promise<Set<string>> {
  const ids = new Set<string>()
  for (const state of QUEUED_STATES) {
    const queued = entriesOf((cursor) => jobs.list({ state, group, limit: CALL_SIZE, cursor }))
    for await (const job of queued) if (job.addedAt <= addedBy && !job.resumable) ids.add(job.id)
  }
  return ids
}

/**
 * Makes the leader the holder again, in a write that also keeps the follower from ever running.
 * False if there is no need, as when the leader has ended.
 */
async function handKeyBack(jobs: JobDriver, id: string, error: ErrorRecord): Promise<boolean> {
  for (;;) {
    const [[job], follower] = await Promise.all([
      jobs.get([id], { bodies: false }),
      readDependant(jobs, id),
    ])
    if (job?.key === undefined || job.state !== 'blocked' || !follower) return false
    const leader = dependencyAt(follower.after, 0).id
    const [[found], holder] = await Promise.all([
      jobs.get([leader], { bodies: false }),
      readValue(jobs, KEYS, job.key),
    ])
    if (!found || hasEnded(found) || holder.text !== id) return false
    const { expect, put } = cancelLater(follower, error)
    const isStored = await jobs.write({
      expect: [...expect, holderValue(job.key, id)],
      put: [...put, holderValue(job.key, leader), { ...cancelledFollowerOf(leader), text: id }],
      // For its condition: nothing would ever remove a key that named a job which is gone.
      change: { id: leader, kind: 'wake' },
    })
    if (isStored) return true
  }
}
