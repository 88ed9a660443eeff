import { describeValue } from '@pool/core/extend'
import { checkObject, checkText } from '../../base/check-value.js'
import { checkJobOptions, JOB_OPTION_NAMES } from '../../settings/job-options.js'
import { readLayers } from '../../settings/layers.js'
import { rejectForeignOptions } from '../../settings/mistakes.js'
import type { OpenQueueOptions, Pushed } from '../../settings/options.js'
import type { JobQueueOptions } from './types.js'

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

/**
 * Describes a kind of job, for its producers and its worker to share. It opens nothing.
 *
 * @throws `TypeError` for an option that is unknown, or that a job queue cannot have.
 */
export function defineJob<T, R = unknown, Input = unknown>(
  name: string,
  options: JobQueueOptions<T, Input> = {},
): JobDefinition<T, R, Pushed<T, Input>> {
  checkText('name', name)
  const given = options as OpenQueueOptions<T, unknown>
  rejectForeignOptions(name, readLayers(name, given, {}, JOB_OPTION_NAMES), 'job', given.unique)
  checkJobOptions(options)
  return Object.freeze({ name, options: Object.freeze({ ...options }) })
}

/** Throws unless this is what {@link defineJob} gives, in any copy of the package. */
export function checkDefinition(definition: unknown): void {
  const { name, options } = Object(definition)
  if (typeof name === 'string' && typeof options === 'object') return
  throw new TypeError(`definition must be what defineJob gives, got ${describeValue(definition)}`)
}

/** The name and the options of an open that was given a name or a definition. Its own options win. */
export function termsOfOpen<T, O extends JobQueueOptions<T, unknown>>(
  job: string | JobDefinition<T, unknown, never>,
  options: O,
): { name: string; options: O } {
  if (typeof job !== 'object' || job === null) return { name: job, options }
  checkDefinition(job)
  checkObject('options', options)
  const defined: JobQueueOptions<T, unknown> = { ...job.options }
  // As in settings, a choice of store or server also wins over an object that was given before it.
  if (options.type) delete defined.store
  if (options.url) Object.assign(defined, { client: undefined, pgPool: undefined })
  const given = Object.entries(options).filter(
    ([name, value]) => value !== undefined || !(name in defined),
  )
  return { name: job.name, options: { ...defined, ...Object.fromEntries(given) } as O }
}
