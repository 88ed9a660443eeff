// The failures of a call to Redis that its callers tell apart.
import { StoreError } from '../../base/errors.js'
import { formatError } from '../common/format.js'

/** Answers that mean "not now", from a server that is starting, busy or being replaced. */
export const PASSING =
  /^(LOADING|BUSY|TRYAGAIN|CLUSTERDOWN|MASTERDOWN|READONLY|MOVED|ASK|NOREPLICAS|POOLLATE|ERR max number of clients)\b/

/** Reasons for which a connection will fail again, however long one waits. */
export const LASTING = /^(WRONGPASS|NOAUTH)\b|certificate/

/** The server would not run a script because it is out of memory. */
export class OutOfMemory extends StoreError {}

/** No answer came in time. */
export class NoAnswer extends StoreError {}

/** The queue is not in the format of the script that was sent. */
export class OtherFormat extends StoreError {
  readonly #version: string

  constructor(where: string, version: string) {
    const { code, message } = formatError(where, version)
    super(code, message)
    this.#version = version
  }

  get version(): string {
    return this.#version
  }
}

/** The queue that was opened is gone, though there may be another of its name. */
export class QueueLost extends Error {}

/** The script is for a job queue and the queue is not one, or the reverse. */
export class OtherKind extends Error {}
