// A job that has ended may have lost its share in a large result, or never have had all its outcomes.
// So a restart blocks it on those again.
import type { JobDriver, ValueChange } from '../../drivers/contract/jobs.js'
import { forEachInChunks } from '../batching.js'
import type { Dependencies } from './dependencies.js'
import { type Arrival, receiveEnds } from './receiving.js'
import { readSharedResult } from './shared-results.js'
import {
  CHECKLIST,
  checklistValue,
  DONE,
  decodeChecklist,
  ENDS,
  type End,
  OPEN,
  tagOf,
  unfollowedValue,
} from './stored.js'

/** The part of the write that revives a job as blocked, and what to do once that is stored. */
export interface Reblocking {
  readonly expect: readonly ValueChange[]
  readonly put: readonly ValueChange[]
  finish(dependencies: Dependencies): Promise<void>
}

/** Undefined if the job has all that it waited for. `values` are its own, by name. */
export async function prepareRestart(
  jobs: JobDriver,
  id: string,
  values: ReadonlyMap<string, string>,
): Promise<Reblocking | undefined> {
  const text = values.get(CHECKLIST)
  if (text === undefined) return undefined
  const before = decodeChecklist(text)
  const digests = new Map<number, string>()
  for (const [name, list] of values) {
    if (!name.startsWith(ENDS)) continue
    for (const [index, , , digest] of JSON.parse(list) as End[])
      if (digest) digests.set(index, digest)
  }
  const states = Array.from(before.states, (state, index) =>
    state === DONE && !digests.has(index) ? DONE : OPEN,
  ).join('')
  if (!states.includes(OPEN)) return undefined
  const checklist = { ...before, round: before.round + 1, states }
  // A copy that is still there serves even if its job has been removed.
  const arrivals: Arrival[] = []
  await forEachInChunks(digests, async ([index, digest]) => {
    const detail = await readSharedResult(jobs, digest)
    if (detail) arrivals.push({ tag: tagOf(id, checklist, index), state: 'done', detail })
  })
  return {
    expect: [checklistValue(id, before)],
    put: [checklistValue(id, checklist), unfollowedValue(id, checklist)],
    async finish(dependencies) {
      await receiveEnds(jobs, arrivals)
      await dependencies.followIfListed(id)
    },
  }
}
