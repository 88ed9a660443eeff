import type { DriverOpenOptions } from '../contract/queue.js'
import type { QueueInfo } from '../contract/records.js'

/** What a queue was last opened as. */
export type Kind = 'simple' | 'unique' | 'jobs'

export function kindOf({ jobs, unique }: DriverOpenOptions): Kind {
  return jobs ? 'jobs' : unique ? 'unique' : 'simple'
}

export function infoOf(name: string, kind: string): QueueInfo {
  return { name, unique: kind === 'unique', ...(kind === 'jobs' && { jobs: true }) }
}

/** @throws `TypeError` if a job queue is opened as a batch queue, or the reverse. */
export function checkKind(name: string, stored: string | undefined, asked: Kind): void {
  if (stored === undefined || (stored === 'jobs') === (asked === 'jobs')) return
  throw wrongKindError(name, stored === 'jobs')
}

/** For a queue that was opened as the kind that it is not. */
export function wrongKindError(name: string, hasJobs: boolean): TypeError {
  const [is, not] = hasJobs ? ['job', 'batch'] : ['batch', 'job']
  return new TypeError(
    `Queue ${JSON.stringify(name)} is a ${is} queue, and cannot be opened as a ${not} queue. Choose another name.`,
  )
}
