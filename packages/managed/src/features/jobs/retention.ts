import { wholeTime } from '../../drivers/common/records.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { Config } from '../../settings/resolve.js'
import { BackgroundTask } from '../background-task.js'

const DEFAULTS = { keep: 24 * 3_600_000, maxKept: 100_000 }
/** `maxKept` takes no job sooner than this, so that whoever waits for it can read its end. */
const GRACE = 60_000
/** Nor does `keep`: whoever has just added a job needs a moment to begin listening for its end. */
const LEAST_KEEP = 1000

/** Removes the done and cancelled jobs of a queue whose time is up. It keeps no process alive. */
export class Retention {
  readonly #task: BackgroundTask
  #expectsEnd = false

  constructor(
    jobs: JobDriver,
    { keep = DEFAULTS.keep, maxKept = DEFAULTS.maxKept }: Pick<Config, 'keep' | 'maxKept'>,
    report: (error: unknown) => void,
  ) {
    const terms = {
      keep: wholeTime(Math.max(keep, LEAST_KEEP)),
      maxKept: Math.min(maxKept, 1e15),
      grace: GRACE,
    }
    const run = async (signal: AbortSignal): Promise<number> => {
      // The end that woke it may not be stored yet.
      const otherwise = this.#expectsEnd ? terms.keep : Infinity
      this.#expectsEnd = false
      let due: number | undefined
      do due = await jobs.prune(terms)
      while (due === 0 && !signal.aborted)
      // With none kept it still looks again: another process may end a job by cancelling it.
      return due ?? otherwise
    }
    const gap = keep > LEAST_KEEP ? 1000 : 100
    this.#task = new BackgroundTask({ run, report, gap, keepsAlive: false })
    this.#task.wake()
  }

  /** A job may have ended. */
  wake(): void {
    this.#expectsEnd = true
    this.#task.wake()
  }

  /** Never rejects. */
  close(): Promise<void> {
    return this.#task.close()
  }
}
