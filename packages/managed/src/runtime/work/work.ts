import type { LeasedBatch } from '../../drivers/contract/queue.js'
import type { Verdict } from '../policy/retries.js'
import type { Lease } from './leases.js'
import type { Outgoing } from './outbox.js'
import type { CreateRun, Hold, Run, RunObserver, StepFacts, WorkHooks } from './run.js'
import type { Release } from './slots.js'

/** A batch that is leased. */
export interface Claimed extends LeasedBatch {
  readonly lease: Lease
}

/** What a batch occupies while it runs. */
export interface Place {
  /** Is called once the handler has really settled. */
  readonly slot: Release
  /** Is told once how many items went to the handler. */
  readonly onRead: ((count: number) => void) | undefined
  /** Is called when the run ends, even if its handler goes on. */
  readonly onEnd: (() => void) | undefined
}

/** What all the work of a queue is made with, and reports to. */
export interface Supervisor {
  readonly hooks: WorkHooks | undefined
  readonly createRun: CreateRun
  onFailure(
    error: unknown,
    batch: Claimed,
    ids: readonly string[],
    final?: boolean,
    step?: StepFacts,
  ): void
  onRead(batch: Claimed, count: number): void
  onEnd(work: Work, verdicts: readonly Verdict[]): void
}

/**
 * A batch in a worker. A class, because it lives until its outcomes are stored, and closures for a
 * thousand jobs are costly to keep.
 */
export class Work implements Hold, RunObserver {
  readonly run: Run
  /** Set by a shutdown's timeout, which takes its outcomes over. */
  abandoned: { onEnd(outgoing: Outgoing): void; onHandled(): void } | undefined
  readonly #place: Place
  readonly #supervisor: Supervisor

  constructor(
    readonly batch: Claimed,
    place: Place,
    readonly since: number,
    supervisor: Supervisor,
  ) {
    this.#place = place
    this.#supervisor = supervisor
    this.run = supervisor.createRun(batch.records, this)
  }

  get lease(): Lease {
    return this.batch.lease
  }

  get hold(): Hold {
    return this
  }

  get hooks(): WorkHooks | undefined {
    return this.#supervisor.hooks
  }

  get tooCostly(): boolean | undefined {
    return this.batch.tooCostly
  }

  onFailure(error: unknown, ids: readonly string[], final?: boolean, step?: StepFacts): void {
    this.#supervisor.onFailure(error, this.batch, ids, final, step)
  }

  onRead(count: number): void {
    this.#place.onRead?.(count)
    this.#supervisor.onRead(this.batch, count)
  }

  onEnd(verdicts: readonly Verdict[]): void {
    this.#supervisor.onEnd(this, verdicts)
    this.#place.onEnd?.()
  }

  onHandled(): void {
    this.abandoned?.onHandled()
    this.#place.slot()
  }
}
