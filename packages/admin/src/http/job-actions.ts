import { type Job, JobNotFoundError, type JobUpdate } from '@pool/managed'
import { type Fields, MEBIBYTE } from './body.js'
import { badField, jobOf, noSuchJob, requiredText, withSenderValues } from './fields.js'
import { Refusal } from './responses.js'
import type { Action } from './route-types.js'

/** A time with no zone would be read in the server's, which the sender may not know. */
const ISO_TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/

/** What can be done to one job. */
export const JOB_ACTIONS: Readonly<Record<string, Action>> = {
  'job/cancel': onJob('cancelled', ['reason'], (job, { reason }) =>
    job.cancel(optionalText('reason', reason)),
  ),
  'job/retry': onJob('retried', [], (job) => job.retry()),
  'job/remove': onJob('removed', [], (job) => job.remove()),
  'job/restart': onJob('restarted', ['from'], (job, { from }) =>
    job.restart({ from: optionalText('from', from) }),
  ),
  'job/update': onJob('updated', ['delay', 'at', 'priority'], (job, { delay, at, priority }) => {
    if ([delay, at, priority].every((field) => field === undefined)) {
      throw new Refusal('ERR_BAD_REQUEST', 'The body must have delay, at or priority.')
    }
    return job.update({ delay, at: optionalTime('at', at), priority } as JobUpdate)
  }),
  'job/send': {
    ...onJob('sent', ['topic', 'data', 'messageId'], (job, { topic, data, messageId }) =>
      job.send(requiredText('topic', topic), data, { id: optionalText('messageId', messageId) }),
    ),
    maxBodyBytes: 2 * MEBIBYTE,
  },
}

/** An action that answers `{ [told]: false }` if the job's state forbids it, and 404 if there is no job. */
function onJob(
  told: string,
  fields: readonly string[],
  change: (job: Job, fields: Fields) => Promise<boolean>,
): Action {
  return {
    fields: ['id', ...fields],
    async run(queue, given) {
      const job = await jobOf(queue, given.id)
      const isChanged = await withSenderValues(() => change(job, given)).catch((error: unknown) => {
        throw error instanceof JobNotFoundError ? noSuchJob(job) : error
      })
      if (!isChanged && !(await job.status())) throw noSuchJob(job)
      return { [told]: isChanged }
    },
  }
}

function optionalText(name: string, value: unknown): string | undefined {
  return value === undefined ? undefined : requiredText(name, value)
}

function optionalTime(name: string, value: unknown): Date | undefined {
  if (value === undefined) return undefined
  const [, day] = (typeof value === 'string' && ISO_TIME.exec(value)) || []
  const time = new Date(value as string)
  // `Date` would take 30 February for a day in March.
  if (day && time.toJSON() && new Date(day).toJSON().startsWith(day)) return time
  throw badField(name, 'a time with its zone, such as "2030-01-31T09:00Z"', value)
}
