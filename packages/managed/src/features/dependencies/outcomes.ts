import { err, type Result, SeqResult } from '@pool/result'
import { DependencyError } from '../../base/errors.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import { forEachInChunks } from '../batching.js'
import { decodeResult, reviveError } from '../jobs/outcome.js'
import { jobSpace, readValues } from '../values.js'
import { readSharedResult } from './shared-results.js'
import { AFTER, type After, ENDS, type End } from './stored.js'

/** For `ctx.dependencies()`. It reads only what did not come with the job's claim. */
export async function readOutcomes(
  jobs: JobDriver,
  { id, values }: Pick<LeasedRecord, 'id' | 'values'>,
): Promise<SeqResult<unknown>> {
  const rest =
    values?.cursor === undefined ? [] : await readValues(jobs, jobSpace(id), values.cursor)
  let order: After['order'] = []
  const latest = new Map<number, End>()
  for (const { name, text } of [...(values?.entries ?? []), ...rest]) {
    if (name === AFTER) order = (JSON.parse(text) as After).order
    if (!name.startsWith(ENDS)) continue
    for (const end of JSON.parse(text) as End[]) {
      // That a job has since been removed does not undo what is known of its end.
      if (end[1] !== 'missing' || !latest.has(end[0])) latest.set(end[0], end)
    }
  }

  const shared = new Map<string, string | undefined>()
  for (const [, , , digest] of latest.values()) if (digest) shared.set(digest, undefined)
  await forEachInChunks([...shared.keys()], async (digest) => {
    shared.set(digest, await readSharedResult(jobs, digest))
  })

  const outcomeAt = (index: number): Result<unknown> => {
    const [, state, own, digest] = latest.get(index) ?? []
    const detail = digest ? shared.get(digest) : own
    if (detail === undefined) {
      throw new DependencyError(
        `The store lacks an outcome that job ${JSON.stringify(id)} waited for`,
      )
    }
    return state === 'done' ? decodeResult(detail) : err(reviveError(JSON.parse(detail)))
  }
  return SeqResult.from(order.map(outcomeAt))
}
