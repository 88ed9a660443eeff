import type { JobStatus, LogLine } from '@pool/managed'
import { JOB_STATES, type JobCount } from '../shared/wire.js'
import { jobOf, jobQueueOf, noSuchJob, oneOf, pageOf, withSenderValues } from './fields.js'
import type { Read } from './route-types.js'
import { withTypes } from './value-types.js'

/** A store has no count of the jobs that are done or cancelled, so they are counted by a listing. */
const MAX_COUNTED = 1000

/** What can be read of a job queue's jobs. */
export const JOB_READS: Readonly<Record<string, Read>> = {
  async jobs(queue, query) {
    const options = { ...pageOf(query), ...selectionOf(query) }
    const page = await withSenderValues(() => jobQueueOf(queue).jobs(options))
    return { ...page, entries: page.entries.map(jobView) }
  },
  async 'jobs/count'(queue, query): Promise<JobCount> {
    const options = { limit: MAX_COUNTED, ...selectionOf(query) }
    const { entries, cursor } = await withSenderValues(() => jobQueueOf(queue).jobs(options))
    return { count: entries.length, complete: cursor === undefined }
  },
  async job(queue, query) {
    const job = await jobOf(queue, query.get('id'))
    const status = await job.status()
    if (!status) throw noSuchJob(job)
    return jobView(status)
  },
  async 'job/history'(queue, query) {
    const job = await jobOf(queue, query.get('id'))
    const history = await job.history()
    if (!history) throw noSuchJob(job)
    return { attempts: history.attempts, logs: history.logs.map(logView) }
  },
}

function selectionOf(query: URLSearchParams): { state: JobStatus['state']; group?: string } {
  const state = oneOf('state', JOB_STATES, query.get('state'))
  return { state, group: query.get('group') ?? undefined }
}

function jobView(status: JobStatus): object {
  return withTypes(status, 'input', 'progress', 'result')
}

function logView(line: LogLine): object {
  return withTypes(line, 'data')
}
