import { describeValue } from '@pool/core/extend'
import type { QueueOptions } from '../../settings/options.js'
import type { Middleware } from './handler.js'

/** The options of a job queue: a queue's, less those that shape batches. */
export interface JobQueueOptions<T = unknown, Input = unknown>
  extends Omit<QueueOptions<T, Input>, 'batchSize' | 'linger' | 'key' | 'debounce'> {
  /**
   * What a job is about, such as an account: text of 1 to 512 bytes, or a number. The jobs of one
   * key run one at a time, and an add replaces the input of the one that has not begun. The queue
   * stores that it has this option, and then refuses an add that can give no key, until `null`
   * removes it.
   */
  key?: ((input: T) => string | number | undefined) | null | undefined
  /**
   * No attempt begins later than this after a job was first due. The job is then cancelled with
   * `ExpiredError`. It is stored with each job that is added here, and a worker's covers the others.
   */
  expiresIn?: number | undefined
  /**
   * Is called at each add, in the adder's asynchronous context, and gives strings to keep with the
   * job. They add to the manager's, up to 4 KiB in all. A field that is undefined is left out.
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
