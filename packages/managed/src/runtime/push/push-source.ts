import type { AddedRecord } from '../../drivers/contract/queue.js'

/** About this many records, or bytes, go to a store in one round trip. */
export const CHUNK = { records: 1000, bytes: 4 * 1024 * 1024 }

/** Roughly the bytes of a record. A chunk of short ones is small whatever they hold. */
export function sizeOf({ body, key }: AddedRecord): number {
  return (body.length < 1024 ? body.length : Buffer.byteLength(body)) + (key?.length ?? 0)
}

/** Turns an item into its record. */
export type Encode = (item: unknown) => AddedRecord | Promise<AddedRecord>

/** How far a `pushMany` has come. */
export interface Progress {
  added: number
  /** How many items from the front are stored, or skipped as duplicates. */
  index: number
}

/** The items of one `push` or `pushMany`, read and encoded a chunk ahead of the store. */
export class PushSource {
  /** The records that are ready and not yet stored, in order. */
  ready: AddedRecord[] = []
  /** `checking`: an asynchronous schema has the next item. `failed`: see `error`. */
  state: 'reading' | 'checking' | 'ended' | 'failed' = 'reading'
  error: unknown
  /** The place of each ready record among the items. */
  #places: number[] = []
  #read = 0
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

  /** The place of the first item that is neither stored nor skipped. */
  get index(): number {
    return this.#places[0] ?? this.#read
  }

  /** Drops the ready records that have been dealt with. `isDone` is asked of each, in order. */
  remove(isDone: (record: AddedRecord, at: number) => boolean): void {
    const ready: AddedRecord[] = []
    const places: number[] = []
    for (let at = 0; at < this.ready.length; at++) {
      const record = this.ready[at] as AddedRecord
      if (isDone(record, at)) continue
      ready.push(record)
      places.push(this.#places[at] as number)
    }
    this.ready = ready
    this.#places = places
  }

  /** Reads until a chunk is ready, besides the `offered` records that are on their way. */
  fill(offered = 0): void {
    let bytes = 0
    for (const record of this.ready) bytes += sizeOf(record)
    try {
      while (
        this.state === 'reading' &&
        this.ready.length <= offered + CHUNK.records &&
        bytes < CHUNK.bytes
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
        bytes += sizeOf(record)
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

  #accept(record: AddedRecord): void {
    this.ready.push(record)
    this.#places.push(this.#read++)
  }

  #await(pending: Promise<AddedRecord>): void {
    this.state = 'checking'
    const accept = (record: AddedRecord): void => {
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
    this.error = error
  }
}

const noted = new WeakMap<object, Progress>()

/**
 * Notes on an error how far a `pushMany` came, if the error is something that can hold that.
 *
 * One object can end many calls, as a signal's reason does, and each must reject with that very
 * object. It then tells the least that any of them came, from which all can go on and skip nothing.
 */
export function withProgress(error: unknown, progress: Progress): unknown {
  if (typeof error !== 'object' || error === null) return error
  const other = noted.get(error) ?? progress
  const added = Math.min(progress.added, other.added)
  const index = Math.min(progress.index, other.index)
  noted.set(error, { added, index })
  Reflect.set(error, 'added', added)
  Reflect.set(error, 'index', index)
  return error
}
