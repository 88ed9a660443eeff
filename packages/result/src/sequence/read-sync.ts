import type { Result } from '../result.js'
import { checkResult, type End, isIterable, notIterable, type Step } from './stage.js'
import { asResult } from './steps.js'

export function checkIterable<Items>(name: string, items: Items): Items {
  if (isIterable(items)) return items
  throw notIterable(name, items)
}

export function through<T, E, Item>(
  source: Iterable<Result<T, E>>,
  makeStep: () => Step<T, E, Item>,
): Iterable<Item> {
  return {
    *[Symbol.iterator]() {
      const step = makeStep()
      if (step.done) return
      for (const result of source) {
        yield* step.accept(checkResult(result), step.ask?.(result))
        if (step.done) return
      }
    },
  }
}

export function finish<T, E, Outcome>(
  source: Iterable<Result<T, E>>,
  end: End<T, E, Outcome>,
): Outcome {
  for (const result of source) {
    end.accept(checkResult(result), end.ask?.(result))
    if (end.done) break
  }
  return end.outcome
}

export function concat<Item>(sources: Iterable<Item>[]): Iterable<Item> {
  return {
    *[Symbol.iterator]() {
      for (const source of sources) yield* source
    },
  }
}

export function* flatten<T, E>(items: unknown): Iterable<Result<T, E>> {
  for (const item of checkIterable("flatMap's return value", items as Iterable<unknown>)) {
    yield asResult<T, E>(item)
  }
}
