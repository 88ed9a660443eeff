import { checkOptions } from '../check-options.js'
import { Feeder, MAP_OPTIONS, type MapOptions } from './feeder.js'
import type { Mapper } from './runner.js'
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
  checkOptions('map', options, MAP_OPTIONS)
  const results: unknown[] = Array.isArray(input) ? new Array(input.length) : []
  let count = 0
  const collect = (index: number, value: unknown): void => {
    // Writing far past the end would turn the array into a slow dictionary.
    while (results.length < index) results.push(undefined)
    results[index] = value
    count++
  }
  await new Feeder(input, fn, options, { collect, allowance: Infinity }).run()
  // The input may have shrunk meanwhile.
  results.length = count
  return results as Awaited<R>[]
}

/** As {@link map}, but it keeps no results, so its memory does not grow with the input. */
export async function forEach<T>(
  input: Input<T>,
  fn: Mapper<T, unknown>,
  options: MapOptions,
): Promise<void> {
  checkOptions('forEach', options, MAP_OPTIONS)
  await new Feeder(input, fn, options, { collect() {}, allowance: Infinity }).run()
}
