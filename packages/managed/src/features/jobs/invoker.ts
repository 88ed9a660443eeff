// Calls a job's handler as the handler of a batch of one.
import type { SeqResult } from '@pool/result'
import { InvalidItemError } from '../../base/errors.js'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import type { BatchContext } from '../../runtime/handler.js'
import { decodeMeta } from '../../runtime/meta.js'
import { encodeItem } from '../../runtime/push/item.js'
import { type Invoke, Returned } from '../../runtime/work/batch.js'
import { readOutcomes } from '../dependencies/outcomes.js'
import type { JobContext, JobHandler } from './handler.js'
import { refusedResult } from './outcome.js'
import type { ProgressSlot } from './progress.js'
import type { JobServices } from './services.js'

/** Leaves a handler that has said what is to become of its job. It is no failure. */
class AttemptEnded extends Error {
  override readonly name = 'AttemptEnded'
}

/** A class, because a literal with getters is costly to make. A handler may destructure it. */
class Context<T> implements JobContext {
  readonly id: string
  readonly attempt: number
  readonly #input: T
  readonly #record: LeasedRecord
  readonly #batch: BatchContext<T>
  readonly #slot: ProgressSlot
  readonly #services: JobServices
  readonly #maxBytes: number

  constructor(
    input: T,
    record: LeasedRecord,
    batch: BatchContext<T>,
    slot: ProgressSlot,
    services: JobServices,
    maxBytes: number,
  ) {
    this.id = record.id
    this.attempt = record.history.attempts + 1
    this.#input = input
    this.#record = record
    this.#batch = batch
    this.#slot = slot
    this.#services = services
    this.#maxBytes = maxBytes
  }

  get signal(): AbortSignal {
    return this.#batch.signal
  }

  get scheduledFor(): Date | undefined {
    const { scheduledFor } = decodeMeta(this.#record.meta)
    return scheduledFor === undefined ? undefined : new Date(Number(scheduledFor))
  }

  readonly progress = (value: unknown): void => {
    this.#services.progress.note(this.#slot, encodeAs('progress', value, this.#maxBytes))
  }

  readonly dependencies = <V>(): Promise<SeqResult<V>> =>
    readOutcomes(this.#services.driver.jobs, this.#record) as Promise<SeqResult<V>>

  readonly retry = (options?: { delay?: number }): never => {
    this.#batch.retry(this.#input, options)
    throw new AttemptEnded('ctx.retry has ended this attempt')
  }

  readonly fail = (error: unknown): never => {
    this.#batch.fail(this.#input, error)
    throw new AttemptEnded('ctx.fail has ended this job', { cause: error })
  }
}

/** `maxBytes` bounds each result and each progress. */
export function jobInvoker<T>(
  handler: JobHandler<T>,
  services: JobServices,
  maxBytes: number,
): Invoke<T> {
  return async (items, batch, records, token) => {
    const input = items[0] as T
    const record = records[0] as LeasedRecord
    const slot: ProgressSlot = { id: record.id, token, latest: undefined, ended: false }
    let result: unknown
    try {
      result = await handler(input, new Context(input, record, batch, slot, services, maxBytes))
    } catch (error) {
      if (!(error instanceof AttemptEnded)) throw error
    } finally {
      services.progress.end(slot)
      services.noteEnd()
    }
    if (result === undefined) return undefined
    try {
      return new Returned(encodeAs('result', result, maxBytes))
    } catch (error) {
      // The work is done, and to run it again would repeat its effects and give the same result.
      return new Returned(refusedResult(error as InvalidItemError), error)
    }
  }
}

/** As `encodeItem`, but its only error is an `InvalidItemError` that speaks of `what`. */
function encodeAs(what: 'result' | 'progress', value: unknown, maxBytes: number): string {
  try {
    return encodeItem(value, maxBytes)
  } catch (cause) {
    if (!(cause instanceof InvalidItemError)) {
      throw new InvalidItemError(`${what} cannot be read`, { path: what, cause })
    }
    const message = cause.message.replace(/^item/, what).replace(/an item must/, 'it must')
    throw new InvalidItemError(message, { path: cause.path.replace(/^item/, what) })
  }
}
