// Calls a job's handler as the handler of a batch of one.
import { describeValue } from '@pool/core/extend'
import type { SeqResult } from '@pool/result'
import { InvalidItemError } from '../../base/errors.js'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import type { BatchContext } from '../../runtime/handler.js'
import { metaField } from '../../runtime/meta.js'
import { encodeItem } from '../../runtime/push/item.js'
import { type Invoke, Returned, type RunControl } from '../../runtime/work/batch.js'
import type { Hold } from '../../runtime/work/run.js'
import { readOutcomes } from '../dependencies/outcomes.js'
import type { JobContext, JobHandler, Middleware, RunEnd } from './handler.js'
import { frozenJobMeta } from './job-meta.js'
import { endByReturn, endByThrow, runMiddleware } from './middleware.js'
import { refusedResult } from './outcome.js'
import type { ProgressSlot } from './progress.js'
import type { JobServices } from './services.js'

/** Leaves a handler that has said what is to become of its job. It is no failure. */
class AttemptEnded extends Error {
  override readonly name = 'AttemptEnded'
}

/** What all the runs of a queue's jobs share. */
export interface InvokerParts<T> {
  readonly queue: string
  readonly handler: JobHandler<T>
  /** The first is outermost. */
  readonly middleware: readonly Middleware[]
  readonly services: JobServices
  /** Bounds each result, each progress and the data of each line. */
  readonly maxBytes: number
}

/** What a run's context and its invoker share. */
interface RunState extends ProgressSlot {
  /** False while only middleware runs, which may not decide the outcome. */
  mayDecide: boolean
}

/** A class, because a literal with getters is costly to make. A handler may destructure it. */
class Context<T> implements JobContext {
  readonly id: string
  readonly queue: string
  readonly group: string | undefined
  readonly attempt: number
  readonly #input: T
  readonly #record: LeasedRecord
  readonly #batch: BatchContext<T>
  readonly #control: RunControl
  readonly #state: RunState
  readonly #parts: InvokerParts<T>
  #meta: JobContext['meta'] | undefined

  constructor(
    input: T,
    record: LeasedRecord,
    batch: BatchContext<T>,
    control: RunControl,
    state: RunState,
    parts: InvokerParts<T>,
  ) {
    this.id = record.id
    this.queue = parts.queue
    this.group = record.group || undefined
    this.attempt = record.history.attempts + 1
    this.#input = input
    this.#record = record
    this.#batch = batch
    this.#control = control
    this.#state = state
    this.#parts = parts
  }

  get signal(): AbortSignal {
    return this.#batch.signal
  }

  get meta(): JobContext['meta'] {
    this.#meta ??= frozenJobMeta(this.#record.meta)
    return this.#meta
  }

  get scheduledFor(): Date | undefined {
    const scheduledFor = metaField(this.#record.meta, 'scheduledFor')
    return scheduledFor === undefined ? undefined : new Date(Number(scheduledFor))
  }

  readonly progress = (value: unknown): void => {
    const { services, maxBytes } = this.#parts
    services.progress.note(this.#state, encodeAs('progress', value, maxBytes))
  }

  readonly log = (message: string, data?: unknown): void => {
    if (typeof message !== 'string') {
      throw new TypeError(`message must be a string, got ${describeValue(message)}`)
    }
    const { services, maxBytes } = this.#parts
    const text = data === undefined ? undefined : encodeAs('data', data, maxBytes)
    const { hold, hasEnded } = this.#control
    if (!hasEnded) services.history.log(this.#record, hold as Hold, message, text)
  }

  readonly dependencies = <V>(): Promise<SeqResult<V>> =>
    readOutcomes(this.#parts.services.driver.jobs, this.#record) as Promise<SeqResult<V>>

  readonly retry = (options?: { delay?: number }): never => {
    this.#checkMayDecide('retry')
    this.#batch.retry(this.#input, options)
    throw new AttemptEnded('ctx.retry has ended this attempt')
  }

  readonly fail = (error: unknown): never => {
    this.#checkMayDecide('fail')
    this.#batch.fail(this.#input, error)
    throw new AttemptEnded('ctx.fail has ended this job', { cause: error })
  }

  #checkMayDecide(method: string): void {
    if (this.#state.mayDecide) return
    throw new TypeError(`ctx.${method} is for the handler: middleware cannot change the outcome`)
  }
}

export function jobInvoker<T>(parts: InvokerParts<T>): Invoke<T> {
  const { handler, middleware, services, maxBytes } = parts
  const isBare = middleware.length === 0

  function finish(state: RunState): void {
    services.progress.end(state)
    services.noteEnd()
  }

  /** Never rejects. With no middleware it is the whole run, which spares a job a second promise. */
  async function handle(
    input: T,
    ctx: JobContext,
    control: RunControl,
    state: RunState,
  ): Promise<RunEnd> {
    try {
      // While middleware waited, the job may have been given to another worker.
      if (control.isAborted) return endByReturn(control, undefined)
      state.mayDecide = true
      return endByReturn(control, toReturned(await handler(input, ctx), maxBytes))
    } catch (error) {
      if (error instanceof AttemptEnded) return endByReturn(control, undefined)
      return endByThrow(control, error)
    } finally {
      if (isBare) finish(state)
      else state.mayDecide = false
    }
  }

  async function surround(
    input: T,
    ctx: JobContext,
    control: RunControl,
    state: RunState,
  ): Promise<void> {
    const run = { input, ctx, control, handle: () => handle(input, ctx, control, state) }
    await runMiddleware(middleware, run)
    finish(state)
  }

  return (items, batch, records, control) => {
    const input = items[0] as T
    const record = records[0] as LeasedRecord
    const { token } = (control.hold as Hold).lease
    const state = { id: record.id, token, latest: undefined, ended: false, mayDecide: false }
    const ctx = new Context(input, record, batch, control, state, parts)
    return (isBare ? handle : surround)(input, ctx, control, state)
  }
}

function toReturned(result: unknown, maxBytes: number): Returned | undefined {
  if (result === undefined) return undefined
  try {
    return new Returned(encodeAs('result', result, maxBytes))
  } catch (error) {
    // The work is done, and to run it again would repeat its effects and give the same result.
    return new Returned(refusedResult(error as InvalidItemError), error)
  }
}

/** As `encodeItem`, but its only error is an `InvalidItemError` that speaks of `what`. */
function encodeAs(what: 'result' | 'progress' | 'data', value: unknown, maxBytes: number): string {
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
