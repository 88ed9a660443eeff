// The changes that only a job queue has.

import { BLANK_HISTORY, STEP, STEP_TEXT } from '../../common/records.js'
import type { GuardedWrite, JobDriver } from '../../contract/jobs.js'
import type { ErrorRecord } from '../../contract/queue.js'
import { store } from '../adding.js'
import type { Rules } from '../rules.js'
import { laneOf } from '../state.js'
import { deadRecord, missingRecord, restamped, type StoredRecord } from '../storage.js'
import { recordOf } from './reading.js'
import { type JobRegistry, keptKey } from './registry.js'
import { type Job, KEPT, type Kept } from './tables.js'

/** Says what became of the job: nothing, a mark for its holder, or its end. */
export function cancel(
  rules: Rules,
  jobs: JobRegistry,
  id: string,
  error: ErrorRecord,
  now: number,
): 'marked' | 'ended' | undefined {
  const job = jobs.tables.jobs.get(id)
  if (!job || job.endedAt !== undefined) return undefined
  if (jobs.active.has(id)) {
    job.cancel ??= error
    jobs.tables.jobs.set(id, job)
    jobs.cancelling.add(id)
    return 'marked'
  }
  const record = takeOut(rules, jobs, job)
  jobs.keep(record, 'cancelled', record.history.attempts, error, now)
  return 'ended'
}

export function conditionsHold(jobs: JobRegistry, { expect = [], move }: GuardedWrite): boolean {
  if (move && jobs.tables.jobs.get(move.id)?.state !== move.from) return false
  return expect.every(({ space, name, text }) => jobs.values.get(space, name) === text)
}

export function write(
  rules: Rules,
  jobs: JobRegistry,
  { put = [], add, move }: GuardedWrite,
  now: number,
  wallTime: number,
): void {
  const { storage, state, backlog } = rules
  for (const { space, name, text } of put) jobs.values.put(space, name, text)
  if (add?.job && !jobs.tables.jobs.get(add.job.id)) {
    store(rules, state.options.perGroup?.ordered ? { ...add, priority: undefined } : add, now)
  }
  if (!move) return
  const record = takeOut(rules, jobs, jobs.tables.jobs.get(move.id) as Job)
  if (move.to === 'blocked') backlog.block(restamped(record, now, BLANK_HISTORY))
  else if (move.to === 'waiting') {
    backlog.enqueue(restamped(record, Math.max(now, record.readyAt), record.history), now)
  } else {
    const key = rules.dead.add(deadRecord(record, record.history.attempts, move.error, wallTime))
    jobs.died(record, key, move.error, now)
    state.outcomes.dead++
    storage.lastError = { json: JSON.stringify(move.error), at: wallTime }
  }
}

/** Removes a step's worth of the kept jobs, and gives the time until another may go. */
export async function prune(
  { storage }: Rules,
  jobs: JobRegistry,
  { keep, maxKept, grace }: Parameters<JobDriver['prune']>[0],
  now: number,
): Promise<number | undefined> {
  const { state, tables } = jobs
  const oldestOf = (end: Kept): Job | undefined => {
    if (state[end].head === state[end].tail) return undefined
    const key = keptKey(end, state[end].head)
    const job = tables.jobs.get(tables.kept.get(key) ?? '')
    if (!job) throw storage.damage(`kept/${key}`)
    return job
  }
  let [done, cancelled] = KEPT.map(oldestOf)
  for (let [removed, text] = [0, 0]; ; removed++) {
    const job = (done?.endedAt ?? Infinity) <= (cancelled?.endedAt ?? Infinity) ? done : cancelled
    if (!job) return undefined
    const count = state.done.tail - state.done.head + state.cancelled.tail - state.cancelled.head
    const left = (job.endedAt as number) + (count > maxKept ? Math.min(keep, grace) : keep) - now
    if (left > 0 || removed === STEP || text >= STEP_TEXT) return Math.max(0, left)
    const end = job === done ? 'done' : 'cancelled'
    if (job.ownsValues) await jobs.removeValues(job.id)
    jobs.remove(job.id)
    tables.kept.delete(keptKey(end, state[end].head++))
    text += (job.body?.length ?? 0) + (job.result?.length ?? 0)
    if (end === 'done') done = oldestOf(end)
    else cancelled = oldestOf(end)
  }
}

/** Deletes the record of a job that is neither active nor kept, and gives it. */
function takeOut(rules: Rules, jobs: JobRegistry, job: Job): StoredRecord {
  const { groups, lanes, backlog, dead } = rules
  const found = recordOf(rules, jobs, job)
  const { at } = job
  // Only damage takes a record from its job. What is left of the job can still be ended.
  if (!found || at === undefined) return { ...missingRecord(), id: job.id }
  if (typeof at !== 'string') lanes.remove(laneOf(groups.edit(at[0]), at[1]), at[2], at[3])
  else if (job.state === 'delayed') backlog.undelay(at)
  else if (job.state === 'blocked') backlog.unblock(at)
  else dead.remove(at)
  return found
}
