import { collectGarbage } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Contender } from '../../harness/suite.js'
import { checkRange, range } from '../numbers.js'

export const LIMIT = 16

const TASKS = 200_000
const WARM_UPS = 3
const WARM_UP_TASKS = 20_000

/** The task of every case. It does nothing, so that all the time is the library's. */
export async function work(input: number): Promise<number> {
  return input
}

/** Passes each input through {@link work}, and gives the results in order, or their sum. */
export type Workload = (inputs: readonly number[]) => Promise<number | readonly unknown[]>

/** Times a workload on code that is already compiled, as it is in a long-lived process. */
export function contender(load: () => Promise<Workload>): Contender {
  return async () => {
    const count = scaled(TASKS)
    const workload = await load()
    const inputs = range(count)
    const warmUpTasks = scaled(WARM_UP_TASKS)
    // Not after the warm-up: a forced collection also discards the code compiled for any class
    // with no live instance, which would time the compiler in the libraries that use classes.
    collectGarbage()
    for (let pass = 0; pass < WARM_UPS; pass++) await workload(range(warmUpTasks))
    const start = performance.now()
    const result = await workload(inputs)
    const time = performance.now() - start
    checkRange(result, count)
    return { time }
  }
}

/** Reads to the end. */
export async function sumOf(values: AsyncIterable<number>): Promise<number> {
  let sum = 0
  for await (const value of values) sum += value
  return sum
}
