import { storeBackoff } from '../base/backoff.js'

/** A long wait is cut into these, so that it follows a store's clock that has been set. */
const LONGEST_WAIT = 30_000

/** The terms of a {@link BackgroundTask}. */
export interface BackgroundTaskOptions {
  /** Does what there is to do, and gives the time until there is more, if it knows of any. */
  readonly run: () => Promise<number | undefined>
  /** Told of the first failure of each outage. */
  readonly report: (error: unknown) => void
  /** The least time between runs, in which wakes gather. */
  readonly gap: number
  /** Whether a run that is still to come keeps the process alive. */
  readonly keepsAlive: boolean
}

/** Runs one function when woken or due, never twice at once, and again after a failure. */
export class BackgroundTask {
  readonly #options: BackgroundTaskOptions
  #running: Promise<void> | undefined
  #timer: NodeJS.Timeout | undefined
  /** `resting`: it has just run, and a wake waits for the end of the gap or the backoff. */
  #state: 'idle' | 'running' | 'resting' | 'closed' = 'idle'
  #woken = false
  #failures = 0

  constructor(options: BackgroundTaskOptions) {
    this.#options = options
  }

  /** Whether a run should stop early. */
  get closed(): boolean {
    return this.#state === 'closed'
  }

  /** A run begins after this call, however soon. */
  wake(): void {
    this.#woken = true
    if (this.#state === 'idle') this.#running = this.#run()
    else if (this.#state === 'resting' && this.#options.keepsAlive) this.#timer?.ref()
  }

  /** Lets a run end, and starts no other. */
  async close(): Promise<void> {
    this.#state = 'closed'
    clearTimeout(this.#timer)
    await this.#running
  }

  async #run(): Promise<void> {
    const { run, report, gap } = this.#options
    clearTimeout(this.#timer)
    this.#state = 'running'
    this.#woken = false
    let due: number | undefined
    try {
      due = await run()
      this.#failures = 0
    } catch (error) {
      if (this.#failures++ === 0 && !this.closed) report(error)
      this.#woken = true
    }
    if (this.closed) return
    const rest = this.#failures > 0 ? storeBackoff(this.#failures) : gap
    this.#state = 'resting'
    this.#after(rest, this.#woken || due !== undefined, () => {
      this.#state = 'idle'
      if (this.#woken) this.wake()
      else if (due !== undefined) this.#after(due - rest, true, () => this.wake())
    })
  }

  #after(ms: number, leadsToRun: boolean, then: () => void): void {
    this.#timer = setTimeout(then, Math.max(0, Math.min(Math.ceil(ms), LONGEST_WAIT)))
    if (!leadsToRun || !this.#options.keepsAlive) this.#timer.unref()
  }
}
