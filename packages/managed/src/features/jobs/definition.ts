import { describeValue } from '@pool/core/extend'
import type { QueueOptions } from '../../settings/options.js'
import type { Middleware } from './handler.js'

/** The options of a job queue: a queue's, less those that shape batches. */
export interface JobQueueOptions<T = unknown, Input = unknown>
  extends Omit<QueueOptions<T, Input>, 'batchSize' | 'linger' | 'key' | 'debounce'> {
  /**
   * Computes what a job is about, such as an account: text of 1 to 512 bytes, or a number. Jobs
   * with the same key run one at a time. If one of them has not begun, a new add replaces its
   * input. The queue stores that it has this option. From then on, a process that lacks the option
   * must pass a `key` with each add. `null` removes that requirement.
   */
  key?: ((input: T) => string | number | undefined) | null | undefined
  /**
   * Milliseconds after a job was first due, after which no attempt begins. The job is then
   * cancelled with `ExpiredError`. The value is stored with each job that this process adds. For a
   * job that was added without one, the worker's value applies.
   */
  expiresIn?: number | undefined
  /**
   * Returns strings to store with each job, such as a request id, which the handler gets as
   * `ctx.meta`. It is called at each add, in the caller's async context. The strings are merged
   * with the manager's, up to 4 KiB in all. Undefined fields are left out.
   */
  meta?: (() => Record<string, string | undefined> | undefined) | undefined
  /** Surrounds each run of the handler, inside the manager's. The first is outermost. */
  middleware?: readonly Middleware[] | undefined
}

declare const types: unique symbol

/**
 * A kind of job: the name of its queue, its options, and the types that tie those who add it to
 * its handler. {@link defineJob} makes one.
 *
 * @typeParam T - What the handler gets.
 * @typeParam R - What the handler gives.
 * @typeParam Input - What is added. It differs from `T` only under a schema that transforms.
 */
export interface JobDefinition<T = unknown, R = unknown, Input = T> {
  /** The name of its queue. */
  readonly name: string
  /** The options that every open of its queue starts from. */
  readonly options: Readonly<JobQueueOptions<T, unknown>>
  /** Only for the compiler. */
  readonly [types]?: (input: Input) => R
}

/** Throws unless this is what {@link defineJob} gives, in any copy of the package. */
export function checkDefinition(definition: unknown): void {
  const { name, options } = Object(definition)
  if (typeof name === 'string' && typeof options === 'object') return
  throw new TypeError(`definition must be what defineJob gives, got ${describeValue(definition)}`)
}
