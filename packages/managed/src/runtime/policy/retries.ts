import { backoff } from '../../base/backoff.js'
import { checkDelay } from '../../base/check-value.js'
import type {
  ErrorRecord,
  LeasedRecord,
  RecordLabels,
  Settlement,
} from '../../drivers/contract/queue.js'
import { describeError } from './error-record.js'

/** The terms on which a job leaves its worker to wait. */
export type Parking = Pick<
  Extract<Settlement, { kind: 'park' }>,
  'state' | 'delay' | 'expect' | 'error'
>

/** What a delivery showed of one item. */
export type Verdict =
  | { readonly kind: 'done'; readonly result?: string | undefined }
  /** `error`: it seems to have been handed back by mistake. */
  | { readonly kind: 'retried'; readonly delay?: number | undefined; readonly error?: Error }
  | { readonly kind: 'failed'; readonly error: unknown; readonly batchSize: number }
  /** `unrun`: it was refused for its labels, which is no attempt. */
  | { readonly kind: 'dead'; readonly error: unknown; readonly unrun?: true }
  | { readonly kind: 'released'; readonly counts: boolean }
  | { readonly kind: 'parked'; readonly parking: Parking }
  /** It has not run, and now never may. */
  | { readonly kind: 'expired'; readonly reason: ErrorRecord }
  /** It has not run, since it, or another of its batch, must first be given the `labels` it lacked. */
  | { readonly kind: 'relabelled'; readonly labels?: RecordLabels | undefined }

/** Whether listeners are to hear of it. A record that was relabelled or has expired never ran. */
export function isDelivery(
  verdict: Verdict,
): verdict is Exclude<Verdict, { kind: 'relabelled' | 'expired' }> {
  return verdict.kind !== 'relabelled' && verdict.kind !== 'expired'
}

/** The verdict on a delivery whose lease was lost. */
export const INTERRUPTED: Verdict = { kind: 'released', counts: true }

/** The settings that decide what a failure means. */
export interface RetryPolicy {
  readonly maxAttempts: number
  delayAfter(attempt: number): number
}

/** The wait after a failed attempt, by the option `retryDelay`. What its function throws is reported. */
export function retryDelayAfter(
  attempt: number,
  retryDelay: number | ((attempt: number) => number) | undefined,
  report: (error: unknown) => void,
): number {
  if (typeof retryDelay === 'number') return retryDelay
  try {
    if (retryDelay) return checkDelay('the result of retryDelay', retryDelay(attempt))
  } catch (error) {
    report(error)
  }
  return backoff(attempt, 1000, 60_000)
}

/** What the store is to do with a record, given its verdict. */
export function decide(record: LeasedRecord, verdict: Verdict, policy: RetryPolicy): Settlement {
  if (verdict.kind === 'done') return { kind: 'done', record, result: verdict.result }
  if (verdict.kind === 'relabelled') return relabel(record, verdict.labels)
  if (verdict.kind === 'expired') {
    return { kind: 'cancel', record, history: record.history, error: verdict.reason, refund: true }
  }
  // To wake is no attempt.
  if (verdict.kind === 'parked') {
    return { kind: 'park', record, history: record.history, ...verdict.parking }
  }
  const history = { ...record.history, attempts: record.history.attempts + 1 }
  switch (verdict.kind) {
    case 'retried': {
      // The handler came through its batch, so the item is no longer under suspicion.
      const delay = verdict.delay ?? policy.delayAfter(history.attempts)
      return {
        kind: 'retry',
        record,
        history: { ...history, maxBatch: 0 },
        delay,
        counted: 'retried',
        ...(verdict.error && { error: describeError(verdict.error) }),
      }
    }
    case 'released':
      return {
        kind: 'release',
        record,
        history: verdict.counts ? history : record.history,
        counted: 'released',
      }
    case 'dead':
      if (!verdict.unrun) return { kind: 'dead', record, history, error: errorOf(verdict) }
      return {
        kind: 'dead',
        record,
        history: record.history,
        error: errorOf(verdict),
        refund: true,
      }
    case 'failed': {
      const alone = verdict.batchSize === 1
      history.maxBatch = Math.ceil(verdict.batchSize / 2)
      if (alone) history.failures++
      if (alone && isLastChance(record, policy.maxAttempts)) {
        return { kind: 'dead', record, history, error: errorOf(verdict) }
      }
      // Most items of a batch that is split are innocent, so its delay does not grow.
      const delay = policy.delayAfter(alone ? history.attempts : 1)
      return { kind: 'retry', record, history, delay, counted: 'failed', error: errorOf(verdict) }
    }
  }
}

/** Whether a record is dead if it now fails on its own. */
export function isLastChance({ history }: LeasedRecord, maxAttempts: number): boolean {
  return history.failures + 1 >= maxAttempts
}

/** The items of a batch that threw share one verdict, which is described once. */
const described = new WeakMap<Verdict, ErrorRecord>()

function errorOf(verdict: Verdict & { readonly error: unknown }): ErrorRecord {
  const error = described.get(verdict) ?? describeError(verdict.error)
  described.set(verdict, error)
  return error
}

/** Returns a record that has not begun to the front of its lane, at no cost. */
export function putBack(record: LeasedRecord, history = record.history): Settlement {
  return { kind: 'release', record, history, refund: true }
}

/** Returns a record that has not begun to the back of its lane after `delay`, at no cost. */
export function putAside(
  record: LeasedRecord,
  delay: number,
  history = record.history,
): Settlement {
  return { kind: 'retry', record, history, delay, refund: true }
}

/** One that joins a group goes to its back, behind those that were relabelled before it. */
function relabel(record: LeasedRecord, labels: RecordLabels | undefined): Settlement {
  return { ...(labels?.group === undefined ? putBack(record) : putAside(record, 0)), labels }
}
