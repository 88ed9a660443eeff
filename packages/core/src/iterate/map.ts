import { Feeder, type MapOptions, type Mapper } from './feeder.js'
import type { Input } from './source.js'

/**
 * Calls `fn` for each item, `limit` at a time, and gives the results in the order of the input.
 * The first error aborts the running calls, waits for them, closes the input, and is the rejection.
 *
 * Cancellation: the same, with `signal.reason`.
 */
export async function map<T, R>(
  input: Input<T>,
  fn: Mapper<T, R>,
  options: MapOptions,
): Promise<Awaited<R>[]> {
  const results: unknown[] = []
  const collect = (index: number, value: unknown): void => {
    // Writing far past the end would turn the array into a slow dictionary.
    while (results.length < index) results.push(undefined)
    results[index] = value
  }
  await new Feeder(input, fn, options, { collect }).run()
  return results as Awaited<R>[]
}

/** As {@link map}, but it keeps no results, so its memory does not grow with the input. */
export async function forEach<T>(
  input: Input<T>,
  fn: Mapper<T, unknown>,
  options: MapOptions,
): Promise<void> {
  await new Feeder(input, fn, options, { collect() {} }).run()
}
