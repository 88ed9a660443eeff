// Calls a job's handler as the handler of a batch of one.
import { AsyncResource } from 'node:async_hooks'
import type { InvalidItemError } from '../../base/errors.js'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import type { BatchContext } from '../../runtime/handler.js'
import type { Hold } from '../../runtime/work/run.js'
import { type Invoke, Returned, type RunControl } from '../../runtime/work/run.js'
import type { Suspension } from '../steps/run.js'
import { AttemptEnded, Context, type InvokerParts, type JobRun } from './context.js'
import type { RunEnd } from './handler.js'
import { endByParking, endByReturn, endByThrow, runMiddleware } from './middleware.js'
import { encodeAs, refusedResult } from './outcome.js'

export function jobInvoker<T>(parts: InvokerParts<T>): Invoke<T> {
  const isBare = parts.middleware.length === 0
  return (items, batch, records, control) => {
    const run = new Invocation(items[0] as T, records[0] as LeasedRecord, batch, control, parts)
    return isBare ? run.handle() : run.surround()
  }
}

/** One run of a job. It ends with its handler, or when the steps leave that unsettled. */
class Invocation<T> implements JobRun<T> {
  readonly id: string
  readonly token: string
  latest: string | undefined
  ended = false
  mayDecide = false
  #ctx: Context<T>
  /** Only a test replays within a run, and then in the context that its middleware has entered. */
  #replayScope: AsyncResource | undefined
  #resolve: ((end: RunEnd) => void) | undefined

  constructor(
    readonly input: T,
    readonly record: LeasedRecord,
    readonly batch: BatchContext<T>,
    readonly control: RunControl,
    readonly parts: InvokerParts<T>,
  ) {
    this.id = record.id
    this.token = (control.hold as Hold).lease.token
    this.#ctx = new Context(this)
  }

  /** Never rejects. With no middleware it is the whole run. */
  handle(): Promise<RunEnd> {
    return new Promise((resolve) => {
      this.#resolve = resolve
      if (this.parts.services.driver.testClock) this.#replayScope = new AsyncResource('QueueReplay')
      this.#call()
    })
  }

  async surround(): Promise<void> {
    const { input, control, parts } = this
    const run = { input, ctx: this.#ctx, control, handle: () => this.handle() }
    await runMiddleware(parts.middleware, run)
    this.#finish()
  }

  suspend(suspension: Suspension): void {
    const { control } = this
    if (suspension.kind === 'parked') this.#end(endByParking(control, suspension.parking))
    else if (suspension.kind === 'stopped') this.#end(endByReturn(control, undefined))
    else {
      this.#ctx = new Context(this)
      this.#replayScope?.runInAsyncScope(this.#call, this)
    }
  }

  #call(): void {
    const { input, control, parts } = this
    const ctx = this.#ctx
    // While middleware waited, the job may have been given to another worker.
    if (control.isAborted) return void this.#end(endByReturn(control, undefined))
    this.mayDecide = true
    let handling: unknown
    try {
      handling = parts.handler(input, ctx)
    } catch (error) {
      handling = Promise.reject(error)
    }
    Promise.resolve(handling).then(
      (result) => this.#onSettled(ctx, false, result),
      (error) => this.#onSettled(ctx, true, error),
    )
  }

  #onSettled(ctx: Context<T>, hasThrown: boolean, value: unknown): void {
    const { control, parts } = this
    const steps = Context.stepsOf(ctx)
    if (steps?.isSuspended) return void steps.noteActivity()
    let end: RunEnd
    if (!hasThrown) end = endByReturn(control, toReturned(value, parts.maxBytes))
    else if (value instanceof AttemptEnded || steps?.dieOf(value))
      end = endByReturn(control, undefined)
    else end = endByThrow(control, value)
    const settling = steps?.finish()
    if (settling) void settling.then(() => this.#end(end))
    else this.#end(end)
  }

  #end(end: RunEnd): void {
    if (this.parts.middleware.length === 0) this.#finish()
    else this.mayDecide = false
    this.#resolve?.(end)
  }

  #finish(): void {
    const { services } = this.parts
    services.progress.end(this)
    services.noteEnd()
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
