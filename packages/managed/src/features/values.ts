import type { JobDriver, Value } from '../drivers/contract/jobs.js'
import type { LeasedRecord, PageRequest, QueueDriver } from '../drivers/contract/queue.js'
import { CALL_SIZE } from './batching.js'
import { pagesOf } from './paging.js'

/** The driver of a job queue. */
export type JobQueueDriver = QueueDriver & { readonly jobs: JobDriver }

/** The space of a job's own values, which go when it is removed. */
export function jobSpace(id: string): string {
  return `job:${id}`
}

/** The text of one of a job's own values, if it came with the claim. */
export function claimedValue(
  { values }: Pick<LeasedRecord, 'values'>,
  name: string,
): string | undefined {
  return values?.entries.find((value) => value.name === name)?.text
}

/** The text of one value, if it is there, and the store's time by both of its clocks. */
export async function readValue(
  jobs: JobDriver,
  space: string,
  name: string,
): Promise<{ text: string | undefined; now: number; steadyNow: number; skew: number }> {
  const { entries, now, steady } = await jobs.values(space, { limit: 1, only: name })
  return { text: entries[0]?.text, now, steadyNow: steady?.now ?? now, skew: steady?.skew ?? 0 }
}

/** The values of a space, a page at a time, each with the store's time. */
export function valuePages(
  jobs: JobDriver,
  space: string,
  { limit = CALL_SIZE, cursor }: Partial<PageRequest> = {},
): AsyncGenerator<{ readonly entries: readonly Value[]; readonly now: number }> {
  return pagesOf((from) => jobs.values(space, { limit, cursor: from }), cursor)
}

/** All the values of a space, or those from `cursor` on. */
export async function readValues(
  jobs: JobDriver,
  space: string,
  cursor?: string,
): Promise<Value[]> {
  const values: Value[] = []
  for await (const { entries } of valuePages(jobs, space, { cursor })) values.push(...entries)
  return values
}
