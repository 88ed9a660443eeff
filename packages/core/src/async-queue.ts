import { checkOptions } from './check-options.js'
import { checkCount, checkDuration, checkSignal } from './checks.js'
import { Ring } from './collections/ring.js'
import { ClosedError } from './errors.js'
import type { WaitOptions } from './waiting/abort.js'
import { RESOLVED } from './waiting/promises.js'
import { startTimer, type Timer } from './waiting/timer.js'
import { refusalBy, WaitQueue } from './waiting/wait-queue.js'

const OPTIONS: (keyof AsyncQueueOptions)[] = ['capacity']

/** Options of an {@link AsyncQueue}. */
export interface AsyncQueueOptions {
  /** How many items it holds before `put` waits. `Infinity` by default; 0 hands over directly. */
  capacity?: number | undefined
}

/** Options of {@link AsyncQueue.getMany}. */
export interface GetManyOptions extends WaitOptions {
  /** Milliseconds to wait for more, counted from the first item. 0 by default. */
  linger?: number | undefined
}

/** A waiting consumer other than a plain `get`. */
interface Consumer<T> {
  /** Takes an item, and returns what ends its wait, or `undefined` to wait for more. */
  take(item: T): object | undefined
  /** What ends its wait when the queue closes, or `undefined` to be rejected. */
  readonly atClose?: object
}

const DONE: IteratorReturnResult<undefined> = /* @__PURE__ */ Object.freeze({
  done: true,
  value: undefined,
})

/** The order of the keys matters: with its own order, V8 resolves without a search for `then`. */
const yielded = <T>(value: T): IteratorYieldResult<T> => ({ value, done: false })

const closedError = (): ClosedError => new ClosedError('The queue is closed')

/** A first-in, first-out queue for many producers and many consumers. */
export class AsyncQueue<T> implements AsyncIterable<T>, AsyncDisposable {
  readonly #capacity: number
  readonly #items = new Ring<T>()
  // Producers wait only while the queue is full, and consumers only while it is empty.
  readonly #producers = new WaitQueue<T, void>()
  readonly #consumers = new WaitQueue<Consumer<T> | undefined, unknown>()
  #closed = false

  constructor(options: AsyncQueueOptions = {}) {
    if (new.target === AsyncQueue) checkOptions('AsyncQueue', options, OPTIONS)
    const { capacity = Infinity } = options
    this.#capacity = checkCount('capacity', capacity, 0)
  }

  /** How many items it holds, not counting those of waiting `put` calls. */
  get size(): number {
    return this.#items.size
  }

  /** Whether {@link AsyncQueue.close} has been called. */
  get closed(): boolean {
    return this.#closed
  }

  /**
   * Adds an item, waiting for room. Rejects with `ClosedError` if the queue closes first.
   *
   * Cancellation: rejects with `signal.reason`, and the item has not been added.
   */
  put(item: T, options?: WaitOptions): Promise<void> {
    const refusal = options && refusalBy(options.signal)
    if (refusal) return refusal
    if (this.#closed) return Promise.reject(closedError())
    return this.tryPut(item) ? RESOLVED : this.#producers.wait(item, options?.signal)
  }

  /** Adds an item if there is room. Throws `ClosedError` if the queue is closed. */
  tryPut(item: T): boolean {
    if (this.#closed) throw closedError()
    const consumer = this.#consumers.first
    if (consumer) {
      const answer = consumer.request ? consumer.request.take(item) : item
      if (answer || !consumer.request) this.#consumers.grant(consumer, answer)
      return true
    }
    if (this.#items.size >= this.#capacity) return false
    this.#items.push(item)
    return true
  }

  /**
   * Takes the next item, waiting for one. Rejects with `ClosedError` once the queue is closed and
   * empty.
   *
   * Cancellation: rejects with `signal.reason`, and has taken no item.
   */
  get(options?: WaitOptions): Promise<T> {
    const refusal = options && refusalBy(options.signal)
    if (refusal) return refusal
    if (this.#hasItem()) return Promise.resolve(this.#shift())
    if (this.#closed) return Promise.reject(closedError())
    return this.#consumers.wait(undefined, options?.signal) as Promise<T>
  }

  /** Takes the next item if there is one. It comes wrapped, since `undefined` is a valid item. */
  tryGet(): { value: T } | undefined {
    return this.#hasItem() ? { value: this.#shift() } : undefined
  }

  /**
   * Takes between one and `max` items. Rejects with `ClosedError` once the queue is closed and
   * empty.
   *
   * Cancellation: rejects with `signal.reason` while it holds no item. Once it holds one, an abort
   * or a close resolves it with those that it has.
   */
  async getMany(max: number, { linger = 0, signal }: GetManyOptions = {}): Promise<T[]> {
    checkCount('max', max)
    checkDuration('linger', linger)
    checkSignal(signal)?.throwIfAborted()
    const batch: T[] = []
    while (batch.length < max && this.#hasItem()) batch.push(this.#shift())
    if (batch.length === max || (batch.length > 0 && (linger === 0 || this.#closed))) return batch
    if (this.#closed) throw closedError()

    const endLinger = (): void => {
      // Only the first consumer is given items, so a batch that still waits is the first.
      const first = this.#consumers.first
      if (first?.request === consumer) this.#consumers.grant(first, batch)
    }
    let timer: Timer | undefined = batch.length > 0 ? startTimer(linger, endLinger) : undefined
    const consumer: Consumer<T> = {
      take: (item) => {
        if (batch.push(item) === max) return batch
        // With no linger, it still takes what is put in the same tick.
        if (linger > 0) timer ??= startTimer(linger, endLinger)
        else if (batch.length === 1) RESOLVED.then(endLinger)
        return undefined
      },
    }
    try {
      await this.#consumers.wait(consumer, signal)
    } catch (reason) {
      if (batch.length === 0) throw reason
    } finally {
      timer?.cancel()
    }
    return batch
  }

  /** Takes no more items. Those that it holds stay readable, and waiting `put` calls reject. */
  close(): void {
    this.#closed = true
    const producers = this.#producers
    const consumers = this.#consumers
    for (let next = producers.first; next; next = producers.first) {
      producers.reject(next, closedError())
    }
    for (let next = consumers.first; next; next = consumers.first) {
      if (next.request?.atClose) consumers.grant(next, next.request.atClose)
      else consumers.reject(next, closedError())
    }
  }

  /**
   * Yields items until the queue is closed and empty. Ending the iteration leaves the queue open,
   * and withdraws a `next` that still waits, so that it takes no item.
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const consumer: Consumer<T> = { take: yielded, atClose: DONE }
    let ended = false
    return {
      next: () => {
        if (!ended && this.#hasItem()) return Promise.resolve(yielded(this.#shift()))
        if (ended || this.#closed) return Promise.resolve(DONE)
        return this.#consumers.wait(consumer) as Promise<IteratorResult<T>>
      },
      return: () => {
        ended = true
        for (const waiter of this.#consumers.toArray()) {
          if (waiter.request === consumer) this.#consumers.grant(waiter, DONE)
        }
        return Promise.resolve(DONE)
      },
      [Symbol.asyncIterator]() {
        return this
      },
    }
  }

  /** Closes the queue. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.close()
  }

  #hasItem(): boolean {
    return this.#items.size > 0 || this.#producers.first !== null
  }

  #shift(): T {
    const producer = this.#producers.first
    if (producer) {
      this.#items.push(producer.request)
      this.#producers.grant(producer)
    }
    return this.#items.shift()
  }
}
