import { inBackground } from './background.js'
import { startTimerOn, type TestClock } from './test-clock.js'

/** A timer that can be set again and again, and has at most one time pending. It rings in no caller's context. */
export class Alarm {
  readonly #ring: () => void
  readonly #clock: TestClock | undefined
  #cancel: (() => void) | undefined

  constructor(ring: () => void, clock?: TestClock) {
    this.#ring = ring
    this.#clock = clock
  }

  get isSet(): boolean {
    return this.#cancel !== undefined
  }

  set(ms: number): void {
    this.#cancel?.()
    const ring = (): void => {
      this.#cancel = undefined
      this.#ring()
    }
    this.#cancel = inBackground(() => startTimerOn(this.#clock, Math.max(0, ms), ring)).cancel
  }

  clear(): void {
    this.#cancel?.()
    this.#cancel = undefined
  }
}
