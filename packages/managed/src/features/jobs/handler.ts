import type { SeqResult } from '@pool/result'
import type { StepCalls } from '../steps/types.js'

/**
 * Runs one job. What it returns is stored as the job's result, and can be nothing or any data that
 * an input can be. If it throws, the job is retried.
 */
export type JobHandler<T, R = unknown> = (input: T, ctx: JobContext) => R

/**
 * Surrounds each run of a handler. It must call `next`, which runs the rest and never rejects, or the
 * attempt fails. After that it cannot change the outcome, and what it throws goes to `onError`.
 */
export type Middleware = (
  input: unknown,
  ctx: JobContext,
  next: () => Promise<RunEnd>,
) => Promise<unknown>

/** How a run of a handler ended. */
export interface RunEnd {
  /**
   * - `done`: it returned.
   * - `failed`: it threw, called `ctx.fail`, or ran past its `timeout`.
   * - `retried`: it called `ctx.retry`.
   * - `parked`: only waits were open, so the job has left its worker.
   * - `aborted`: a cancel, a shutdown or a lost lease stopped it.
   */
  readonly outcome: 'done' | 'failed' | 'retried' | 'parked' | 'aborted'
  /** What the handler threw or gave to `ctx.fail`, or the `TimeoutError`. */
  readonly error?: unknown
}

/** The second argument of a job's handler. */
export interface JobContext extends StepCalls {
  /** The job's id. */
  readonly id: string
  /** The name of its queue. */
  readonly queue: string
  /** Its group, if it has one. */
  readonly group: string | undefined
  /** The `meta` that it was added with. Empty if it has none. */
  readonly meta: Readonly<Record<string, string>>
  /** The number of this attempt, from 1. Waking after a wait between steps does not count. */
  readonly attempt: number
  /**
   * Aborts when the job is cancelled, runs past its `timeout` or loses its lease, and when a
   * shutdown's timeout passes.
   */
  readonly signal: AbortSignal
  /** The occurrence that the job is for, if a schedule added it. */
  readonly scheduledFor: Date | undefined
  /**
   * Says how far the job has come. It never waits, and the latest value is stored within a second.
   *
   * @throws `InvalidItemError` unless the value is data like an input, within `maxItemBytes`.
   */
  progress(value: unknown): void
  /**
   * Adds a line to the job's history. It never waits, and the line is stored within a second.
   *
   * @throws `InvalidItemError` unless `data` could be a job's result, and the line is under 1 MiB.
   */
  log(message: string, data?: unknown): void
  /** The outcomes of the jobs that it was added `after`, in that order. */
  dependencies<V = unknown>(): Promise<SeqResult<V>>
  /**
   * Runs the job again after `delay`, or else after `retryDelay`, without counting a failure. It
   * throws to leave the handler, and takes effect even if you catch that. Inside a step, it repeats
   * only that step.
   */
  retry(options?: { delay?: number | undefined }): never
  /**
   * Fails the job for good, with no retries. It throws to leave the handler, and takes effect even
   * if you catch that. Inside a step, it fails only that step for good.
   */
  fail(error: unknown): never
}
