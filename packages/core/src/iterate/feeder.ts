import { AsyncScope, SCOPE_OPTIONS } from '../async-scope.js'
import { checkCount, checkFunction, checkSignal } from '../checks.js'
import { FirstFailure } from '../first-failure.js'
import { Pool } from '../pool/pool.js'
import type { Rate } from '../rate-window.js'
import { onAbort } from '../waiting/abort.js'
import { inheritIndex } from './item-context.js'
import { type Mapper, Runner, type Supervisor } from './runner.js'
import { checkInput, type Input, type Receiver, Source } from './source.js'

export const MAP_OPTIONS: (keyof MapOptions)[] = ['limit', 'rate', 'signal']

/** Options of `map` and `forEach`. */
export interface MapOptions {
  /** How many items are worked on at once: a positive integer, or `Infinity`. */
  limit: number
  /** Limits how often items, and their children, start. */
  rate?: Rate | undefined
  /** Stops the work, as a failure does, with `signal.reason`. */
  signal?: AbortSignal | undefined
}

/** Where a {@link Feeder}'s results go. */
export interface Collector {
  collect(index: number, value: unknown): void
  /** How many items may have started by now, in all. */
  readonly allowance: number
}

/** Pulls items into a pool only as fast as it works, and stops everything at the first error. */
export class Feeder<T> implements Receiver<T>, Supervisor<T> {
  readonly fn: Mapper<T, unknown>
  readonly #scope = new AsyncScope('Pool', SCOPE_OPTIONS)
  readonly #input: Input<T>
  readonly #limit: number
  readonly #signal: AbortSignal | undefined
  readonly #collector: Collector
  readonly #pool: Pool
  /** The pool has a rate, so each item must be a task of its own to be counted. */
  readonly #paced: boolean
  readonly #policy: FirstFailure
  /** Runners that keep their slot for the next item. There are none while `#claims` is not 0. */
  readonly #parked: Runner<T>[] = []
  /** Items that have taken their runner's context, and whose children may want a slot. */
  #claims = 0
  #source: Source<T> | undefined = undefined
  #running = 0
  #started = 0
  #ended = false
  #abandoned = false

  constructor(input: Input<T>, fn: Mapper<T, unknown>, options: MapOptions, collector: Collector) {
    checkInput(input)
    this.#input = input
    this.fn = checkFunction('fn', fn)
    this.#limit = checkCount('limit', options?.limit)
    this.#signal = checkSignal(options.signal)
    this.#collector = collector
    this.#paced = !!options.rate
    this.#pool = new Pool({ limit: this.#limit, rate: options.rate, extendContext: inheritIndex })
    this.#policy = new FirstFailure(this.#pool)
  }

  /** Settles when no item runs and the input is closed. */
  async run(): Promise<void> {
    const signal = this.#signal
    signal?.throwIfAborted()
    const source = new Source(this.#input, this)
    this.#source = source
    const unwatch = signal && onAbort(signal, (reason) => this.onFailure(reason))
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

  /** Stops as a failure does, but no item's error is reported. */
  abandon(): void {
    this.#abandoned = true
    this.onFailure(undefined)
  }

  /** Items start in the context of the call that asked for them, whoever makes the room. */
  onReady(): void {
    if (this.#wantsItem()) this.#scope.runInAsyncScope(this.#feed, this)
  }

  onItem(item: T): void {
    const index = this.#started++
    this.#running++
    const runner = this.#parked.pop()
    if (runner === undefined) this.#hire(item, index)
    else runner.work(item, index)
  }

  onEnd(): void {
    this.#ended = true
    this.#pool.close()
    this.#retireParked()
  }

  /** This runs in the feeder's context already: the runner subscribed outside the item's scope. */
  onValue(runner: Runner<T>, index: number, value: unknown): void {
    this.#running--
    if (runner.claimed) this.#claims--
    // An item that waits for a slot must start before any that is read after it.
    const needed = this.#paced || this.#claims > 0 || this.#pool.waiting > 0
    if (runner.claimed || needed || this.#ended) runner.retire()
    else this.#parked.push(runner)
    if (this.#ended && this.#pool.cancelled) return
    this.#collector.collect(index, value)
    this.#feed()
  }

  onFailure(error: unknown): void {
    this.#ended = true
    this.#source?.interrupt()
    this.#policy.fail(error)
    this.#retireParked()
  }

  onClaim(): void {
    this.#claims++
    this.#retireParked()
  }

  #wantsItem(): boolean {
    return (
      this.#running < this.#limit &&
      this.#started < this.#collector.allowance &&
      !this.#ended &&
      (this.#source as Source<T>).ready
    )
  }

  #feed(): void {
    while (this.#wantsItem()) (this.#source as Source<T>).read()
  }

  #hire(item: T, index: number): void {
    this.#pool.spawn(
      (ctx) => new Promise<void>((retire) => new Runner(this, ctx, retire).work(item, index)),
    )
  }

  #retireParked(): void {
    while (this.#parked.length > 0) this.#parked.pop()?.retire()
  }
}
