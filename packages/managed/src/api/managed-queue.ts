import type { Transaction } from '../drivers/contract/queue.js'
import type { QueueEvents } from '../runtime/events.js'
import type { Fleet } from './fleet-types.js'

/** How many items a queue holds, across all processes. */
export interface QueueStats {
  /** Ready for a worker. */
  waiting: number
  /** Pushed with a delay, or waiting for a retry. */
  delayed: number
  /** Leased to a worker. */
  active: number
  /** On the dead list. */
  dead: number
}

/** A failure, as the dead list keeps it. */
export interface DeadError {
  /** The error's name. */
  name: string
  /** The error's message. */
  message: string
  /** The error's stack, if it had one. That of a cause is not kept. */
  stack?: string
  /** The error's `code`, if it had one. */
  code?: string | number
  /** The error's `cause`, if it had one, up to four deep. */
  cause?: DeadError
  /** The first of the errors of an `AggregateError`. */
  errors?: readonly DeadError[]
}

/** An item on the dead list. */
export interface DeadItem<T = unknown> {
  /** The id to pass to `retryDead` and `clearDead`. */
  id: string
  /** The id that it had in events. Absent for a damaged record, and on a `Store` of your own. */
  itemId?: string
  /** The item as it was pushed. If the stored record is damaged, this is its raw text. */
  item: T
  /** Its group, if it has one. */
  group?: string
  /** Its last failure. */
  error: DeadError
  /** How often it was delivered. */
  attempts: number
  /** When it went to the dead list. */
  failedAt: Date
}

/** Options of `push` and `pushMany`. */
export interface PushOptions {
  /** Aborts the push. */
  signal?: AbortSignal | undefined
  /** Milliseconds before a worker may take the item. */
  delay?: number | undefined
  /** A whole number from -1,000 to 1,000. Higher ones start first. Default 0. */
  priority?: number | undefined
  /**
   * The item's group, such as a tenant. It overrides the queue's `group` option. A number is
   * converted to a string.
   */
  group?: string | number | undefined
}

/** Options of a batch queue's `push` and `pushMany`. */
export interface BatchPushOptions<T = unknown> extends PushOptions {
  /**
   * The key by which duplicates are found, or a function that computes it from each item as it was
   * pushed. It overrides the queue's `key` option. On a queue that is not unique it is a
   * `TypeError`.
   */
  key?: string | number | ((item: T) => string | number) | undefined
}

/** Options of `flush` and `flushAll`. */
export interface FlushOptions {
  /** Stops waiting for the flush. */
  signal?: AbortSignal | undefined
  /** Whether to wait for the items that are not yet due. Default true. */
  delayed?: boolean | undefined
}

export type { Transaction }

/** Options of `shutdown`. */
export interface ShutdownOptions {
  /** Milliseconds that running handlers have to finish. Default 30,000. */
  timeout?: number | undefined
  /** Stops waiting, while the shutdown goes on. If it is already aborted, no shutdown starts. */
  signal?: AbortSignal | undefined
}

/**
 * The methods that every queue has, whatever the type of its items. A manager and the dashboard use
 * queues through this.
 */
export interface QueueHandle {
  /** The queue's name in its store. */
  readonly name: string
  /** The kind of store: `level`, `memory`, `redis`, `postgres`, `immediate`, or that of a user's own. */
  readonly type: string
  /** A label for what the items are, from the option of that name. */
  readonly itemType: string
  /**
   * Whether it refuses an item whose key is already waiting or delayed. This is stored, so another
   * process may have set it.
   */
  readonly unique: boolean
  /** Whether this process can work on the queue. Without a handler it only pushes. */
  readonly hasHandler: boolean
  /** Whether this process's workers are held, by `pause` or by `autoStart: false`. */
  readonly paused: boolean
  /** Whether a shutdown has begun. */
  readonly closed: boolean
  /** This process's workers. They start with the backlog, and leave when idle. */
  readonly workers: number
  /** The workers that are in the handler. */
  readonly activeWorkers: number
  /**
   * The concurrency: the most handlers that this process runs at once. You can set it at any time.
   * While the fleet has a `maxWorkersEach`, that applies instead, and reading this returns it.
   */
  maxWorkers: number
  /** The controls that hold for every process. */
  readonly fleet: Fleet

  /**
   * Stores the items in order, and returns how many were added. Duplicates are skipped. On a full
   * queue it waits for room, and fails if it makes no progress for `pushTimeout`. It is not atomic.
   * If it fails, the error has `added`, the number of items that were stored, and `index`, the
   * position of the first item that was neither stored nor skipped.
   *
   * Cancellation: rejects with the signal's reason. More items than `added` may have been stored.
   * If one reason aborts several calls, it has the smallest `added` and `index` among them.
   */
  pushMany(items: Iterable<unknown>, options?: PushOptions): Promise<number>
  /** The number of waiting and delayed items. */
  size(): Promise<number>
  /** The number of items in each state. */
  stats(): Promise<QueueStats>
  /**
   * Handles items, and resolves once none is waiting, delayed or active in any process. It works
   * even if this process's queue is paused or not started, but obeys the fleet's limits and pauses.
   * It ignores the dead list. With `delayed: false` it does not wait for items that are not yet
   * due.
   *
   * Cancellation: rejects with the signal's reason, and running batches go on.
   *
   * @throws `TypeError` if the queue has no handler.
   */
  flush(options?: FlushOptions): Promise<void>
  /** Deletes the waiting and delayed items. Running and dead ones are not touched. */
  clear(): Promise<void>
  /** Starts this process's workers, for a queue that was opened with `autoStart: false`. */
  start(): void
  /**
   * Pauses this process's workers. Running handlers finish, and pushes still work. To pause every
   * process, use `fleet.pause`.
   */
  pause(): void
  /** Lets this process's workers go on. */
  resume(): void
  /** Begins a shutdown that gives handlers no time to finish. Await `shutdown` to see it end. */
  cancel(reason?: unknown): void
  /**
   * Shuts down gracefully: stops taking items, lets running handlers finish, and closes the store.
   * At the timeout it aborts the handlers and puts their items back, which does not count as an
   * attempt. What those handlers do later is ignored.
   */
  shutdown(options?: ShutdownOptions): Promise<void>
  /** The dead list, oldest first: all of it, or the page that `offset` and `limit` give. */
  deadItems(options?: {
    offset?: number | undefined
    limit?: number | undefined
  }): Promise<DeadItem[]>
  /** Moves these dead items, or all, back into the queue with fresh attempts. Gives how many. */
  retryDead(ids?: string[]): Promise<number>
  /** Deletes these dead items, or all. Gives how many. */
  clearDead(ids?: string[]): Promise<number>
  /**
   * Listens to an event, and returns a function that stops listening. A listener's failure goes to
   * `onError` and does not touch the items.
   */
  on<E extends keyof QueueEvents>(event: E, listener: (event: QueueEvents[E]) => void): () => void
}

/**
 * A named queue whose items are handled in batches, at least once.
 *
 * @typeParam T - What is pushed.
 * @typeParam Handled - What the handler gets. It differs only under a schema that transforms.
 */
export interface Queue<T, Handled = T> extends QueueHandle, AsyncDisposable {
  /** The limits, pauses and groups that hold for every process, and over restarts. */
  readonly fleet: Fleet<T>
  /**
   * Adds an item, and resolves once it is stored. On a full queue it waits for room.
   *
   * Cancellation: rejects with the signal's reason. The item may have been stored.
   *
   * @throws `InvalidItemError` if the item cannot be stored, or does not fit the schema.
   * @throws `FullError` if the queue or the group stays full for `pushTimeout`.
   * @throws `AlreadyInQueueError` for a duplicate on a unique queue.
   * @throws `StoreError` if the store fails or cannot be reached. The item may have been stored.
   * @throws `ClosedError` if the queue has shut down.
   * @throws `TypeError` if the queue is stored with a `key` option, and this push has no key.
   */
  push(item: T, options?: BatchPushOptions<T>): Promise<void>
  pushMany(items: Iterable<T>, options?: BatchPushOptions<T>): Promise<number>
  /**
   * Whether an item with the same key is waiting or delayed. Always false if the queue is not
   * unique.
   */
  has(item: T, options?: Pick<BatchPushOptions<T>, 'key'>): Promise<boolean>
  /**
   * Returns a `push` and a `pushMany` that join your PostgreSQL transaction: the items are stored
   * if and only if it commits. On `memory` and `immediate` they push at once, for tests.
   *
   * @throws `UnsupportedError` on a store that cannot join a transaction.
   */
  within(tx: Transaction): Pick<this, 'push' | 'pushMany'>
  deadItems(options?: {
    offset?: number | undefined
    limit?: number | undefined
  }): Promise<DeadItem<T>[]>
  on<E extends keyof QueueEvents>(
    event: E,
    listener: (event: QueueEvents<Handled>[E]) => void,
  ): () => void
}

/** Another name for {@link Queue}. */
export type ManagedQueue<T, Handled = T> = Queue<T, Handled>
