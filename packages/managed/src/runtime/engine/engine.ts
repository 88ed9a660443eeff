import type { QueueDriver, Transaction } from '../../drivers/contract/queue.js'
import type { OnDuplicate } from '../push/admissions.js'
import type { Encode } from '../push/push-source.js'
import type { Mode } from '../work/backlog.js'
import type { RecentSummary } from '../work/recent-batches.js'
import type { WorkHooks } from '../work/run.js'

/** The way in for items. */
export type Pushing = Pick<Engine, 'push' | 'pushMany'>

/** A queue with a handler in this process, as its heartbeat describes it. */
export interface Consumer {
  readonly name: string
  readonly driver: QueueDriver
  /** The type of its store. */
  readonly type: string
  /** The option `heartbeat`. */
  readonly isPublished: boolean
  status(): {
    maxWorkers: number
    activeWorkers: number
    longestBatchTime: number
    paused: boolean
    sharedWorkers?: number | undefined
    timeout?: number | undefined
    suspects?: number | undefined
    rateUsedUp?: true | undefined
    recent?: RecentSummary | undefined
  }
}

/** What runs beside an engine on its driver, such as a job queue's dependencies and schedules. */
export interface EngineServices {
  readonly hooks: WorkHooks
  /** Moves the blocked jobs whose dependencies have ended. */
  unblock(): Promise<void>
  /** Is awaited once the last outcome is stored, before the driver closes. Never rejects. */
  close(): Promise<void>
}

/** What differs between a queue on a store and an `immediate` one. `Queue` checks the arguments. */
export interface Engine {
  /** The operator's view of the records. */
  readonly records: Pick<
    QueueDriver,
    'has' | 'counts' | 'clear' | 'listDead' | 'retryDead' | 'clearDead'
  >
  /** Workers that hold a slot. */
  readonly workers: number
  /** Batches in the handler. */
  readonly running: number
  /** Grows whenever items are added. */
  readonly additions: number
  /** The store's side of the queue, which an `immediate` one lacks. */
  readonly driver: QueueDriver | undefined
  /** What the operator has set in place of `maxWorkers`. */
  readonly maxWorkersEach: number | undefined
  /** Present if it has a handler, and a built-in store. */
  readonly consumer: Consumer | undefined
  push(item: unknown, encode: Encode, signal: AbortSignal | undefined): Promise<void>
  pushMany(
    items: Iterable<unknown>,
    encode: Encode,
    signal: AbortSignal | undefined,
    onDuplicate?: OnDuplicate,
  ): Promise<number>
  /** The way of pushes through a transaction, if the store can join one. */
  within?(tx: Transaction): Pushing | undefined
  /** Says how to work from now on. */
  configure(mode: Mode, maxWorkers: number): void
  /**
   * Resolves once nothing is waiting, active or, if `delayed`, delayed. Rejects once it is closed.
   */
  emptied(signal: AbortSignal | undefined, delayed: boolean): Promise<void>
  /** Resolves once no batch runs in this process. */
  finished(): Promise<void>
  /** Aborts the running batches, and puts their items back. */
  abandon(reason: unknown): void
  /** Stores what is on its way, awaits `lastCall`, and lets go of the store. Never rejects. */
  close(lastCall?: () => Promise<void>): Promise<void>
}
