import { onTestFinished } from 'vitest'
import { storeFromDriver } from '../../src/custom-store/from-driver.js'
import { driverOf } from '../../src/custom-store/to-driver.js'
import type { JobDriver } from '../../src/drivers/contract/jobs.js'
import type { QueueDriver } from '../../src/drivers/contract/queue.js'
import {
  type JobHandler,
  type JobQueue,
  type OpenJobQueueOptions,
  openJobQueue,
  type Store,
} from '../../src/index.js'
import type { Untyped } from './untyped.js'

/** Opens a job queue that is cancelled when the test ends. Its `errors` are what `onError` got. */
export async function openJobs(
  handler?: JobHandler<Untyped>,
  { name = 'jobs', ...options }: OpenJobQueueOptions<Untyped> & { name?: string } = {},
): Promise<JobQueue<Untyped, Untyped> & { errors: Untyped[] }> {
  const errors: Untyped[] = []
  const defaults = { type: 'memory' as const, retryDelay: 0, onError: (one) => errors.push(one) }
  const queue = await openJobQueue(name, handler, { ...defaults, ...options })
  onTestFinished(() => queue.shutdown({ timeout: 0 }))
  return Object.assign(queue, { errors })
}

/** Resolves to the signal's reason once it aborts. */
export function abortOf(signal: AbortSignal): Promise<unknown> {
  if (signal.aborted) return Promise.resolve(signal.reason)
  return new Promise((resolve) => signal.addEventListener('abort', () => resolve(signal.reason)))
}

/** A built-in store, with some of its driver's calls replaced. */
export function tapped(store: Store, wrap: (queue: QueueDriver) => Partial<QueueDriver>): Store {
  const driver = driverOf(store)
  return storeFromDriver({
    type: driver.type,
    list: () => driver.list(),
    async open(name, options) {
      const queue = await driver.open(name, options)
      return { ...queue, ...wrap(queue) }
    },
  })
}

/** A built-in store whose job drivers have some calls replaced. */
export function tappedJobs(store: Store, wrap: (jobs: JobDriver) => Partial<JobDriver>): Store {
  return tapped(store, ({ jobs }) => ({
    jobs: { ...(jobs as JobDriver), ...wrap(jobs as JobDriver) },
  }))
}

/** A way into a job queue from below, which closes when the test ends. */
export async function jobDriverOf(store: Store, name = 'jobs'): Promise<JobDriver> {
  const queue = await driverOf(store).open(name, { unique: false, jobs: true })
  onTestFinished(() => queue.close())
  return queue.jobs as JobDriver
}

/** The stores that keep jobs. */
export const JOB_STORES = ['memory', 'level', 'redis', 'postgres']
