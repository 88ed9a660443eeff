import { checkFunction } from '@pool/core/extend'
import { type Err, err, ok, type Result } from './result.js'
import { toError } from './to-error.js'

/** What `attempt` gives for a function that returns `R`: a promise of a Result if `R` is one. */
export type Attempted<R> = 0 extends 1 & R
  ? Result<R> // `any`, as from JSON.parse, is taken to be synchronous.
  : [Extract<R, PromiseLike<unknown>>] extends [never]
    ? Result<R>
    : [R] extends [PromiseLike<unknown>]
      ? Promise<Result<Awaited<R>>>
      : Result<Awaited<R>> | Promise<Result<Awaited<R>>>

/**
 * Calls `fn`, and gives its outcome as a Result, or as a promise of one if it returns a promise.
 * That promise never rejects. A thrown non-Error becomes the `cause` of an Error.
 */
export function attempt<R>(fn: () => R): Attempted<R>
export function attempt(fn: () => unknown): Result<unknown> | Promise<Result<unknown>> {
  checkFunction('fn', fn)
  try {
    const value = fn()
    const thenable = typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
    return thenable ? Promise.resolve(value).then(ok, failure) : ok(value)
  } catch (thrown) {
    return failure(thrown)
  }
}

function failure(thrown: unknown): Err<Error> {
  return err(toError(thrown))
}
