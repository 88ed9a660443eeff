import { abortable, checkSignal, markHandled } from '@pool/core/extend'
import type { Result } from '../result.js'
import {
  checkResult,
  type End,
  isAsyncIterable,
  isIterable,
  notIterable,
  type Stage,
} from './stage.js'
import { asResult } from './steps.js'

type AnyIterable<Item> = Iterable<Item> | AsyncIterable<Item>

const DONE = { done: true, value: undefined } as const

export function toAsync<Item>(name: string, items: AnyIterable<Item>): AsyncIterable<Item> {
  if (isAsyncIterable(items)) return items
  if (!isIterable(items)) throw notIterable(name, items)
  return {
    async *[Symbol.asyncIterator]() {
      yield* items
    },
  }
}

/** One reading of a source. Both a loop and an abort may close it; the source is told once. */
class Reading<Item> implements AsyncIterableIterator<Item> {
  readonly #iterator: AsyncIterator<Item>
  #closing: Promise<typeof DONE> | undefined

  constructor(source: AsyncIterable<Item>) {
    this.#iterator = source[Symbol.asyncIterator]()
  }

  next(): Promise<IteratorResult<Item>> {
    return this.#closing ?? this.#iterator.next()
  }

  return(): Promise<typeof DONE> {
    this.#closing ??= (async () => {
      await this.#iterator.return?.()
      return DONE
    })()
    return this.#closing
  }

  [Symbol.asyncIterator](): this {
    return this
  }
}

/**
 * A generator over `sources` whose `return` reaches them at once. A bare generator would hold it
 * back behind a pending `next`, and skip it before the first, and a pool would go on working.
 */
function derive<Input, Item>(
  sources: AsyncIterable<Input>[],
  generate: (...readings: Reading<Input>[]) => AsyncGenerator<Item, void>,
): AsyncIterable<Item> {
  return {
    [Symbol.asyncIterator]() {
      const readings = sources.map((source) => new Reading(source))
      const output = generate(...readings)
      return {
        next: () => output.next(),
        async return() {
          await closeAll(readings)
          return output.return()
        },
      }
    },
  }
}

function closeAll(readings: Reading<unknown>[]): Promise<unknown> {
  return Promise.all(readings.map((reading) => reading.return()))
}

export function through<T, E, Item>(
  source: AsyncIterable<Result<T, E>>,
  makeStep: () => Stage<T, E, AnyIterable<Item>>,
): AsyncIterable<Item> {
  return derive([source], async function* (results) {
    const step = makeStep()
    if (step.done) return void (await results.return())
    for await (const result of results) {
      yield* step.accept(checkResult(result), step.ask && (await step.ask(result)))
      if (step.done) return
    }
  })
}

export function concat<Item>(sources: AsyncIterable<Item>[]): AsyncIterable<Item> {
  return derive(sources, async function* (...readings) {
    try {
      for (const reading of readings) yield* reading
    } finally {
      await closeAll(readings)
    }
  })
}

export async function finish<T, E, Outcome>(
  source: AsyncIterable<Result<T, E>>,
  end: End<T, E, Outcome>,
  signal: AbortSignal | undefined,
): Promise<Outcome> {
  checkSignal(signal)
  signal?.throwIfAborted()
  const results = new Reading(source)
  const read = async (): Promise<Outcome> => {
    for await (const result of results) {
      if (signal?.aborted) break
      end.accept(checkResult(result), end.ask && (await end.ask(result)))
      if (end.done) break
    }
    return end.outcome
  }
  try {
    return await abortable(read(), signal)
  } finally {
    if (signal?.aborted) markHandled(results.return())
  }
}

export async function* flatten<T, E>(items: unknown): AsyncIterable<Result<T, E>> {
  for await (const item of toAsync("flatMap's return value", items as AnyIterable<unknown>)) {
    yield asResult<T, E>(item)
  }
}
