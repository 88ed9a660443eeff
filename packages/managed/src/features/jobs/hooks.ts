import type { ValueChange } from '../../drivers/contract/jobs.js'
import type { Settlement } from '../../drivers/contract/queue.js'
import type { WorkHooks } from '../../runtime/work/run.js'
import type { HistoryRecorder } from '../history/recorder.js'
import type { Steps, StepsEnd } from '../steps/service.js'
import type { Expiry } from './expiry.js'

/** Joins expiry, history and steps to a queue's workers. `noteEnd` is told of each job that expires. */
export function jobHooks(
  expiry: Expiry,
  history: HistoryRecorder,
  steps: Steps,
  noteEnd: () => void,
): WorkHooks {
  function amend(
    outcome: Settlement,
    ofSteps: StepsEnd | undefined,
    ofHistory: readonly ValueChange[] | undefined,
  ): Settlement {
    const firstDue = expiry.settled(outcome)
    if (!ofSteps && !ofHistory && !firstDue) return outcome
    // Of two changes to one value the later holds, and a step's may be from before the job died.
    const put = [...(ofSteps?.put ?? []), ...(ofHistory ?? []), ...(firstDue ? [firstDue] : [])]
    return { ...outcome, put }
  }
  return {
    claimed(batches, lease, now) {
      steps.claimed(batches)
      expiry.claimed(batches, lease, now)
    },
    admit(record, lease) {
      if (record.values?.cursor === undefined) return expiry.admit(record, lease)
      return steps.readRest(record, lease).then((verdict) => verdict ?? expiry.admit(record, lease))
    },
    ended(outcome, verdict, hold) {
      if (verdict.kind === 'expired') noteEnd()
      const ofSteps = steps.settled(outcome)
      return amend(outcome, ofSteps, history.ended(outcome, verdict, hold, ofSteps?.culprit))
    },
    returned(outcome, lease) {
      const ofSteps = steps.settled(outcome)
      return amend(outcome, ofSteps, history.returned(outcome, lease, ofSteps?.culprit?.step))
    },
  }
}
