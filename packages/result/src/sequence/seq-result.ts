import type { AnyResult, ErrorOf, Ok, Result, ValueOf } from '../result.js'
import type { Partition } from './ends.js'
import * as ends from './ends.js'
import { checkIterable, concat, finish, flatten, through } from './read-sync.js'
import type { Flattened } from './steps.js'
import * as steps from './steps.js'

/**
 * A lazy sequence of Results. Steps work on the values: errors pass through them untouched, and
 * are not counted. Nothing runs until an end or a loop reads it, and it can be read again if its
 * source can. A callback's throw is not caught.
 */
export class SeqResult<T, E = Error> implements Iterable<Result<T, E>> {
  readonly #source: Iterable<Result<T, E>>

  private constructor(source: Iterable<Result<T, E>>) {
    this.#source = source
  }

  /** Wraps Results, without reading any. */
  static from<T, E = Error>(results: Iterable<Result<T, E>>): SeqResult<T, E>
  /** Wraps Results of several types, without reading any. */
  static from<R extends AnyResult>(results: Iterable<R>): SeqResult<ValueOf<R>, ErrorOf<R>>
  static from(results: Iterable<AnyResult>): SeqResult<unknown, unknown> {
    return new SeqResult(checkIterable('results', results))
  }

  /** Reads the results one by one. */
  [Symbol.iterator](): Iterator<Result<T, E>> {
    return this.#source[Symbol.iterator]()
  }

  /** Transforms each value. */
  map<U>(fn: (value: T) => U): SeqResult<U, E> {
    return new SeqResult(through(this.#source, steps.map<T, E, U>(fn)))
  }

  /** Transforms each error. */
  mapErr<F>(fn: (error: E) => F): SeqResult<T, F> {
    return new SeqResult(through(this.#source, steps.mapErr<T, E, F>(fn)))
  }

  /** Keeps the values that pass a type guard, and every error. */
  filter<U extends T>(predicate: (value: T) => value is U): SeqResult<U, E>
  /** Keeps the values that pass, and every error. */
  filter(predicate: (value: T) => unknown): SeqResult<T, E>
  filter(predicate: (value: T) => unknown): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.filter<T, E>(predicate)))
  }

  /** Replaces each value by what `fn` gives: a Result, or any number of values or Results. */
  flatMap<Given extends AnyResult | Iterable<unknown>>(
    fn: (value: T) => Given,
  ): SeqResult<ValueOf<Flattened<Given>>, E | ErrorOf<Flattened<Given>>> {
    return new SeqResult(through(this.#source, steps.flatMap(fn, flatten<never, never>)))
  }

  /** Shows `fn` each value as it passes. */
  inspect(fn: (value: T) => unknown): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.inspect<T, E>(fn)))
  }

  /** Ends after `count` values, and closes the source. The errors before that pass. */
  take(count: number): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.take<T, E>(count)))
  }

  /** Drops the first `count` values, but no error. */
  skip(count: number): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.skip<T, E>(count)))
  }

  /** Keeps the first value and every `step`th after it, and every error. */
  stepBy(step: number): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.stepBy<T, E>(step)))
  }

  /** Goes on with each of `others` after this one ends. */
  chain<U = T, F = E>(...others: Iterable<Result<U, F>>[]): SeqResult<T | U, E | F> {
    const rest = others.map((other) => checkIterable('others', other))
    return new SeqResult(concat<Result<T | U, E | F>>([this.#source, ...rest]))
  }

  /** Drops a value if it, or its `key`, came before. Compares as a `Set` does, and holds one. */
  unique(key?: (value: T) => unknown): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.unique<T, E>(key)))
  }

  /** Drops a value if it, or its `key`, equals that of the value just before. */
  dedup(key?: (value: T) => unknown): SeqResult<T, E> {
    return new SeqResult(through(this.#source, steps.dedup<T, E>(key)))
  }

  /** Puts `separator` before each value but the first. */
  intersperse<S = T>(separator: S): SeqResult<T | S, E> {
    return new SeqResult(through(this.#source, steps.intersperse<T, E, S>(separator)))
  }

  /** The values alone, lazily. */
  values(): Iterable<T> {
    return through(this.#source, steps.values<T, E>)
  }

  /** The errors alone, lazily. */
  errors(): Iterable<E> {
    return through(this.#source, steps.errors<T, E>)
  }

  /** Calls `fn` with each Result, errors included. */
  forEach(fn: (result: Result<T, E>) => unknown): void {
    finish(this.#source, ends.forEach(fn))
  }

  /** How many results there are, errors included. */
  count(): number {
    return finish(this.#source, ends.count())
  }

  /** The first `Ok` whose value passes. Errors are passed over. */
  find(predicate: (value: T) => unknown): Ok<T> | undefined {
    return finish(this.#source, ends.find(predicate))
  }

  /** The first result, be it a value or an error. */
  first(): Result<T, E> | undefined {
    return finish(this.#source, ends.nth<T, E>(0))
  }

  /** The last result, be it a value or an error. */
  last(): Result<T, E> | undefined {
    return finish(this.#source, ends.last<T, E>())
  }

  /** The result at `index`, counting from 0, errors included. */
  nth(index: number): Result<T, E> | undefined {
    return finish(this.#source, ends.nth<T, E>(index))
  }

  /** Whether any value passes. Errors are passed over. */
  some(predicate: (value: T) => unknown): boolean {
    return finish(this.#source, ends.some(predicate))
  }

  /** Whether every result is a value that passes. An error makes it false. */
  every(predicate: (value: T) => unknown): boolean {
    return finish(this.#source, ends.every(predicate))
  }

  /** Folds the values into one. Stops at the first error, and gives that. */
  reduce<U>(fn: (total: U, value: T) => U, initial: U): Result<U, E> {
    return finish(this.#source, ends.reduce<T, E, U>(fn, initial))
  }

  /** Every result, in a new array. */
  collect(): Result<T, E>[] {
    return finish(this.#source, ends.collect<T, E>())
  }

  /** Every value. Stops at the first error, and gives that. */
  tryCollect(): Result<T[], E> {
    return finish(this.#source, ends.tryCollect<T, E>())
  }

  /** Every value and every error, apart. */
  partition(): Partition<T, E> {
    return finish(this.#source, ends.partition<T, E>())
  }

  /** The first error, if there is one. Reads no further. */
  firstError(): E | undefined {
    return finish(this.#source, ends.firstError<T, E>())
  }
}
