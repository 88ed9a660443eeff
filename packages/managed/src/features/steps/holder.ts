import { CancelledError } from '@pool/core'
import { storeBackoff } from '../../base/backoff.js'
import type { JobDriver, ValueChange } from '../../drivers/contract/jobs.js'
import type { ErrorRecord, LeasedRecord } from '../../drivers/contract/queue.js'
import type { History } from '../../drivers/contract/records.js'
import type { KnownControls } from '../../runtime/known-controls.js'
import { hasRunOut, type Lease, steadyTime } from '../../runtime/work/leases.js'
import type { Hold, RunControl } from '../../runtime/work/run.js'
import type { Config } from '../../settings/resolve.js'
import { batched } from '../batching.js'
import type { EndInbox } from '../ends/inbox.js'
import type { Culprit, HistoryRecorder } from '../history/recorder.js'
import type { Expiry } from '../jobs/expiry.js'
import { jobSpace, readValue } from '../values.js'
import { StepLog } from './log.js'
import { Mailbox } from './mailbox.js'
import type { Orphans } from './orphans.js'
import type { Outcome } from './outcomes.js'
import { type Entry, LOST, NOT_IDLE, PROGRESSED } from './stored.js'
import type { StepTransactions } from './within.js'
import type { StepWriter, Writing } from './writer.js'

/** What the steps of all of a queue's jobs share. */
export interface StepParts {
  readonly queue: string
  /** The type of its store. */
  readonly storeType: string
  readonly jobs: JobDriver
  readonly config: Pick<Config, 'maxAttempts' | 'retryDelay' | 'maxItemBytes' | 'telemetry'>
  readonly controls: Readonly<KnownControls>
  readonly writer: StepWriter
  readonly inbox: EndInbox
  readonly orphans: Orphans
  readonly expiry: Expiry
  readonly history: HistoryRecorder
  readonly transactions: StepTransactions | undefined
  /** Are called when a message or a child's end may have come for any job. */
  readonly arrivalListeners: Set<() => void>
  report(error: unknown): void
}

/** Forgets the failures and crashes of a claimed job. Every outcome stores its history. */
export function resetFailures(record: { history: History }): void {
  record.history = { attempts: record.history.attempts, failures: 0, crashes: 0, maxBatch: 0 }
}

/** The steps of one job under one lease: what is known of them, and their way to the store. */
export class StepHolder implements Writing {
  readonly id: string
  readonly token: string
  readonly parts: StepParts
  readonly record: LeasedRecord
  readonly control: RunControl
  readonly lease: Lease
  /** The job's own values, as they were claimed. */
  readonly values: ReadonlyMap<string, string>
  readonly log: StepLog
  /** The steps whose fan-ins were put under this lease, each with a value of that write. */
  readonly newLaunches = new Map<Entry, ValueChange>()
  /** Whether an outcome has been added under this lease. */
  hasProgressed = false
  /** Whether the store may hold {@link PROGRESSED}. */
  hasResetFailures = false
  culprit: Culprit | undefined
  /** The latest failure of a try. */
  lastError: ErrorRecord | undefined
  /** The store lacks something without which no step may run. */
  #mustSave: boolean
  #untold: Map<Entry, unknown> | undefined
  #isRefused = false
  #isFollowed = false
  #mustRelaunch = false
  #mailbox: Mailbox | undefined
  readonly #save = batched<never, boolean>(() => this.#store())

  constructor(parts: StepParts, record: LeasedRecord, control: RunControl) {
    this.parts = parts
    this.record = record
    this.control = control
    this.lease = (control.hold as Hold).lease
    this.id = record.id
    this.token = this.lease.token
    this.values = new Map(record.values?.entries.map(({ name, text }) => [name, text]))
    this.log = new StepLog(record.id, this.values)
    const unexpiring = parts.expiry.lift(record)
    if (unexpiring) this.log.put(unexpiring.name, unexpiring.text)
    this.#mustSave = !this.log.isResumed || unexpiring !== undefined
  }

  get hasEnded(): boolean {
    return this.control.hasEnded
  }

  /** Whether another worker may have the job by now. */
  get mayBeLost(): boolean {
    return this.#isRefused || this.lease.lost || hasRunOut(this.lease)
  }

  get mustSave(): boolean {
    return this.#mustSave
  }

  /** A job whose parked run proved not to be idle waits in its worker, until its steps get further. */
  get mayPark(): boolean {
    return this.#mustRelaunch || this.values.get(NOT_IDLE) !== this.log.position
  }

  /** By the clock of the store's delays, as all times of steps are. It is never ahead. */
  get now(): number {
    return steadyTime(this.lease)
  }

  get mailbox(): Mailbox {
    const { claimedAt, skew } = this.lease
    this.#mailbox ??= new Mailbox(this.parts.jobs, this.log, this.values, claimedAt + skew)
    return this.#mailbox
  }

  /** Gives a step its outcome, and the next place in their order. */
  end(entry: Entry, outcome: Outcome): void {
    const { log, record } = this
    const state = 'error' in outcome ? 'failed' : 'done'
    const ending = { state, order: log.nextOrder++, endedAt: this.now }
    Object.assign(entry, { running: undefined, error: undefined }, ending, outcome)
    log.update(entry)
    this.hasProgressed = true
    if (record.history.failures === 0 && record.history.crashes === 0) return
    // Only an outcome can change a history, so this tells whoever claims the job after a crash.
    log.put(PROGRESSED, '1')
    this.hasResetFailures = true
    resetFailures(record)
  }

  /**
   * Keeps the error with which a step has given up from `onError` until the handler has had it, so
   * that it is told once, and says whether the job died of it.
   */
  tellLater(entry: Entry, error: unknown): void {
    this.#untold = (this.#untold ?? new Map()).set(entry, error)
  }

  /** Tells what {@link tellLater} has kept: of this step, or of all. */
  tell(only?: Entry): void {
    for (const [entry, error] of this.#untold ?? []) {
      if (only && entry !== only) continue
      this.#untold?.delete(entry)
      this.control.report(error, { step: entry.name, attempt: entry.attempts })
    }
  }

  /** Makes the job dead of a step's failure, which the handler has thrown as `error`. */
  dieOf(entry: Entry, error: unknown): void {
    const { name: step, attempts: attempt, kind } = entry
    // An aborted run does not die, so its error is still to be told.
    const isUntold = !this.control.isAborted && (this.#untold?.delete(entry) ?? false)
    this.culprit = { step, isRecorded: isUntold }
    this.control.failed(error, kind === 'step' ? { step, attempt } : { step })
  }

  /** Stores all changes so far, through any outage. False if the run is over first. */
  save(): Promise<boolean> {
    return this.#save([])
  }

  /**
   * Resolves to true once no other worker can have the job, and to false if the run is over first. An
   * answer that says so may be older than the lease, if the process was frozen.
   */
  async confirm(): Promise<boolean> {
    while (this.mayBeLost && !this.#isOver && !this.#isRefused) await this.lease.renew()
    return !this.#isOver && !this.#isRefused
  }

  /** Asks for the job's own end, at which its children are cancelled. */
  async followItself(): Promise<void> {
    if (!this.#isFollowed) await this.parts.orphans.follow(this.id)
    this.#isFollowed = true
  }

  /** Lets the job park if its children must be launched again, which only a new run does. */
  async checkLaunches(): Promise<void> {
    const { text } = await readValue(this.parts.jobs, jobSpace(this.id), LOST)
    this.#mustRelaunch = text !== this.values.get(LOST)
  }

  /** One try, ahead of an outcome that may never reach the store. */
  saveAtOnce(put: readonly ValueChange[]): void {
    const lease = { token: this.token, id: this.id }
    this.parts.jobs.write({ lease, put }).catch(() => {})
  }

  /** Repeats `work` until it succeeds. Gives undefined if the run is over first. */
  async persist<R>(work: () => Promise<R>): Promise<R | undefined> {
    return persistently(
      work,
      () => this.#isOver,
      (error) => this.control.report(error),
    )
  }

  get #isOver(): boolean {
    return this.control.isAborted || this.hasEnded || this.lease.lost
  }

  async #store(): Promise<boolean> {
    const { log, parts, control } = this
    const put = log.changes()
    if (put.length === 0) return true
    const isStored = await this.persist(() => parts.writer.write(this, put))
    if (isStored) {
      log.noteStored(put)
      this.#mustSave = false
    } else if (!control.isAborted && !this.hasEnded) {
      const message = `Job ${JSON.stringify(this.id)} of queue "${parts.queue}" lost its lease, and will come again`
      const reason = new CancelledError(message)
      this.#isRefused = true
      control.report(reason)
      control.interrupt(reason)
    }
    return isStored ?? false
  }
}

/** Repeats `work` until it succeeds or `isOver`, and reports its first failure. */
export async function persistently<R>(
  work: () => Promise<R>,
  isOver: () => boolean,
  report: (error: unknown) => void,
): Promise<R | undefined> {
  for (let failures = 1; !isOver(); failures++) {
    try {
      return await work()
    } catch (error) {
      if (isOver()) return undefined
      if (failures === 1) report(error)
      // The lease's own timer keeps the process alive for as long as the job is held.
      await new Promise((resolve) => setTimeout(resolve, storeBackoff(failures)).unref())
    }
  }
  return undefined
}
