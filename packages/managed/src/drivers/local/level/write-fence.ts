import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { StoreError } from '../../../base/errors.js'

/** The cells of the shared memory. `BEGUN` and `ENDED` number writes. */
const BEGUN = 0
const ENDED = 1
const TORN = 2
const RELEASED = 3
/** Tells this fence's writes from those of earlier runs. */
const NONCE = 4

/** In `BEGUN`, in place of a number. */
const TAKEN = -1
const CLOSED = -2

/** A transaction was not stored, since another thread has the database now. Make the call there. */
export class MovedError extends StoreError {
  constructor() {
    super('ERR_STORE_UNAVAILABLE', 'The database has moved to another thread')
  }
}

/**
 * Lets one thread take a database from another, whose event loop may be blocked.
 *
 * The writer begins each write by advancing a counter, and the taker replaces that counter, both
 * atomically. So no write begins after the take. One may be in flight, on libuv's threads, and a
 * blocked writer cannot say that it has ended. But each write stores its own number, so the taker
 * sees it arrive.
 */
export class WriteFence {
  readonly memory: SharedArrayBuffer
  readonly #cells: Int32Array
  readonly #prefix: string
  /** The latest write that was begun. */
  #serial = 0

  /** The writer makes one, and the taker another from its `memory`. */
  constructor(memory?: SharedArrayBuffer) {
    this.memory = memory ?? new SharedArrayBuffer(4 * (NONCE + 1))
    this.#cells = new Int32Array(this.memory)
    if (!memory) this.#cells[NONCE] = randomBytes(4).readInt32LE()
    this.#prefix = `${this.#cells[NONCE]} `
  }

  get isTaken(): boolean {
    return Atomics.load(this.#cells, BEGUN) === TAKEN
  }

  /** Whether the writer has had to reopen the database, or will. Then no handle can be shared with it. */
  get isTorn(): boolean {
    return Atomics.load(this.#cells, TORN) === 1
  }

  /** @throws `MovedError` once it is taken. */
  check(): void {
    if (this.isTaken) throw new MovedError()
  }

  /** Gives the text that the write must store. @throws `MovedError` once it is taken. */
  beginWrite(): string {
    const next = (this.#serial + 1) % 2 ** 30
    if (!this.#replace(next)) throw new MovedError()
    this.#serial = next
    return this.#prefix + next
  }

  endWrite(succeeded: boolean): void {
    if (!succeeded) Atomics.store(this.#cells, TORN, 1)
    Atomics.store(this.#cells, ENDED, this.#serial)
  }

  /** A take that comes later finds it torn. @throws `MovedError` if one came earlier. */
  beginReopen(): void {
    Atomics.store(this.#cells, TORN, 1)
    this.check()
  }

  /** The writer forbids a take from now on. False if it comes too late. */
  close(): boolean {
    return this.#replace(CLOSED)
  }

  /** The writer has closed its handle, after a take. */
  release(): void {
    Atomics.store(this.#cells, RELEASED, 1)
  }

  /** False if the writer has closed. */
  take(): boolean {
    do {
      this.#serial = Atomics.load(this.#cells, BEGUN)
      if (this.#serial < 0) return false
    } while (!this.#replace(TAKEN))
    return true
  }

  /** For the taker. `stored` reads what the latest write in the database stored. */
  async untilWritten(stored: () => string | undefined): Promise<void> {
    const serial = this.#serial
    while (Atomics.load(this.#cells, ENDED) !== serial && stored() !== this.#prefix + serial) {
      await sleep(1)
    }
  }

  async untilReleased(): Promise<void> {
    while (Atomics.load(this.#cells, RELEASED) === 0) await sleep(10)
  }

  #replace(value: number): boolean {
    return Atomics.compareExchange(this.#cells, BEGUN, this.#serial, value) === this.#serial
  }
}
