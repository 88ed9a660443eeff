import type { Rate } from '@pool/core'
import { RateWindow } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'
import type { TestClock } from '../../base/test-clock.js'

/** The option `rate`: how many items this process may start, and when it may start more. */
export class LocalRate {
  readonly #rate: Rate
  readonly #onOpen: () => void
  readonly #alarm: Alarm
  readonly #now: () => number
  #window: RateWindow
  #dueAt = 0
  /** Items whose batch has begun, and that have not reached the handler yet. */
  #reserved = 0

  constructor(rate: Rate, onOpen: () => void, clock?: TestClock) {
    this.#rate = rate
    this.#onOpen = onOpen
    this.#now = () => clock?.now() ?? performance.now()
    this.#window = new RateWindow(rate, this.#now)
    this.#alarm = new Alarm(() => {
      this.#followMockTimers()
      onOpen()
    }, clock)
  }

  get available(): number {
    return this.#window.available - this.#reserved
  }

  /** Sets room aside for a batch. Tell the returned function how many of its items really start. */
  reserve(count: number): (started: number) => void {
    this.#reserved += count
    return (started) => {
      this.#reserved -= count
      if (started > 0) this.#window.take(started)
      this.#onOpen()
    }
  }

  /** Calls `onOpen` once another item may start. */
  awaitOpen(): void {
    if (this.#alarm.isSet || this.#window.available > 0) return
    const delay = this.#window.delay()
    this.#dueAt = this.#now() + delay
    this.#alarm.set(delay)
  }

  cancel(): void {
    this.#alarm.clear()
  }

  /** Only a mock timer is this early. Those of `node:test` leave the clock, and so the window, still. */
  #followMockTimers(): void {
    const earlyBy = this.#dueAt - this.#now()
    if (earlyBy > Math.max(2, this.#rate.interval / 4))
      this.#window = new RateWindow(this.#rate, this.#now)
  }
}
