import { callSafely, Emitter } from '../base/emitter.js'
import type { QueueEvents } from './events.js'

/** How one queue speaks when it has no caller to answer: by its events, and by `onError`. */
export class Reporter<T = unknown> {
  /** The queue's name, for messages. */
  readonly name: string
  readonly events: Emitter<QueueEvents<T>>
  readonly #onError: (error: unknown) => void

  constructor(name: string, onError: ((error: unknown) => void) | undefined) {
    const log = (error: unknown): void => console.error('Queue %j:', name, error)
    this.name = name
    this.#onError = (error) => callSafely(onError ?? log, error, log)
    this.events = new Emitter<QueueEvents<T>>(
      ['push', 'start', 'finish', 'error', 'close'],
      (error, event) => (event === 'error' ? this.#onError(error) : this.report(error)),
    )
  }

  /** Tells of a failure, and the ids of the items that it befell. It never throws. */
  readonly report = (error: unknown, ids?: readonly string[]): void => {
    this.events.emit('error', ids ? { error, ids } : { error })
    this.#onError(error)
  }
}
