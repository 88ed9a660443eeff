import type { JobDriver, JobRecord } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, chunksOf, forEachInChunks } from '../batching.js'
import type { Dependencies } from '../dependencies/dependencies.js'
import { deadIds, retryDead } from '../dependencies/retrying.js'
import { hasHadChildren } from '../steps/ancestry.js'
import { noteDeadChanged } from '../steps/orphans.js'
import type { Steps } from '../steps/service.js'
import type { JobQueueDriver } from '../values.js'
import { holderValue } from './holder.js'
import { readKeyUsage } from './usage.js'

/** What a retry needs of its queue. */
export interface RetryParts {
  readonly driver: JobQueueDriver
  readonly dependencies: Dependencies
  readonly steps: Pick<Steps, 'retryGuard'>
}

/**
 * Retries these dead jobs, or all, and gives how many. It leaves those whose key a later job has had,
 * and the children whose parent has gone on without them.
 */
export async function retryDeadJobs(
  parts: RetryParts,
  ids: readonly string[] | undefined,
): Promise<number> {
  const { driver, dependencies } = parts
  const { jobs } = driver
  const uses: boolean[] = ids
    ? []
    : await Promise.all([readKeyUsage(jobs).then(({ isUsed }) => isUsed), hasHadChildren(jobs)])
  const retried =
    ids || uses.includes(true)
      ? await retryEach(parts, ids ?? (await deadIds(jobs)))
      : await retryDead(driver, dependencies, undefined)
  if (retried > 0) await noteDeadChanged(jobs)
  return retried
}

async function retryEach(
  { driver: queue, dependencies, steps }: RetryParts,
  ids: readonly string[],
): Promise<number> {
  const { jobs } = queue
  const mayRetry = steps.retryGuard()
  const keyed: { id: string; key: string }[] = []
  const unkeyed: string[] = []
  // All are judged before any is revived, since one may be another's parent.
  for (const chunk of chunksOf(new Set(ids), CALL_SIZE)) {
    const dead = (await jobs.get(chunk, { bodies: false })).filter(isDead)
    const allowed = await Promise.all(dead.map(mayRetry))
    for (const { id, key } of dead.filter((_, at) => allowed[at])) {
      if (key === undefined) unkeyed.push(id)
      else keyed.push({ id, key })
    }
  }
  let revived = 0
  // Those with keys come first, since the others may wait for them and must not find them dead.
  await forEachInChunks(keyed, async ({ id, key }) => {
    if (await reviveHolder(jobs, id, key)) revived++
  })
  return revived + (unkeyed.length > 0 ? await retryDead(queue, dependencies, unkeyed) : 0)
}

function isDead(job: JobRecord | undefined): job is JobRecord {
  return job?.state === 'dead'
}

/** A follower that ran has seen its leader end, so it need not wait again. */
function reviveHolder(jobs: JobDriver, id: string, key: string): Promise<boolean> {
  return jobs.write({
    expect: [holderValue(key, id)],
    change: { id, kind: 'revive', from: ['dead'], to: 'waiting' },
  })
}
