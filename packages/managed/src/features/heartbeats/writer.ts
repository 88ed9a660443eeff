import { randomBytes } from 'node:crypto'
import { inBackground } from '../../base/background.js'
import { warnOnce } from '../../base/warn.js'
import type { QueueDriver } from '../../drivers/contract/queue.js'
import { encodeReport, gistOf, type WorkerStatus } from './report.js'

/** Looking for changes at this pace costs a running batch nothing. */
const LOOK_INTERVAL = 500
/** With a look's delay and a write's, this keeps the reports less than 5 s apart. */
const REPEAT_AFTER = 4000
const LIFETIME = 15_000
/** So many failures, and no success ever, are more likely a missing permission than an outage. */
const FAILURES_TO_WARN = 3

/** Gives the queues to report on, and a handle that is still open. */
type Look = () => { driver: QueueDriver; queues: ReadonlyMap<string, WorkerStatus> }

/** Keeps this process's entry in one store up to date, with one write at a time. */
export class HeartbeatWriter {
  /** Names the entry. Each writer has its own, so that a late removal cannot take the next one's. */
  readonly id: string = randomBytes(12).toString('base64url')
  readonly #look: Look
  #timer: NodeJS.Timeout | undefined
  #writing: Promise<void> | undefined
  #written: { readonly gist: string; readonly at: number } | undefined
  #failures = 0

  constructor(look: Look) {
    this.#look = look
    inBackground(() => this.#lookAfter(0))
  }

  /** Removes the entry through `driver`. Never rejects. */
  async stop(driver: QueueDriver): Promise<void> {
    clearTimeout(this.#timer)
    this.#timer = undefined
    // That write may be on another handle, and would bring the entry back if it landed second.
    await this.#writing
    // A shutdown does not wait for a store that is down: the entry runs out by itself.
    if (!this.#written || this.#failures > 0) return
    await driver.heartbeat(this.id, undefined, LIFETIME).catch(() => {})
  }

  /** Between writes only this timer is pending, so even a store that is down keeps no process alive. */
  #lookAfter(delay: number): void {
    this.#timer = setTimeout(async () => {
      this.#writing = this.#writeIfDue()
      await this.#writing
      if (this.#timer) this.#lookAfter(LOOK_INTERVAL)
    }, delay).unref()
  }

  async #writeIfDue(): Promise<void> {
    const { driver, queues } = this.#look()
    const gist = gistOf(queues)
    const at = performance.now()
    if (gist === this.#written?.gist && at - this.#written.at < REPEAT_AFTER) return
    try {
      await driver.heartbeat(this.id, encodeReport(queues), LIFETIME)
      this.#written = { gist, at }
      this.#failures = 0
    } catch (error) {
      if (++this.#failures !== FAILURES_TO_WARN || this.#written) return
      warnOnce(
        `This process cannot store its heartbeat, so others will not see its workers: ${(error as Error).message}`,
      )
    }
  }
}
