import { Held, type Status } from './gates.js'

export class ModelPool {
  closed = false
  stopped: { error: unknown } | undefined
  readonly errors: unknown[] = []
  readonly tasks: ModelTask[] = []

  constructor(readonly options: { mode: 'fail-fast' | 'tolerant'; limit: number }) {}

  get waiting(): ModelTask[] {
    return this.tasks.filter((task) => task.state === 'waiting')
  }

  /** A parent and the child on its slot count as one, so the slots in use are the leaves. */
  get active(): number {
    return this.tasks.filter((task) => task.state === 'running' && !task.hasRunningChild).length
  }

  get idle(): boolean {
    return this.active === 0 && this.waiting.length === 0
  }

  /** How an `idle` that is called now must stand. */
  get idleOutcome(): Status {
    return this.idle ? (this.stopped ?? { value: undefined }) : 'pending'
  }

  /** How a `wait` that was called at the start must stand. */
  get outcome(): Status {
    return this.closed || this.stopped ? this.idleOutcome : 'pending'
  }

  stop(error: unknown): void {
    this.stopped ??= { error }
    for (const task of this.tasks) task.abort(this.stopped.error)
  }

  fail(error: unknown): void {
    this.errors.push(error)
    if (this.options.mode === 'fail-fast') this.stop(error)
  }
}

/** What the contract says must become of one task. It knows nothing of how the pool is built. */
export class ModelTask {
  state: 'waiting' | 'running' | 'over' = 'waiting'
  aborted = false
  /** How the promise of `run` or `ctx.run` must stand. */
  outcome: Status = 'pending'
  readonly body = new Held()
  readonly controller = new AbortController()
  readonly children: ModelTask[] = []

  constructor(
    readonly pool: ModelPool,
    readonly kind: 'submit' | 'run' | 'spawn' | 'nest',
    readonly terms: { timeout?: number; priority: number },
  ) {
    pool.tasks.push(this)
  }

  get hasRunningChild(): boolean {
    return this.children.some((child) => child.state === 'running' || child.hasRunningChild)
  }

  abort(error: unknown): void {
    if (this.state === 'over' || this.aborted) return
    if (this.state === 'waiting') this.state = 'over'
    this.aborted = true
    this.outcome = { error }
    for (const child of this.children) child.abort(error)
  }

  timeOut(error: unknown): void {
    if (this.state !== 'running' || this.aborted || this.terms.timeout === undefined) return
    this.abort(error)
    this.#report(error)
  }

  settle(outcome: Exclude<Status, 'pending'>, orphaned: unknown): void {
    this.state = 'over'
    if (this.aborted) return
    this.outcome = outcome
    if ('error' in outcome) this.#report(outcome.error)
    for (const child of this.children) child.abort(orphaned)
  }

  #report(error: unknown): void {
    if (this.kind === 'submit' || this.kind === 'spawn') this.pool.fail(error)
  }
}
