const MAX_BYTES = 4 * 1024 * 1024
const MIN_BYTES = 16 * 1024

/** How many bytes of entries one call may move: what the link carries in a quarter of the timeout. */
export class ByteLimit {
  readonly #targetTime: number
  #bytes = MAX_BYTES

  constructor(timeout: number) {
    this.#targetTime = timeout / 4
  }

  get bytes(): number {
    return this.#bytes
  }

  /** A round carried `bytes`, both ways together, in `elapsed` ms. */
  observe(bytes: number, elapsed: number): void {
    const fitting = (bytes * this.#targetTime) / Math.max(elapsed, 1)
    if (elapsed <= this.#targetTime) {
      if (fitting > this.#bytes) this.#set(fitting)
      // A small round that was slow says nothing of the link's width.
    } else if (bytes >= this.#bytes / 4 && fitting < this.#bytes) {
      this.#set(fitting)
    }
  }

  /** A round got no answer in time. If an outage was the cause, the next quick rounds undo this. */
  backOff(): void {
    this.#set(this.#bytes / 8)
  }

  #set(bytes: number): void {
    this.#bytes = Math.floor(Math.min(Math.max(bytes, MIN_BYTES), MAX_BYTES))
  }
}
