import type { QueueDriver, Transaction } from '../../drivers/contract/queue.js'
import type { Encode } from '../push/push-source.js'
import type { Mode } from '../work/backlog.js'

/** The way in for items. */
export type Pushing = Pick<Engine, 'push' | 'pushMany'>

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
  push(item: unknown, encode: Encode, signal: AbortSignal | undefined): Promise<void>
  pushMany(
    items: Iterable<unknown>,
    encode: Encode,
    signal: AbortSignal | undefined,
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
  /** Stores what is on its way, and lets go of the store. Never rejects. */
  close(): Promise<void>
}
