// What a lost lease means for a record, and how it runs afterwards.
import type { LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import type { History } from '../../drivers/contract/records.js'
import { mayRunAhead } from './ahead.js'
import { putBack } from './retries.js'

/** What a queue's verdicts on crashes depend on. */
export interface CrashPolicy {
  readonly kind: 'batch' | 'job'
  readonly maxAttempts: number
  readonly batchSize: number
  readonly maxWorkers: number
}

/** So many crashes may well be kills from outside, and restrict nothing. */
const TOLERATED_CRASHES = 2
/** Stands in for `maxWorkers: Infinity`, which cannot be halved. */
const MOST_SUSPECTS = 1024
/** How many times `leaseTime` a suspect gets: usually, and when it must get done. */
const LEASE_FACTOR = { usual: 2, long: 16 }

/** The verdict on a record whose last holder vanished, to be stored before it runs again. */
export function decideAfterCrash(record: LeasedRecord, policy: CrashPolicy): Settlement {
  if (record.excused) {
    return { kind: 'release', record, history: excuse(record.history, policy), refund: true }
  }
  const before = record.history
  const { maxAttempts } = policy
  if (needsArming(before, maxAttempts)) return putBack(record)
  // A job's runs are bounded, whatever ended them. A batch's item must be shown to be the cause.
  const isJob = policy.kind === 'job'
  const alone = record.lost === 1
  const history: History = {
    attempts: before.attempts + 1,
    failures: before.failures + (isJob || alone ? 1 : 0),
    crashes: before.crashes + 1,
    maxBatch: Math.ceil(Math.min(record.lost, policy.batchSize) / 2),
  }
  // Alone in its batch is not alone in its process: another worker's item may have been the cause.
  const isolated = policy.maxWorkers === 1 || isArmed(before, maxAttempts)
  if (history.failures < maxAttempts || !(isJob || (alone && isolated))) {
    return { kind: 'release', record, history: disarm(history, maxAttempts), refund: true }
  }
  const times = history.crashes === 1 ? 'once' : `${history.crashes} times`
  const message = `The process died or stalled while it handled this ${isJob ? 'job' : 'item'}, ${times}`
  return { kind: 'dead', record, history, error: { name: 'Error', message }, refund: true }
}

/**
 * The history of a record whose lease was claimed ahead, or given up by a shutdown. It is charged no
 * attempt. But a job that was claimed ahead may have begun, so one of its runs is set aside for that,
 * and its `maxBatch` keeps it from being claimed ahead again.
 */
function excuse(history: History, { kind, maxAttempts }: CrashPolicy): History {
  if (kind === 'batch' || history.maxBatch > 0) return history
  const setAside = mayRunAhead(history, maxAttempts) ? 1 : 0
  return { ...history, failures: history.failures + setAside, maxBatch: 1 }
}

/** Whether a record may be what kills or blocks its process. A store gives it a claim of its own. */
export function isSuspect({ crashes, maxBatch }: History): boolean {
  return crashes > 0 && maxBatch > 0
}

/** Whether the next crash would send a suspect to the dead list. */
export function isOnLastAttempt(history: History, maxAttempts: number): boolean {
  return isSuspect(history) && history.maxBatch === 1 && history.failures + 1 >= maxAttempts
}

/**
 * Whether a suspect's last attempt has been counted in advance. It begins only after that is stored.
 * So one that was claimed only to be put aside, when its neighbour killed the process, is known not
 * to have begun, and does not die of it.
 */
export function isArmed(history: History, maxAttempts: number): boolean {
  return isOnLastAttempt(history, maxAttempts) && history.failures >= maxAttempts
}

/** Whether a suspect may not begin until it is {@link isArmed | armed}. */
export function needsArming(history: History, maxAttempts: number): boolean {
  return isOnLastAttempt(history, maxAttempts) && !isArmed(history, maxAttempts)
}

/** Counts a suspect's last attempt in advance. */
export function arm(history: History, maxAttempts: number): History {
  return { ...history, failures: maxAttempts }
}

/** Leaves a record its last attempt. */
export function disarm(history: History, maxAttempts: number): History {
  return { ...history, failures: Math.min(history.failures, maxAttempts - 1) }
}

/**
 * How many of a queue's suspects may run at once, this one among them. Each further crash halves
 * that, which parts the cause from its neighbours. Each suspect that has come through since the last
 * crash doubles it, so that kills from outside are soon forgotten.
 */
export function suspectsAtOnce(history: History, maxWorkers: number, survivors: number): number {
  const halvings = history.crashes - TOLERATED_CRASHES - survivors
  if (history.maxBatch > 1 || halvings <= 0) return Infinity
  return Math.ceil(Math.min(maxWorkers, MOST_SUSPECTS) / 2 ** halvings)
}

/**
 * How long a suspect's lease is to last. To other processes a computation that blocks the event loop
 * looks like a crash, and the longer the lease, the later a real crash is noticed. So only the third
 * run and the last get a long one, and any run in a process that has seen its loop `blockedFor` long.
 */
export function leaseTimeOfSuspect(
  history: History,
  terms: { readonly leaseTime: number; readonly maxAttempts: number; readonly blockedFor: number },
): number {
  // Only a run that was set aside is a failure and no attempt.
  const lostRuns = history.crashes + (history.failures > history.attempts ? 1 : 0)
  const mustGetDone = lostRuns === 2 || isOnLastAttempt(history, terms.maxAttempts)
  const factor = mustGetDone ? LEASE_FACTOR.long : LEASE_FACTOR.usual
  return Math.max(factor * terms.leaseTime, 3 * terms.blockedFor)
}
