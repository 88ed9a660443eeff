import type { Range } from './queues.js'

/** Counts the primes of a range, by crossing out the multiples in it. */
export function countPrimes({ from, to }: Range): number {
  const first = Math.max(from, 2)
  const crossed = new Uint8Array(Math.max(0, to - first))
  for (let factor = 2; factor * factor < to; factor++) {
    const start = factor * Math.max(factor, Math.ceil(first / factor))
    for (let multiple = start; multiple < to; multiple += factor) crossed[multiple - first] = 1
  }
  return crossed.length - crossed.reduce((sum, mark) => sum + mark, 0)
}
