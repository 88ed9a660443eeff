import type { JobRecord, StoredJobState } from '../../contract/jobs.js'
import type { DriverPage } from '../../contract/queue.js'
import { recordsIn } from '../listing.js'
import { type Found, type Position, pageOf } from '../pages.js'
import type { Rules } from '../rules.js'
import { resumeAt } from '../state.js'
import type { StoredRecord } from '../storage.js'
import { type JobRegistry, keptKey } from './registry.js'
import type { Job } from './tables.js'

/** The record of a job that is not kept, unless damage has taken it. */
export function recordOf(
  { storage }: Rules,
  { tables }: JobRegistry,
  { id, state, at }: Job,
): StoredRecord | undefined {
  let record: StoredRecord | undefined
  if (at === undefined) return undefined
  if (typeof at !== 'string')
    record = storage.lanes.read({ group: at[0], priority: at[1] }, at[2], at[3])
  else if (state === 'delayed') record = storage.delayed.get(at)
  else if (state === 'blocked') record = tables.blocked.get(at)
  else {
    const dead = storage.dead.get(at)
    const attempts = dead?.listed.attempts ?? 0
    record = dead && { ...dead.record, history: { ...dead.record.history, attempts } }
  }
  if (record?.id === id) return record
  // A key is never used again, so what is under it is this job's even if it cannot say so.
  return record?.damaged && typeof at === 'string' ? { ...record, id } : undefined
}

export function describeJob(
  rules: Rules,
  jobs: JobRegistry,
  id: string,
  now: number,
  skew: number,
): JobRecord | undefined {
  const job = jobs.tables.jobs.get(id)
  if (!job) return undefined
  const record = recordOf(rules, jobs, job)
  const holder = jobs.active.get(id)
  const isDue = job.state === 'delayed' && (record?.readyAt ?? 0) <= now
  const state = holder ? 'active' : isDue ? 'waiting' : job.state
  const { group, priority, cost, meta } = record ?? job.remains ?? {}
  const shown = (time: number | undefined): number | undefined => time && time - skew
  return {
    id,
    state,
    body: record?.body ?? job.body ?? '',
    group,
    priority,
    cost,
    meta,
    attempts: record?.history.attempts ?? job.remains?.attempts ?? 0,
    progress: job.progress,
    result: job.result,
    error: job.error,
    addedAt: job.addedAt - skew,
    readyAt: state === 'waiting' || state === 'delayed' ? shown(record?.readyAt) : undefined,
    startedAt: shown(holder?.lease.claimedAt ?? job.startedAt),
    endedAt: shown(job.endedAt),
  }
}

export function sizeOfJob(job: JobRecord | undefined): number {
  return job ? job.body.length + (job.result?.length ?? 0) + (job.progress?.length ?? 0) : 0
}

export function listJobs(
  rules: Rules,
  jobs: JobRegistry,
  { state, limit }: { readonly state: StoredJobState; readonly limit: number },
  from: Position,
  describe: (id: string) => JobRecord | undefined,
): Promise<DriverPage<JobRecord>> {
  async function* found(): AsyncGenerator<Found<JobRecord>> {
    for await (const [position, named] of idsIn(rules, jobs, state, from)) {
      yield [position, named && describe(named.id)]
    }
  }
  return pageOf(state, found(), limit, sizeOfJob)
}

async function* idsIn(
  rules: Rules,
  jobs: JobRegistry,
  state: StoredJobState,
  from: Position,
): AsyncGenerator<Found<{ readonly id: string }>> {
  const [key, newest = 0] = from
  if (state === 'done' || state === 'cancelled') {
    const { head, tail } = jobs.state[state]
    for (let number = Math.min(newest, tail - 1); number >= head; number--) {
      yield [['', number], { id: jobs.tables.kept.get(keptKey(state, number)) ?? '' }]
    }
  } else if (state === 'dead') {
    const { count, from: oldest } = rules.state.dead
    if (count === 0) return
    for await (const [at, { record }] of rules.storage.dead.scanBack(key, oldest))
      yield [[at], record]
  } else if (state === 'blocked') {
    if (jobs.state.blocked.count === 0) return
    for await (const [at, record] of jobs.tables.blocked.scan(resumeAt(jobs.state.blocked, key))) {
      yield [[at], record]
    }
  } else yield* recordsIn(rules, state, undefined, from)
}
