import type { ValueChange } from '../../drivers/contract/jobs.js'
import type { Settlement } from '../../drivers/contract/queue.js'
import type { WorkHooks } from '../../runtime/work/run.js'
import type { HistoryRecorder } from '../history/recorder.js'
import type { Expiry } from './expiry.js'

/** Joins expiry and history to a queue's workers. `noteEnd` is told of each job that expires. */
export function jobHooks(expiry: Expiry, history: HistoryRecorder, noteEnd: () => void): WorkHooks {
  function amend(outcome: Settlement, entries: readonly ValueChange[] | undefined): Settlement {
    const firstDue = expiry.settled(outcome)
    const put = firstDue ? [firstDue, ...(entries ?? [])] : entries
    return put ? { ...outcome, put } : outcome
  }
  return {
    claimed: (batches, lease, now) => expiry.claimed(batches, lease, now),
    admit: (record, lease) => expiry.admit(record, lease),
    ended(outcome, verdict, hold) {
      if (verdict.kind === 'expired') noteEnd()
      return amend(outcome, history.ended(outcome, verdict, hold))
    },
    returned: (outcome, lease) => amend(outcome, history.returned(outcome, lease)),
  }
}
