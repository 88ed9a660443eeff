import type { NewRecord } from '../stores/store.js'

/** A store takes about this many records, or this much text, in one call. */
export const CHUNK = { records: 1000, length: 4 * 1024 * 1024 }

/** Turns an item into its record. */
export type Encode = (item: unknown) => NewRecord | Promise<NewRecord>

/** How far a `pushMany` has come. */
export interface Progress {
  added: number
  /** How many items from the front are stored, or skipped as duplicates. */
  index: number
}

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

  constructor(items: Iterable<unknown>, encode: Encode, onChecked: () => void) {
    this.#items = items[Symbol.iterator]()
    this.#encode = encode
    this.#onChecked = onChecked
  }

  /** Whether no more records will become ready. */
  get exhausted(): boolean {
    return this.state === 'ended' || this.state === 'failed'
  }

  /** Reads until a chunk is ready, besides the `offered` records that are on their way. */
  fill(offered = 0): void {
    let length = 0
    for (const record of this.ready) length += record.body.length
    try {
      while (
        this.state === 'reading' &&
        this.ready.length <= offered + CHUNK.records &&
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
        this.ready.push(record)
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

  #await(pending: Promise<NewRecord>): void {
    this.state = 'checking'
    const accept = (record: NewRecord): void => {
      if (this.state !== 'checking') return
      this.state = 'reading'
      this.ready.push(record)
      this.fill()
    }
    pending.then(accept, (error) => this.#fail(error)).then(this.#onChecked)
  }

  #fail(error: unknown): void {
    this.close()
    this.state = 'failed'
    this.error = error
  }
}

/** Notes on an error how far a `pushMany` came, if the error is something that can hold that. */
export function withProgress(error: unknown, { added, index }: Progress): unknown {
  if (typeof error === 'object' && error !== null) {
    Reflect.set(error, 'added', added)
    Reflect.set(error, 'index', index)
  }
  return error
}
