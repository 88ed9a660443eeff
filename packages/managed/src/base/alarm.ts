import { startTimer } from '@pool/core/extend'

/** A timer that can be set again and again, and has at most one time pending. */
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
    this.#cancel = startTimer(Math.max(0, ms), () => {
      this.#cancel = undefined
      this.#ring()
    }).cancel
  }

  clear(): void {
    this.#cancel?.()
    this.#cancel = undefined
  }
}
