// How a worker and one call of a handler speak to each other.
import type { LeasedBatch, LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import type { BatchContext } from '../handler.js'
import type { Parking, Verdict } from '../policy/retries.js'
import type { Lease } from './leases.js'

/** A worker's hold on the records of one run. */
export interface Hold {
  readonly lease: Lease
  /** When the run began, by `performance.now()`. */
  readonly since: number
}

/** Where a job queue's features join the work. Each batch there is one job. None of them throws. */
export interface WorkHooks {
  /** A claim was answered, and the store's time was `now`. */
  claimed(batches: readonly LeasedBatch[], lease: Lease, now: number): void
  /** Gives the verdict on a job that may not begin. */
  admit(record: LeasedRecord, lease: Lease): Verdict | undefined | Promise<Verdict | undefined>
  /** Gives the outcome of a run, with whatever is to be stored beside it. */
  ended(outcome: Settlement, verdict: Verdict, hold: Hold): Settlement
  /** The same, for a job that goes back with no run. */
  returned(outcome: Settlement, lease: Lease): Settlement
}

/** The step of a job that a failure belongs to, and which of its tries. */
export interface StepFacts {
  readonly step: string
  readonly attempt?: number
}

/** One call of a handler, as its worker sees it. */
export interface Run {
  /** Reads the records, and calls the handler. */
  start(): void
  /** Aborts the handler. Its items come again once it has settled. */
  interrupt(reason: unknown): void
  /** Aborts the handler, and ends the run without waiting for it. */
  abandon(reason: unknown): void
  /** Tells listeners how it ended. An outcome of `dead` overrules a verdict of `failed`. */
  announce(verdicts: readonly Verdict[], outcomes?: readonly Settlement[]): void
}

/** A {@link Run}'s way to its worker. The last three are called once each, in order. */
export interface RunObserver {
  /** Absent if its records come from no store. */
  readonly hold?: Hold | undefined
  readonly hooks?: WorkHooks | undefined
  /** Whether the store found that its one record costs more than a `costRate` ever allows. */
  readonly tooCostly?: boolean | undefined
  /** `final` says whether they have ended for good. Without it, that depends on their attempts. */
  onFailure(error: unknown, ids: readonly string[], final?: boolean, step?: StepFacts): void
  /** The records have been read, and so many go to the handler. */
  onRead?(count: number): void
  /** Gets a verdict for each record. */
  onEnd(verdicts: readonly Verdict[]): void
  /** The handler has really settled, which for an abandoned run is after its end. */
  onHandled?(): void
}

/** Makes the run of a batch. */
export type CreateRun = (records: readonly LeasedRecord[], observer: RunObserver) => Run

/**
 * A run of one job, for an {@link Invoke} that goes on after the handler has ended. The first call of
 * `returned`, `threw` or `parked` fixes the verdict and gives it. No timeout or shutdown changes it afterwards.
 */
export interface RunControl {
  readonly hold: Hold | undefined
  readonly isAborted: boolean
  /** Whether a shutdown, a cancel or a lost lease has aborted it, which is no failure. */
  readonly isReleased: boolean
  /** Whether its outcome is on the way to the store. */
  readonly hasEnded: boolean
  returned(value: unknown): Verdict
  threw(error: unknown): Verdict
  parked(parking: Parking): Verdict
  /** Makes the job dead of a step, as `ctx.fail` does. */
  failed(error: unknown, step: StepFacts): void
  /** Aborts the handler. The job comes again once that has settled. */
  interrupt(reason: unknown): void
  /** Tells of a failure that changes nothing. */
  report(error: unknown, step?: StepFacts): void
}

/** Calls a handler. `records` are those of the whole batch. */
export type Invoke<T> = (
  items: T[],
  ctx: BatchContext<T>,
  records: readonly LeasedRecord[],
  control: RunControl,
) => unknown

/** What an {@link Invoke} gives for a job that has a result to store. */
export class Returned {
  constructor(
    readonly text: string,
    /** Why `text` stands in place of the real result, if it does. */
    readonly refusal?: unknown,
  ) {}
}
