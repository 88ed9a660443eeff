import { AsyncScope } from '../async-scope.js'
import { checkCount, checkFunction, checkSignal } from '../checks.js'
import { FirstFailure } from '../first-failure.js'
import { Pool } from '../pool/pool.js'
import type { TaskContext, TaskObserver } from '../pool/task.js'
import { onAbort } from '../waiting/abort.js'
import { checkInput, type Input, type Receiver, Source } from './source.js'

/** What the function of `map`, `forEach` or `stream` is given beside its item. */
export interface ItemContext extends TaskContext {
  /** The item's position in the input, from 0. */
  readonly index: number
}

/** Works on one item of the input. */
export type Mapper<T, R> = (item: T, ctx: ItemContext) => R

/** Options of `map` and `forEach`. */
export interface MapOptions {
  /** How many items are worked on at once: a positive integer, or `Infinity`. */
  limit: number
  /** Stops the work, as a failure does, with `signal.reason`. */
  signal?: AbortSignal | undefined
}

/** Where a {@link Feeder}'s results go. */
export interface Collector {
  collect(index: number, value: unknown): void
  /** Whether another item may start beside `running` others. */
  hasRoom?(running: number): boolean
}

type Indexed = TaskContext & { index: number }

class ItemObserver implements TaskObserver {
  readonly feeder: Feeder<never>
  readonly index: number

  constructor(feeder: Feeder<never>, index: number) {
    this.feeder = feeder
    this.index = index
  }

  onSettle(failed: boolean, outcome: unknown, aborted: boolean): void {
    if (!aborted) this.feeder.onSettle(this.index, failed, outcome)
  }
}

function inheritIndex(ctx: TaskContext, parent: Indexed | undefined): Indexed {
  ;(ctx as Indexed).index = parent ? parent.index : 0
  return ctx as Indexed
}

/** Pulls items into a pool only as fast as it works, and stops everything at the first error. */
export class Feeder<T> implements Receiver<T> {
  readonly #scope = new AsyncScope('Pool')
  readonly #input: Input<T>
  readonly #fn: Mapper<T, unknown>
  readonly #limit: number
  readonly #signal: AbortSignal | undefined
  readonly #collector: Collector
  readonly #pool: Pool<Indexed>
  readonly #policy: FirstFailure
  #source: Source<T> | undefined = undefined
  #running = 0
  #started = 0
  #stopped = false
  #abandoned = false

  constructor(input: Input<T>, fn: Mapper<T, unknown>, options: MapOptions, collector: Collector) {
    checkInput(input)
    this.#input = input
    this.#fn = checkFunction('fn', fn)
    this.#limit = checkCount('limit', options?.limit)
    this.#signal = checkSignal(options.signal)
    this.#collector = collector
    this.#pool = new Pool({ limit: this.#limit, extendContext: inheritIndex })
    this.#policy = new FirstFailure(this.#pool)
  }

  /** Settles when no task runs and the input is closed. After {@link abandon}, no task's error rejects it. */
  async run(): Promise<void> {
    const signal = this.#signal
    signal?.throwIfAborted()
    const source = new Source(this.#input, this)
    this.#source = source
    const unwatch = signal && onAbort(signal, (reason) => this.#fail(reason))
    this.onReady()
    await this.#pool.drained()
    unwatch?.()
    try {
      await source.close()
    } finally {
      // The first error outranks one from closing the input.
      if (!this.#abandoned) this.#policy.throwIfStopped()
    }
  }

  abandon(): void {
    this.#abandoned = true
    this.#fail(undefined)
  }

  /** Items start in the context of the call that asked for them, whoever makes the room. */
  onReady(): void {
    this.#scope.runInAsyncScope(this.#feed, this)
  }

  onItem(item: T): void {
    const index = this.#started++
    const fn = this.#fn
    this.#running++
    this.#pool.schedule(
      (ctx) => {
        ctx.index = index
        return fn(item, ctx)
      },
      new ItemObserver(this as unknown as Feeder<never>, index),
    )
  }

  onEnd(): void {
    this.#pool.close()
  }

  onInputError(error: unknown): void {
    this.#fail(error)
  }

  onSettle(index: number, failed: boolean, outcome: unknown): void {
    this.#running--
    if (failed) {
      this.#fail(outcome)
    } else {
      this.#collector.collect(index, outcome)
      this.onReady()
    }
  }

  #feed(): void {
    const source = this.#source as Source<T>
    while (!this.#stopped && source.ready && this.#running < this.#limit) {
      if (this.#collector.hasRoom?.(this.#running) === false) return
      source.read()
    }
  }

  #fail(error: unknown): void {
    this.#stopped = true
    this.#source?.interrupt()
    this.#policy.fail(error)
  }
}
