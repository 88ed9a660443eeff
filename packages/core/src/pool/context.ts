import type { Execution } from './execution.js'
import type { ChildOptions, Task, TaskContext } from './task.js'

/** A task's view of its execution. Every member survives destructuring. */
export class Context implements TaskContext {
  readonly #execution: Execution

  constructor(execution: Execution) {
    this.#execution = execution
  }

  get signal(): AbortSignal {
    return this.#execution.signal
  }

  get workerIndex(): number {
    return this.#execution.slotOwner.index
  }

  get run(): <R>(child: Task<R, this>, options?: ChildOptions) => Promise<R> {
    return (child, options) => this.#execution.runChild(child, options) as Promise<never>
  }
}
