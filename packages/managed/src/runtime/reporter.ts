import { callSafely, Emitter } from '../base/emitter.js'
import type { ErrorContext } from '../settings/options.js'
import type { QueueEvents } from './events.js'

/** What `onError` is told of the one job or item that a failure belongs to. */
export type JobFacts = Omit<ErrorContext, 'queue'>

/** How one queue speaks when it has no caller to answer: by its events, and by `onError`. */
export class Reporter<T = unknown> {
  /** The queue's name, for messages. */
  readonly name: string
  readonly events: Emitter<QueueEvents<T>>
  readonly #onError: (error: unknown, job?: JobFacts) => void

  constructor(name: string, onError: ((error: unknown, about: ErrorContext) => void) | undefined) {
    const log = (error: unknown): void => console.error('Queue %j:', name, error)
    this.name = name
    const tell = onError ?? log
    this.#onError = (error, job) =>
      callSafely((about) => tell(error, about), { queue: name, ...job }, log)
    this.events = new Emitter<QueueEvents<T>>(
      ['push', 'start', 'finish', 'error', 'close'],
      (error, event) => (event === 'error' ? this.#onError(error) : this.report(error)),
    )
  }

  /** Tells of a failure, and the ids of the affected items. It never throws. */
  readonly report = (error: unknown, ids?: readonly string[], job?: JobFacts): void => {
    this.events.emit('error', ids ? { error, ids } : { error })
    this.#onError(error, job)
  }
}
