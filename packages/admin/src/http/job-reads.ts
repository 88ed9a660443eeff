import type { JobStatus, LogLine, Step } from '@pool/managed'
import { JOB_STATES, type JobCount, TIMELINE_FILTERS } from '../shared/wire.js'
import {
  jobOf,
  jobQueueOf,
  MAX_COUNTED,
  noSuchJob,
  oneOf,
  pageOf,
  wholeParameter,
  withSenderValues,
} from './fields.js'
import type { Read } from './route-types.js'
import { readTimeline } from './timeline.js'
import { withTypes } from './value-types.js'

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
  async 'job/steps'(queue, query) {
    const job = await jobOf(queue, query.get('id'))
    if (!(await job.status())) throw noSuchJob(job)
    const page = await withSenderValues(() => job.steps(pageOf(query)))
    return { ...page, entries: page.entries.map(stepView) }
  },
  async 'job/timeline'(queue, query) {
    const job = await jobOf(queue, query.get('id'))
    const { limit } = pageOf(query)
    const filter = oneOf('show', TIMELINE_FILTERS, query.get('show') ?? 'all')
    const asked = wholeParameter(query, 'offset', { fallback: 1e9, min: 0, max: 1e9 })
    const all = await readTimeline(job, filter)
    if (!all) throw noSuchJob(job)
    // With no offset, or one past the end, it is the latest entries.
    const offset = asked < all.length ? asked : Math.max(0, all.length - limit)
    const entries = all.slice(offset, offset + limit).map((entry) => {
      if ('step' in entry) return { step: stepView(entry.step) }
      return 'log' in entry ? { log: logView(entry.log) } : entry
    })
    return { total: all.length, offset, entries }
  },
}

function selectionOf(query: URLSearchParams): { state: JobStatus['state']; group?: string } {
  const state = oneOf('state', JOB_STATES, query.get('state'))
  return { state, group: query.get('group') ?? undefined }
}

function jobView(status: JobStatus): object {
  return withTypes(status, 'input', 'progress', 'result')
}

function stepView(step: Step): object {
  return withTypes(step, 'value')
}

function logView(line: LogLine): object {
  return withTypes(line, 'data')
}
