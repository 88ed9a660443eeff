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

/**
 * What a queue is listed as after this open.
 *
 * @throws `TypeError` if a job queue is opened as a batch queue, or the reverse.
 */
export function listedKind(
  name: string,
  stored: string | undefined,
  options: DriverOpenOptions,
): Kind {
  const asked = kindOf(options)
  checkKind(name, stored, asked)
  return stored === 'unique' && options.unique === undefined ? stored : asked
}

/** For a queue that was opened as the kind that it is not. */
export function wrongKindError(name: string, hasJobs: boolean): TypeError {
  const [is, not] = hasJobs ? ['job', 'batch'] : ['batch', 'job']
  return new TypeError(
    `Queue ${JSON.stringify(name)} is a ${is} queue, and cannot be opened as a ${not} queue. Choose another name.`,
  )
}
