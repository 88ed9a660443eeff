import { wholeTime } from '../../drivers/common/records.js'
import type { JobDriver } from '../../drivers/contract/jobs.js'
import type { Config } from '../../settings/resolve.js'
import { BackgroundTask } from '../background-task.js'

const DEFAULTS = { keep: 24 * 3_600_000, maxKept: 100_000 }
/** `maxKept` takes no job sooner than this, so that whoever waits for it can read its end. */
const GRACE = 60_000
/** The least time between two prunings, and between two looks of a process that ends no job. */
const GAP = 1000

/** Removes the done and cancelled jobs of a queue whose time is up. It keeps no process alive. */
export class Retention {
  readonly #task: BackgroundTask

  constructor(
    jobs: JobDriver,
    { keep = DEFAULTS.keep, maxKept = DEFAULTS.maxKept }: Pick<Config, 'keep' | 'maxKept'>,
    report: (error: unknown) => void,
  ) {
    const terms = { keep: wholeTime(keep), maxKept: Math.min(maxKept, 1e15), grace: GRACE }
    const run = async (): Promise<number> => {
      let due: number | undefined
      do due = await jobs.prune(terms)
      while (due === 0 && !this.#task.closed)
      // With none kept it still looks again: another process may end a job by cancelling it.
      return due ?? Math.max(terms.keep, GAP)
    }
    const gap = Math.min(GAP, Math.max(terms.keep, 20))
    this.#task = new BackgroundTask({ run, report, gap, keepsAlive: false })
    this.#task.wake()
  }

  /** A job has ended. */
  wake(): void {
    this.#task.wake()
  }

  /** Never rejects. */
  close(): Promise<void> {
    return this.#task.close()
  }
}
