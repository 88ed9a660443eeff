import { hostname } from 'node:os'
import { Alarm } from '../../base/alarm.js'
import type { JobDriver, ValueChange } from '../../drivers/contract/jobs.js'
import type { ErrorRecord, LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import { isDelivery, type Verdict } from '../../runtime/policy/retries.js'
import { type Lease, storeTime } from '../../runtime/work/leases.js'
import type { Hold } from '../../runtime/work/run.js'
import { claimedValue } from '../values.js'
import { Journal } from './journal.js'
import { type AttemptOutcome, type Beginning, POSITION } from './stored.js'

/** For how long lines gather before they are written. */
const INTERVAL = 200

/** The step that a run has ended in, and whether its failed try says all there is to say. */
export interface Culprit {
  readonly step: string
  readonly isRecorded: boolean
}

/**
 * Writes the history of the jobs that a queue runs. An attempt is stored with its outcome, and so are
 * its last lines. Earlier lines are written under its lease while it runs.
 */
export class HistoryRecorder {
  readonly #jobs: JobDriver
  /** Of the runs that have logged, and not ended. */
  readonly #journals = new Map<LeasedRecord, Journal>()
  /** Those with new lines, and the token of each one's lease. */
  readonly #due = new Map<LeasedRecord, string>()
  readonly #writing = new Set<LeasedRecord>()
  readonly #alarm = new Alarm(() => this.#writeAll())

  constructor(jobs: JobDriver) {
    this.#jobs = jobs
  }

  /** For a run that has not ended. `data` is encoded. */
  log(record: LeasedRecord, hold: Hold, message: string, data: string | undefined): void {
    const journal = this.#journalOf(record, hold)
    const attempt = record.history.attempts + 1
    journal.addLine({ at: storeTime(hold.lease), attempt, message }, data)
    this.#journals.set(record, journal)
    this.#writeSoon(record, hold.lease.token)
  }

  /** For a run that has not ended, and goes on. */
  failedTry(
    record: LeasedRecord,
    hold: Hold,
    step: string,
    startedAt: number,
    error: ErrorRecord,
  ): void {
    const journal = this.#journalOf(record, hold)
    const running = beginningOf(hold)
    const endedAt = storeTime(hold.lease)
    journal.addAttempt({ outcome: 'failed', ...running, startedAt, endedAt, error, step })
    journal.running = running
    this.#journals.set(record, journal)
    this.#writeSoon(record, hold.lease.token)
  }

  /** What to store with the outcome of a run. */
  ended(
    outcome: Settlement,
    verdict: Verdict,
    hold: Hold,
    culprit?: Culprit,
  ): ValueChange[] | undefined {
    const { record } = outcome
    const logged = this.#journals.size > 0 ? this.#take(record) : undefined
    const isCancelled = hold.lease.cancelled?.has(record.id) ?? false
    const kind = outcomeOf(verdict)
    if (!kind || (culprit?.isRecorded && !isCancelled)) {
      if (logged) logged.running = undefined
      return logged?.changes()
    }
    // The job itself says all there is to say of a success at the first try.
    if (kind === 'done' && !logged && claimedValue(record, POSITION) === undefined) return undefined
    const journal = logged ?? new Journal(record)
    journal.addAttempt({
      outcome: isCancelled ? 'cancelled' : kind,
      ...beginningOf(hold),
      endedAt: storeTime(hold.lease),
      error: 'error' in outcome ? outcome.error : undefined,
      step: culprit?.step,
    })
    return journal.changes()
  }

  /** What to store with a job that goes back unrun: the crash of its last holder, if there was one. */
  returned(outcome: Settlement, lease: Lease, step?: string): ValueChange[] | undefined {
    const { record } = outcome
    if (record.lost === 0 || outcome.kind === 'done') return undefined
    const journal = new Journal(record)
    const { running } = journal
    // One that is charged no crash may never have begun, unless its log shows that it did.
    if (outcome.history.crashes === record.history.crashes && !running) return undefined
    journal.addAttempt({ outcome: 'crashed', ...running, endedAt: storeTime(lease), step })
    return journal.changes()
  }

  #journalOf(record: LeasedRecord, hold: Hold): Journal {
    const journal = this.#journals.get(record) ?? new Journal(record)
    if (!this.#journals.has(record)) journal.running = beginningOf(hold)
    return journal
  }

  #take(record: LeasedRecord): Journal | undefined {
    const journal = this.#journals.get(record)
    this.#journals.delete(record)
    if (this.#due.delete(record) && this.#due.size === 0) this.#alarm.clear()
    return journal
  }

  #writeSoon(record: LeasedRecord, token: string): void {
    this.#due.set(record, token)
    if (!this.#alarm.isSet) this.#alarm.set(INTERVAL)
  }

  #writeAll(): void {
    const due = [...this.#due]
    this.#due.clear()
    for (const [record, token] of due) {
      // One write at a time for each job, so that a slow store does not make them pile up.
      if (this.#writing.has(record)) this.#writeSoon(record, token)
      else void this.#write(record, token)
    }
  }

  async #write(record: LeasedRecord, token: string): Promise<void> {
    const journal = this.#journals.get(record) as Journal
    const put = journal.changes()
    this.#writing.add(record)
    try {
      if (await this.#jobs.write({ lease: { token, id: record.id }, put })) journal.noteStored(put)
    } catch {
      // The renewal of the lease reports an outage. Here it only means another try.
      if (this.#journals.has(record)) this.#writeSoon(record, token)
    } finally {
      this.#writing.delete(record)
    }
  }
}

/** Undefined if the run was no attempt. */
function outcomeOf(verdict: Verdict): AttemptOutcome | undefined {
  if (!isDelivery(verdict) || verdict.kind === 'parked') return undefined
  if (verdict.kind === 'dead') return verdict.unrun ? undefined : 'failed'
  return verdict.kind
}

function beginningOf({ lease, since }: Hold): Beginning {
  return { startedAt: storeTime(lease, since), host: hostname(), pid: process.pid }
}
