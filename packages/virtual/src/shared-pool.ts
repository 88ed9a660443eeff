import { type Fairness, Pool, type Rate, type WaitOptions } from '@pool/core'
import { checkOptions, cpuCount, limitOr } from '@pool/core/extend'
import { ChildPool } from './child-pool.js'
import type { VirtualPool, VirtualPoolFactory, VirtualPoolOptions } from './virtual-pool.js'

const OPTIONS: (keyof SharedPoolOptions)[] = ['workers', 'fairness', 'rate', 'costRate', 'signal']

/** Options of a {@link SharedPool}. */
export interface SharedPoolOptions {
  /** How many tasks run at once, over all its virtual pools. Absent or ≤ 0: the CPU count. */
  workers?: number | undefined
  /** Whether `share` counts the starts of a virtual pool, the default, or the workers it holds. */
  fairness?: Fairness | undefined
  /** Limits how often tasks start, over all its virtual pools. */
  rate?: Rate | undefined
  /** Limits the total `cost` of the tasks that start, over all its virtual pools. */
  costRate?: Rate | undefined
  /** Cancels it, and all its virtual pools, when it aborts. */
  signal?: AbortSignal | undefined
}

/** One set of workers, shared fairly by any number of virtual pools. It needs no starting. */
export class SharedPool implements VirtualPoolFactory, AsyncDisposable {
  readonly #pool: Pool

  constructor(options: SharedPoolOptions = {}) {
    if (new.target === SharedPool) checkOptions('SharedPool', options, OPTIONS)
    const { workers, fairness, rate, costRate, signal } = options
    const limit = limitOr('workers', workers, cpuCount())
    this.#pool = new Pool({ limit, fairness, rate, costRate, signal })
  }

  /** How many tasks run at once. It may be set at any time; lowering it stops no task. */
  get workers(): number {
    return this.#pool.limit
  }

  set workers(workers: number) {
    this.#pool.limit = limitOr('workers', workers, cpuCount())
  }

  /** How many tasks hold a worker, over all its virtual pools. */
  get active(): number {
    return this.#pool.active
  }

  /** How many tasks wait for a worker, over all its virtual pools. */
  get waiting(): number {
    return this.#pool.waiting
  }

  /**
   * Makes a virtual pool. One that is idle and not held is garbage, closed or not. After `close` or
   * `cancel`, a new one is closed or cancelled from the start.
   */
  createVirtualPool(options: VirtualPoolOptions = {}): VirtualPool & AsyncDisposable {
    return new ChildPool(this.#pool, options)
  }

  /** Closes all its virtual pools. Their waiting tasks still run, and may add children. */
  close(): void {
    this.#pool.close()
  }

  /**
   * Resolves once it is closed and drained; the errors of its virtual pools are not its own. After
   * a cancel it waits for the running tasks, and rejects with the reason.
   *
   * Cancellation: rejects with `signal.reason`, and the work goes on.
   */
  async wait(options?: WaitOptions): Promise<void> {
    await this.#pool.drained(options)
    if (this.#pool.cancelled) throw this.#pool.cancelReason
  }

  /** Cancels all its virtual pools, for good. */
  cancel(reason?: unknown): void {
    this.#pool.cancel(reason)
  }

  /**
   * Closes it and waits. It never throws: it has no errors of its own, and a cancel is reported by
   * the virtual pools whose work it cut short.
   */
  [Symbol.asyncDispose](): Promise<void> {
    this.close()
    return this.#pool.drained()
  }
}
