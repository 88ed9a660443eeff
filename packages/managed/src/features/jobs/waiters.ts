import { onAbort } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'
import { storeBackoff } from '../../base/backoff.js'
import { closedError } from '../../base/closed-error.js'
import { StoreError } from '../../base/errors.js'
import { STEP } from '../../drivers/common/records.js'
import type { JobDriver, JobRecord } from '../../drivers/contract/jobs.js'

/** How often the jobs that someone watches are read. Only their ends are told of unasked. */
const POLL_INTERVAL = 250
/** For how long it still listens for ends when no one waits, since someone soon may again. */
const LINGER = 5000

/** What a waiter needs: the job's end, any change, or the job as it is, with its input. */
export type Wanted = 'end' | 'change' | 'body'

interface Waiter {
  readonly wants: Wanted
  readonly accepts: (record: JobRecord) => boolean
  readonly resolve: (record: JobRecord | undefined) => void
  readonly reject: (error: unknown) => void
  unwatch: (() => void) | undefined
}

/** Whether a job is done, dead or cancelled. */
export function hasEnded({ state }: JobRecord): boolean {
  return state === 'done' || state === 'dead' || state === 'cancelled'
}

/**
 * Everyone in this process who waits for a job of one queue. However many they are, they share one
 * subscription to the queue's ends, one timer, and one read at a time.
 *
 * A job is read when its waiter arrives, after the subscription has begun, and again after each
 * news of it. So an end is either seen by the first read, or told of later.
 */
export class JobWaiters {
  readonly #name: string
  readonly #jobs: JobDriver
  readonly #waiters = new Map<string, Set<Waiter>>()
  /** The jobs that may have changed since their last read began. */
  readonly #outdated = new Set<string>()
  /** Those that someone has wanted changes of since the last poll. */
  readonly #polled = new Set<string>()
  readonly #poll = new Alarm(() => this.#markPolled())
  readonly #retry = new Alarm(() => this.#schedule())
  #reading: Promise<void> | undefined
  #failures = 0
  #stopListening: (() => void) | undefined
  #lingering: NodeJS.Timeout | undefined

  constructor(name: string, jobs: JobDriver) {
    this.#name = name
    this.#jobs = jobs
  }

  /** Resolves to the job once `accepts` it, or to undefined if it is unknown. */
  wait(
    id: string,
    wants: Wanted,
    accepts: (record: JobRecord) => boolean,
    signal: AbortSignal | undefined,
  ): Promise<JobRecord | undefined> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted()
      const waiter: Waiter = { wants, accepts, resolve, reject, unwatch: undefined }
      this.#waiters.set(id, (this.#waiters.get(id) ?? new Set<Waiter>()).add(waiter))
      if (signal) waiter.unwatch = onAbort(signal, (why) => this.#remove(id, waiter).reject(why))
      this.#stopListening ??= this.#listen()
      this.#mark([id])
    })
  }

  /** Reads once more, for the jobs that ended in the shutdown, and refuses the rest. Never rejects. */
  async close(): Promise<void> {
    if (this.#failures === 0) this.#mark(this.#waiters.keys())
    await this.#reading
    for (const id of this.#waiters.keys()) this.#rejectAll(id, () => closedError(this.#name))
    clearTimeout(this.#lingering)
    this.#stopListening?.()
  }

  #listen(): () => void {
    const watch = this.#jobs.watchEnds((ends) =>
      this.#mark(ends?.map(({ id }) => id) ?? this.#waiters.keys()),
    )
    void watch.ready.then(() => this.#mark(this.#waiters.keys()))
    return () => watch.stop()
  }

  #mark(ids: Iterable<string>): void {
    for (const id of ids) if (this.#waiters.has(id)) this.#outdated.add(id)
    if (!this.#retry.isSet) this.#schedule()
  }

  #markPolled(): void {
    const ids = [...this.#polled]
    this.#polled.clear()
    this.#mark(ids)
  }

  #schedule(): void {
    if (this.#outdated.size > 0) this.#reading ??= this.#readAll()
  }

  async #readAll(): Promise<void> {
    // Those who arrive in this tick share the read.
    await undefined
    while (this.#outdated.size > 0 && !this.#retry.isSet) {
      const ids: string[] = []
      for (const id of this.#outdated) if (ids.push(id) === STEP) break
      for (const id of ids) this.#outdated.delete(id)
      await this.#read(ids)
    }
    this.#reading = undefined
  }

  async #read(ids: readonly string[]): Promise<void> {
    // A waiter who comes later must not be answered by this read: its job may be newer than that.
    const asking = ids.map((id) => [...(this.#waiters.get(id) ?? [])])
    const bodies = asking.some((waiters) => waiters.some(({ wants }) => wants === 'body'))
    let records: (JobRecord | undefined)[]
    try {
      records = await this.#jobs.get(ids, { bodies })
    } catch (error) {
      if (error instanceof StoreError && error.code === 'ERR_STORE_UNAVAILABLE') {
        if (this.#waiters.size > 0) this.#retry.set(storeBackoff(++this.#failures))
        this.#mark(ids)
      } else {
        for (const id of ids) this.#rejectAll(id, () => error)
      }
      return
    }
    this.#failures = 0
    for (const [at, id] of ids.entries()) {
      const record = records[at]
      for (const waiter of asking[at] as Waiter[]) {
        if (!record || waiter.accepts(record)) this.#remove(id, waiter).resolve(record)
        else if (waiter.wants === 'change' && this.#waiters.has(id)) this.#polled.add(id)
      }
    }
    if (this.#polled.size > 0 && !this.#poll.isSet) this.#poll.set(POLL_INTERVAL)
  }

  #rejectAll(id: string, errorOf: () => unknown): void {
    for (const waiter of this.#waiters.get(id) ?? []) this.#remove(id, waiter).reject(errorOf())
  }

  #remove(id: string, waiter: Waiter): Waiter {
    const waiters = this.#waiters.get(id)
    if (!waiters?.delete(waiter)) return waiter
    waiter.unwatch?.()
    if (waiters.size > 0) return waiter
    this.#waiters.delete(id)
    this.#outdated.delete(id)
    this.#polled.delete(id)
    if (this.#polled.size === 0) this.#poll.clear()
    if (this.#waiters.size === 0) this.#rest()
    return waiter
  }

  #rest(): void {
    this.#retry.clear()
    this.#lingering ??= setTimeout(() => {
      this.#lingering = undefined
      if (this.#waiters.size > 0) return
      this.#stopListening?.()
      this.#stopListening = undefined
    }, LINGER).unref()
  }
}
