// A claim says how long a job has waited, which at its first claim gives when it was first due. A
// retry, a return to the lane or a move would lose that, so it is stored before any of them.
import { ExpiredError } from '../../base/errors.js'
import type { JobChange, JobDriver, JobRecord, ValueChange } from '../../drivers/contract/jobs.js'
import type { LeasedBatch, LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import { metaField } from '../../runtime/meta.js'
import type { Verdict } from '../../runtime/policy/retries.js'
import { type Lease, steadyTime } from '../../runtime/work/leases.js'
import { claimedValue, jobSpace, readValue } from '../values.js'
import { ownError } from './outcome.js'

/**
 * When the job was first due, by the clock of the store's delays, in `job:ID`. It sorts first, so that
 * it comes with every claim.
 */
export const FIRST_DUE = '@due'

/** The terms of a claimed job that can expire. */
interface Deadline {
  /** Infinity once a step has begun. */
  firstDue: number
  readonly expiresIn: number
  /** Present if the claim did not bring `firstDue`. It resolves once that was written, or could not be. */
  writing?: Promise<unknown>
}

/** Ends the jobs whose turn comes too late. */
export class Expiry {
  readonly #jobs: JobDriver
  /** For the jobs that were added without one. */
  readonly #expiresIn: number
  readonly #deadlines = new WeakMap<LeasedRecord, Deadline>()

  constructor(jobs: JobDriver, expiresIn = Infinity) {
    this.#jobs = jobs
    this.#expiresIn = expiresIn
  }

  /** `now` is the store's time at the claim. */
  claimed(batches: readonly LeasedBatch[], lease: Lease, now: number): void {
    const unstored: [id: string, Deadline][] = []
    for (const { records } of batches) {
      const record = records[0] as LeasedRecord
      const own = metaField(record.meta, 'expiresIn')
      const expiresIn = own === undefined ? this.#expiresIn : Number(own)
      if (expiresIn === Infinity) continue
      const stored = claimedValue(record, FIRST_DUE)
      const deadline = { firstDue: Number(stored ?? now + lease.skew - record.waited), expiresIn }
      this.#deadlines.set(record, deadline)
      if (stored === undefined && !isPast(deadline, lease)) unstored.push([record.id, deadline])
    }
    if (!unstored[0]) return
    const put = unstored.map(([id, { firstDue }]) => firstDueValue(id, firstDue))
    // If it fails, the outcome stores it. The renewal of the lease reports an outage.
    const writing = this.#jobs
      .write({ lease: { token: lease.token, id: unstored[0][0] }, put })
      .catch(() => {})
    for (const [, deadline] of unstored) deadline.writing = writing
  }

  /** The verdict on a job that may not begin. Its time is stored first, in case it kills the process. */
  admit(record: LeasedRecord, lease: Lease): Verdict | undefined | Promise<Verdict | undefined> {
    const deadline = this.#deadlines.get(record)
    if (!deadline) return undefined
    const judge = (): Verdict | undefined =>
      isPast(deadline, lease) ? expired(deadline) : undefined
    return deadline.writing ? deadline.writing.then(judge) : judge()
  }

  /** What to store for a job to expire no more, unless it cannot anyway. */
  lift(record: LeasedRecord): ValueChange | undefined {
    const deadline = this.#deadlines.get(record)
    if (!deadline || deadline.firstDue === Infinity) return undefined
    deadline.firstDue = Infinity
    return firstDueValue(record.id, Infinity)
  }

  /** What to store with an outcome. */
  settled({ kind, record }: Settlement): ValueChange | undefined {
    if (kind === 'done') return undefined
    const deadline = this.#deadlines.get(record)
    const wasStored = claimedValue(record, FIRST_DUE) !== undefined
    if (kind === 'dead' || kind === 'cancel') {
      // A job that is given a new life counts afresh.
      return wasStored || deadline?.writing ? firstDueValue(record.id, undefined) : undefined
    }
    return deadline && !wasStored ? firstDueValue(record.id, deadline.firstDue) : undefined
  }
}

/** What to store for a job that has ended to count afresh. */
export function freshExpiry(id: string): ValueChange {
  return firstDueValue(id, undefined)
}

/**
 * Moves a job, and says whether it could be moved. One that has been due keeps that time, whether or
 * not this process knows of an `expiresIn`: a worker may have one.
 */
export async function reschedule(
  jobs: JobDriver,
  change: Extract<JobChange, { kind: 'reschedule' }>,
): Promise<boolean> {
  const { id } = change
  const [[job], { text, skew }] = await Promise.all([
    jobs.get([id], { bodies: false }),
    readValue(jobs, jobSpace(id), FIRST_DUE),
  ])
  if (job?.state === 'waiting' && text === undefined) {
    const put = [firstDueValue(id, (job.readyAt as number) + skew)]
    if (await jobs.write({ expect: [firstDueValue(id, undefined)], put, change })) return true
  }
  return jobs.write({ change })
}

/**
 * What lets a job's time count afresh, when an add replaces its input at `steadyNow`. Otherwise a
 * new input could expire for the wait of the old one.
 */
export function dueAfresh({ id, state }: JobRecord, steadyNow: number): ValueChange {
  return firstDueValue(id, state === 'waiting' ? steadyNow : undefined)
}

function isPast({ firstDue, expiresIn }: Deadline, lease: Lease): boolean {
  return steadyTime(lease) + lease.clockError > firstDue + expiresIn
}

function expired({ expiresIn }: Deadline): Verdict {
  const message = `The job expired: it could not begin within ${expiresIn} ms of being first due`
  return { kind: 'expired', reason: ownError(new ExpiredError(message)) }
}

function firstDueValue(id: string, time: number | undefined): ValueChange {
  return { space: jobSpace(id), name: FIRST_DUE, text: time?.toString() }
}
