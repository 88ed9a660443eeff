import type { JobRecord, StoredJobState } from '../../contract/jobs.js'
import { hasEnded, type Job } from '../record.js'
import type { Rules } from '../rules.js'
import { FOREVER } from '../state.js'

/** A due job reads as `waiting`, even before it is put in its lane. */
export function stateOf({ records, now }: Rules, record: Job): StoredJobState {
  if (records.activeJobs.has(record.id)) return 'active'
  const isTimed = record.state === 'delayed' || record.parked
  return isTimed && record.time <= now ? 'waiting' : record.state
}

export function describeJob(rules: Rules, record: Job, withBody: boolean): JobRecord {
  const { skew } = rules.state
  const { job } = record
  const state = stateOf(rules, record)
  const parked = record.parked && state !== 'waiting'
  const hasDueTime = state === 'waiting' || state === 'delayed' || (parked && record.time < FOREVER)
  return {
    id: record.id,
    state,
    body: withBody ? rules.records.bodyOf(record) : '',
    group: record.group || undefined,
    priority: record.priority || undefined,
    cost: record.cost,
    meta: record.meta,
    attempts: record.history.attempts,
    progress: job.progress,
    key: job.key,
    parked: parked || undefined,
    resumable: job.resumable,
    cancelling: job.cancel && true,
    result: job.result,
    error: record.error,
    addedAt: job.addedAt - skew,
    readyAt: hasDueTime ? record.time - skew : undefined,
    startedAt: job.startedAt && job.startedAt - skew,
    endedAt: hasEnded(record) ? record.time - skew : undefined,
  }
}

export function sizeOfJob(job: JobRecord | undefined): number {
  return job ? job.body.length + (job.result?.length ?? 0) + (job.progress?.length ?? 0) : 0
}
