import type { FleetStatus, QueueHandle } from '@pool/managed'
import { isJobQueue } from '../job-queue.js'

/** No store counts retries, so the delayed items that are due first are read. */
const SAMPLE = 100
/** A full sample serves for this long while the queue moves. */
const SAMPLE_LIFETIME = 5000

/** How many delayed items wait for a retry. */
export interface Retries {
  readonly count: number
  /** Whether there are delayed items that were not looked at. */
  readonly mayBeMore: boolean
}

export const NO_RETRIES: Retries = { count: 0, mayBeMore: false }

/** Counts a queue's retries, and reads its items again only when the answer may have changed. */
export class RetryCounter {
  readonly #queue: QueueHandle
  #known: { readonly retries: Retries; readonly version: string; readonly at: number } | undefined

  constructor(queue: QueueHandle) {
    this.#queue = queue
  }

  async count(delayed: number, { outcomes, lastError, parked }: FleetStatus): Promise<Retries> {
    const setbacks = outcomes.failed + outcomes.retried
    if (delayed === 0 || (setbacks === 0 && !lastError)) return NO_RETRIES
    const known = this.#known
    const version = `${delayed} ${setbacks} ${lastError?.at.getTime()}`
    const at = performance.now()
    if (known?.version === version) return known.retries
    if (known?.retries.mayBeMore && delayed > SAMPLE && at - known.at < SAMPLE_LIFETIME) {
      return known.retries
    }
    const retries = await this.#read(parked > 0)
    this.#known = { retries, version, at }
    return retries
  }

  async #read(hasParked: boolean): Promise<Retries> {
    const queue = this.#queue
    const page = { state: 'delayed', limit: SAMPLE } as const
    const { entries, cursor } = await (hasParked && isJobQueue(queue)
      ? queue.jobs(page)
      : queue.fleet.items(page))
    return { count: entries.filter(awaitsRetry).length, mayBeMore: cursor !== undefined }
  }
}

/** A job that sleeps is well, whatever it went through before. One whose step is to be tried again is not. */
function awaitsRetry(item: { attempts: number; parkedOn?: readonly { kind: string }[] }): boolean {
  return item.parkedOn ? item.parkedOn.some(({ kind }) => kind === 'step') : item.attempts > 0
}
