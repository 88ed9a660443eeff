import type { JobDriver, JobRecord } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, chunksOf, forEachInChunks } from '../batching.js'
import type { Dependencies } from '../dependencies/dependencies.js'
import { deadIds, retryDead } from '../dependencies/retrying.js'
import { noteDeadChanged } from '../steps/orphans.js'
import type { JobQueueDriver } from '../values.js'
import { holderValue } from './holder.js'
import { readKeyUsage } from './usage.js'

/** Retries these dead jobs, or all, but for those whose key a later job has had. Gives how many. */
export async function retryDeadJobs(
  queue: JobQueueDriver,
  dependencies: Dependencies,
  ids: readonly string[] | undefined,
): Promise<number> {
  const retried = await retryEach(queue, dependencies, ids)
  if (retried > 0) await noteDeadChanged(queue.jobs)
  return retried
}

async function retryEach(
  queue: JobQueueDriver,
  dependencies: Dependencies,
  ids: readonly string[] | undefined,
): Promise<number> {
  const { jobs } = queue
  if (!ids && !(await readKeyUsage(jobs)).isUsed) return retryDead(queue, dependencies, undefined)
  const unkeyed: string[] = []
  let revived = 0
  // Those with keys come first, since the others may wait for them and must not find them dead.
  for (const chunk of chunksOf(new Set(ids ?? (await deadIds(jobs))), CALL_SIZE)) {
    const dead = (await jobs.get(chunk, { bodies: false })).filter(isDead)
    await forEachInChunks(dead, async ({ id, key }) => {
      if (key === undefined) unkeyed.push(id)
      else if (await reviveHolder(jobs, id, key)) revived++
    })
  }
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
