import { map } from '@pool/core'
import type { JobRecord } from '../../drivers/contract/jobs.js'
import { type ErrorRecord, NO_GROUP } from '../../drivers/contract/queue.js'
import { CONCURRENCY, sharedInFlight } from '../../features/batching.js'
import { readJobMeta } from '../../features/jobs/job-meta.js'
import { decodeResult, ownError } from '../../features/jobs/outcome.js'
import type { JobServices } from '../../features/jobs/services.js'
import { parentOf } from '../../features/steps/ancestry.js'
import { showBody } from '../../runtime/push/codec.js'
import { groupStatus } from '../fleet-status.js'
import type { HeldBy } from '../fleet-types.js'
import { parkedOn } from './steps.js'
import type { JobDetails, JobStatus } from './types.js'

/** How many of the jobs that a blocked one waits for its status names. */
const MAX_NAMED = 100

/** Turns one queue's job records into what users see. */
export class Statuses {
  readonly #services: JobServices
  readonly #heldBy: (group: string) => Promise<HeldBy | undefined>

  constructor(name: string, services: JobServices) {
    this.#services = services
    this.#heldBy = sharedInFlight(
      async (group) => (await groupStatus(services.driver, name, group)).heldBy,
    )
  }

  async of<R, T>(record: JobRecord): Promise<JobStatus<R, T>> {
    const status = statusOf<R, T>(record)
    if (record.state === 'waiting') {
      const heldBy = await this.#heldBy(record.group ?? NO_GROUP)
      if (heldBy) status.heldBy = heldBy
    } else if (record.parked) {
      status.parkedOn = await parkedOn(this.#services.driver.jobs, record.id)
    } else if (record.state === 'blocked') {
      status.waitingFor = await this.#services.dependencies.waitingFor(record.id, MAX_NAMED)
    }
    return status
  }

  ofEach<R, T>(records: readonly JobRecord[]): Promise<JobStatus<R, T>[]> {
    return map(records, (record) => this.of<R, T>(record), { limit: CONCURRENCY })
  }

  /** If the store fails, it leaves out why the job waits. */
  ofDespiteOutage<R, T>(record: JobRecord): Promise<JobStatus<R, T>> {
    return this.of<R, T>(record).catch(() => statusOf<R, T>(record))
  }
}

function statusOf<R, T>(record: JobRecord): JobStatus<R, T> {
  const { id, state, body, group, priority = 0, progress, readyAt, startedAt, endedAt } = record
  const meta = readJobMeta(record.meta)
  const parent = parentOf(record.meta)
  const details: JobDetails = {
    id,
    input: showBody(body),
    ...(group && { group }),
    priority,
    ...(meta && { meta }),
    ...(parent && { parent }),
    attempts: record.attempts + (state === 'active' ? 1 : 0),
    ...(record.key !== undefined && { key: record.key }),
    ...(record.cancelling && { cancelling: true }),
    ...(progress !== undefined && { progress: showBody(progress) }),
    ...(state === 'done'
      ? outcomeOf(record.result)
      : record.error && { error: copy(record.error) }),
    addedAt: new Date(record.addedAt),
    ...(readyAt !== undefined && { readyAt: new Date(readyAt) }),
    ...(startedAt !== undefined && { startedAt: new Date(startedAt) }),
    ...(endedAt !== undefined && { endedAt: new Date(endedAt) }),
  }
  return { state, ...details } as JobStatus<R, T>
}

function outcomeOf(text: string | undefined): Pick<JobDetails, 'result' | 'error'> {
  const result = decodeResult(text)
  return result.ok ? { result: result.value } : { error: ownError(result.error) }
}

/** A driver in memory gives the very object that it keeps. */
function copy(error: ErrorRecord): ErrorRecord {
  return structuredClone(error)
}
