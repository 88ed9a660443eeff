/** The longest that an idle poll waits. */
export const SLOWEST_POLL = 10_000

/** A poll waits this part of the time for which nothing has happened. */
const SHARE_OF_IDLE_TIME = 1 / 60

/** Slows a poll down while it finds nothing: to a second after a minute, and to its bound after ten. */
export class PollPace {
  #activeAt = performance.now()

  /** Something happened, so more may. */
  reset(): void {
    this.#activeAt = performance.now()
  }

  /** How long to wait for the next poll, which is `quickest` while things happen. */
  interval(quickest: number): number {
    const idleTime = performance.now() - this.#activeAt
    return Math.max(quickest, Math.min(idleTime * SHARE_OF_IDLE_TIME, SLOWEST_POLL))
  }
}
