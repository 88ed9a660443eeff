import type { ClaimRequest } from '../../contract/queue.js'
import type { LocalQueue } from '../queue.js'
import { JOB_METHODS, type Method, QUEUE_METHODS, TRANSFER_METHODS } from './protocol.js'

type Callable = Record<Method, (...args: readonly unknown[]) => Promise<unknown>>

const OF_QUEUE: ReadonlySet<Method> = new Set(QUEUE_METHODS)
const OF_JOBS: ReadonlySet<Method> = new Set(JOB_METHODS)
const OF_TRANSFER: ReadonlySet<Method> = new Set(TRANSFER_METHODS)

/** Makes a member's call on the queue itself. */
export function invoke(
  queue: LocalQueue,
  member: string,
  method: Method,
  args: readonly unknown[],
): Promise<unknown> {
  if (method === 'claim') return queue.claim({ ...(args[0] as ClaimRequest), owner: member })
  const target: unknown = OF_QUEUE.has(method)
    ? queue
    : OF_JOBS.has(method)
      ? queue.jobs
      : OF_TRANSFER.has(method) && queue.transfer
  if (!target) throw new TypeError(`This queue has no call ${JSON.stringify(method)}`)
  return (target as Callable)[method](...args)
}
