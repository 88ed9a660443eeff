import { abortable } from '@pool/core/extend'
import { JobNotFoundError } from '../../base/errors.js'
import { type JobDriver, KEYS, type NewJob } from '../../drivers/contract/jobs.js'
import type { AddedRecord } from '../../drivers/contract/queue.js'
import type { Dependencies } from '../dependencies/dependencies.js'
import { dueAfresh } from '../jobs/expiry.js'
import { hasEnded } from '../jobs/waiters.js'
import { readValue } from '../values.js'
import { cancelledFollowerOf, followerId, holderValue } from './holder.js'
import { KEYS_USED } from './usage.js'

/** How often a process that adds keyed jobs says so again, in case the store has lost that. */
const USAGE_INTERVAL = 1000

/** The record of a job with a key, under an id that was made for it. */
export type KeyedRecord = AddedRecord & { readonly job: NewJob & { readonly key: string } }

/** The job that has an add's input. */
export interface AddedJob {
  readonly id: string
  readonly added: boolean
}

/** Makes a plain add, and says whether the key was free. */
export type PlainAdd = (record: AddedRecord, signal: AbortSignal | undefined) => Promise<boolean>

/** What {@link KeyedAdds} tells its queue. */
export interface KeyObserver {
  /** This process is adding a job with a key. Other processes hear of that from the store. */
  onUsed(): void
  /** It has stored a job by other means than a plain add. */
  onFollower(): void
}

/** An add that waits for an earlier one of its key. */
interface Request {
  readonly record: KeyedRecord
  readonly signal: AbortSignal | undefined
  readonly resolve: (job: AddedJob) => void
  readonly reject: (error: unknown) => void
}

/** Whether a record's job has a key. */
export function isKeyed(record: AddedRecord): record is KeyedRecord {
  return record.job?.key !== undefined
}

/**
 * Adds the jobs of one queue that have keys. The adds of one key take turns, so that an earlier
 * input never replaces a later one, and those that wait for a turn are stored as one.
 */
export class KeyedAdds {
  readonly #queue: string
  readonly #jobs: JobDriver
  readonly #dependencies: Dependencies
  readonly #addPlainly: PlainAdd
  readonly #observer: KeyObserver
  /** For each key with an add under way, those that wait behind it. */
  readonly #lines = new Map<string, Request[]>()
  #onDrained: (() => void) | undefined
  #usageNotedAt = -Infinity

  constructor(
    queue: string,
    jobs: JobDriver,
    dependencies: Dependencies,
    addPlainly: PlainAdd,
    observer: KeyObserver,
  ) {
    this.#queue = queue
    this.#jobs = jobs
    this.#dependencies = dependencies
    this.#addPlainly = addPlainly
    this.#observer = observer
  }

  /** Cancellation: rejects with the signal's reason. The input may have been stored. */
  add(record: KeyedRecord, signal: AbortSignal | undefined): Promise<AddedJob> {
    const adding = new Promise<AddedJob>((resolve, reject) => {
      const request = { record, signal, resolve, reject }
      const line = this.#lines.get(record.job.key)
      if (line) line.push(request)
      else void this.#serve(record.job.key, [request])
    })
    return signal ? abortable(adding, signal) : adding
  }

  /** Lets the adds that are under way end. Never rejects. */
  async close(): Promise<void> {
    if (this.#lines.size === 0) return
    await new Promise<void>((resolve) => {
      this.#onDrained = resolve
    })
  }

  async #serve(key: string, line: Request[]): Promise<void> {
    this.#lines.set(key, line)
    this.#noteUsage()
    for (let isTaken = false; line.length > 0; isTaken = true) {
      const requests = line.splice(0).filter(({ signal, reject }) => {
        if (signal?.aborted) reject(signal.reason)
        return !signal?.aborted
      })
      const [first, ...later] = requests
      if (!first) continue
      const last = later.at(-1)
      try {
        const record = last ? withInputOf(first.record, last.record) : first.record
        const job = await this.#store(record, isTaken, last ? undefined : first.signal)
        first.resolve(job)
        for (const { resolve } of later) resolve({ id: job.id, added: false })
      } catch (error) {
        for (const { reject } of requests) reject(error)
      }
    }
    this.#lines.delete(key)
    if (this.#lines.size === 0) this.#onDrained?.()
  }

  /** Each way fails only if another process has moved the key on, and then the next is tried. */
  async #store(
    record: KeyedRecord,
    seemsTaken: boolean,
    signal: AbortSignal | undefined,
  ): Promise<AddedJob> {
    for (let isTaken = seemsTaken; ; isTaken = !isTaken) {
      signal?.throwIfAborted()
      if (isTaken) {
        const job = await this.#joinHolder(record)
        if (job) return job
      } else if (await this.#addPlainly(record, signal)) {
        return { id: record.job.id, added: true }
      }
    }
  }

  /** Undefined if the key is free, or has passed to another job meanwhile. */
  async #joinHolder(record: KeyedRecord): Promise<AddedJob | undefined> {
    const jobs = this.#jobs
    const { body, cost, meta, job } = record
    const { text: id, steadyNow } = await readValue(jobs, KEYS, job.key)
    const [holder] = id === undefined ? [] : await jobs.get([id], { bodies: false })
    if (!holder || hasEnded(holder)) return undefined
    if (holder.startedAt !== undefined) return this.#addFollower(record, holder.id)
    const isReplaced = await jobs.write({
      expect: [holderValue(job.key, holder.id)],
      put: [dueAfresh(holder, steadyNow)],
      change: { id: holder.id, kind: 'replace', body, cost, meta },
    })
    return isReplaced ? { id: holder.id, added: false } : undefined
  }

  async #addFollower(record: KeyedRecord, leader: string): Promise<AddedJob | undefined> {
    const jobs = this.#jobs
    const { key } = record.job
    const place = cancelledFollowerOf(leader)
    const { text: cancelled } = await readValue(jobs, place.space, place.name)
    // Whoever is cancelling the last follower may not be through, or may have died.
    if (cancelled !== undefined) await this.#dependencies.catchUp(cancelled)

    const id = followerId(record.job.id)
    const store = async (job: NewJob): Promise<boolean> => {
      // The leader was seen to have ended. If it is dead it may be retried at this very moment, and
      // only a plain add is atomic against that.
      if (!job.blocked) return false
      return jobs.write({
        expect: [holderValue(key, leader), { ...place, text: cancelled }],
        add: { ...record, job: { ...job, key } },
      })
    }
    try {
      const after = [{ queue: this.#queue, id: leader }]
      const terms = { id, after, tolerant: true, hidesOutcomes: true, store }
      if (!(await this.#dependencies.add(terms))) return undefined
    } catch (error) {
      if (error instanceof JobNotFoundError) return undefined
      throw error
    }
    this.#observer.onFollower()
    return { id, added: true }
  }

  /** Calls take effect in order, so this is stored before the add, and shares its round trip. */
  #noteUsage(): void {
    const now = performance.now()
    if (now - this.#usageNotedAt < USAGE_INTERVAL) return
    this.#usageNotedAt = now
    this.#observer.onUsed()
    this.#jobs.write({ put: [KEYS_USED] }).catch(() => {
      this.#usageNotedAt = -Infinity
    })
  }
}

/** What is left of two adds if the second replaces the input of the first. */
function withInputOf(first: KeyedRecord, { body, cost, meta }: KeyedRecord): KeyedRecord {
  return { ...first, body, cost, meta }
}
