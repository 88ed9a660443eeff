import type { SeqResult } from '@pool/result'

/** Does one job, and returns its result, which is data like an input, or nothing. A throw is retried. */
export type JobHandler<T, R = unknown> = (input: T, ctx: JobContext) => R

/** A handler's view of its job. */
export interface JobContext {
  /** The job's id. */
  readonly id: string
  /** How often the job has been delivered, this time included. */
  readonly attempt: number
  /** Aborts when the job is cancelled, at its or a shutdown's timeout, or when its lease is lost. */
  readonly signal: AbortSignal
  /** The occurrence that the job is for, if a schedule added it. */
  readonly scheduledFor: Date | undefined
  /**
   * Says how far the job has come. It never waits, and the latest value is stored within a second.
   *
   * @throws `InvalidItemError` unless the value is data like an input, within `maxItemBytes`.
   */
  progress(value: unknown): void
  /** The outcomes of the jobs that it was added `after`, in that order. */
  dependencies<V = unknown>(): Promise<SeqResult<V>>
  /**
   * Ends this attempt with no failure. The job comes again after `delay`, or else `retryDelay`. It
   * throws to leave the handler, and holds even if that is caught.
   */
  retry(options?: { delay?: number | undefined }): never
  /** Makes the job dead at once. It throws to leave the handler, and holds even if that is caught. */
  fail(error: unknown): never
}
