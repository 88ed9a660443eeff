import type { Timer } from '@pool/core/extend'
import { NONE } from './memory/board.js'
import type { Thread } from './thread.js'
import type { Movable } from './transfer.js'

/** One call of `run`, from when core admits it until no thread can be at work on it. */
export class Job {
  readonly exportName: string
  readonly input: unknown
  readonly timeout: number
  readonly transfer: readonly Movable[]
  /** Counts the pool's calls of `run`. */
  readonly serial: number
  /** Settle the caller's promise. After an abort, that is long before the job ends. */
  readonly resolve: (output: unknown) => void
  readonly reject: (reason: unknown) => void
  /** Gives its place back to core. */
  release: (() => void) | undefined = undefined
  cell = NONE
  /** Known only if the job was handed to a thread, or was stopped on one. */
  thread: Thread | undefined = undefined
  timer: Timer | undefined = undefined
  /** Set once the input is known not to fit in a cell. */
  needsMessage: boolean
  stopped = false

  constructor(
    call: Pick<Job, 'exportName' | 'input' | 'timeout' | 'transfer' | 'serial'>,
    resolve: (output: unknown) => void,
    reject: (reason: unknown) => void,
  ) {
    this.exportName = call.exportName
    this.input = call.input
    this.timeout = call.timeout
    this.transfer = call.transfer
    this.serial = call.serial
    this.resolve = resolve
    this.reject = reject
    this.needsMessage = call.transfer.length > 0
  }
}
