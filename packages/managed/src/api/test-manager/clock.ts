import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Timer } from '@pool/core/extend'
import type { TestClock } from '../../base/test-clock.js'
import type { Activity } from './activity.js'

interface Pending {
  readonly due: number
  readonly callback: () => void
}

/** A clock that moves only in `advance`, from one timer to the next. */
export class ManualClock implements TestClock {
  readonly #activity: Activity
  /** In the order in which they were set, which breaks ties. */
  readonly #timers = new Set<Pending>()
  #now: number
  #advancing: Promise<unknown> = Promise.resolve()

  constructor(now: number, activity: Activity) {
    this.#now = now
    this.#activity = activity
  }

  now(): number {
    return this.#now
  }

  startTimer(ms: number, callback: () => void): Timer {
    const timer = { due: this.#now + Math.max(0, Math.ceil(ms)), callback }
    this.#timers.add(timer)
    // What needs no time to pass needs no `advance` either.
    if (timer.due === this.#now) void nextTurn().then(() => this.#fire(timer))
    return { cancel: () => void this.#timers.delete(timer) }
  }

  waitFor(work: Promise<unknown>, token?: string): void {
    this.#activity.waitFor(work, token)
  }

  /** Calls that overlap take turns, so their times add up. */
  advance(ms: number): Promise<void> {
    const advancing = this.#advancing.then(() => this.#runUntil(this.#now + ms))
    this.#advancing = advancing.catch(() => {})
    return advancing
  }

  async #runUntil(end: number): Promise<void> {
    // The test may have given a stuck handler what it was waiting for.
    this.#activity.renewPatience()
    for (;;) {
      await this.#activity.settled()
      const next = this.#first()
      if (!next || next.due > end) break
      this.#now = next.due
      this.#fire(next)
    }
    this.#now = end
  }

  #first(): Pending | undefined {
    let first: Pending | undefined
    for (const timer of this.#timers) if (!first || timer.due < first.due) first = timer
    return first
  }

  #fire(timer: Pending): void {
    if (!this.#timers.delete(timer)) return
    this.#activity.note()
    timer.callback()
  }
}
