import { checkOptions } from '../check-options.js'
import { checkCount, checkFunction, checkNumber, misuse } from '../checks.js'
import { TimeoutError } from '../errors.js'
import type { Execution } from '../pool/execution.js'
import { COMMON_OPTIONS, type PoolOptions } from '../pool/options.js'
import { nodeOf, Pool } from '../pool/pool.js'
import type { TaskContext } from '../pool/task.js'
import { onAbort } from '../waiting/abort.js'
import { LimitSearch } from './limit-search.js'

const OPTIONS = ['min', 'max', 'overloaded', ...COMMON_OPTIONS]

/** Options of an {@link AdaptivePool}. */
export interface AdaptivePoolOptions<C extends TaskContext = TaskContext>
  extends Omit<PoolOptions<C>, 'limit'> {
  /** The limit at the start, and the lowest. No task's `weight` should exceed it. 1 by default. */
  min?: number | undefined
  /** The highest limit. */
  max: number
  /** Whether a task's error, or its `TimeoutError`, means that the service has too much to do. */
  overloaded(error: unknown): boolean
}

/**
 * A pool that finds the limit that a service can bear. The limit grows while tasks succeed with
 * every slot taken, and is cut when one fails with an overload. Tasks of child pools count too.
 */
export class AdaptivePool<C extends TaskContext = TaskContext> extends Pool<C> {
  readonly #search: LimitSearch
  readonly #overloaded: (error: unknown) => boolean
  /** A task that started before the last cut tells of a limit that is gone, and is ignored. */
  #cuts = 0

  constructor(options: AdaptivePoolOptions<C>) {
    if (typeof options !== 'object' || !options) {
      throw misuse('options', '{ max, overloaded }', options)
    }
    if (new.target === AdaptivePool) checkOptions('AdaptivePool', options, OPTIONS)
    const { min = 1, max, overloaded } = options
    checkNumber('min', min, checkCount('min', min) < Infinity, 'finite')
    super({ ...options, limit: min })
    this.#search = new LimitSearch(min, checkCount('max', max, min))
    this.#overloaded = checkFunction('overloaded', overloaded)
    const node = nodeOf(this)
    const ofParent = node.monitor
    node.monitor = (execution, outcome) => {
      // One promise for all who listen: a lazy thenable would do its work again for each.
      const promise = new Promise((resolve) => resolve(outcome))
      this.#follow(execution, promise)
      return ofParent?.(execution, promise) ?? promise
    }
  }

  /** The limit in force. One that you set is kept within `min` and `max`, and adapts from there. */
  override get limit(): number {
    return super.limit
  }

  override set limit(limit: number) {
    this.#search.limit = checkCount('limit', limit)
    this.#apply()
  }

  /** This hears of the outcome before the pool does, so a cut comes before the slot moves on. */
  #follow(execution: Execution, outcome: Promise<unknown>): void {
    const cuts = this.#cuts
    const onFailure = (error: unknown): void => {
      if (cuts !== this.#cuts || !this.#isOverload(error)) return
      this.#cuts++
      this.#search.onOverload()
      this.#apply()
    }
    // A task that hangs may never settle, so its timeout counts when it happens.
    if (execution.timer) {
      onAbort(execution.signal, (reason) => reason instanceof TimeoutError && onFailure(reason))
    }
    outcome.then(
      () => {
        if (execution.aborted || cuts !== this.#cuts) return
        this.#search.onSuccess(this.#full)
        this.#apply()
      },
      (error) => execution.aborted || onFailure(error),
    )
  }

  /** Weights may leave a part of the limit over that the next task does not fit in. */
  get #full(): boolean {
    const { used, limit, waiting, heaviest } = nodeOf(this)
    return used + (waiting > 0 ? heaviest : 1) > limit
  }

  #isOverload(error: unknown): boolean {
    try {
      return this.#overloaded(error)
    } catch (errorOfTest) {
      console.error("An AdaptivePool's overloaded function failed:", errorOfTest)
      return false
    }
  }

  #apply(): void {
    if (this.#search.limit !== super.limit) super.limit = this.#search.limit
  }
}
