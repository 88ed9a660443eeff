import { Pool, type Rate, type Task, type TaskOptions, type WaitOptions } from '@pool/core'
import { checkDuration, checkOptions, describeValue } from '@pool/core/extend'
import { type KeyLimits, KeyState } from './key-state.js'

const OPTIONS: (keyof KeyedPoolOptions)[] = ['limit', 'rate', 'costRate', 'signal', 'perKey']

const KEY_LIMITS: (keyof KeyLimits)[] = ['limit', 'rate', 'costRate', 'share']

/** Options of a {@link KeyedPool}. */
export interface KeyedPoolOptions<K = string> {
  /** How many tasks run at once, over all keys: a positive integer, or `Infinity`. */
  limit: number
  /** Limits how often tasks start, over all keys. */
  rate?: Rate | undefined
  /** Limits the total `cost` of the tasks that start, over all keys. */
  costRate?: Rate | undefined
  /** Cancels the pool when it aborts. */
  signal?: AbortSignal | undefined
  /** Each key's own limits. A function is asked whenever a key that is not remembered is used. */
  perKey?: KeyLimits | ((key: K) => KeyLimits) | undefined
}

/**
 * Gives each key, such as a host or a tenant, its own limits and a fair share of one limit for all.
 * A free slot goes to the key that holds the fewest for its `share`. Keys compare as in a `Map`. One
 * is forgotten once it is idle, is not paused, and has no start left in a rate's window.
 */
export class KeyedPool<K = string> implements AsyncDisposable {
  readonly #pool: Pool
  readonly #perKey: KeyLimits | ((key: K) => KeyLimits)
  readonly #keys = new Map<K, KeyState>()

  constructor(options: KeyedPoolOptions<K>) {
    const { limit, rate, costRate, signal, perKey = {} } = checkObject('options', options)
    if (new.target === KeyedPool) checkOptions('KeyedPool', options, OPTIONS)
    this.#pool = new Pool({ limit, rate, costRate, signal, fairness: 'slots' })
    this.#perKey = perKey
    // Wrong limits fail here, and not at the first task.
    if (typeof perKey !== 'function') new KeyState(this.#pool, checkLimits('perKey', perKey), noop)
  }

  /** How many tasks run at once, over all keys. It may be set at any time. */
  get limit(): number {
    return this.#pool.limit
  }

  set limit(limit: number) {
    this.#pool.limit = limit
  }

  /** How many tasks hold a slot. */
  get active(): number {
    return this.#pool.active
  }

  /** How many tasks wait for one. */
  get waiting(): number {
    return this.#pool.waiting
  }

  /** How many keys it remembers. */
  get size(): number {
    return this.#keys.size
  }

  /**
   * Runs a task in its key's turn, and gives its outcome. Its failure is the caller's alone.
   *
   * Cancellation: the task's signal, its timeout and {@link KeyedPool.cancel} reject at once. A task
   * that has started keeps its slot until its function has settled.
   */
  run<R>(key: K, task: Task<R>, options?: TaskOptions): Promise<R> {
    try {
      const state = this.#stateOf(key)
      const outcome = state.pool.run(task, options)
      state.review()
      return outcome
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Starts no task of this key until {@link KeyedPool.resume}. The key need not have any yet. */
  pause(key: K): void {
    this.pauseFor(key, Infinity)
  }

  /** Pauses a key for `ms` milliseconds, as a `Retry-After` asks. It never shortens a pause. */
  pauseFor(key: K, ms: number): void {
    checkDuration('ms', ms)
    this.#stateOf(key).pauseFor(ms)
  }

  /** Ends a key's pause. */
  resume(key: K): void {
    this.#keys.get(key)?.resume()
  }

  /**
   * Resolves when nothing runs and nothing waits, and the pool stays usable. After a cancel it waits
   * for the running tasks, and rejects with the reason.
   *
   * Cancellation: rejects with `signal.reason`, and the work goes on.
   */
  async wait(options?: WaitOptions): Promise<void> {
    await this.#pool.wait(options)
    if (this.#pool.cancelled) throw this.#pool.cancelReason
  }

  /** Refuses new tasks with `ClosedError`. Those that wait still run. */
  close(): void {
    this.#pool.close()
    for (const state of this.#keys.values()) state.review()
  }

  /** Rejects waiting tasks, aborts running ones, and refuses new ones with `reason`, for good. */
  cancel(reason?: unknown): void {
    this.#pool.cancel(reason)
    for (const state of this.#keys.values()) state.review()
  }

  /** Closes the pool, ends each pause that would not end by itself, and waits. It never throws. */
  [Symbol.asyncDispose](): Promise<void> {
    this.close()
    for (const state of this.#keys.values()) state.resumeIfEndless()
    return this.#pool.wait()
  }

  #stateOf(key: K): KeyState {
    const known = this.#keys.get(key)
    if (known) return known
    const perKey = this.#perKey
    const limits = typeof perKey === 'function' ? checkLimits('perKey(key)', perKey(key)) : perKey
    const state = new KeyState(this.#pool, limits, () => this.#keys.delete(key))
    this.#keys.set(key, state)
    return state
  }
}

function noop(): void {}

function checkLimits(name: string, limits: KeyLimits): KeyLimits {
  checkOptions(name, checkObject(name, limits), KEY_LIMITS)
  return limits
}

/** A promise has none of the fields, so it would pass for "no limits". */
function checkObject<T>(name: string, value: T): T {
  if (value instanceof Promise) throw new TypeError(`${name} must be an object, got a promise`)
  if (typeof value === 'object' && value !== null) return value
  throw new TypeError(`${name} must be an object, got ${describeValue(value)}`)
}
