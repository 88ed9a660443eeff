import type { JobDriver } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, forEachInChunks } from '../batching.js'
import { hasHadDependants } from '../ends/inbox.js'
import { entriesOf } from '../paging.js'
import { type JobQueueDriver, jobSpace, readValue } from '../values.js'
import { blockAgain } from './dependant.js'
import type { Dependencies } from './dependencies.js'
import { CHECKLIST } from './stored.js'

/** As the driver's `retryDead`, but a job that had dependencies waits for them again. */
export async function retryDead(
  queue: JobQueueDriver,
  dependencies: Dependencies,
  ids: readonly string[] | undefined,
): Promise<number> {
  const { jobs } = queue
  if (!(await hasHadDependants(jobs))) return queue.retryDead(ids)
  const dead = ids ? [...new Set(ids)] : await deadIds(jobs)
  const dependants = new Set<string>()
  await forEachInChunks(dead, async (id) => {
    if ((await readValue(jobs, jobSpace(id), CHECKLIST)).text) dependants.add(id)
  })
  // All are revived before any looks at its dependencies, which it must not find still dead.
  const retried = await queue.retryDead(dead.filter((id) => !dependants.has(id)))
  const blocked: string[] = []
  await forEachInChunks(dependants, async (id) => {
    if (await blockAgain(jobs, id)) blocked.push(id)
  })
  await forEachInChunks(blocked, (id) => dependencies.followIfListed(id))
  return retried + blocked.length
}

/** The dead jobs of a group, or all, oldest first. */
export async function deadIds(jobs: JobDriver, group?: string): Promise<string[]> {
  const ids: string[] = []
  const dead = entriesOf((cursor) => jobs.list({ state: 'dead', group, limit: CALL_SIZE, cursor }))
  for await (const { id } of dead) ids.push(id)
  return ids.reverse()
}
