import { checkCount, checkFunction } from '@pool/core/extend'
import { type Ok, ok, type Result } from '../result.js'
import { askValues, type End } from './stage.js'

/** The values and the errors of a sequence, each in their order. */
export interface Partition<T, E> {
  /** The value of each `Ok`. */
  values: T[]
  /** The error of each `Err`. */
  errors: E[]
}

export function forEach<T, E>(fn: (result: Result<T, E>) => unknown): End<T, E, void> {
  checkFunction('fn', fn)
  return { outcome: undefined, ask: (result) => fn(result), accept() {} }
}

export function count<T, E>(): End<T, E, number> {
  return {
    outcome: 0,
    accept() {
      this.outcome++
    },
  }
}

/** Stops at the first result that `decide` gives an outcome for. */
function search<T, E, Outcome>(
  otherwise: Outcome,
  decide: (result: Result<T, E>, answer: unknown) => { outcome: Outcome } | false,
  ask?: (result: Result<T, E>) => unknown,
): End<T, E, Outcome> {
  return {
    outcome: otherwise,
    ask,
    accept(result, answer) {
      const decision = decide(result, answer)
      if (!decision) return
      this.outcome = decision.outcome
      this.done = true
    },
  }
}

function testing<T>(predicate: (value: T) => unknown): (result: Result<T, unknown>) => unknown {
  checkFunction('predicate', predicate)
  return askValues(predicate)
}

export function find<T, E>(predicate: (value: T) => unknown): End<T, E, Ok<T> | undefined> {
  return search<T, E, Ok<T> | undefined>(
    undefined,
    (result, passed) => result.ok && Boolean(passed) && { outcome: result },
    testing(predicate),
  )
}

export function some<T, E>(predicate: (value: T) => unknown): End<T, E, boolean> {
  return search(false, (_, passed) => Boolean(passed) && { outcome: true }, testing(predicate))
}

export function every<T, E>(predicate: (value: T) => unknown): End<T, E, boolean> {
  return search(true, (_, passed) => !passed && { outcome: false }, testing(predicate))
}

export function nth<T, E>(index: number): End<T, E, Result<T, E> | undefined> {
  checkCount('index', index, 0)
  let position = 0
  return search<T, E, Result<T, E> | undefined>(
    undefined,
    (result) => position++ === index && { outcome: result },
  )
}

export function firstError<T, E>(): End<T, E, E | undefined> {
  return search<T, E, E | undefined>(undefined, (result) => !result.ok && { outcome: result.error })
}

export function last<T, E>(): End<T, E, Result<T, E> | undefined> {
  return {
    outcome: undefined,
    accept(result) {
      this.outcome = result
    },
  }
}

export function reduce<T, E, U>(
  fn: (total: U, value: T) => unknown,
  initial: U,
): End<T, E, Result<U, E>> {
  checkFunction('fn', fn)
  let total = initial
  return {
    outcome: ok(total),
    ask: askValues((value) => fn(total, value)),
    accept(result, answer) {
      total = answer as U
      this.outcome = result.ok ? ok(total) : result
      this.done = !result.ok
    },
  }
}

export function tryCollect<T, E>(): End<T, E, Result<T[], E>> {
  return reduce<T, E, T[]>((values, value) => {
    values.push(value)
    return values
  }, [])
}

export function collect<T, E>(): End<T, E, Result<T, E>[]> {
  return {
    outcome: [],
    accept(result) {
      this.outcome.push(result)
    },
  }
}

export function partition<T, E>(): End<T, E, Partition<T, E>> {
  return {
    outcome: { values: [], errors: [] },
    accept(result) {
      if (result.ok) this.outcome.values.push(result.value)
      else this.outcome.errors.push(result.error)
    },
  }
}
