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
  /** Names it to `retryDead` and `clearDead`. */
  id: string
  /** The id that events gave it. A damaged record has none, nor one in a `Store` of your own. */
  itemId?: string
  /** The item as it was pushed. For a record that cannot be read, its stored text. */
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
  /** Gives up the push. */
  signal?: AbortSignal | undefined
  /** Milliseconds before a worker may take the item. */
  delay?: number | undefined
  /** A whole number from -1,000 to 1,000. Higher ones start first. Default 0. */
  priority?: number | undefined
  /** The item's group, in place of what the queue's option `group` says. A number is its digits. */
  group?: string | number | undefined
}

/** Options of a batch queue's `push` and `pushMany`. */
export interface BatchPushOptions<T = unknown> extends PushOptions {
  /**
   * What makes the item unique, in place of what the queue's option `key` says, or a function that
   * gives this for each item as it was pushed. On a queue that is not unique it is a `TypeError`.
   */
  key?: string | number | ((item: T) => string | number) | undefined
}

/** Options of `flush` and `flushAll`. */
export interface FlushOptions {
  /** Gives up the wait. */
  signal?: AbortSignal | undefined
  /** Whether to wait for the items that are not yet due. Default true. */
  delayed?: boolean | undefined
}

export type { Transaction }

/** Options of `shutdown`. */
export interface ShutdownOptions {
  /** Milliseconds that running handlers have to finish. Default 30,000. */
  timeout?: number | undefined
  /** Gives up the wait, while the shutdown goes on. One that has aborted already starts none. */
  signal?: AbortSignal | undefined
}

/** The operator's part of a queue: all that can be done without knowing the type of its items. */
export interface QueueHandle {
  /** The queue's name in its store. */
  readonly name: string
  /** The kind of store: `level`, `memory`, `redis`, `postgres`, `immediate`, or that of a user's own. */
  readonly type: string
  /** A label for what the items are, from the option of that name. */
  readonly itemType: string
  /** Whether it refuses an item whose key is already waiting or delayed, whichever opener said so. */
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
   * The most workers in this process. It may be set at any time. While the fleet has a
   * `maxWorkersEach`, that holds instead, and is what this reads.
   */
  maxWorkers: number
  /** The controls that hold for every process. */
  readonly fleet: Fleet

  /**
   * Stores the items in order, and gives how many were added. Duplicates are skipped. It waits for
   * room for as long as there is progress. An error carries `added`, the number stored before it,
   * and `index`, the place of the first item that was neither stored nor skipped.
   *
   * Cancellation: rejects with the signal's reason. More items than `added` may have been stored.
   * A reason that ends several calls carries the least `added` and `index` of them all.
   */
  pushMany(items: Iterable<unknown>, options?: PushOptions): Promise<number>
  /** The number of waiting and delayed items. */
  size(): Promise<number>
  /** The number of items in each state. */
  stats(): Promise<QueueStats>
  /**
   * Works until no item is waiting, delayed or active in any process, even if this process's queue
   * is paused or not started. It obeys the fleet's limits and pauses, and ignores the dead list.
   * With `delayed: false` it leaves what is not yet due. Without a handler it is a `TypeError`.
   *
   * Cancellation: rejects with the signal's reason, and running batches go on.
   */
  flush(options?: FlushOptions): Promise<void>
  /** Deletes the waiting and delayed items. Running and dead ones are not touched. */
  clear(): Promise<void>
  /** Starts this process's workers, for a queue that was opened with `autoStart: false`. */
  start(): void
  /** Starts no more batches in this process. Running ones finish, and pushes still work. */
  pause(): void
  /** Lets this process's workers go on. */
  resume(): void
  /** Begins a shutdown that gives handlers no time to finish. Await `shutdown` to see it end. */
  cancel(reason?: unknown): void
  /**
   * Stops taking items, gives running handlers time to finish, and closes the store. At the timeout
   * it aborts them and puts their items back at no cost in attempts; what they do later is ignored.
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
   * Resolves once the item is stored. On a full queue it waits for room, and rejects with
   * `FullError` after `pushTimeout` with no progress. A unique queue rejects a duplicate with
   * `AlreadyInQueueError`, and with `TypeError` a push that can give no `key` if it has that option.
   *
   * Cancellation: rejects with the signal's reason. The item may have been stored.
   */
  push(item: T, options?: BatchPushOptions<T>): Promise<void>
  pushMany(items: Iterable<T>, options?: BatchPushOptions<T>): Promise<number>
  /** Whether an item with the key that a push would give is waiting or delayed. False on a simple queue. */
  has(item: T, options?: Pick<BatchPushOptions<T>, 'key'>): Promise<boolean>
  /**
   * Gives pushes that are stored if and only if the transaction commits. On `memory` and `immediate`
   * they push at once, for tests.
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
