import { newId } from '../../drivers/common/records.js'
import { hintsAt } from '../../drivers/common/watchers.js'
import type { JobDriver, JobRecord, ValueChange } from '../../drivers/contract/jobs.js'
import type {
  DriverHint,
  LeasedBatch,
  LeasedRecord,
  Settlement,
} from '../../drivers/contract/queue.js'
import type { Verdict } from '../../runtime/policy/retries.js'
import type { Lease } from '../../runtime/work/leases.js'
import type { RunControl } from '../../runtime/work/run.js'
import { BackgroundTask } from '../background-task.js'
import type { EndInbox, FollowedEnd } from '../ends/inbox.js'
import { claimedValue, type JobQueueDriver, jobSpace, readValues } from '../values.js'
import { retryGuard } from './ancestry.js'
import { CHILD_TAG, receiveChildEnds } from './child-ends.js'
import { persistently, resetFailures, StepHolder, type StepParts } from './holder.js'
import { Orphans, PARENT_TAG, PARENTS } from './orphans.js'
import { ChildRepair } from './repair.js'
import { Sender } from './sending.js'
import { ARRIVALS, DIED, decodeEntries, HEAD, ownValue, PROGRESSED } from './stored.js'
import { stepTransactions } from './within.js'
import { StepWriter } from './writer.js'

/** The least time between two checks of the dead parents. */
const SWEEP_GAP = 100

/** What {@link Steps} is given of its queue. */
export type StepTerms = Omit<
  StepParts,
  'jobs' | 'writer' | 'orphans' | 'transactions' | 'arrivalListeners'
>

/** What a run's steps add to its outcome. */
export interface StepsEnd {
  readonly put: readonly ValueChange[]
  readonly culprit: StepHolder['culprit']
}

/** Whether a tag in the inbox is one of those of steps. */
export function isStepTag(tag: string): boolean {
  return tag.startsWith(CHILD_TAG) || tag.startsWith(PARENT_TAG)
}

/** What a job queue runs for steps. A job that has none meets only a few checks here. */
export class Steps {
  readonly sender: Sender
  /** Present in a process with a handler. */
  readonly repair: ChildRepair | undefined
  readonly #parts: StepParts
  readonly #jobs: JobDriver
  readonly #inbox: EndInbox
  /** Of the runs that have asked for a step, and not ended. */
  readonly #holders = new Map<LeasedRecord, StepHolder>()
  readonly #sweeping: BackgroundTask | undefined
  #isClosed = false

  constructor(driver: JobQueueDriver, terms: StepTerms, hasHandler: boolean) {
    const { jobs } = driver
    const orphans = new Orphans(terms.queue, jobs, terms.inbox)
    this.#jobs = jobs
    this.#inbox = terms.inbox
    this.#parts = {
      ...terms,
      jobs,
      orphans,
      writer: new StepWriter(jobs, () => this.#holders.size > 1),
      transactions: stepTransactions(driver),
      arrivalListeners: new Set(),
    }
    this.sender = new Sender(terms.queue, jobs)
    if (!hasHandler) return
    this.repair = new ChildRepair(jobs, terms.inbox, orphans, terms.report)
    this.#sweeping = new BackgroundTask({
      run: (signal) => orphans.sweep(signal).then(() => undefined),
      report: terms.report,
      gap: (took) => Math.max(SWEEP_GAP, 4 * took),
      keepsAlive: true,
      clock: jobs.testClock,
    })
    this.#sweeping.wake()
  }

  /** Gives a test of whether a dead job may be retried, for one call. */
  retryGuard(): (job: JobRecord) => Promise<boolean> {
    return retryGuard(this.#inbox)
  }

  /** For a run that asks for a step. */
  holderOf(record: LeasedRecord, control: RunControl): StepHolder {
    const holder = this.#holders.get(record) ?? new StepHolder(this.#parts, record, control)
    this.#holders.set(record, holder)
    return holder
  }

  /** Comes before any verdict on a crash. */
  claimed(batches: readonly LeasedBatch[]): void {
    for (const { records } of batches) {
      const record = records[0] as LeasedRecord
      if (claimedValue(record, PROGRESSED) !== undefined) resetFailures(record)
    }
  }

  /** Reads the values that did not fit in the claim. Gives a verdict if the job was lost meanwhile. */
  async readRest(record: LeasedRecord, lease: Lease): Promise<Verdict | undefined> {
    const { entries = [], cursor } = record.values ?? {}
    const rest = await persistently(
      () => readValues(this.#jobs, jobSpace(record.id), cursor),
      () => lease.lost || this.#isClosed,
      this.#parts.report,
    )
    if (!rest) return { kind: 'released', counts: false }
    Object.assign(record, { values: { entries: entries.concat(rest) } })
    return undefined
  }

  /** What to store with an outcome, whether or not the job has run. Undefined if it has no steps. */
  settled({ kind, record }: Settlement): StepsEnd | undefined {
    const holder = this.#holders.size > 0 ? this.#holders.get(record) : undefined
    const { id, values } = record
    if (!holder && !values?.cursor && claimedValue(record, HEAD) === undefined) return undefined
    this.#holders.delete(record)
    holder?.tell()
    // A failover may have lost the first write and kept later steps, whose keys must not change.
    if (kind !== 'done') holder?.log.putNewHead()
    const put = holder?.log.changes() ?? []
    if (holder?.hasResetFailures || claimedValue(record, PROGRESSED) !== undefined) {
      put.push(ownValue(id, PROGRESSED, undefined))
    }
    if (kind === 'dead') put.push(ownValue(id, DIED, newId()))
    return { put, culprit: holder ? holder.culprit : crashedStep(record) }
  }

  /** For the inbox. */
  async receive(ends: readonly FollowedEnd[], signal: AbortSignal): Promise<void> {
    const tagged = (prefix: string): FollowedEnd[] =>
      ends.map((end) => ({ ...end, tags: end.tags.filter((tag) => tag.startsWith(prefix)) }))
    await receiveChildEnds(this.#jobs, this.#inbox, tagged(CHILD_TAG), signal)
    await this.#parts.orphans.receive(tagged(PARENT_TAG), signal)
  }

  /** Takes the hints of its queue. */
  hear(hint: DriverHint): void {
    if (hint === 'reset') this.repair?.afterReset()
    if (hintsAt(hint, PARENTS)) this.#sweeping?.wake()
    if (hintsAt(hint, ARRIVALS)) for (const listener of this.#parts.arrivalListeners) listener()
  }

  /** Never rejects. */
  async close(): Promise<void> {
    this.#isClosed = true
    await Promise.all([this.#sweeping?.close(), this.repair?.close(), this.sender.close()])
  }
}

/** The step that was running when a job's last holder vanished. */
function crashedStep({ lost, values }: LeasedRecord): StepHolder['culprit'] {
  if (lost === 0) return undefined
  const running = decodeEntries(values?.entries ?? []).find((entry) => entry.running)
  return running && { step: running.name, isRecorded: false }
}
