import { checkObject, checkText } from '../../base/check-value.js'
import {
  checkDefinition,
  type JobDefinition,
  type JobQueueOptions,
} from '../../features/jobs/definition.js'
import { checkJobOptions, JOB_OPTION_NAMES } from '../../settings/job-options.js'
import { readLayers } from '../../settings/layers.js'
import { rejectForeignOptions } from '../../settings/mistakes.js'
import type { OpenQueueOptions, Pushed } from '../../settings/options.js'

export { checkDefinition, type JobDefinition }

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
