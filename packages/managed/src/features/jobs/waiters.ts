import { onAbort } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'
import { inBackground } from '../../base/background.js'
import { storeBackoff } from '../../base/backoff.js'
import { closedError } from '../../base/closed-error.js'
import { StoreError } from '../../base/errors.js'
import type { JobDriver, JobEnd, JobRecord } from '../../drivers/contract/jobs.js'
import { CALL_SIZE } from '../batching.js'
import { EndNews } from './end-news.js'

/** How often a job is read if its changes are wanted, or until the news of ends has begun. */
const POLL_INTERVAL = 250

/** What a waiter needs: the job's end, any change, or the job as it is, with its input. */
export type Wanted = 'end' | 'change' | 'body'

/** A job as it was read, or the news of its end. */
export type Sighting = JobRecord | (JobEnd & { readonly addedAt?: undefined })

interface Waiter {
  readonly wants: Wanted
  readonly accepts: (record: JobRecord) => boolean
  readonly resolve: (sighting: Sighting | undefined) => void
  readonly reject: (error: unknown) => void
  unwatch: (() => void) | undefined
  /** Whether it has seen the job unfinished. Until then, news may be of an earlier job of that id. */
  sawUnfinished: boolean
  /** The latest end that it was told of. It stands if the job is gone before it can be read. */
  heard: JobEnd | undefined
}

/** Whether a job is done, dead or cancelled. */
export function hasEnded({ state }: Sighting): boolean {
  return state === 'done' || state === 'dead' || state === 'cancelled'
}

/**
 * Everyone in this process who waits for a job of one queue. However many they are, they share one
 * subscription to the queue's ends, one timer, and one read at a time.
 *
 * A job is read once the subscription is ready, unless this process has added it since. So an end is
 * either seen by that read, or told of later, and then the news has the result.
 */
export class JobWaiters {
  readonly news: EndNews
  readonly #name: string
  readonly #jobs: JobDriver
  readonly #waiters = new Map<string, Set<Waiter>>()
  /** The jobs that may have changed since their last read began. */
  readonly #outdated = new Set<string>()
  /** Those to read at the next poll. */
  readonly #polled = new Set<string>()
  readonly #poll = new Alarm(() => this.#readPolled())
  readonly #retry = new Alarm(() => this.#schedule())
  #reading: Promise<void> | undefined
  #failures = 0

  /** With `keepsAlive`, another process may end a job, so a wait keeps this one alive. */
  constructor(name: string, jobs: JobDriver, keepsAlive: boolean) {
    this.#name = name
    this.#jobs = jobs
    this.news = new EndNews(jobs, keepsAlive, (ends) => this.#hear(ends))
  }

  /** Resolves to the job once `accepts` it or it has ended, or to undefined if it is unknown. */
  wait(
    id: string,
    wants: Wanted,
    accepts: (record: JobRecord) => boolean,
    signal: AbortSignal | undefined,
  ): Promise<Sighting | undefined> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted()
      const { heard, isCertain = false } = (wants === 'end' && this.news.sinceAdd(id)) || {}
      if (isCertain && heard) return resolve(heard)
      const waiter: Waiter = {
        wants,
        accepts,
        resolve,
        reject,
        unwatch: undefined,
        sawUnfinished: isCertain,
        heard,
      }
      this.#waiters.set(id, (this.#waiters.get(id) ?? new Set<Waiter>()).add(waiter))
      if (signal) waiter.unwatch = onAbort(signal, (why) => this.#remove(id, waiter).reject(why))
      this.news.listen()
      if (!isCertain) this.#readSoon([id])
    })
  }

  /** Reads once more, for the jobs that ended in the shutdown, and refuses the rest. Never rejects. */
  async close(): Promise<void> {
    if (this.#failures === 0) this.#readSoon(this.#waiters.keys())
    await this.#reading
    for (const id of this.#waiters.keys()) this.#rejectAll(id, () => closedError(this.#name))
    this.news.stop()
  }

  #hear(ends: readonly JobEnd[] | undefined): void {
    for (const end of ends ?? []) {
      for (const waiter of this.#waiters.get(end.id) ?? []) {
        if (end.state !== 'removed') waiter.heard = end
        // A death may have been undone by a retry before this waiter came, so it is read.
        const isFinal = end.state === 'done' || end.state === 'cancelled'
        const isEnough = isFinal && waiter.sawUnfinished && waiter.wants === 'end'
        if (isEnough) this.#remove(end.id, waiter).resolve(end)
      }
    }
    this.#readSoon(ends?.map(({ id }) => id) ?? this.#waiters.keys())
  }

  #readSoon(ids: Iterable<string>): void {
    for (const id of ids) if (this.#waiters.has(id)) this.#outdated.add(id)
    if (!this.#retry.isSet) this.#schedule()
  }

  #readPolled(): void {
    const ids = [...this.#polled]
    this.#polled.clear()
    this.#readSoon(ids)
  }

  #schedule(): void {
    if (this.#outdated.size > 0) this.#reading ??= inBackground(() => this.#readAll())
  }

  async #readAll(): Promise<void> {
    // Those who arrive in this tick share the read.
    await undefined
    while (this.#outdated.size > 0 && !this.#retry.isSet) {
      const ids: string[] = []
      for (const id of this.#outdated) if (ids.push(id) === CALL_SIZE) break
      for (const id of ids) this.#outdated.delete(id)
      await this.#read(ids)
    }
    this.#reading = undefined
  }

  async #read(ids: readonly string[]): Promise<void> {
    // A waiter who comes later must not be answered by this read: its job may be newer than that.
    const asking = ids.map((id) => [...(this.#waiters.get(id) ?? [])])
    const bodies = asking.some((waiters) => waiters.some(({ wants }) => wants === 'body'))
    const heardBefore = new Map(asking.flat().map((waiter) => [waiter, waiter.heard]))
    let records: (JobRecord | undefined)[]
    try {
      records = await this.#jobs.get(ids, { bodies })
    } catch (error) {
      if (error instanceof StoreError && error.code === 'ERR_STORE_UNAVAILABLE') {
        if (this.#waiters.size > 0) this.#retry.set(storeBackoff(++this.#failures))
        this.#readSoon(ids)
      } else {
        for (const id of ids) this.#rejectAll(id, () => error)
      }
      return
    }
    this.#failures = 0
    for (const [at, id] of ids.entries()) {
      const record = records[at]
      for (const waiter of asking[at] as Waiter[]) {
        // A read that finds the job is newer than the news that came before it.
        if (record && waiter.heard === heardBefore.get(waiter)) waiter.heard = undefined
        this.#answer(id, waiter, record)
      }
    }
    if (this.#polled.size > 0 && !this.#poll.isSet) this.#poll.set(POLL_INTERVAL)
  }

  #answer(id: string, waiter: Waiter, record: JobRecord | undefined): void {
    if (!record || waiter.accepts(record)) {
      this.#remove(id, waiter).resolve(record ?? waiter.heard)
      return
    }
    waiter.sawUnfinished = true
    const needsPoll = waiter.wants === 'change' || !this.news.isReady
    if (needsPoll && this.#waiters.has(id)) this.#polled.add(id)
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
    if (this.#waiters.size > 0) return waiter
    this.#retry.clear()
    this.news.linger()
    return waiter
  }
}
