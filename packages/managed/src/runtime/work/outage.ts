/** Reports a store's outage once, however many calls it fails. */
export class Outage {
  readonly #report: (error: unknown) => void
  #isReported = false

  constructor(report: (error: unknown) => void) {
    this.#report = report
  }

  /** A call has failed. */
  report(error: unknown): void {
    if (!this.#isReported) this.#report(error)
    this.#isReported = true
  }

  /** A call has succeeded. */
  end(): void {
    this.#isReported = false
  }
}
