import type { LeasedRecord } from '../../drivers/contract/queue.js'

/** The delivery at which a batch that only ever comes back is reported: 15 s in, by default. */
const SUSPICIOUS_DELIVERY = 5
/** The shortest time between two reports. */
const REPORT_INTERVAL = 60_000

/**
 * Detects a handler such as `items => saveAll(items)`, which returns what it was given by mistake. One
 * such return looks like a deliberate one in an outage, so it speaks only while the handler has never
 * done anything else. For the same reason the items must not go to the dead list.
 */
export class HandBackWatch {
  readonly #queue: string
  #hasFinishedAny = false
  #returns = 0
  #reportedAt = -Infinity

  constructor(queue: string) {
    this.#queue = queue
  }

  /** The handler has returned `count` of the `handled` items. Gives the error, if that looks like one. */
  note(count: number, handled: number, records: readonly LeasedRecord[]): Error | undefined {
    if (count < handled) this.#hasFinishedAny = true
    // An item's earlier deliveries may have ended in other ways, and in other processes.
    if (this.#hasFinishedAny || ++this.#returns < SUSPICIOUS_DELIVERY) return undefined
    if (records.every(({ history }) => history.attempts + 1 < SUSPICIOUS_DELIVERY)) return undefined
    return new Error(
      `The handler of queue "${this.#queue}" has returned every item that it was given, so none is ` +
        'done and they keep coming again. If they were handled, return nothing: write ' +
        '`async (items) => { await saveAll(items) }`. To hand items back on purpose, call ctx.retry',
    )
  }

  /** Whether `onError` is to hear of it now. */
  takeReport(): boolean {
    const now = performance.now()
    if (now - this.#reportedAt < REPORT_INTERVAL) return false
    this.#reportedAt = now
    return true
  }
}
