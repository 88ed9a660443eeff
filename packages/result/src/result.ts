import { failureToJSON } from './error-json.js'
import { toError } from './to-error.js'

/** A value or an error. Testing `ok` narrows it to the one that has `value` or `error`. */
export type Result<T, E = Error> = Ok<T> | Err<E>

/** The type of a Result's value. */
export type ValueOf<R> = R extends Ok<infer T> ? T : never

/** The type of a Result's error. */
export type ErrorOf<R> = R extends Err<infer E> ? E : never

/** What `JSON.stringify` makes of a Result, and `resultFromJSON` reads. */
export type ResultJSON =
  { ok: true; value?: unknown } | { ok: false; error?: unknown; errorDepth?: number }

// Registered, so that two installed copies of this package know each other's Results.
const BRAND: unique symbol = Symbol.for('@pool/result')

/**
 * The methods of every Result. A callback's throw is not caught: use `attempt` for that.
 *
 * They take their types from `this`, so that both halves of the union have one signature and
 * can be called without narrowing first.
 */
export abstract class ResultMethods {
  /** @hidden */
  get [BRAND](): true {
    return true
  }

  /** Whether this holds a value. Narrows the type. */
  isOk<R extends Result<unknown, unknown>>(this: R): this is { ok: true } {
    return this.ok
  }

  /** Whether this holds an error. Narrows the type. */
  isErr<R extends Result<unknown, unknown>>(this: R): this is { ok: false } {
    return !this.ok
  }

  /** Transforms the value; an error stays as it is. */
  map<U, T = never, E = never>(this: Result<T, E>, fn: (value: T) => U): Result<U, E> {
    return this.ok ? new Ok(fn(this.value)) : this
  }

  /** Transforms the error; a value stays as it is. */
  mapErr<F, T = never, E = never>(this: Result<T, E>, fn: (error: E) => F): Result<T, F> {
    return this.ok ? this : new Err(fn(this.error))
  }

  /** Goes on from the value with a step that can itself fail. */
  andThen<R extends Result<unknown, unknown>, T = never, E = never>(
    this: Result<T, E>,
    fn: (value: T) => R,
  ): Result<ValueOf<R>, E | ErrorOf<R>> {
    return (this.ok ? fn(this.value) : this) as Result<ValueOf<R>, E | ErrorOf<R>>
  }

  /** Recovers from the error with a step that can itself fail. */
  orElse<R extends Result<unknown, unknown>, T = never, E = never>(
    this: Result<T, E>,
    fn: (error: E) => R,
  ): Result<T | ValueOf<R>, ErrorOf<R>> {
    return (this.ok ? this : fn(this.error)) as Result<T | ValueOf<R>, ErrorOf<R>>
  }

  /** Calls the branch that applies, and returns what it returns. */
  match<A, B = A, T = never, E = never>(
    this: Result<T, E>,
    branches: { ok(value: T): A; err(error: E): B },
  ): A | B {
    return this.ok ? branches.ok(this.value) : branches.err(this.error)
  }

  /** The value. Throws the error otherwise; one that is no Error is thrown as the `cause` of one. */
  unwrap<T = never>(this: Result<T, unknown>): T {
    if (this.ok) return this.value
    throw toError(this.error)
  }

  /** The value, or else `fallback`. */
  unwrapOr<U, T = never>(this: Result<T, unknown>, fallback: U): T | U {
    return this.ok ? this.value : fallback
  }

  /** The value, or else what `fn` makes of the error. */
  unwrapOrElse<U, T = never, E = never>(this: Result<T, E>, fn: (error: E) => U): T | U {
    return this.ok ? this.value : fn(this.error)
  }

  /** The value. Throws otherwise: an Error with this message, whose `cause` is the error. */
  expect<T = never>(this: Result<T, unknown>, message: string): T {
    if (this.ok) return this.value
    throw new Error(message, { cause: this.error })
  }

  /** For `JSON.stringify`. Keeps an Error's name, message, code and cause, but not its stack. */
  toJSON(this: Result<unknown, unknown>): ResultJSON {
    return this.ok ? { ok: true, value: this.value } : { ok: false, ...failureToJSON(this.error) }
  }
}

/** A Result that holds a value. Made by `ok`. */
export class Ok<T> extends ResultMethods {
  /** Tells it from an `Err`. */
  readonly ok = true
  /** What the work gave. */
  readonly value: T

  /** @hidden */
  constructor(value: T) {
    super()
    this.value = value
  }
}

/** A Result that holds an error. Made by `err`. */
export class Err<E> extends ResultMethods {
  /** Tells it from an `Ok`. */
  readonly ok = false
  /** Why the work failed. */
  readonly error: E

  /** @hidden */
  constructor(error: E) {
    super()
    this.error = error
  }
}

/** A successful Result with no value. */
export function ok(): Ok<void>
/** A successful Result. */
export function ok<T>(value: T): Ok<T>
export function ok<T>(value?: T): Ok<T | undefined> {
  return new Ok(value)
}

/** A failed Result. The error may be of any type. */
export function err<E>(error: E): Err<E> {
  return new Err(error)
}

/** Whether this is a Result. A look-alike, such as a fetch `Response`, is not. */
export function isResult(value: unknown): value is Result<unknown, unknown> {
  return typeof value === 'object' && value !== null && (value as ResultMethods)[BRAND] === true
}
