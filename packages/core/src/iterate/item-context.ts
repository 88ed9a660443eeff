import { refuseChild } from '../pool/context.js'
import type { ChildOptions, Task, TaskContext } from '../pool/task.js'

/** What the function of `map`, `forEach` or `stream` is given beside its item. */
export interface ItemContext extends TaskContext {
  /** The item's position in the input, from 0. */
  readonly index: number
}

/** The pool task on whose slot an item runs. */
export interface ItemHost {
  readonly context: TaskContext
  /** The index of the item that runs now, or -1. */
  readonly index: number
  /** Gives the task's context to the running item for good. */
  claim(): TaskContext
}

/** An item's context, which borrows that of its host only if it is used. */
export class BorrowedContext implements ItemContext {
  readonly index: number
  readonly #host: ItemHost
  #signal: AbortSignal | undefined = undefined

  constructor(host: ItemHost, index: number) {
    this.index = index
    this.#host = host
  }

  get signal(): AbortSignal {
    const host = this.#host
    this.#signal ??= (host.index === this.index ? host.claim() : new AbortController()).signal
    return this.#signal
  }

  get workerIndex(): number {
    return this.#host.context.workerIndex
  }

  get run(): <R>(child: Task<R, this>, options?: ChildOptions) => Promise<R> {
    return (child, options) =>
      this.#host.index === this.index
        ? this.#host.claim().run(child as never, options)
        : refuseChild()
  }
}

/** Gives a child the index of the item that it works for. */
export function inheritIndex(ctx: TaskContext, parent: TaskContext | undefined): TaskContext {
  return parent ? Object.assign(ctx, { index: (parent as ItemContext).index }) : ctx
}
