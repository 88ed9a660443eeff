import { FullError, Pool, type WaitOptions } from '@pool/core'
import {
  abortable,
  checkDuration,
  checkOptions,
  checkSignal,
  describeValue,
} from '@pool/core/extend'
import { Dispatcher } from './dispatcher.js'
import { toModuleUrl } from './module-url.js'
import {
  OPTIONS,
  RUN_OPTIONS,
  type RunOptions,
  readOptions,
  type ThreadPoolOptions,
} from './options.js'
import type { ExportName, Input, Output, UntypedModule } from './task-types.js'
import { type TaskHost, ThreadTask } from './thread-task.js'

/** So many waiting tasks are admitted early, so that a thread finds its next without asking. */
const AHEAD = 768

const NOTHING: readonly never[] = []

/**
 * Runs the functions of one module on worker threads, one task on a thread at a time, and in the
 * order of the calls. Threads start when there is work, and idle ones let the process exit.
 *
 * @typeParam Module - The module's type, as in `typeof import('./work.js')`.
 */
export class ThreadPool<Module = UntypedModule> implements AsyncDisposable {
  readonly #admission: Pool
  readonly #dispatcher: Dispatcher
  readonly #host: TaskHost
  #calls = 0
  /** The last failure to start a thread. It also fails the calls that were waiting in core. */
  #startFailure: { error: unknown; calls: number } | undefined = undefined

  /**
   * @param module - An ES or CommonJS module: its URL, or its path from the working directory.
   */
  constructor(module: URL | string, options: ThreadPoolOptions = {}) {
    const { maxWaiting, ...settings } = readOptions(options)
    if (new.target === ThreadPool) checkOptions('ThreadPool', options, OPTIONS)
    const ahead = Math.min(AHEAD, maxWaiting)
    const capacity = settings.threads + ahead
    this.#admission = new Pool({
      limit: capacity,
      maxWaiting: maxWaiting - ahead,
      signal: settings.signal,
    })
    this.#dispatcher = new Dispatcher({
      ...settings,
      module: toModuleUrl(module),
      capacity,
      onStartFailure: (error) => {
        this.#startFailure = { error, calls: this.#calls }
      },
    })
    this.#host = {
      start: (task) => this.#start(task),
      stop: (task, reason) => this.#dispatcher.stop(task, reason),
      refuse: (task, reason) => {
        // The number in core's message leaves out the tasks that are admitted early.
        const message = `The pool is full: maxWaiting is ${maxWaiting}`
        task.reject(reason instanceof FullError ? new FullError(message) : reason)
      },
    }
  }

  /**
   * Calls the module's function `exportName` on a thread, with a structured clone of `input`, and
   * gives a clone of what it returns or throws. The input is read when the task's turn is near, so
   * leave it unchanged until the promise settles.
   *
   * Rejects with `ThreadExitError` if the thread dies under the task or cannot load the module,
   * with `TypeError` for a missing export or a value that cannot be cloned, and with `ClosedError`
   * or `FullError` if the pool refuses the task.
   *
   * Cancellation: rejects at once with `signal.reason`, or with `TimeoutError`. A waiting task
   * never starts. A running one has its thread ended, and counts toward `threads` until it has.
   */
  run<Name extends ExportName<Module>>(
    exportName: Name,
    ...rest: undefined extends Input<Module[Name]>
      ? [input?: Input<Module[Name]>, options?: RunOptions]
      : [input: Input<Module[Name]>, options?: RunOptions]
  ): Promise<Output<Module[Name]>>
  run(exportName: string, input?: unknown, options?: RunOptions): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (options) checkOptions('A task', options, RUN_OPTIONS)
      const { signal, timeout = Infinity, transfer = NOTHING } = options ?? {}
      if (typeof exportName !== 'string') {
        throw new TypeError(`exportName must be a string, got ${describeValue(exportName)}`)
      }
      if (!Array.isArray(transfer)) {
        throw new TypeError(`transfer must be an array, got ${describeValue(transfer)}`)
      }
      checkDuration('timeout', timeout)
      const call = { exportName, input, timeout, transfer, serial: this.#calls++ }
      const task = new ThreadTask(this.#host, call, resolve, reject)
      this.#admission.schedule(
        task.start.bind(task),
        task,
        signal === undefined ? signal : { signal },
      )
    })
  }

  /**
   * Resolves once no task runs or waits. The pool stays usable. After a cancel, it rejects with
   * the reason once every thread has exited.
   *
   * Cancellation: rejects with `signal.reason`, and the tasks go on.
   */
  async wait(options?: WaitOptions): Promise<void> {
    await this.#admission.wait(options)
    if (!this.#admission.cancelled) return
    await abortable(this.#dispatcher.threads.terminate(), options?.signal)
    throw this.#admission.cancelReason
  }

  /**
   * Refuses new tasks, lets the accepted ones finish, and resolves once every thread has exited.
   * It also resolves after a cancel.
   *
   * Cancellation: rejects with `signal.reason`, and the pool goes on closing. A signal that has
   * already aborted leaves it open.
   */
  async close(options?: WaitOptions): Promise<void> {
    checkSignal(options?.signal)?.throwIfAborted()
    this.#admission.close()
    const closed = this.#admission.wait().then(() => this.#dispatcher.threads.terminate())
    await abortable(closed, options?.signal)
  }

  /** Rejects every task with `reason`, by default a `CancelledError`, and ends all threads. */
  cancel(reason?: unknown): void {
    this.#admission.cancel(reason)
    this.#dispatcher.threads.terminate()
  }

  /** The same as {@link ThreadPool.close}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  #start(task: ThreadTask): Promise<void> | undefined {
    if (this.#startFailure && task.serial < this.#startFailure.calls) {
      task.reject(this.#startFailure.error)
      return undefined
    }
    return new Promise((release) => {
      task.release = release
      // A task that others are behind has waited in core, and leaves it with many more.
      if (this.#admission.waiting > 0) this.#dispatcher.addToBatch(task)
      else this.#dispatcher.add(task)
    })
  }
}
