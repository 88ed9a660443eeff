/// <reference lib="es2024.sharedmemory" />

const RUNG = 0
const WANTS_IDLE = 1

/**
 * How threads get the pool's attention. All the rings until the pool next looks count as one,
 * so a busy pool collects many replies for the price of one wake-up.
 */
export class Bell {
  readonly memory: SharedArrayBuffer
  readonly #words: Int32Array

  constructor(memory = new SharedArrayBuffer(8)) {
    this.memory = memory
    this.#words = new Int32Array(memory)
  }

  /**
   * Whether the pool holds a task that it can only hand to an idle thread. It sets this before it
   * looks for one, and a thread reads it after it has become one, so one of them sees the other.
   */
  get wantsIdle(): boolean {
    return Atomics.load(this.#words, WANTS_IDLE) === 1
  }

  set wantsIdle(wanted: boolean) {
    Atomics.store(this.#words, WANTS_IDLE, Number(wanted))
  }

  ring(): void {
    if (Atomics.exchange(this.#words, RUNG, 1) === 0) Atomics.notify(this.#words, RUNG)
  }

  /** Rings even if it counts as rung: a thread may have died halfway through {@link ring}. */
  ringAgain(): void {
    Atomics.store(this.#words, RUNG, 1)
    Atomics.notify(this.#words, RUNG)
  }

  /**
   * Forgets the earlier rings, so look at the board afterwards. Resolves at the next, always in a
   * later turn of the event loop, which it does not keep alive.
   */
  nextRing(): Promise<unknown> {
    for (;;) {
      Atomics.store(this.#words, RUNG, 0)
      const wait = Atomics.waitAsync(this.#words, RUNG, 0)
      if (wait.async) return wait.value
    }
  }
}
