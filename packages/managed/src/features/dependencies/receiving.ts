import type { JobDriver } from '../../drivers/contract/jobs.js'
import { forEachInChunks } from '../batching.js'
import { type Answer, recordEnds } from './dependant.js'
import { isShared, shareResult } from './shared-results.js'
import type { End, Tag } from './stored.js'

/** The end of a dependency, for one of its dependants. */
export interface Arrival {
  readonly tag: Tag
  readonly state: End[1]
  readonly detail: string
}

/** Records ends with their dependants, in one write for each. Large results are shared first. */
export async function receiveEnds(
  jobs: JobDriver,
  arrivals: readonly Arrival[],
  signal?: AbortSignal,
): Promise<void> {
  const users = new Map<string, Set<string>>()
  for (const { tag, detail } of arrivals.filter(isShared)) {
    users.set(detail, (users.get(detail) ?? new Set<string>()).add(tag.id))
  }
  const digests = new Map<string, string>()
  const share = async ([result, ids]: [string, Set<string>]): Promise<void> => {
    digests.set(result, await shareResult(jobs, result, ids))
  }
  await forEachInChunks(users, share, signal)

  const byDependant = new Map<string, Answer[]>()
  for (const arrival of arrivals) {
    const { tag, state, detail } = arrival
    const digest = isShared(arrival) ? digests.get(detail) : undefined
    const answers = byDependant.get(tag.id) ?? []
    answers.push({ tag, end: digest ? [tag.index, state, '', digest] : [tag.index, state, detail] })
    byDependant.set(tag.id, answers)
  }
  await forEachInChunks(byDependant, ([id, answers]) => recordEnds(jobs, id, answers), signal)
}
