/**
 * Tells what a server's clock reads at a moment of ours. It is behind by the time that the latest
 * reply took to reach us, so a deadline that it gives passes no later than ours.
 */
export class ServerClock {
  #offset: number | undefined

  /** A reply has just come that was made at this time. */
  observe(serverTime: number): void {
    this.#offset = serverTime - performance.now()
  }

  /** `moment` is by `performance.now()`. Undefined until a reply has come. */
  at(moment: number): number | undefined {
    return this.#offset === undefined ? undefined : Math.floor(moment + this.#offset)
  }
}
