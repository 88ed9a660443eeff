import type { LeasedRecord } from '../../drivers/contract/queue.js'

/** The delivery at which a batch that only ever comes back is reported: 15 s in, by default. */
const SUSPICIOUS_DELIVERY = 5

/**
 * Notices a handler such as `items => saveAll(items)`, which returns what it was given by mistake. One
 * such return looks like a deliberate one in an outage, so it speaks only if the handler has never
 * done anything else, and only once.
 */
export class HandBackWatch {
  readonly #queue: string
  #isWatching = true
  #returns = 0

  constructor(queue: string) {
    this.#queue = queue
  }

  /** The handler has returned `count` of the `handled` items. Gives what to report, if anything. */
  note(count: number, handled: number, records: readonly LeasedRecord[]): Error | undefined {
    if (count < handled) this.#isWatching = false
    // An item's earlier deliveries may have ended in other ways, and in other processes.
    if (!this.#isWatching || ++this.#returns < SUSPICIOUS_DELIVERY) return undefined
    if (records.every(({ history }) => history.attempts + 1 < SUSPICIOUS_DELIVERY)) return undefined
    this.#isWatching = false
    return new Error(
      `The handler of queue "${this.#queue}" has returned every item that it was given, so none is ` +
        'done and they keep coming again. If they were handled, return nothing: write ' +
        '`async (items) => { await saveAll(items) }`. To hand items back on purpose, call ctx.retry',
    )
  }
}
