// How a worker and one call of a handler speak to each other.
import type { LeasedRecord, Settlement } from '../../drivers/contract/queue.js'
import type { Verdict } from '../policy/retries.js'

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
  /** Names the lease of its records. Undefined if they come from no store. */
  readonly token: string | undefined
  /** Whether the store found that its one record costs more than a `costRate` ever allows. */
  readonly tooCostly?: boolean | undefined
  onFailure(error: unknown, ids: readonly string[]): void
  /** The records have been read, and so many go to the handler. */
  onRead?(count: number): void
  /** Gets a verdict for each record. */
  onEnd(verdicts: readonly Verdict[]): void
  /** The handler has really settled, which for an abandoned run is after its end. */
  onHandled?(): void
}

/** Makes the run of a batch. */
export type CreateRun = (records: readonly LeasedRecord[], observer: RunObserver) => Run
