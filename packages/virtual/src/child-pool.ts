import { Pool, type Task, type TaskOptions, type WaitOptions } from '@pool/core'
import { checkCount, checkOptions, describeValue, FirstFailure } from '@pool/core/extend'
import { VirtualPoolClosedError } from './errors.js'
import type {
  VirtualContext,
  VirtualPool,
  VirtualPoolOptions,
  VirtualTask,
} from './virtual-pool.js'

const OPTIONS: (keyof VirtualPoolOptions)[] = [
  'mode',
  'limit',
  'share',
  'capacity',
  'rate',
  'costRate',
  'signal',
]

/** A virtual pool: a child `Pool`, which does all the scheduling, and a failure policy. */
export class ChildPool implements VirtualPool, AsyncDisposable {
  readonly #pool: Pool<VirtualContext>
  readonly #policy: FirstFailure
  /** Absent in a fail-fast pool. */
  readonly #tolerated: unknown[] | undefined
  /** What `errors` last gave. It serves until the next failure, so a loop over it copies once. */
  #snapshot: unknown[] | undefined = undefined
  /** A `wait` has resolved. A cancel after that cuts nothing short, so disposal ignores it. */
  #completed = false

  constructor(parent: Pool, options: VirtualPoolOptions) {
    checkOptions('createVirtualPool', options, OPTIONS)
    const { mode = 'fail-fast', signal, limit = Infinity, share, capacity = Infinity } = options
    if (mode !== 'fail-fast' && mode !== 'tolerant') {
      throw new TypeError(`mode must be "fail-fast" or "tolerant", got ${describeValue(mode)}`)
    }
    const submit = (child: VirtualTask): boolean => this.#spawn(child)
    this.#pool = new Pool<VirtualContext>({
      parent,
      limit,
      share,
      rate: options.rate,
      costRate: options.costRate,
      signal,
      backlog: checkCount('capacity', capacity, 0),
      onError: (error) =>
        this.#tolerated ? this.#tolerated.push(error) : this.#policy.fail(error),
      extendContext(ctx) {
        const extended = ctx as VirtualContext
        extended.submit = submit
        return extended
      },
    })
    this.#policy = new FirstFailure(this.#pool)
    this.#tolerated = mode === 'tolerant' ? [] : undefined
  }

  get firstError(): unknown {
    return this.#policy.failure?.error
  }

  get errors(): readonly unknown[] {
    const { failure } = this.#policy
    const errors = this.#tolerated ?? (failure ? [failure.error] : [])
    if (this.#snapshot?.length !== errors.length) this.#snapshot = errors.slice()
    return this.#snapshot
  }

  get active(): number {
    return this.#pool.active
  }

  get waiting(): number {
    return this.#pool.waiting
  }

  submit(task: VirtualTask, options?: TaskOptions): Promise<void> {
    if (this.#onlyClosed) return Promise.reject(new VirtualPoolClosedError())
    return this.#policy.watch(this.#pool.submit(functionOf(task), options), options?.signal)
  }

  run<R>(task: (ctx: VirtualContext) => R, options?: TaskOptions): Promise<Awaited<R>> {
    if (this.#onlyClosed) return Promise.reject(new VirtualPoolClosedError())
    return (this.#pool.run(task, options) as Promise<Awaited<R>>).catch((error) => {
      // If this is the pool's own error, a caller now has it, and disposal must not repeat it.
      if (error === this.#pool.cancelReason) this.#policy.throwIfStopped()
      throw error
    })
  }

  close(): void {
    this.#pool.close()
  }

  async idle(options?: WaitOptions): Promise<void> {
    await this.#pool.wait(options)
    this.#policy.throwIfStopped()
  }

  async wait(options?: WaitOptions): Promise<void> {
    await this.#pool.drained(options)
    this.#policy.throwIfStopped()
    this.#completed = true
  }

  closeAndWait(options?: WaitOptions): Promise<void> {
    this.close()
    return this.wait(options)
  }

  cancel(reason?: unknown): void {
    this.#policy.cancel(reason)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.close()
    await this.#pool.drained()
    if (!this.#completed) this.#policy.throwIfUntold()
  }

  /** A pool that has also failed or been cancelled refuses with that error, which says more. */
  get #onlyClosed(): boolean {
    return this.#pool.closed && !this.#pool.cancelled
  }

  #spawn(child: VirtualTask): boolean {
    if (this.#onlyClosed && this.active + this.waiting === 0) throw new VirtualPoolClosedError()
    return this.#pool.spawn(functionOf(child))
  }
}

/** What is neither kind of task is passed on, for the pool to refuse. */
function functionOf(task: VirtualTask): Task<unknown, VirtualContext> {
  if (typeof task === 'function' || typeof task?.run !== 'function') return task as Task<unknown>
  return (ctx) => task.run(ctx)
}
