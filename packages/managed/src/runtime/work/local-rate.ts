import type { Rate } from '@pool/core'
import { RateWindow } from '@pool/core/extend'
import { Alarm } from '../../base/alarm.js'

/** The option `rate`: how many items this process may start, and when it may start more. */
export class LocalRate {
  readonly #rate: Rate
  readonly #alarm: Alarm
  #window: RateWindow
  #dueAt = 0

  constructor(rate: Rate, onOpen: () => void) {
    this.#rate = rate
    this.#window = new RateWindow(rate)
    this.#alarm = new Alarm(() => {
      this.#followMockTimers()
      onOpen()
    })
  }

  get available(): number {
    return this.#window.available
  }

  take(count: number): void {
    this.#window.take(count)
  }

  /** Calls `onOpen` once another item may start. */
  awaitOpen(): void {
    if (this.#alarm.isSet) return
    const delay = this.#window.delay()
    this.#dueAt = performance.now() + delay
    this.#alarm.set(delay)
  }

  cancel(): void {
    this.#alarm.clear()
  }

  /** Only a mock timer is this early. Those of `node:test` leave the clock, and so the window, still. */
  #followMockTimers(): void {
    const earlyBy = this.#dueAt - performance.now()
    if (earlyBy > Math.max(2, this.#rate.interval / 4)) this.#window = new RateWindow(this.#rate)
  }
}
