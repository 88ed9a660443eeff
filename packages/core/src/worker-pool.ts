import { checkOptions } from './check-options.js'
import { checkCount, checkFunction, limitOr } from './checks.js'
import { cpuCount } from './cpu-count.js'
import { FirstFailure } from './first-failure.js'
import { Pool } from './pool/pool.js'
import type { Task, TaskContext } from './pool/task.js'
import type { WaitOptions } from './waiting/abort.js'

const OPTIONS: (keyof WorkerPoolOptions)[] = ['workers', 'capacity', 'signal']

/** What a {@link WorkerPool}'s handler is given beside its item. */
export interface WorkerContext<T> extends TaskContext {
  /**
   * Adds an item. It never waits, and ignores `capacity` and `close`, so it cannot deadlock. After
   * a failure it drops the item and returns false. Once the pool has finished it throws
   * `ClosedError`.
   */
  submit(item: T): boolean
}

/** Handles one item of a {@link WorkerPool}. */
export type WorkerHandler<T> = (item: T, ctx: WorkerContext<T>) => unknown

/** Options of a {@link WorkerPool}. */
export interface WorkerPoolOptions {
  /** How many items are handled at once. Absent, zero or negative: the CPU count. */
  workers?: number | undefined
  /** How many items may wait before `submit` does. `Infinity` by default. */
  capacity?: number | undefined
  /** Cancels the pool when it aborts. */
  signal?: AbortSignal | undefined
}

/** Feeds items to one handler, for work that makes more work. The first error stops it. */
export class WorkerPool<T> implements AsyncDisposable {
  readonly #pool: Pool<WorkerContext<T>>
  readonly #policy: FirstFailure
  #handler: WorkerHandler<T> | undefined = undefined
  #succeeded = false

  constructor(options: WorkerPoolOptions = {}) {
    if (new.target === WorkerPool) checkOptions('WorkerPool', options, OPTIONS)
    const { workers, capacity = Infinity, signal } = options
    const submit = (item: T): boolean => this.#pool.spawn(this.#taskFor(item))
    this.#pool = new Pool<WorkerContext<T>>({
      limit: limitOr('workers', workers, cpuCount()),
      backlog: checkCount('capacity', capacity, 0),
      signal,
      onError: (error) => this.#policy.fail(error),
      extendContext: (ctx) => Object.assign(ctx, { submit }),
    })
    this.#policy = new FirstFailure(this.#pool)
    this.#pool.pause()
  }

  /** How many items are being handled. */
  get active(): number {
    return this.#pool.active
  }

  /** How many items wait. */
  get waiting(): number {
    return this.#pool.waiting
  }

  /** Sets the handler and begins. A second call is a `TypeError`. */
  start(handler: WorkerHandler<T>): void {
    if (this.#handler) throw new TypeError('start was called twice: a WorkerPool has one handler')
    this.#handler = checkFunction('handler', handler)
    this.#pool.resume()
  }

  /**
   * Adds an item, before or after `start`, and resolves once there is room for it. Rejects with
   * `ClosedError` once closed, and with the pool's error, marked as handled, once it has failed.
   *
   * Cancellation: rejects with `signal.reason` if the item has not been accepted. Once it has
   * been, the signal is no longer watched.
   */
  submit(item: T, options?: WaitOptions): Promise<void> {
    const signal = options?.signal
    return this.#policy.watch(
      this.#pool.submit(this.#taskFor(item), signal && { waitSignal: signal }),
      signal,
    )
  }

  /** Refuses further items from outside. Handlers may still add theirs. */
  close(): void {
    this.#pool.close()
  }

  /** Drops the waiting items and aborts the running handlers, for good. */
  cancel(reason?: unknown): void {
    this.#policy.cancel(reason)
  }

  /**
   * Resolves once the pool is closed and drained. After a failure or a cancel it waits for the
   * running handlers, and rejects with that error.
   *
   * Cancellation: rejects with `signal.reason`, and the work goes on.
   */
  async wait(options?: WaitOptions): Promise<void> {
    await this.#pool.drained(options)
    this.#policy.throwIfStopped()
    this.#succeeded = true
  }

  /**
   * Closes the pool and waits, or drops the items if it was never started. Throws the first error
   * unless a caller has had it.
   */
  async [Symbol.asyncDispose](): Promise<void> {
    this.close()
    if (!this.#handler && this.waiting > 0) this.cancel()
    await this.#pool.drained()
    if (!this.#succeeded) this.#policy.throwIfUntold()
  }

  #taskFor(item: T): Task<unknown, WorkerContext<T>> {
    return (ctx) => (this.#handler as WorkerHandler<T>)(item, ctx)
  }
}
