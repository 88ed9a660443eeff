import { misuse } from '../checks.js'
import { markHandled, RESOLVED } from '../waiting/promises.js'

/** The items to work on. */
export type Input<T> = Iterable<T> | AsyncIterable<T>

/** Where a {@link Source} puts what it reads. */
export interface Receiver<T> {
  onItem(item: T): void
  onEnd(): void
  onFailure(error: unknown): void
  /** An asynchronous read has been answered, so another may begin. */
  onReady(): void
}

/** An asynchronous generator with nothing to wait for answers within this many microtasks. */
const PROMPT_TICKS = 8

export function checkInput(input: Input<unknown>): void {
  const iterable = input as Partial<Iterable<unknown> & AsyncIterable<unknown>> | undefined
  if (typeof (iterable?.[Symbol.asyncIterator] ?? iterable?.[Symbol.iterator]) !== 'function') {
    throw misuse('input', 'an iterable or an async iterable', input)
  }
}

/** Reads an input of either kind, one item at a time, and closes it. */
export class Source<T> {
  readonly #iterator: Iterator<T> | AsyncIterator<T>
  readonly #async: boolean
  readonly #receiver: Receiver<T>
  #reading = false
  #ended = false
  #closing: Promise<unknown> | undefined = undefined

  constructor(input: Input<T>, receiver: Receiver<T>) {
    this.#async = (input as AsyncIterable<T>)[Symbol.asyncIterator] !== undefined
    this.#iterator = this.#async
      ? (input as AsyncIterable<T>)[Symbol.asyncIterator]()
      : (input as Iterable<T>)[Symbol.iterator]()
    this.#receiver = receiver
  }

  get ready(): boolean {
    return !this.#reading && !this.#ended
  }

  read(): void {
    this.#reading = true
    try {
      const step = this.#iterator.next()
      if (this.#async) Promise.resolve(step).then(this.#onAnswer, this.#onError)
      else this.#deliver(step as IteratorResult<T>)
    } catch (error) {
      this.#onError(error)
    }
  }

  /** Closes the input now if a read waits on it, so that it hands over no item for us to lose. */
  interrupt(): void {
    if (this.#reading && this.#async) this.#tellToClose()
  }

  /** Closes the input, and waits for that unless it is blocked in a read, which may never end. */
  async close(): Promise<void> {
    this.#tellToClose()
    for (let tick = 0; this.#reading && tick < PROMPT_TICKS; tick++) await RESOLVED
    if (!this.#reading) await this.#closing
  }

  #tellToClose(): void {
    if (this.#ended) return
    this.#ended = true
    this.#closing = markHandled(new Promise((resolve) => resolve(this.#iterator.return?.())))
  }

  #deliver(step: IteratorResult<T>): void {
    this.#reading = false
    if (this.#ended) return
    if (step.done) {
      this.#ended = true
      this.#receiver.onEnd()
    } else {
      this.#receiver.onItem(step.value)
    }
  }

  readonly #onAnswer = (step: IteratorResult<T>): void => {
    try {
      this.#deliver(step)
    } catch (error) {
      this.#onError(error)
    }
    this.#receiver.onReady()
  }

  readonly #onError = (error: unknown): void => {
    this.#reading = false
    this.#ended = true
    this.#receiver.onFailure(error)
  }
}
