import type { Timer } from '@pool/core/extend'
import { inBackground } from '../base/background.js'
import { storeBackoff } from '../base/backoff.js'
import type { TestClock } from '../base/test-clock.js'

/**
 * A long wait is cut into parts, so that it follows a store's clock that has been set. They double
 * while nothing happens, so that an idle process lets a database sleep.
 */
const POLL = { first: 30_000, longest: 15 * 60_000 }

/** The terms of a {@link BackgroundTask}. */
export interface BackgroundTaskOptions {
  /**
   * Does what there is to do, and gives the time until there is more, if it knows of any. Infinity
   * asks for the slow poll alone. `signal` aborts when the task is closed.
   */
  readonly run: (signal: AbortSignal) => Promise<number | undefined>
  /** Told of the first failure of each outage. */
  readonly report: (error: unknown) => void
  /** The least time between runs, in which wakes gather. It may depend on how long the last took. */
  readonly gap: number | ((took: number) => number)
  /** Whether a run that is still to come keeps the process alive. */
  readonly keepsAlive: boolean
  /** A test's clock, for a task whose work users can see. On it there is no gap and no poll. */
  readonly clock?: TestClock | undefined
}

/** Runs one function when woken or due, never twice at once, and again after a failure. */
export class BackgroundTask {
  readonly #options: BackgroundTaskOptions
  readonly #closing = new AbortController()
  #running: Promise<void> | undefined
  #timer: NodeJS.Timeout | undefined
  #testTimer: Timer | undefined
  /** `resting`: it has just run, and a wake waits for the end of the gap or the backoff. */
  #state: 'idle' | 'running' | 'resting' | 'closed' = 'idle'
  #woken = false
  #failures = 0
  #poll = POLL.first

  constructor(options: BackgroundTaskOptions) {
    this.#options = options
  }

  /** A run begins after this call, however soon. */
  wake(): void {
    this.#woken = true
    this.#poll = POLL.first
    if (this.#state === 'idle') this.#start()
    else if (this.#state === 'resting' && this.#options.keepsAlive) this.#timer?.ref()
  }

  /** Lets a run end, and starts no other. Never rejects. */
  async close(): Promise<void> {
    this.#state = 'closed'
    this.#closing.abort()
    this.#clearTimer()
    await this.#running
  }

  #start(): void {
    this.#running = inBackground(() => this.#run())
    this.#options.clock?.waitFor(this.#running)
  }

  async #run(): Promise<void> {
    const { run, report, gap, clock } = this.#options
    const { signal } = this.#closing
    const startedAt = performance.now()
    this.#clearTimer()
    this.#state = 'running'
    this.#woken = false
    let due: number | undefined
    try {
      due = await run(signal)
      this.#failures = 0
    } catch (error) {
      if (this.#failures++ === 0 && !signal.aborted) report(error)
      this.#woken = true
    }
    if (signal.aborted) return
    let rest = typeof gap === 'number' ? gap : gap(performance.now() - startedAt)
    if (clock) rest = 0
    if (this.#failures > 0) rest = storeBackoff(this.#failures)
    this.#state = 'resting'
    this.#after(rest, this.#woken || due !== undefined, () => {
      this.#state = 'idle'
      if (this.#woken) this.#start()
      else if (due !== undefined) this.#sleep(due - rest)
    })
  }

  #sleep(ms: number): void {
    this.#after(this.#options.clock ? ms : Math.min(ms, this.#poll), true, () => this.#start())
    if (ms > this.#poll) this.#poll = Math.min(2 * this.#poll, POLL.longest)
  }

  #after(ms: number, leadsToRun: boolean, then: () => void): void {
    const { clock } = this.#options
    if (clock) {
      this.#testTimer = clock.startTimer(ms, then)
      return
    }
    this.#timer = setTimeout(then, Math.max(0, Math.ceil(ms)))
    if (!leadsToRun || !this.#options.keepsAlive) this.#timer.unref()
  }

  #clearTimer(): void {
    clearTimeout(this.#timer)
    this.#testTimer?.cancel()
  }
}
