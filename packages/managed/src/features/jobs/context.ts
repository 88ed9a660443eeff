// A handler's `ctx`.
import { describeValue } from '@pool/core/extend'
import type { SeqResult } from '@pool/result'
import type { LeasedRecord } from '../../drivers/contract/queue.js'
import type { BatchContext } from '../../runtime/handler.js'
import { metaField } from '../../runtime/meta.js'
import type { Hold, RunControl } from '../../runtime/work/run.js'
import { readOutcomes } from '../dependencies/outcomes.js'
import {
  childrenRequest,
  type Request,
  receiveRequest,
  sleepRequest,
  stepRequest,
} from '../steps/requests.js'
import { StepRun, type Suspension } from '../steps/run.js'
import type { JobContext, JobHandler, Middleware } from './handler.js'
import { frozenJobMeta } from './job-meta.js'
import { encodeAs } from './outcome.js'
import type { ProgressSlot } from './progress.js'
import type { JobServices } from './services.js'

/** Leaves a handler that has said what is to become of its job. It is no failure. */
export class AttemptEnded extends Error {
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

/** One run of a job, as its context sees it. */
export interface JobRun<T> extends ProgressSlot {
  readonly input: T
  readonly record: LeasedRecord
  readonly batch: BatchContext<T>
  readonly control: RunControl
  readonly parts: InvokerParts<T>
  /** False while only middleware runs, which may not decide the outcome. */
  readonly mayDecide: boolean
  suspend(suspension: Suspension): void
}

/** A class, because a literal with getters is costly to make. A handler may destructure it. */
export class Context<T> implements JobContext {
  readonly id: string
  readonly queue: string
  readonly group: string | undefined
  readonly attempt: number
  readonly #run: JobRun<T>
  #meta: JobContext['meta'] | undefined
  /** Made by the first step or wait. */
  #steps: StepRun | undefined

  constructor(run: JobRun<T>) {
    const { record } = run
    this.id = record.id
    this.queue = run.parts.queue
    this.group = record.group || undefined
    this.attempt = record.history.attempts + 1
    this.#run = run
  }

  static stepsOf<T>(ctx: Context<T>): StepRun | undefined {
    return ctx.#steps
  }

  get signal(): AbortSignal {
    return this.#run.batch.signal
  }

  get meta(): JobContext['meta'] {
    this.#meta ??= frozenJobMeta(this.#run.record.meta)
    return this.#meta
  }

  get scheduledFor(): Date | undefined {
    const scheduledFor = metaField(this.#run.record.meta, 'scheduledFor')
    return scheduledFor === undefined ? undefined : new Date(Number(scheduledFor))
  }

  get step(): JobContext['step'] {
    return (name, fn, options) => this.#ask(() => stepRequest(name, fn, options))
  }

  get sleep(): JobContext['sleep'] {
    return (name, time, options) => this.#ask(() => sleepRequest(name, time, options))
  }

  get receive(): JobContext['receive'] {
    return (...terms: Parameters<typeof receiveRequest>) =>
      this.#ask(() => receiveRequest(...terms))
  }

  get run(): JobContext['run'] {
    return (name, job, input, options) =>
      this.#ask(() => childrenRequest('run', name, job as never, [input], options))
  }

  get map(): JobContext['map'] {
    return (name: string, job: unknown, inputs: Iterable<unknown>, options?: object) =>
      this.#ask(() => childrenRequest('map', name, job as never, inputs, options))
  }

  readonly progress = (value: unknown): void => {
    this.#noteLateCall()
    const { services, maxBytes } = this.#run.parts
    services.progress.note(this.#run, encodeAs('progress', value, maxBytes))
  }

  readonly log = (message: string, data?: unknown): void => {
    this.#noteLateCall()
    if (typeof message !== 'string') {
      throw new TypeError(`message must be a string, got ${describeValue(message)}`)
    }
    const { services, maxBytes } = this.#run.parts
    const text = data === undefined ? undefined : encodeAs('data', data, maxBytes)
    const { hold, hasEnded } = this.#run.control
    if (!hasEnded) services.history.log(this.#run.record, hold as Hold, message, text)
  }

  readonly dependencies = <V>(): Promise<SeqResult<V>> =>
    readOutcomes(this.#run.parts.services.driver.jobs, this.#run.record) as Promise<SeqResult<V>>

  readonly retry = (options?: { delay?: number }): never => {
    const step = this.#deciding('retry')?.currentTry
    if (step) step.retry(options?.delay)
    else if (!this.#steps?.isSuspended) this.#run.batch.retry(this.#run.input, options)
    throw new AttemptEnded('ctx.retry has ended this attempt')
  }

  readonly fail = (error: unknown): never => {
    const step = this.#deciding('fail')?.currentTry
    if (step) step.fail(error)
    else if (!this.#steps?.isSuspended) this.#run.batch.fail(this.#run.input, error)
    throw new AttemptEnded('ctx.fail has ended this job', { cause: error })
  }

  /** A mistake in the arguments is a rejection, as it is of any call that gives a promise. */
  #ask(describe: () => Request): Promise<never> {
    try {
      const request = describe()
      return (this.#steps ?? this.#beginSteps(request.kind)).ask(request) as Promise<never>
    } catch (error) {
      return Promise.reject(error)
    }
  }

  #beginSteps(method: string): StepRun {
    const run = this.#run
    if (!run.mayDecide || run.control.hasEnded) {
      throw new TypeError(`ctx.${method} is for the handler, while it runs`)
    }
    const holder = run.parts.services.steps.holderOf(run.record, run.control)
    this.#steps = new StepRun(holder, { signal: this.signal, suspend: (why) => run.suspend(why) })
    return this.#steps
  }

  /** Until the run has ended, the caller may be its middleware. */
  #noteLateCall(): void {
    if (this.#run.control.hasEnded && !this.#steps?.currentTry) this.#steps?.noteActivity()
  }

  #deciding(method: string): StepRun | undefined {
    if (this.#run.mayDecide || this.#steps?.isSuspended) return this.#steps
    throw new TypeError(`ctx.${method} is for the handler: middleware cannot change the outcome`)
  }
}
