import { type JobContext, type JobQueue, openJobQueue, type QueueSettings } from '@pool/managed'
import type { Journal } from '../journal.js'
import { LEASE_TIME, PUSH_TIMEOUT } from '../timing.js'
import { onError, throughOutages } from '../workloads/outages.js'

/** The jobs of each kind together keep the event loop for longer than their lease. */
export const COMPUTATIONS = {
  // Its lease is longer than the others, so that a slow machine alone does not lose it.
  short: { jobs: 10, duration: 400, leaseTime: 3 * LEASE_TIME, mostRuns: 1 },
  long: { jobs: 1, duration: 1.5 * LEASE_TIME, leaseTime: LEASE_TIME, mostRuns: 3 },
} as const

export type Computation = keyof typeof COMPUTATIONS

/** What a consumer can be asked about handlers that compute. */
export interface Computing {
  /** Opens the queue of this kind, with a handler. */
  openComputing(kind: Computation): Promise<void>
  /** Adds its jobs, and answers with their ids once they have ended. Each first hands itself back `repeats` times. */
  compute(request: { readonly name: string; readonly repeats: number }): Promise<string[]>
  closeComputing(): Promise<void>
}

/** The queue is open only while it is needed, since each open one adds to the cost of a kill. */
export function computing(settings: QueueSettings, journal: Journal): Computing {
  let queue: JobQueue<number, void>
  let terms: (typeof COMPUTATIONS)[Computation]

  function handle(repeats: number, ctx: JobContext): void {
    journal.note('computed', [ctx.id])
    if (ctx.attempt <= repeats) ctx.retry()
    // Past that the finding is made, and more would only keep the audit waiting.
    else if (ctx.attempt <= terms.mostRuns) blockEventLoop(terms.duration)
  }

  return {
    async openComputing(kind) {
      terms = COMPUTATIONS[kind]
      const options = { leaseTime: terms.leaseTime, pushTimeout: PUSH_TIMEOUT, retryDelay: 20 }
      queue = await throughOutages(() =>
        openJobQueue(`${kind}-computations`, handle, { ...options, onError, ...settings }),
      )
    },
    async compute({ name, repeats }) {
      const ids = Array.from({ length: terms.jobs }, (_, at) => `${queue.name}/${name}/${at}`)
      const add = (id: string) => throughOutages(() => queue.add(repeats, { id }))
      const jobs = await Promise.all(ids.map(add))
      await Promise.all(jobs.map((job) => throughOutages(() => job.result())))
      return ids
    },
    async closeComputing() {
      await queue.shutdown()
    },
  }
}

/** To the event loop this is a computation, and it leaves the processor to the rest of the audit. */
function blockEventLoop(duration: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, duration)
}
