import { hintsAt } from '../../drivers/common/watchers.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { DriverHint } from '../../drivers/contract/queue.js'
import { BackgroundTask } from '../background-task.js'
import { CONCURRENCY, forEachInChunks } from '../batching.js'
import { hasHadDependants } from '../ends/inbox.js'
import { pagesOf } from '../paging.js'
import { valuePages } from '../values.js'
import type { Dependencies } from './dependencies.js'
import { RESULT_USERS, sweepResults } from './shared-results.js'
import { UNFOLLOWED } from './stored.js'

/** For how long a job that is not yet followed is left to the process that is adding it. */
const FOLLOW_DELAY = 250
/** The least time between two checks of the blocked jobs for a loss that no hint has told of. */
const CHECK_INTERVAL = 30_000

/** A pass over all that is stored rests so long that it takes a twentieth of the time at most. */
const paced = (least: number) => (took: number) => Math.max(least, 20 * took)

/**
 * Finishes what a crash or a failover left half done, and removes the shared results that no one
 * needs. Every process with a handler runs one. It costs a queue without dependants three reads, at
 * the start.
 */
export class DependencyRepair {
  readonly #jobs: JobDriver
  readonly #dependencies: Dependencies
  readonly #abandoned: BackgroundTask
  readonly #refollowing: BackgroundTask
  readonly #checking: BackgroundTask
  readonly #sweeping: BackgroundTask
  /** Since when each job has been seen listed as unfollowed, by the text of that entry. */
  #listedSince = new Map<string, number>()
  #expectsBlocked = false
  #hasSharedResults = false

  constructor(jobs: JobDriver, dependencies: Dependencies, report: (error: unknown) => void) {
    this.#jobs = jobs
    this.#dependencies = dependencies
    this.#abandoned = new BackgroundTask({
      run: (signal) => this.#followAbandoned(signal),
      report,
      gap: FOLLOW_DELAY,
      keepsAlive: true,
    })
    this.#refollowing = new BackgroundTask({
      run: (signal) => this.#followAllAgain(signal),
      report,
      gap: FOLLOW_DELAY,
      keepsAlive: false,
    })
    this.#checking = new BackgroundTask({
      run: (signal) => this.#check(signal),
      report,
      gap: paced(CHECK_INTERVAL),
      keepsAlive: false,
    })
    this.#sweeping = new BackgroundTask({
      run: (signal) => this.#sweep(signal),
      report,
      gap: paced(500),
      keepsAlive: false,
    })
    // The store may have lost writes while no process was there to be told.
    this.hear('reset')
  }

  /** Takes the hints of its queue, and `reset` from any that the queue depends on. */
  hear(hint: DriverHint): void {
    if (hintsAt(hint, UNFOLLOWED)) this.#abandoned.wake()
    if (hintsAt(hint, RESULT_USERS)) this.#sweeping.wake()
    if (hint === `values:${UNFOLLOWED}`) this.#checking.wake()
    if (hint === 'reset') this.#refollowing.wake()
  }

  /** A job may have ended, or been removed. */
  noteEnd(): void {
    if (this.#hasSharedResults) this.#sweeping.wake()
  }

  /** Never rejects. */
  async close(): Promise<void> {
    const tasks = [this.#abandoned, this.#refollowing, this.#checking, this.#sweeping]
    await Promise.all(tasks.map((task) => task.close()))
  }

  async #followAbandoned(signal: AbortSignal): Promise<number | undefined> {
    const now = performance.now()
    const recent = new Map<string, number>()
    for await (const { entries } of valuePages(this.#jobs, UNFOLLOWED)) {
      const abandoned = entries.filter(({ text }) => {
        const since = this.#listedSince.get(text) ?? now
        if (now - since < FOLLOW_DELAY / 2) recent.set(text, since)
        return !recent.has(text)
      })
      signal.throwIfAborted()
      await forEachInChunks(
        abandoned,
        ({ name }) => this.#dependencies.followIfListed(name),
        signal,
      )
    }
    this.#listedSince = recent
    return recent.size > 0 ? FOLLOW_DELAY : undefined
  }

  async #followAllAgain(signal: AbortSignal): Promise<undefined> {
    if (await this.#catchUpBlocked(true, signal)) this.#checking.wake()
  }

  /** The last resort: another process may have lost a write in a failover after we had mended it. */
  async #check(signal: AbortSignal): Promise<number | undefined> {
    // The run that a new dependant brings about only starts the clock.
    this.#expectsBlocked = !this.#expectsBlocked || (await this.#catchUpBlocked(false, signal))
    return this.#expectsBlocked ? Infinity : undefined
  }

  /** Says whether there were any. */
  async #catchUpBlocked(follows: boolean, signal: AbortSignal): Promise<boolean> {
    if (!(await hasHadDependants(this.#jobs))) return false
    let hasAny = false
    const pages = pagesOf((cursor) =>
      this.#jobs.list({ state: 'blocked', limit: CONCURRENCY, cursor }),
    )
    for await (const { entries } of pages) {
      const blocked = entries.filter(({ parked }) => !parked)
      signal.throwIfAborted()
      await forEachInChunks(blocked, ({ id }) => this.#dependencies.catchUp(id, follows), signal)
      hasAny ||= blocked.length > 0
    }
    return hasAny
  }

  async #sweep(signal: AbortSignal): Promise<number | undefined> {
    // A job that ends during this sweep must bring about another.
    this.#hasSharedResults = true
    this.#hasSharedResults = await sweepResults(this.#jobs, signal)
    return this.#hasSharedResults ? Infinity : undefined
  }
}
