import type { JobDriver, JobRecord } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, chunksOf, forEachInChunks } from '../batching.js'
import { entriesOf } from '../paging.js'

/** Has these parked jobs, or all, replay their handler. Gives how many were parked. */
export async function wakeParkedJobs(
  jobs: JobDriver,
  ids: readonly string[] | undefined,
): Promise<number> {
  // All are found before any is woken: one that parks again would be listed again, without end.
  const parked = new Set<string>()
  for await (const job of ids ? named(jobs, ids) : blockedOrDelayed(jobs)) {
    if (job?.parked) parked.add(job.id)
  }
  await forEachInChunks(parked, (id) => jobs.write({ change: { id, kind: 'wake' } }))
  return parked.size
}

async function* named(
  jobs: JobDriver,
  ids: readonly string[],
): AsyncGenerator<JobRecord | undefined> {
  for (const chunk of chunksOf(ids, CALL_SIZE)) yield* await jobs.get(chunk, { bodies: false })
}

async function* blockedOrDelayed(jobs: JobDriver): AsyncGenerator<JobRecord> {
  for (const state of ['blocked', 'delayed'] as const) {
    yield* entriesOf((cursor) => jobs.list({ state, limit: CALL_SIZE, cursor }))
  }
}
