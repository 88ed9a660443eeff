import { AsyncQueue } from '../async-queue.js'
import { checkOptions } from '../check-options.js'
import { checkCount, misuse } from '../checks.js'
import { type Collector, Feeder, MAP_OPTIONS, type MapOptions } from './feeder.js'
import type { Mapper } from './runner.js'
import type { Input } from './source.js'

const OPTIONS = [...MAP_OPTIONS, 'ordered', 'buffer']

/** Options of {@link stream}. */
export interface StreamOptions extends MapOptions {
  /** Whether results come in the order of the input, or as they finish. True by default. */
  ordered?: boolean | undefined
  /**
   * How many finished results may wait unread before fewer than `limit` items run. `limit` by
   * default. Running items and unread results together never exceed `limit + buffer`.
   */
  buffer?: number | undefined
}

/**
 * Calls `fn` for each item, `limit` at a time, and yields the results. It begins at the first read,
 * and can be read once. An error or a `break` aborts the running calls, waits for them, and closes
 * the input. The error comes after the results that were ready before it.
 *
 * Cancellation: the same, but the next read rejects with `signal.reason`, whatever is ready.
 */
export function stream<T, R>(
  input: Input<T>,
  fn: Mapper<T, R>,
  options: StreamOptions,
): AsyncIterableIterator<Awaited<R>> & AsyncDisposable {
  checkOptions('stream', options, OPTIONS)
  return new MappedStream<T, Awaited<R>>(input, fn, options)
}

class MappedStream<T, R> implements AsyncIterableIterator<R>, Collector {
  readonly #feeder: Feeder<T>
  readonly #signal: AbortSignal | undefined
  readonly #window: number
  readonly #ready = new AsyncQueue<R>()
  readonly #reader = this.#ready[Symbol.asyncIterator]()
  /** Results that finished before their turn, by index. Absent if order does not matter. */
  readonly #early: Map<number, R> | undefined
  /** How many results have gone into `#ready`. */
  #nextIndex = 0
  #finished: Promise<void> | undefined = undefined
  #failure: { error: unknown } | undefined = undefined
  #ended = false

  constructor(input: Input<T>, fn: Mapper<T, unknown>, options: StreamOptions) {
    this.#feeder = new Feeder(input, fn, options, this)
    const { limit, buffer = limit, ordered = true, signal } = options
    if (typeof ordered !== 'boolean') throw misuse('ordered', 'a boolean', ordered)
    this.#window = limit + checkCount('buffer', buffer, 0)
    this.#early = ordered ? new Map() : undefined
    this.#signal = signal
  }

  get allowance(): number {
    const read = this.#nextIndex - this.#ready.size
    return read + this.#window
  }

  collect(index: number, value: unknown): void {
    const early = this.#early
    if (early && index !== this.#nextIndex) {
      early.set(index, value as R)
      return
    }
    this.#ready.tryPut(value as R)
    for (this.#nextIndex++; early?.size && early.has(this.#nextIndex); this.#nextIndex++) {
      this.#ready.tryPut(early.get(this.#nextIndex) as R)
      early.delete(this.#nextIndex)
    }
  }

  next(): Promise<IteratorResult<R>> {
    if (this.#ended) return this.#reader.next()
    this.#finished ??= this.#run()
    if (this.#signal?.aborted) {
      this.#failure ??= { error: this.#signal.reason }
      return this.#end()
    }
    if (this.#ready.size === 0) {
      return this.#reader.next().then((step) => (step.done ? this.#end() : step))
    }
    const step = this.#reader.next()
    this.#feeder.onReady()
    return step
  }

  return(): Promise<IteratorResult<R>> {
    // A reader who leaves has no use for an error that it had not reached.
    this.#failure = undefined
    this.#feeder.abandon()
    return this.#end()
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return()
  }

  async #run(): Promise<void> {
    try {
      await this.#feeder.run()
    } catch (error) {
      this.#failure ??= { error }
    }
    this.#ready.close()
  }

  async #end(): Promise<IteratorResult<R>> {
    this.#ended = true
    await this.#reader.return?.()
    await this.#finished
    const failure = this.#failure
    this.#failure = undefined
    if (failure) throw failure.error
    return { done: true, value: undefined }
  }
}
