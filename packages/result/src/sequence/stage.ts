import { describeValue } from '@pool/core/extend'
import { isResult, type Result } from '../result.js'

/**
 * One pass of a step or an end over a sequence. It is written once for both kinds of sequence:
 * the user's callback is called in `ask`, and the asynchronous kind awaits the answer before it
 * hands it to `accept`.
 */
export interface Stage<T, E, Output> {
  ask?(result: Result<T, E>): unknown
  accept(result: Result<T, E>, answer: unknown): Output
  /** Once true, nothing more is pulled and the source is closed. */
  done?: boolean
}

/** Gives what comes out for each result that goes in. */
export type Step<T, E, Item> = Stage<T, E, Iterable<Item>>

/** Gathers one outcome from the results. */
export interface End<T, E, Outcome> extends Stage<T, E, void> {
  outcome: Outcome
}

export function checkResult<T, E>(item: Result<T, E>): Result<T, E> {
  if (isResult(item)) return item
  throw new TypeError(`results must hold only Results, got ${describeValue(item)}`)
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof (value as Iterable<unknown> | undefined)?.[Symbol.iterator] === 'function'
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown> | undefined)?.[Symbol.asyncIterator] === 'function'
}

export function notIterable(name: string, value: unknown): TypeError {
  return new TypeError(`${name} must be iterable, got ${describeValue(value)}`)
}

/** An `ask` that shows `fn` the values only. */
export function askValues<T>(fn: (value: T) => unknown): (result: Result<T, unknown>) => unknown {
  return (result) => (result.ok ? fn(result.value) : undefined)
}
