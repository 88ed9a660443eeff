import { Watchers } from '../common/watchers.js'
import type { JobEnd } from '../contract/jobs.js'
import { promote } from './backlog.js'
import { Rules } from './rules.js'
import type { Storage, Transactions } from './storage.js'
import { MIN_SKEW, realTime, replayedTime, type Time } from './time.js'

export type EndsListener = (ends: readonly JobEnd[] | undefined) => void

type Work<R> = (rules: Rules) => R | Promise<R>

/**
 * Runs each call of one queue as a transaction, and tells what came of it. A hint may go out before
 * its change is stored, since whatever a watcher does about it is a later transaction. News of an
 * end is acted on with no read, so it waits.
 */
export class Runner {
  readonly watchers = new Watchers()
  readonly endsListeners = new Set<EndsListener>()
  /** Stands in for the store's clock in a test. */
  clock: (() => number) | undefined
  /** Set by the first transaction, which knows the time that was stored. */
  time!: Time
  /** As the latest transaction left them. */
  rules: Rules | undefined
  readonly #transactions: Transactions

  constructor(transactions: Transactions) {
    this.#transactions = transactions
  }

  run<R>(work: Work<R>, durable = false): Promise<R> {
    if (!this.rules?.state.jobs) {
      return this.#transactions.run((storage) => this.#perform(storage, work), durable)
    }
    const news: JobEnd[] = []
    const stored = this.#transactions.run((storage) => this.#perform(storage, work, news), durable)
    stored.then(
      () => news.length > 0 && this.#tellEnds(news),
      // A long transaction may have stored some of its parts.
      () => news.length > 0 && this.#tellEnds(undefined),
    )
    return stored
  }

  /** Moves due records to their lanes. It gives no promise if there are none. */
  promote(rules: Rules): Promise<void> | undefined {
    if (rules.lists.nextDue > rules.now) return undefined
    const { waiting } = rules.state
    return promote(rules).then(() => {
      if (rules.state.waiting > waiting) this.watchers.tell('work')
    })
  }

  #perform<R>(storage: Storage, work: Work<R>, news?: JobEnd[]): R | Promise<R> {
    const rules = this.rules?.storage === storage ? this.rules : this.#load(storage)
    const { state } = rules
    const { skew } = this.time
    // Even a read stores a step of the clock, or the next owner would take it for time between runs.
    if (Math.abs(skew - state.skew) >= MIN_SKEW || (skew === 0 && state.skew !== 0)) {
      state.skew = skew
      storage.stateChanged()
    }
    state.time = rules.now = this.time.now()
    rules.ends.news = this.endsListeners.size > 0 ? news : undefined
    const result = work(rules)
    if (!(result instanceof Promise)) return this.#finish(rules, result)
    return result.then((value) => this.#finish(rules, value))
  }

  #load(storage: Storage): Rules {
    const { skew, time, jobs } = storage.state
    this.time ??= this.clock
      ? replayedTime(() => this.clock?.() ?? Date.now())
      : realTime(skew, time)
    if (this.rules && jobs) this.watchers.tell('values', 'cancel')
    this.rules = new Rules(storage)
    return this.rules
  }

  #finish<R>({ scheduler, lists, values }: Rules, result: R): R {
    scheduler.reindex()
    this.time.expect(lists.nextDue)
    if (values.changedKinds.size > 0) {
      for (const kind of values.changedKinds) this.watchers.tell(`values:${kind}`)
      values.changedKinds.clear()
    }
    return result
  }

  #tellEnds(ends: readonly JobEnd[] | undefined): void {
    for (const listener of this.endsListeners) listener(ends)
  }
}
