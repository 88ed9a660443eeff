import type { JobDriver } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, forEachInChunks } from '../batching.js'

/** Has these parked jobs, or all, replay their handler. Gives how many were parked. */
export async function wakeParkedJobs(
  jobs: JobDriver,
  ids: readonly string[] | undefined,
): Promise<number> {
  // All are found before any is woken: one that parks again would be listed again, without end.
  const parked = ids ? await parkedAmong(jobs, ids) : await allParked(jobs)
  await forEachInChunks(parked, (id) => jobs.write({ change: { id, kind: 'wake' } }))
  return parked.size
}

async function parkedAmong(jobs: JobDriver, ids: readonly string[]): Promise<Set<string>> {
  const found = await jobs.get(ids, { bodies: false })
  return new Set(found.flatMap((job) => (job?.parked ? [job.id] : [])))
}

async function allParked(jobs: JobDriver): Promise<Set<string>> {
  const ids = new Set<string>()
  for (const state of ['blocked', 'delayed'] as const) {
    let cursor: string | undefined
    do {
      const page = await jobs.list({ state, limit: CALL_SIZE, cursor })
      for (const { id, parked } of page.entries) if (parked) ids.add(id)
      cursor = page.cursor
    } while (cursor !== undefined)
  }
  return ids
}
