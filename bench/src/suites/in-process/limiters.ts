import { LIMIT } from './workload.js'

type Call = (input: number) => Promise<number>

/** Loads a library, and gives a function that puts a task behind a new limiter of that library. */
export type Limiter = () => Promise<(task: Call) => Call>

/** The peers that run a waiting task in the `AsyncLocalStorage` context of another. */
export const LOSE_CONTEXT = ['@henrygd/queue', 'fastq', 'p-queue']

/** Each is called in the cheapest way that its documentation offers for getting a result. */
export const limiters = {
  'Pool.run': async () => {
    const { Pool } = await import('@pool/core')
    return (task) => {
      const pool = new Pool({ limit: LIMIT })
      return (input) => pool.run(() => task(input))
    }
  },
  '@henrygd/queue': async () => {
    const { newQueue } = await import('@henrygd/queue')
    return (task) => {
      const queue = newQueue(LIMIT)
      return (input) => queue.add(() => task(input))
    }
  },
  fastq: async () => {
    const { default: fastq } = await import('fastq')
    return (task) => {
      const queue = fastq.promise(task, LIMIT)
      return (input) => queue.push(input)
    }
  },
  'p-limit': async () => {
    const { default: pLimit } = await import('p-limit')
    return (task) => {
      const limit = pLimit(LIMIT)
      return (input) => limit(task, input)
    }
  },
  'p-queue': async () => {
    const { default: PQueue } = await import('p-queue')
    return (task) => {
      const queue = new PQueue({ concurrency: LIMIT })
      return (input) => queue.add(() => task(input))
    }
  },
} satisfies Record<string, Limiter>
