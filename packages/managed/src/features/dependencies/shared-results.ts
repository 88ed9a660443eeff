// A large result is stored once for all its dependants in a queue, under its digest. Each list of
// the jobs that need it counts as a reference, and the last list to go takes the result with it.
import { digestKey } from '../../drivers/common/format.js'
import { newId } from '../../drivers/common/records.js'
import type { JobDriver, JobRecord, Value, ValueChange } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, CONCURRENCY, chunksOf, forEachInChunks } from '../batching.js'
import { readValue, valuePages } from '../values.js'

const RESULTS = 'results'
const REFERENCES = 'result-references'
export const RESULT_USERS = 'result-users'

/** A shorter result costs less to copy than to share. */
const LONGEST_COPIED = 1024

interface Users {
  readonly digest: string
  readonly ids: readonly string[]
}

export function isShared({ state, detail }: { state: string; detail: string }): boolean {
  return state === 'done' && detail.length > LONGEST_COPIED
}

/** Keeps a result for as long as one of these stored jobs may still run. Gives its digest. */
export async function shareResult(
  jobs: JobDriver,
  result: string,
  ids: Iterable<string>,
): Promise<string> {
  const digest = digestKey(result)
  const lists = Array.from(chunksOf(ids, CALL_SIZE), (chunk) => usersValue(newId(), digest, chunk))
  for (;;) {
    const { stored, count } = await readReferences(jobs, digest)
    const put: ValueChange[] = [...lists, { ...stored, text: String(count + lists.length) }]
    if (count === 0) put.push({ space: RESULTS, name: digest, text: result })
    if (await jobs.write({ expect: [stored], put })) return digest
  }
}

export async function readSharedResult(
  jobs: JobDriver,
  digest: string,
): Promise<string | undefined> {
  return (await readValue(jobs, RESULTS, digest)).text
}

/** Removes the results that no job needs any more. Says whether any may be left. */
export async function sweepResults(jobs: JobDriver, signal: AbortSignal): Promise<boolean> {
  let isAnyLeft = false
  for await (const { entries } of valuePages(jobs, RESULT_USERS, { limit: CONCURRENCY })) {
    const lists = entries.map((value) => ({ value, ...(JSON.parse(value.text) as Users) }))
    const needy = new Set<string>()
    for (const ids of chunksOf(new Set(lists.flatMap(({ ids }) => ids)), CALL_SIZE)) {
      signal.throwIfAborted()
      for (const job of await jobs.get(ids, { bodies: false })) if (mayRun(job)) needy.add(job.id)
    }
    isAnyLeft ||= needy.size > 0
    // The lists of one result are dropped together, or they would fight over its count.
    const unneeded = new Map<string, Value[]>()
    const shortened: Promise<boolean>[] = []
    for (const { value, digest, ids } of lists) {
      const left = ids.filter((id) => needy.has(id))
      if (left.length === 0) unneeded.set(digest, [...(unneeded.get(digest) ?? []), value])
      else if (left.length < ids.length) {
        shortened.push(jobs.write({ expect: [value], put: [usersValue(value.name, digest, left)] }))
      }
    }
    await Promise.all(shortened)
    await forEachInChunks(unneeded, async ([digest, values]) => {
      if (!(await dropLists(jobs, digest, values))) isAnyLeft = true
    })
  }
  return isAnyLeft
}

/** False if another process has changed them, or the result's count, meanwhile. */
async function dropLists(
  jobs: JobDriver,
  digest: string,
  lists: readonly Value[],
): Promise<boolean> {
  const { stored, count } = await readReferences(jobs, digest)
  const left = count - lists.length
  const put: ValueChange[] = lists.map((list) => ({ ...list, text: undefined }))
  put.push({ ...stored, text: left > 0 ? String(left) : undefined })
  if (left <= 0) put.push({ space: RESULTS, name: digest, text: undefined })
  return jobs.write({ expect: [stored, ...lists], put })
}

/** A dead job may be retried. */
function mayRun(job: JobRecord | undefined): job is JobRecord {
  return job !== undefined && job.state !== 'done' && job.state !== 'cancelled'
}

async function readReferences(
  jobs: JobDriver,
  digest: string,
): Promise<{ stored: ValueChange; count: number }> {
  const { text } = await readValue(jobs, REFERENCES, digest)
  return { stored: { space: REFERENCES, name: digest, text }, count: Number(text ?? 0) }
}

function usersValue(name: string, digest: string, ids: readonly string[]): Value {
  return { space: RESULT_USERS, name, text: JSON.stringify({ digest, ids } satisfies Users) }
}
