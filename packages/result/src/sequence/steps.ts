import { checkCount, checkFunction } from '@pool/core/extend'
import { type AnyResult, err, isResult, type Ok, ok, type Result } from '../result.js'
import { askValues, type Stage, type Step } from './stage.js'

/** A sequence may be read many times, and each reading needs a step with fresh state. */
export type MakeStep<T, E, U = T, F = E> = () => Step<T, E, Result<U, F>>

/** The Results that stand for what the callback of `flatMap` gives. */
export type Flattened<Given> = Given extends AnyResult
  ? Given
  : Given extends Iterable<infer Item> | AsyncIterable<infer Item>
    ? Item extends AnyResult
      ? Item
      : Ok<Item>
    : never

/** Lets errors through, and leaves the values to `onValue`. */
function overValues<T, E, U>(
  fn: ((value: T) => unknown) | undefined,
  onValue: (result: Ok<T>, answer: unknown) => Iterable<Result<U, E>>,
): Step<T, E, Result<U, E>> {
  return {
    ask: fn && askValues(fn),
    accept: (result, answer) => (result.ok ? onValue(result, answer) : [result]),
  }
}

export function map<T, E, U>(fn: (value: T) => unknown): MakeStep<T, E, U> {
  checkFunction('fn', fn)
  return () => overValues(fn, (_, answer) => [ok(answer as U)])
}

export function mapErr<T, E, F>(fn: (error: E) => unknown): MakeStep<T, E, T, F> {
  checkFunction('fn', fn)
  return () => ({
    ask: (result) => (result.ok ? undefined : fn(result.error)),
    accept: (result, answer) => [result.ok ? result : err(answer as F)],
  })
}

export function filter<T, E>(predicate: (value: T) => unknown): MakeStep<T, E> {
  checkFunction('predicate', predicate)
  return () => overValues(predicate, (result, keep) => (keep ? [result] : []))
}

/** `flatten` reads what `fn` returns, which differs between the two kinds of sequence. */
export function flatMap<T, E, Items>(
  fn: (value: T) => unknown,
  flatten: (items: unknown) => Items,
): () => Stage<T, E, Items> {
  checkFunction('fn', fn)
  return () => ({
    ask: askValues(fn),
    accept(result, answer) {
      const items = result.ok ? answer : result
      return flatten(isResult(items) ? [items] : items)
    },
  })
}

export function asResult<T, E>(item: unknown): Result<T, E> {
  return (isResult(item) ? item : ok(item)) as Result<T, E>
}

export function inspect<T, E>(fn: (value: T) => unknown): MakeStep<T, E> {
  checkFunction('fn', fn)
  return () => overValues(fn, (result) => [result])
}

export function take<T, E>(count: number): MakeStep<T, E> {
  checkCount('count', count, 0)
  return () => {
    let left = count
    const step: Step<T, E, Result<T, E>> = overValues<T, E, T>(undefined, (result) => {
      step.done = --left === 0
      return [result]
    })
    step.done = left === 0
    return step
  }
}

export function skip<T, E>(count: number): MakeStep<T, E> {
  checkCount('count', count, 0)
  return byPosition((position) => position >= count)
}

export function stepBy<T, E>(step: number): MakeStep<T, E> {
  checkCount('step', step)
  return byPosition((position) => position % step === 0)
}

function byPosition<T, E>(keep: (position: number) => boolean): MakeStep<T, E> {
  return () => {
    let position = 0
    return overValues<T, E, T>(undefined, (result) => (keep(position++) ? [result] : []))
  }
}

export function unique<T, E>(key?: (value: T) => unknown): MakeStep<T, E> {
  return withoutRepeats(key, 'all')
}

export function dedup<T, E>(key?: (value: T) => unknown): MakeStep<T, E> {
  return withoutRepeats(key, 'last')
}

function withoutRepeats<T, E>(
  key: ((value: T) => unknown) | undefined,
  remember: 'all' | 'last',
): MakeStep<T, E> {
  if (key !== undefined) checkFunction('key', key)
  return () => {
    const seen = new Set<unknown>()
    return overValues<T, E, T>(key, (result, answer) => {
      const identity = key ? answer : result.value
      if (seen.has(identity)) return []
      if (remember === 'last') seen.clear()
      seen.add(identity)
      return [result]
    })
  }
}

export function intersperse<T, E, S>(separator: S): MakeStep<T, E, T | S> {
  return () => {
    let position = 0
    return overValues<T, E, T | S>(undefined, (result) =>
      position++ === 0 ? [result] : [ok(separator), result],
    )
  }
}

export function values<T, E>(): Step<T, E, T> {
  return { accept: (result) => (result.ok ? [result.value] : []) }
}

export function errors<T, E>(): Step<T, E, E> {
  return { accept: (result) => (result.ok ? [] : [result.error]) }
}
