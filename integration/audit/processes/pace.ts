import type { Random } from '../random.js'

const CALM_PAUSE = 8000
const BURST_PAUSE = 20

/**
 * Keeps producers slow between faults and quick around each. Load proves something only when a
 * fault meets it, and it is most of what an audit costs.
 */
export class Pace {
  readonly #sleepers = new Set<() => void>()
  #burstEnds = 0

  burst(duration: number): void {
    this.#burstEnds = performance.now() + duration
    for (const wake of this.#sleepers) wake()
  }

  /** The wait between two pushes of one loop. A burst cuts it short. */
  pause(random: Random): Promise<void> {
    const limit = performance.now() < this.#burstEnds ? BURST_PAUSE : CALM_PAUSE
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer)
        this.#sleepers.delete(wake)
        resolve()
      }
      const timer = setTimeout(wake, random.below(limit))
      this.#sleepers.add(wake)
    })
  }
}
