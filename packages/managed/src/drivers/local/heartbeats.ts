import type { Heartbeat } from '../contract/queue.js'
import { SteadyClock } from './clock.js'

/** What the users of one store last said of themselves. None is stored: they tell each new holder. */
export class Heartbeats {
  readonly #clock = new SteadyClock()
  readonly #reports = new Map<string, Heartbeat & { readonly until: number }>()

  /** `replayed` is the time of a test's clock. */
  put(process: string, report: string | undefined, lifetime: number, replayed?: number): void {
    const now = this.#forgetSilent(replayed)
    const seenAt = replayed ?? Date.now()
    if (report === undefined) this.#reports.delete(process)
    else this.#reports.set(process, { process, report, seenAt, until: now + lifetime })
  }

  list(replayed?: number): Heartbeat[] {
    this.#forgetSilent(replayed)
    return Array.from(this.#reports.values(), ({ until: _, ...heartbeat }) => heartbeat)
  }

  #forgetSilent(now = this.#clock.now()): number {
    for (const [process, { until }] of this.#reports)
      if (until <= now) this.#reports.delete(process)
    return now
  }
}
