import { AsyncScope, SCOPE_OPTIONS } from '../async-scope.js'
import type { TaskContext } from '../pool/task.js'
import { whenSettled } from '../waiting/promises.js'
import { BorrowedContext, type ItemContext, type ItemHost } from './item-context.js'

/** Works on one item of the input. */
export type Mapper<T, R> = (item: T, ctx: ItemContext) => R

/** Who gives a {@link Runner} its items. */
export interface Supervisor<T> {
  readonly fn: Mapper<T, unknown>
  onValue(runner: Runner<T>, index: number, value: unknown): void
  onFailure(error: unknown): void
  onClaim(): void
}

/**
 * One pool task that works on item after item, which spares each the cost of admission. An item
 * that takes its signal or has children is its last, so that these end with the item.
 */
export class Runner<T> implements ItemHost {
  index = -1
  claimed = false
  readonly context: TaskContext
  /** Ends the pool task. */
  readonly retire: () => void
  readonly #supervisor: Supervisor<T>

  constructor(supervisor: Supervisor<T>, context: TaskContext, retire: () => void) {
    this.#supervisor = supervisor
    this.context = context
    this.retire = retire
  }

  work(item: T, index: number): void {
    this.index = index
    let outcome: unknown
    try {
      // A scope of its own keeps what the item does to its async context from the next item.
      outcome = new AsyncScope('Pool', SCOPE_OPTIONS).runInAsyncScope(
        this.#supervisor.fn,
        undefined,
        item,
        new BorrowedContext(this, index),
      )
    } catch (error) {
      outcome = Promise.reject(error)
    }
    whenSettled(outcome, this.#onValue, this.#onError)
  }

  claim(): TaskContext {
    if (!this.claimed) {
      this.claimed = true
      Object.assign(this.context, { index: this.index })
      this.#supervisor.onClaim()
    }
    return this.context
  }

  readonly #onValue = (value: unknown): void => {
    const { index } = this
    this.index = -1
    this.#supervisor.onValue(this, index, value)
  }

  readonly #onError = (error: unknown): void => {
    this.index = -1
    this.#supervisor.onFailure(error)
    this.retire()
  }
}
