import type { WaitOptions } from '@pool/core'
import type { AnyResult, ErrorOf, Ok, Result, ValueOf } from '../result.js'
import type { Partition } from './ends.js'
import * as ends from './ends.js'
import { concat, finish, flatten, through, toAsync } from './read-async.js'
import type { Flattened } from './steps.js'
import * as steps from './steps.js'

/**
 * A `SeqResult` whose results arrive over time. Callbacks may be async, and are awaited one at a
 * time. An end that stops early, a `break` and a callback's throw all close the source.
 *
 * Cancellation: each end takes a `signal`. An abort rejects it at once with the reason, and tells
 * the source to close without waiting for that.
 */
export class AsyncSeqResult<T, E = Error> implements AsyncIterable<Result<T, E>> {
  readonly #source: AsyncIterable<Result<T, E>>

  private constructor(source: AsyncIterable<Result<T, E>>) {
    this.#source = source
  }

  /** Wraps Results, without reading any. */
  static from<T, E = Error>(
    results: Iterable<Result<T, E>> | AsyncIterable<Result<T, E>>,
  ): AsyncSeqResult<T, E>
  /** Wraps Results of several types, without reading any. */
  static from<R extends AnyResult>(
    results: Iterable<R> | AsyncIterable<R>,
  ): AsyncSeqResult<ValueOf<R>, ErrorOf<R>>
  static from(
    results: Iterable<AnyResult> | AsyncIterable<AnyResult>,
  ): AsyncSeqResult<unknown, unknown> {
    return new AsyncSeqResult(toAsync('results', results))
  }

  /** Reads the results one by one. */
  [Symbol.asyncIterator](): AsyncIterator<Result<T, E>> {
    return this.#source[Symbol.asyncIterator]()
  }

  /** Transforms each value. */
  map<U>(fn: (value: T) => U): AsyncSeqResult<Awaited<U>, E> {
    return new AsyncSeqResult(through(this.#source, steps.map<T, E, Awaited<U>>(fn)))
  }

  /** Transforms each error. */
  mapErr<F>(fn: (error: E) => F): AsyncSeqResult<T, Awaited<F>> {
    return new AsyncSeqResult(through(this.#source, steps.mapErr<T, E, Awaited<F>>(fn)))
  }

  /** Keeps the values that pass a type guard, and every error. */
  filter<U extends T>(predicate: (value: T) => value is U): AsyncSeqResult<U, E>
  /** Keeps the values that pass, and every error. */
  filter(predicate: (value: T) => unknown): AsyncSeqResult<T, E>
  filter(predicate: (value: T) => unknown): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.filter<T, E>(predicate)))
  }

  /** Replaces each value by what `fn` gives: a Result, or any number of values or Results. */
  flatMap<Given extends AnyResult | Iterable<unknown> | AsyncIterable<unknown>>(
    fn: (value: T) => Given | PromiseLike<Given>,
  ): AsyncSeqResult<ValueOf<Flattened<Given>>, E | ErrorOf<Flattened<Given>>> {
    return new AsyncSeqResult(through(this.#source, steps.flatMap(fn, flatten<never, never>)))
  }

  /** Shows `fn` each value as it passes. */
  inspect(fn: (value: T) => unknown): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.inspect<T, E>(fn)))
  }

  /** Ends after `count` values, and closes the source. The errors before that pass. */
  take(count: number): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.take<T, E>(count)))
  }

  /** Drops the first `count` values, but no error. */
  skip(count: number): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.skip<T, E>(count)))
  }

  /** Keeps the first value and every `step`th after it, and every error. */
  stepBy(step: number): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.stepBy<T, E>(step)))
  }

  /** Goes on with each of `others` after this one ends. */
  chain<U = T, F = E>(
    ...others: (Iterable<Result<U, F>> | AsyncIterable<Result<U, F>>)[]
  ): AsyncSeqResult<T | U, E | F> {
    const rest = others.map((other) => toAsync('others', other))
    return new AsyncSeqResult(concat<Result<T | U, E | F>>([this.#source, ...rest]))
  }

  /** Drops a value if it, or its `key`, came before. Compares as a `Set` does, and holds one. */
  unique(key?: (value: T) => unknown): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.unique<T, E>(key)))
  }

  /** Drops a value if it, or its `key`, equals that of the value just before. */
  dedup(key?: (value: T) => unknown): AsyncSeqResult<T, E> {
    return new AsyncSeqResult(through(this.#source, steps.dedup<T, E>(key)))
  }

  /** Puts `separator` before each value but the first. */
  intersperse<S = T>(separator: S): AsyncSeqResult<T | S, E> {
    return new AsyncSeqResult(through(this.#source, steps.intersperse<T, E, S>(separator)))
  }

  /** The values alone, lazily. */
  values(): AsyncIterable<T> {
    return through(this.#source, steps.values<T, E>)
  }

  /** The errors alone, lazily. */
  errors(): AsyncIterable<E> {
    return through(this.#source, steps.errors<T, E>)
  }

  /** Calls `fn` with each Result, errors included. */
  forEach(fn: (result: Result<T, E>) => unknown, options?: WaitOptions): Promise<void> {
    return finish(this.#source, ends.forEach(fn), options?.signal)
  }

  /** How many results there are, errors included. */
  count(options?: WaitOptions): Promise<number> {
    return finish(this.#source, ends.count(), options?.signal)
  }

  /** The first `Ok` whose value passes. Errors are passed over. */
  find(predicate: (value: T) => unknown, options?: WaitOptions): Promise<Ok<T> | undefined> {
    return finish(this.#source, ends.find(predicate), options?.signal)
  }

  /** The first result, be it a value or an error. */
  first(options?: WaitOptions): Promise<Result<T, E> | undefined> {
    return finish(this.#source, ends.nth<T, E>(0), options?.signal)
  }

  /** The last result, be it a value or an error. */
  last(options?: WaitOptions): Promise<Result<T, E> | undefined> {
    return finish(this.#source, ends.last<T, E>(), options?.signal)
  }

  /** The result at `index`, counting from 0, errors included. */
  nth(index: number, options?: WaitOptions): Promise<Result<T, E> | undefined> {
    return finish(this.#source, ends.nth<T, E>(index), options?.signal)
  }

  /** Whether any value passes. Errors are passed over. */
  some(predicate: (value: T) => unknown, options?: WaitOptions): Promise<boolean> {
    return finish(this.#source, ends.some(predicate), options?.signal)
  }

  /** Whether every result is a value that passes. An error makes it false. */
  every(predicate: (value: T) => unknown, options?: WaitOptions): Promise<boolean> {
    return finish(this.#source, ends.every(predicate), options?.signal)
  }

  /** Folds the values into one. Stops at the first error, and gives that. */
  reduce<U>(
    fn: (total: U, value: T) => U | PromiseLike<U>,
    initial: U,
    options?: WaitOptions,
  ): Promise<Result<U, E>> {
    return finish(this.#source, ends.reduce<T, E, U>(fn, initial), options?.signal)
  }

  /** Every result, in a new array. */
  collect(options?: WaitOptions): Promise<Result<T, E>[]> {
    return finish(this.#source, ends.collect<T, E>(), options?.signal)
  }

  /** Every value. Stops at the first error, and gives that. */
  tryCollect(options?: WaitOptions): Promise<Result<T[], E>> {
    return finish(this.#source, ends.tryCollect<T, E>(), options?.signal)
  }

  /** Every value and every error, apart. */
  partition(options?: WaitOptions): Promise<Partition<T, E>> {
    return finish(this.#source, ends.partition<T, E>(), options?.signal)
  }

  /** The first error, if there is one. Reads no further. */
  firstError(options?: WaitOptions): Promise<E | undefined> {
    return finish(this.#source, ends.firstError<T, E>(), options?.signal)
  }
}
