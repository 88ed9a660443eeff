import {
  BusyError,
  Pool,
  type Rate,
  type Task,
  type TaskOptions,
  type WaitOptions,
} from '@pool/core'
import {
  checkCount,
  checkFunction,
  checkOptions,
  checkSignal,
  cpuCount,
  describeValue,
  limitOr,
} from '@pool/core/extend'
import { attempt } from '../attempt.js'
import type { Result } from '../result.js'
import { AsyncSeqResult } from '../sequence/async-seq-result.js'
import { SeqResult } from '../sequence/seq-result.js'
import { toError } from '../to-error.js'
import { Generation } from './generation.js'
import { type OnFailure, ResultObserver } from './result-observer.js'
import { Scope } from './scope.js'

const OPTIONS: (keyof ResultPoolOptions)[] = ['limit', 'signal', 'cancelOnError', 'rate']

/** Options of a {@link ResultPool}. */
export interface ResultPoolOptions {
  /** How many tasks run at once. Absent or ≤ 0: no limit under `wait`, CPU count under `stream`. */
  limit?: number | undefined
  /** Cancels the pool when it aborts. */
  signal?: AbortSignal | undefined
  /**
   * Whether a failure cancels the pool, with the error as its cause. A function decides for each
   * error; if it throws, that cancels the pool. False by default.
   */
  cancelOnError?: boolean | ((error: Error) => boolean) | undefined
  /** Limits how often tasks start. */
  rate?: Rate | undefined
}

/** Options of {@link ResultPool.stream}. */
export interface ResultStreamOptions {
  /** How many results may wait unread before no more tasks start. `limit` by default. */
  buffer?: number | undefined
}

const UNSET = 0

/** Runs tasks under a limit, and gives each one's outcome as a Result. */
export class ResultPool<T = unknown> implements AsyncDisposable {
  readonly #slots: Pool
  readonly #cancelOnError: boolean | ((error: Error) => boolean)
  #limit: number
  #outerSignal: AbortSignal | undefined
  #generation: Generation<T>
  #total = 0
  #failed = 0

  constructor(options: ResultPoolOptions = {}) {
    if (new.target === ResultPool) checkOptions('ResultPool', options, OPTIONS)
    const { limit, signal, cancelOnError = false, rate } = options
    if (typeof cancelOnError !== 'boolean' && typeof cancelOnError !== 'function') {
      const got = describeValue(cancelOnError)
      throw new TypeError(`cancelOnError must be a boolean or a function, got ${got}`)
    }
    this.#cancelOnError = cancelOnError
    this.#limit = limitOr('limit', limit, UNSET)
    this.#slots = new Pool({ limit: this.#limit || Infinity, rate })
    this.#outerSignal = signal
    this.#generation = new Generation(this.#slots, new Scope(this.#slots, signal))
  }

  /**
   * The limit in force. It may be set at any time; 0 or less means none under `wait`, and the CPU
   * count under `stream`.
   */
  get limit(): number {
    return this.#slots.limit
  }

  set limit(limit: number) {
    this.#limit = limitOr('limit', limit, UNSET)
    this.#applyLimit()
  }

  /** How many tasks hold a slot. */
  get active(): number {
    return this.#slots.active
  }

  /** How many tasks wait for a slot. */
  get waiting(): number {
    return this.#slots.waiting
  }

  /** How often `go` was called. */
  get total(): number {
    return this.#total
  }

  /** How many tasks threw, timed out, returned an `Err`, or could not be run as given. */
  get failed(): number {
    return this.#failed
  }

  /** Why the pool stopped: the first cancel's cause, or `AllTasksDone`. Until then `undefined`. */
  get cause(): unknown {
    return this.#generation.scope.pool.cancelReason
  }

  /** Aborts with {@link ResultPool.cause}. `setSignal` and `reset` replace it by a new one. */
  get signal(): AbortSignal {
    return this.#generation.scope.signal
  }

  /**
   * Starts a task in its turn. Resolves with true once it has started, and with false if it never
   * will; it never rejects. What the task returns is its value, unless it is a Result itself.
   *
   * Cancellation: a task that waits is dropped. One that runs is aborted, and its Result is still
   * what it returns or throws. Only a timeout is an `Err` at once.
   */
  go(task: Task<T | Result<T>>, options?: TaskOptions): Promise<boolean> {
    this.#total++
    const observer = new ResultObserver(this.#generation, this.#onFailure)
    this.#generation.scope.pool.schedule(task, observer, options)
    return observer.answer
  }

  /**
   * Waits until every task has settled, and gives one Result for each `go`, in the order of the
   * calls. A task that never started yields a `CancelledError` with the cause. After this the pool
   * starts nothing until `reset` or `setSignal`. Rejects with `BusyError` after `stream`.
   *
   * Cancellation: resolves after the pool's cancel too. Its own signal rejects it with the reason,
   * and the tasks go on.
   */
  async wait(options?: WaitOptions): Promise<SeqResult<T>> {
    return SeqResult.from(await this.#generation.wait(checkSignal(options?.signal)))
  }

  /**
   * Calls `producer` now, and yields results as their tasks finish. The producer awaits each `go`,
   * which holds it back while the reader lags, and stops when that gives false. Its throw arrives
   * as an `Err`. Throws `BusyError` after `wait` or another `stream`.
   *
   * Cancellation: after a cancel, the stream ends with the results of the tasks that had started.
   * A `break` cancels the pool. Both wait for the tasks, and not for the producer.
   */
  stream(producer: () => unknown, options?: ResultStreamOptions): AsyncSeqResult<T> {
    checkFunction('producer', producer)
    checkOptions('stream', options, ['buffer'])
    const finiteLimit = this.#limit === Infinity ? UNSET : this.#limit
    const buffer = checkCount('buffer', options?.buffer ?? (finiteLimit || cpuCount()), 0)
    const generation = this.#generation
    generation.checkCanStream()
    const stream = generation.openStream(buffer)
    this.#applyLimit()
    const produced = attempt(async () => generation.scope.pool.cancelled || producer())
    stream.follow(
      produced.then((outcome) => {
        if (outcome.ok || stream.ended) return
        stream.deliver(outcome)
        this.#judge(outcome.error)
      }),
    )
    return AsyncSeqResult.from(stream)
  }

  /** Drops the waiting tasks and aborts the running ones. The first cause stays. */
  cancel(cause?: unknown): void {
    this.#generation.scope.cancel(cause)
  }

  /**
   * Cancels the tasks that there are, and goes on under `signal`, or under none. Results and
   * counts are kept, and so are the slots of tasks that still run.
   */
  setSignal(signal?: AbortSignal): this {
    const scope = new Scope(this.#slots, signal)
    const previous = this.#generation.scope
    this.#outerSignal = signal
    if (this.#generation.stream?.ended) this.#begin(scope)
    else this.#generation.scope = scope
    previous.cancel()
    return this
  }

  /** Sets `total` and `failed` to 0. */
  clearMetrics(): void {
    this.#total = 0
    this.#failed = 0
  }

  /**
   * Forgets the results, counts and cause, so that the pool can be used again. It keeps its
   * options, the signal too: if that has aborted, use `setSignal`. Throws `BusyError` while tasks
   * run or wait, or a stream is producing.
   */
  reset(): void {
    const previous = this.#generation
    const { idle, stream, scope } = previous
    if (!idle || (stream && !stream.ended && !scope.pool.cancelled)) {
      throw new BusyError('reset cannot be called while tasks run or a stream is open')
    }
    this.#begin(new Scope(this.#slots, this.#outerSignal))
    this.clearMetrics()
    previous.retire()
  }

  /** Waits for the tasks and takes no more. A stream that is still open is cancelled first. */
  async [Symbol.asyncDispose](): Promise<void> {
    await (this.#generation.stream?.leave() ?? this.#generation.end())
  }

  readonly #onFailure: OnFailure = (error, aborted) => {
    this.#failed++
    if (!aborted) this.#judge(toError(error))
  }

  #judge(error: Error): void {
    const policy = this.#cancelOnError
    if (!policy || this.#generation.scope.pool.cancelled) return
    try {
      if (policy === true || policy(error)) this.cancel(error)
    } catch (errorOfPolicy) {
      this.cancel(errorOfPolicy)
    }
  }

  #begin(scope: Scope): void {
    this.#generation = new Generation(this.#slots, scope)
    this.#applyLimit()
  }

  #applyLimit(): void {
    this.#slots.limit = this.#limit || (this.#generation.stream ? cpuCount() : Infinity)
  }
}
