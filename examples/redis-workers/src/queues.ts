import type { Settings } from '@pool/managed'

/** An item of the queue `ranges`: the numbers from `from` up to, but not including, `to`. */
export interface Range {
  from: number
  to: number
}

/** An item of the queue `counts`. */
export interface Count {
  from: number
  primes: number
  worker: string
}

export function settingsFor(url: string): Settings {
  return {
    queue: { type: 'redis', url },
    queues: {
      // Counting keeps a core busy, so a process gains nothing from a second batch at a time.
      // The short lease is for the demonstration: the default is 30 s.
      ranges: { batchSize: 2, maxWorkers: 1, leaseTime: 2000 },
    },
  }
}
