import { wholeTime } from '../../drivers/common/records.js'
import { hintsAt } from '../../drivers/common/watchers.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { DriverHint } from '../../drivers/contract/queue.js'
import type { Config } from '../../settings/resolve.js'
import { BackgroundTask } from '../background-task.js'
import { readValues } from '../values.js'

/** The space that has `keep` and `maxKept`, as the latest open that named each gave it. */
const RETENTION = 'retention'
const DEFAULTS = { keep: 24 * 3_600_000, maxKept: 100_000 }
/** `maxKept` takes no job sooner than this, so that whoever waits for it can read its end. */
const GRACE = 60_000
/** Nor does `keep`: whoever has just added a job needs a moment to begin listening for its end. */
const LEAST_KEEP = 1000

type Terms = Parameters<JobDriver['prune']>[0]

/** Removes the done and cancelled jobs of a queue whose time is up. It keeps no process alive. */
export class Retention {
  readonly #jobs: JobDriver
  readonly #task: BackgroundTask
  /** The options that this process names, as they are stored. */
  readonly #named = new Map<string, string>()
  #hasDeclared = false
  #keep = DEFAULTS.keep
  #expectsEnd = false

  constructor(
    jobs: JobDriver,
    { keep, maxKept }: Pick<Config, 'keep' | 'maxKept'>,
    report: (error: unknown) => void,
  ) {
    if (keep !== undefined) this.#named.set('keep', String(wholeTime(keep)))
    if (maxKept !== undefined) this.#named.set('maxKept', String(Math.min(maxKept, 1e15)))
    this.#jobs = jobs
    this.#task = new BackgroundTask({
      run: (signal) => this.#run(signal),
      report,
      gap: () => (this.#keep > LEAST_KEEP ? 1000 : 100),
      keepsAlive: false,
      clock: jobs.testClock,
    })
    this.#task.wake()
  }

  /** A job may have ended. */
  wake(): void {
    this.#expectsEnd = true
    this.#task.wake()
  }

  /** Takes the hints of its queue. */
  hear(hint: DriverHint): void {
    if (hintsAt(hint, RETENTION)) this.#task.wake()
  }

  /** Never rejects. */
  close(): Promise<void> {
    return this.#task.close()
  }

  async #run(signal: AbortSignal): Promise<number> {
    const expectsEnd = this.#expectsEnd
    this.#expectsEnd = false
    const terms = await this.#readTerms()
    this.#keep = terms.keep
    let due: number | undefined
    do due = await this.#jobs.prune(terms)
    while (due === 0 && !signal.aborted)
    // The end that woke it may not be stored yet. And another process may end a job by cancelling it.
    return due ?? (expectsEnd ? terms.keep : Infinity)
  }

  /** Stores the options that this process names: at first, and then only if the store has lost them. */
  async #readTerms(): Promise<Terms> {
    const values = await readValues(this.#jobs, RETENTION)
    const stored = new Map(values.map(({ name, text }) => [name, text]))
    const put = [...this.#named]
      .filter(([name, text]) => (this.#hasDeclared ? !stored.has(name) : stored.get(name) !== text))
      .map(([name, text]) => ({ space: RETENTION, name, text }))
    if (put.length > 0) await this.#jobs.write({ put })
    this.#hasDeclared = true
    for (const { name, text } of put) stored.set(name, text)
    // A test that advances well past a job's end must still be able to read it.
    const byDefault = this.#jobs.testClock ? wholeTime(Infinity) : DEFAULTS.keep
    return {
      keep: Math.max(Number(stored.get('keep') ?? byDefault), LEAST_KEEP),
      maxKept: Number(stored.get('maxKept') ?? DEFAULTS.maxKept),
      grace: GRACE,
    }
  }
}
