// The changes that are made to a job by its id.

import { PORTION, PORTION_TEXT, wholeTime } from '../../common/records.js'
import type { GuardedWrite, JobChange, JobDriver } from '../../contract/jobs.js'
import type { ErrorRecord } from '../../contract/queue.js'
import { replace, store } from '../adding.js'
import { end, remove, revive, schedule, takeOut } from '../placing.js'
import { hasEnded, type Job } from '../record.js'
import type { Rules } from '../rules.js'
import { noteError } from '../settling.js'
import { stateOf } from './reading.js'

/** Says what became of the job: nothing, a request to its holder, or its end. */
export function cancel(
  rules: Rules,
  id: string,
  error: ErrorRecord,
): 'requested' | 'ended' | undefined {
  const { records } = rules
  const record = records.job(id)
  if (!record || hasEnded(record)) return undefined
  if (records.activeJobs.has(id)) {
    record.job.cancel ??= error
    records.save(record)
    return 'requested'
  }
  takeOut(rules, record)
  end(rules, record, 'cancelled', error)
  return 'ended'
}

export function conditionsHold(
  rules: Rules,
  { expect = [], lease, change }: GuardedWrite,
): boolean {
  if (lease && !rules.leases.heldJob(lease.token, lease.id)) return false
  if (!rules.values.readAs(expect)) return false
  if (!change) return true
  const record = rules.records.job(change.id)
  return record !== undefined && allows(rules, record, change)
}

/** `ownValues` are those of a job that is to be removed. */
export function write(
  rules: Rules,
  { add, put = [], change }: GuardedWrite,
  ownValues: readonly string[],
): void {
  const { state, records, values } = rules
  if (add?.job && !records.has(add.job.id)) {
    store(rules, state.options.perGroup?.ordered ? { ...add, priority: undefined } : add)
  }
  if (change?.kind === 'remove') {
    // Before the puts, so that none is left in its spaces.
    remove(rules, records.job(change.id) as Job, ownValues)
    rules.ends.removed(change.id)
  }
  for (const value of put) values.put(value)
  if (change && change.kind !== 'remove') apply(rules, records.job(change.id) as Job, change)
}

/** Removes a bounded number of the kept jobs, and gives the time until another may go. */
export async function prune(
  rules: Rules,
  { keep, maxKept, grace }: Parameters<JobDriver['prune']>[0],
): Promise<number | undefined> {
  const { state, lists, records, values, now } = rules
  let [removed, text] = [0, 0]
  for await (const place of lists.drain('done', 'cancelled')) {
    const count = state.lists.done.count + state.lists.cancelled.count
    const left = place.time + (count > maxKept ? Math.min(keep, grace) : keep) - now
    if (left > 0 || removed >= PORTION || text >= PORTION_TEXT) return Math.max(0, left)
    const record = records.at(place) as Job
    const { hasValues, hasHistory, result = '' } = record.job
    const ownValues = hasValues || hasHistory ? await values.ownedBy(record) : []
    remove(rules, record, ownValues)
    removed += 1 + ownValues.length
    text += result.length
  }
  return undefined
}

function allows(rules: Rules, record: Job, change: JobChange): boolean {
  const { state, job } = record
  switch (change.kind) {
    case 'unblock':
    case 'fail':
      return state === 'blocked' && !record.parked
    case 'wake':
      return state !== 'done' && state !== 'cancelled'
    case 'reschedule':
      return ['waiting', 'delayed'].includes(stateOf(rules, record)) && !job.resumable
    case 'withdraw':
      return ['waiting', 'delayed', 'blocked'].includes(stateOf(rules, record)) && !job.resumable
    case 'replace':
      return job.startedAt === undefined && !hasEnded(record)
    case 'revive':
      return change.from.some((from) => from === state)
    case 'remove':
      return hasEnded(record)
  }
}

function apply(rules: Rules, record: Job, change: JobChange): void {
  const { state, now } = rules
  switch (change.kind) {
    case 'unblock':
      move(rules, record, Math.max(now, record.time))
      break
    case 'fail':
      takeOut(rules, record)
      end(rules, record, 'dead', change.error)
      state.outcomes.dead++
      noteError(rules, change.error)
      break
    case 'wake':
      if (record.parked) move(rules, record, now)
      break
    case 'reschedule':
      reschedule(rules, record, change)
      break
    case 'withdraw':
      cancel(rules, change.id, change.error)
      break
    case 'replace':
      replace(rules, record, change)
      break
    case 'revive':
      revive(rules, record, change.to)
  }
}

function reschedule(
  rules: Rules,
  record: Job,
  change: Extract<JobChange, { kind: 'reschedule' }>,
): void {
  const { state, now } = rules
  const priority =
    (state.options.perGroup?.ordered ? undefined : change.priority) ?? record.priority
  const waits = record.state === 'waiting'
  if (waits && !change.delay && priority === record.priority) return
  const unchanged = waits ? now : record.time
  const time = change.delay === undefined ? unchanged : now + wholeTime(change.delay)
  move(rules, record, time, priority)
}

function move(rules: Rules, record: Job, time: number, priority = record.priority): void {
  takeOut(rules, record)
  record.priority = priority
  schedule(rules, record, time)
}
