import { CancelSignal } from './cancel-signal.js'
import { checkOptions } from './check-options.js'
import { FirstFailure } from './first-failure.js'
import { Pool } from './pool/pool.js'
import type { Task } from './pool/task.js'
import type { WaitOptions } from './waiting/abort.js'

const OPTIONS: (keyof TaskGroupOptions)[] = ['limit', 'signal']

/** Options of a {@link TaskGroup}. */
export interface TaskGroupOptions {
  /** How many tasks run at once. `Infinity` by default. */
  limit?: number | undefined
  /** Cancels the group when it aborts. */
  signal?: AbortSignal | undefined
}

/** Runs tasks that belong together, and stops them all at the first error. */
export class TaskGroup implements AsyncDisposable {
  readonly #pool: Pool
  readonly #policy: FirstFailure
  /** It follows the outer signal, but not from the end of a wait until the next task. */
  readonly #cancelSignal: CancelSignal

  constructor(options: TaskGroupOptions = {}) {
    if (new.target === TaskGroup) checkOptions('TaskGroup', options, OPTIONS)
    const { limit = Infinity, signal } = options
    this.#pool = new Pool({ limit, signal, onError: (error) => this.#fail(error) })
    this.#policy = new FirstFailure(this.#pool)
    this.#cancelSignal = new CancelSignal(this.#pool, signal)
  }

  /** Aborts at the first error, or when the group is cancelled. */
  get signal(): AbortSignal {
    return this.#cancelSignal.signal
  }

  /** How many tasks run at once. It may be set at any time. */
  get limit(): number {
    return this.#pool.limit
  }

  set limit(limit: number) {
    this.#pool.limit = limit
  }

  /**
   * Starts a task in its turn. Resolves with true once it has started, and with false if it never
   * will. It never rejects: what is not a function fails the group with a `TypeError`.
   */
  go(task: Task<unknown>): Promise<boolean> {
    this.#cancelSignal.following = true
    return new Promise((resolve) => {
      this.#pool.schedule(task, {
        onStart: () => resolve(true),
        onDrop: (reason, failed) => {
          if (failed && !this.#pool.closed) this.#fail(reason)
          resolve(false)
        },
        onSettle: (failed, outcome) => {
          if (failed) this.#fail(outcome)
        },
      })
    })
  }

  /** Starts a task only if it can start now. */
  tryGo(task: Task<unknown>): boolean {
    this.#cancelSignal.following = true
    return !this.#pool.closed && this.#pool.trySubmit(task)
  }

  /**
   * Waits until every task has settled, then rejects with the first error or the reason of a
   * cancel, if there was one.
   *
   * Cancellation: rejects with `signal.reason`, and the tasks go on.
   */
  async wait(options?: WaitOptions): Promise<void> {
    await this.#pool.wait(options)
    this.#cancelSignal.following = false
    this.#policy.throwIfStopped()
  }

  /** Drops the waiting tasks and aborts the running ones, for good. */
  cancel(reason?: unknown): void {
    this.#policy.cancel(reason)
    this.#cancelSignal.update()
  }

  /** Waits for the tasks and takes no more. Throws the first error unless a caller has had it. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.#pool.wait()
    this.#pool.close()
    // After a wait, there is nothing that its caller has not been told.
    if (!this.#cancelSignal.following) return
    this.#cancelSignal.following = false
    this.#policy.throwIfUntold()
  }

  #fail(error: unknown): void {
    this.#policy.fail(error)
    this.#cancelSignal.update()
  }
}
