import { setTimeout as sleep } from 'node:timers/promises'
import { scaled } from './scale.js'
import type { Metric, Sample } from './suite.js'

/** The wall-clock time of the whole work. */
export const time: Metric = { name: 'time', unit: 'ms', better: 'lower' }

/** The typical and the slow delay of one operation. */
export const latency: Metric[] = [
  { name: 'p50', unit: 'µs', better: 'lower' },
  { name: 'p99', unit: 'µs', better: 'lower' },
]

/** The typical delay alone. */
export const medianLatency: Metric[] = latency.slice(0, 1)

/** The values of {@link latency}, from each operation's delay in microseconds. */
export function latencyOf(delays: readonly number[]): { p50: number; p99: number } {
  return { p50: percentile(delays, 0.5), p99: percentile(delays, 0.99) }
}

/**
 * Runs `count` operations as a warm-up, and then as many with a pause before each.
 * Each gives its own delay in microseconds.
 */
export async function idleLatency(
  operation: (index: number) => Promise<number>,
  count = scaled(300),
): Promise<Sample> {
  for (let index = 0; index < count; index++) await operation(index)
  const delays: number[] = []
  for (let index = count; index < 2 * count; index++) {
    await sleep(2)
    delays.push(await operation(index))
  }
  return latencyOf(delays)
}

/** Collects garbage, so that a measurement does not pay for what came before it. */
export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('Run node with --expose-gc')
  globalThis.gc()
}

/** The bytes of the heap that are still reachable. */
export function liveHeap(): number {
  collectGarbage()
  return process.memoryUsage().heapUsed
}

/** Runs `work` from a clean heap, and gives its result and its time in milliseconds. */
export async function timed<T>(work: () => Promise<T>): Promise<{ result: T; time: number }> {
  collectGarbage()
  const start = performance.now()
  const result = await work()
  return { result, time: performance.now() - start }
}

/** The value below which `fraction` of `values` lie, interpolated between its two neighbours. */
export function percentile(values: Iterable<number>, fraction: number): number {
  const sorted = Float64Array.from(values).sort()
  const position = (sorted.length - 1) * fraction
  const below = sorted[Math.floor(position)]
  const above = sorted[Math.ceil(position)]
  if (below === undefined || above === undefined) throw new RangeError('No values were measured')
  return below + (above - below) * (position % 1)
}
