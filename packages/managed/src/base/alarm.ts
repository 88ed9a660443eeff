import { startTimer } from '@pool/core/extend'
import { inBackground } from './background.js'

/** A timer that can be set again and again, and has at most one time pending. It rings in no caller's context. */
export class Alarm {
  readonly #ring: () => void
  #cancel: (() => void) | undefined

  constructor(ring: () => void) {
    this.#ring = ring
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
    this.#cancel = inBackground(() => startTimer(Math.max(0, ms), ring)).cancel
  }

  clear(): void {
    this.#cancel?.()
    this.#cancel = undefined
  }
}
