import { InvalidItemError } from '../errors.js'
import type { NewRecord } from '../stores/store.js'

/** A store takes about this many records, or this much text, in one call. */
export const CHUNK = { records: 1000, length: 4 * 1024 * 1024 }

/** Turns an item into its record. */
export type Encode = (item: unknown) => NewRecord | Promise<NewRecord>

/** The items of one `push` or `pushMany`, read and encoded a chunk ahead of the store. */
export class PushSource {
  /** The records that are ready and not yet stored, in order. */
  ready: NewRecord[] = []
  /** `checking`: an asynchronous schema has the next item. `failed`: see `error`. */
  state: 'reading' | 'checking' | 'ended' | 'failed' = 'reading'
  error: unknown
  readonly #items: Iterator<unknown>
  readonly #encode: Encode
  readonly #onChecked: () => void
  #index = 0

  constructor(items: Iterable<unknown>, encode: Encode, onChecked: () => void) {
    this.#items = items[Symbol.iterator]()
    this.#encode = encode
    this.#onChecked = onChecked
  }

  /** Whether no more records will become ready. */
  get exhausted(): boolean {
    return this.state === 'ended' || this.state === 'failed'
  }

  fill(): void {
    let length = 0
    for (const record of this.ready) length += record.body.length
    try {
      while (
        this.state === 'reading' &&
        this.ready.length <= CHUNK.records &&
        length < CHUNK.length
      ) {
        const next = this.#items.next()
        if (next.done) {
          this.state = 'ended'
          return
        }
        const record = this.#encode(next.value)
        if (record instanceof Promise) {
          this.#await(record)
          return
        }
        this.#accept(record)
        length += record.body.length
      }
    } catch (error) {
      this.#fail(error)
    }
  }

  /** Stops reading, and lets a generator run its `finally`. */
  close(): void {
    if (this.exhausted) return
    this.state = 'ended'
    try {
      this.#items.return?.()
    } catch {
      // As in a `for…of`, the error that stopped the reading is the one to tell.
    }
  }

  #accept(record: NewRecord): void {
    this.ready.push(record)
    this.#index++
  }

  #await(pending: Promise<NewRecord>): void {
    this.state = 'checking'
    const accept = (record: NewRecord): void => {
      if (this.state !== 'checking') return
      this.state = 'reading'
      this.#accept(record)
      this.fill()
    }
    pending.then(accept, (error) => this.#fail(error)).then(this.#onChecked)
  }

  #fail(error: unknown): void {
    this.close()
    this.state = 'failed'
    this.error = error instanceof InvalidItemError ? annotate(error, 'index', this.#index) : error
  }
}

/** Notes a number on an error, if it is something that can hold one. */
export function annotate(error: unknown, key: 'added' | 'index', value: number): unknown {
  if (typeof error === 'object' && error !== null) {
    Reflect.defineProperty(error, key, {
      value,
      configurable: true,
      enumerable: true,
      writable: true,
    })
  }
  return error
}
