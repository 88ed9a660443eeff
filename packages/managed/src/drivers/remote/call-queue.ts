/** A call that waits for its answer. */
export interface PendingCall<C> {
  readonly call: C
  resolve(answer: unknown): void
  reject(error: unknown): void
}

/** What takes a queue's calls to a server. */
export interface Carrier<C> {
  /** How many of these calls, from the first, go in one round trip. At least one. */
  fit(calls: readonly PendingCall<C>[]): number
  /**
   * Sends a round, and resolves or rejects each of its calls, but for those that it gives back to be
   * sent again. If it rejects, so do all the calls.
   */
  send(round: readonly PendingCall<C>[]): Promise<readonly PendingCall<C>[] | undefined>
}

/**
 * Gathers one queue's calls into rounds. One round is in flight at a time, and the calls that are
 * made meanwhile, or in one tick, form the next. So calls share round trips, and keep their order
 * even when a round has to be sent again.
 */
export class CallQueue<C> {
  readonly #carrier: Carrier<C>
  readonly #pending: PendingCall<C>[] = []
  #running = false

  constructor(carrier: Carrier<C>) {
    this.#carrier = carrier
  }

  /** The latest call, if it is not yet sent. Its maker may still add to it. */
  get last(): C | undefined {
    return this.#pending.at(-1)?.call
  }

  add<R>(call: C): Promise<R> {
    return new Promise<R>((resolve, reject) => {
      this.#pending.push({ call, resolve, reject })
      if (this.#running) return
      this.#running = true
      void this.#run()
    })
  }

  async #run(): Promise<void> {
    do {
      // Every promise callback that is queued gets its turn first, and may add a call.
      await new Promise((resume) => process.nextTick(resume))
      const round = this.#pending.splice(0, this.#carrier.fit(this.#pending))
      try {
        const again = await this.#carrier.send(round)
        if (again) this.#pending.unshift(...again)
      } catch (error) {
        // Those that waited behind it fail too, or each would wait out a timeout of its own.
        for (const { reject } of round.concat(this.#pending.splice(0))) reject(error)
      }
    } while (this.#pending.length > 0)
    this.#running = false
  }
}
