/** One item, on its way to a handler. */
export interface Delivery<T = unknown> {
  /** The item's id in its store. */
  readonly id: string
  /** The item that the handler gets. For a record that cannot be read, its stored text. */
  readonly item: T
  /** Deliveries so far, this one included. */
  readonly attempts: number
  /** Milliseconds from when the item was pushed, or fell due, until a worker took it. */
  readonly waited: number
}

/**
 * What became of a delivery.
 *
 * - `done`: handled, and gone from the store.
 * - `retried`: handed back by the handler; it comes again.
 * - `failed`: its batch threw or timed out; it comes again.
 * - `parked`: a job waits for a time, a message or its children, and holds no worker.
 * - `dead`: on the dead list.
 * - `released`: interrupted by a shutdown or a lost lease, or its outcome is not known to be
 *   stored; it comes again.
 */
export type DeliveryOutcome = 'done' | 'retried' | 'failed' | 'dead' | 'released' | 'parked'

/** A delivery that has ended. */
export interface FinishedDelivery<T = unknown> extends Delivery<T> {
  /** What became of it. */
  readonly outcome: DeliveryOutcome
  /** Why, if it is `failed` or `dead`, or seems to be `retried` by mistake. */
  readonly error?: unknown
}

/** A queue's events, by name. They tell of this process only. */
export interface QueueEvents<T = unknown> {
  /** Items were added, replaced or skipped as duplicates. One event may cover many pushes. */
  push: { readonly added: number; readonly duplicates: number }
  /** A batch is about to go to the handler. */
  start: { readonly deliveries: readonly Delivery<T>[] }
  /**
   * A batch has ended, after `duration` milliseconds in the handler, and the store has its outcomes.
   * `duration` is undefined, and there was no `start`, for items that went to the dead list without
   * reaching the handler.
   */
  finish: {
    readonly deliveries: readonly FinishedDelivery<T>[]
    readonly duration: number | undefined
  }
  /** A handler or the store failed. `onError` gets the same error. */
  error: {
    readonly error: unknown
    /** The ids of the affected items, if the error concerns particular ones. */
    readonly ids?: readonly string[]
  }
  /** The queue has shut down. */
  close: undefined
}
