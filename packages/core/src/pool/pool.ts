import { checkOptions } from '../check-options.js'
import {
  checkCount,
  checkDuration,
  checkFunction,
  checkNumber,
  checkSignal,
  misuse,
} from '../checks.js'
import { CancelledError, ClosedError, FullError } from '../errors.js'
import type { WaitOptions } from '../waiting/abort.js'
import { markHandled, RESOLVED } from '../waiting/promises.js'
import { admit, checkFits, clear, resize, retract } from './admission.js'
import { COMMON_OPTIONS, type PoolOptions, SUBMIT_OPTIONS, TASK_OPTIONS } from './options.js'
import { PoolNode, type PoolNodeOptions } from './pool-node.js'
import { Submissions } from './submissions.js'
import type { SubmitOptions, Task, TaskContext, TaskObserver, TaskOptions } from './task.js'
import { reportDrop, type Sink, TaskRequest } from './task-request.js'

const OPTIONS = ['limit', ...COMMON_OPTIONS]

/** For the subclasses of this package. */
export let nodeOf: <C extends TaskContext>(pool: Pool<C>) => PoolNode

/** Runs tasks in order, no more than `limit` at once. */
export class Pool<C extends TaskContext = TaskContext> implements AsyncDisposable {
  readonly #node: PoolNode
  readonly #submissions: Submissions

  static {
    nodeOf = (pool) => pool.#node
  }

  constructor(options: PoolOptions<C>) {
    if (typeof options !== 'object' || !options) throw misuse('options', '{ limit }', options)
    // A subclass may pass on options of its own, whose names only it knows.
    if (new.target === Pool) checkOptions('Pool', options, OPTIONS)
    const {
      parent,
      share = 1,
      fairness = 'starts',
      maxWaiting = Infinity,
      backlog = 0,
      timeout = Infinity,
      onError,
      extendContext,
    } = options
    if (parent && !(parent instanceof Pool)) throw misuse('parent', 'a Pool', parent)
    if (fairness !== 'starts' && fairness !== 'slots') {
      throw misuse('fairness', '"starts" or "slots"', fairness)
    }
    this.#node = new PoolNode({
      limit: checkCount('limit', options.limit),
      maxWaiting: checkCount('maxWaiting', maxWaiting, 0),
      share: checkNumber('share', share, Number.isFinite(share) && share > 0, 'a positive number'),
      fairness,
      parent: parent ? parent.#node : undefined,
      signal: checkSignal(options.signal),
      rate: options.rate,
      costRate: options.costRate,
      timeout: checkDuration('timeout', timeout),
      extendContext: (extendContext &&
        checkFunction('extendContext', extendContext)) as PoolNodeOptions['extendContext'],
    })
    this.#submissions = new Submissions(
      this.#node,
      checkCount('backlog', backlog, 0),
      onError && checkFunction('onError', onError),
    )
  }

  /**
   * How many tasks run at once. Lowering it stops no task, and refuses with a `RangeError` each
   * waiting task whose weight could never fit.
   */
  get limit(): number {
    return this.#node.limit
  }

  set limit(limit: number) {
    resize(this.#node, checkCount('limit', limit))
  }

  /** How many tasks hold a slot, here and in child pools. A parent and its guest count as one. */
  get active(): number {
    return this.#node.active
  }

  /** How many tasks wait for a slot, here and in child pools. */
  get waiting(): number {
    return this.#node.waiting
  }

  /** Whether this pool or one above it is paused. */
  get paused(): boolean {
    let node: PoolNode | undefined = this.#node
    while (node && node.pausedUntil <= performance.now()) node = node.parent
    return node !== undefined
  }

  /** Whether this pool or one above it is closed. */
  get closed(): boolean {
    return this.#node.closed
  }

  /** Whether this pool or one above it is cancelled. */
  get cancelled(): boolean {
    return this.#node.cancellation !== undefined
  }

  /** The reason of the first cancel, or `undefined`. */
  get cancelReason(): unknown {
    return this.#node.cancellation?.reason
  }

  /**
   * Runs a task in its turn, and gives its outcome.
   *
   * Cancellation: the task's signal, its timeout and {@link Pool.cancel} reject at once. A task
   * that has started keeps its slot until its function has settled.
   */
  run<R>(task: Task<R, C>, options?: TaskOptions): Promise<R> {
    return new Promise<R>((resolve) => this.#schedule(task, resolve as Sink, options))
  }

  /**
   * Hands a task over, and resolves once it has a slot or a place in the `backlog`. Its failure or
   * timeout goes to `onError`.
   *
   * Cancellation: until then it rejects with the reason, marked as handled. A later abort is no
   * failure, and is not reported.
   */
  submit(task: Task<unknown, C>, options?: SubmitOptions): Promise<void> {
    try {
      if (options) checkOptions('A task', options, SUBMIT_OPTIONS)
      const request = new TaskRequest(task, this.#submissions, options)
      const waitSignal = checkSignal(options?.waitSignal)
      const veto = waitSignal?.aborted ? waitSignal : this.#node.vetoOf(request)
      if (veto) return markHandled(Promise.reject(veto.reason))
      admit(this.#node, request)
      return this.#submissions.accepts(request)
        ? RESOLVED
        : this.#submissions.block(request, waitSignal)
    } catch (refusal) {
      return Promise.reject(refusal)
    }
  }

  /**
   * Submits a task only if it is accepted at once. Returns false if it is not, or if it is aborted
   * or the pool cancelled. Throws `ClosedError` if the pool is closed.
   */
  trySubmit(task: Task<unknown, C>, options?: TaskOptions): boolean {
    if (options) checkOptions('A task', options, TASK_OPTIONS)
    const request = new TaskRequest(task, this.#submissions, options)
    if (this.#node.vetoOf(request)) return false
    try {
      admit(this.#node, request)
    } catch (refusal) {
      if (refusal instanceof FullError) return false
      throw refusal
    }
    if (this.#submissions.accepts(request)) return true
    retract(this.#node, request)
    return false
  }

  /**
   * Submits work that a running task has found. It never waits, and ignores `backlog`,
   * `maxWaiting` and {@link Pool.close}, so it cannot deadlock. Returns false if the task is
   * aborted or the pool cancelled. Throws `ClosedError` once the pool is closed and drained.
   */
  spawn(task: Task<unknown, C>, options?: TaskOptions): boolean {
    if (options) checkOptions('A task', options, TASK_OPTIONS)
    const node = this.#node
    const request = new TaskRequest(task, this.#submissions, options)
    if (node.vetoOf(request)) return false
    if (node.idle && node.closed) throw new ClosedError()
    checkFits(node, request)
    node.enqueue(request)
    node.wake()
    return true
  }

  /**
   * Runs a task in its turn, and tells an observer of each step. This is {@link Pool.run} for those
   * who build a pool of their own: it makes no promise, and a refusal too goes to the observer.
   */
  schedule(task: Task<unknown, C>, observer: TaskObserver, options?: TaskOptions): void {
    this.#schedule(task, observer, options)
  }

  /**
   * Resolves when nothing runs and nothing waits, also after a cancel. The pool stays usable.
   *
   * Cancellation: rejects with `signal.reason`, and the work goes on.
   */
  wait(options?: WaitOptions): Promise<void> {
    return this.#node.wait(false, options)
  }

  /**
   * Resolves when the pool is closed or cancelled, and nothing runs or waits.
   *
   * Cancellation: rejects with `signal.reason`, and the work goes on.
   */
  drained(options?: WaitOptions): Promise<void> {
    return this.#node.wait(true, options)
  }

  /** Refuses new work with `ClosedError`. Waiting tasks and children still run. */
  close(): void {
    this.#node.close()
  }

  /** Rejects waiting work, aborts running work, and refuses new work with `reason`, for good. */
  cancel(reason: unknown = new CancelledError()): void {
    this.#node.cancel(reason)
  }

  /**
   * Rejects the tasks that wait, here and in child pools, and says how many. Running tasks and their
   * children go on, and so does the pool. A submitted task that is dropped is no failure.
   */
  clear(reason: unknown = new CancelledError()): number {
    return clear(this.#node, reason)
  }

  /** Starts no task until {@link Pool.resume}, but for children on their parent's slot. */
  pause(): void {
    this.#node.pauseUntil(Infinity)
  }

  /**
   * Pauses for `ms` milliseconds, as a `Retry-After` asks. It never shortens a pause, and keeps the
   * process alive only while a task waits.
   */
  pauseFor(ms: number): void {
    const until = performance.now() + checkDuration('ms', ms)
    if (until > this.#node.pausedUntil) this.#node.pauseUntil(until)
  }

  /** Ends a {@link Pool.pause} or a {@link Pool.pauseFor}. */
  resume(): void {
    this.#node.pauseUntil(0)
  }

  /** Closes the pool, ends a pause that would not end by itself, and waits for its work. */
  [Symbol.asyncDispose](): Promise<void> {
    this.close()
    if (this.#node.pausedUntil === Infinity) this.resume()
    return this.wait()
  }

  #schedule(task: Task<unknown, C>, sink: Sink, options: TaskOptions | undefined): void {
    try {
      if (options) checkOptions('A task', options, TASK_OPTIONS)
      const request = new TaskRequest(task, sink, options)
      const veto = this.#node.vetoOf(request)
      if (veto) reportDrop(sink, veto.reason, false)
      else admit(this.#node, request)
    } catch (refusal) {
      reportDrop(sink, refusal, true)
    }
  }
}
