import type { JSX } from 'preact'
import { HOLDS } from '../../shared/limits.js'
import type { JobView } from '../../shared/wire.js'
import { formatCount, plural } from '../../shared/wording.js'
import { Figures, Section } from '../parts/layout.js'
import { ErrorReport } from '../parts/value.js'
import { linkTo } from '../place.js'
import type { Tone } from '../statuses.js'
import { deadlineOf, nameOf, timeOf } from '../text.js'
import { Children, waitOf } from './steps.js'

type JobLook = { label: string; tone: Tone }

const STATES: Record<JobView['state'], JobLook> = {
  blocked: { label: 'Blocked', tone: 'calm' },
  delayed: { label: 'Delayed', tone: 'calm' },
  waiting: { label: 'Waiting', tone: 'calm' },
  active: { label: 'Active', tone: 'good' },
  done: { label: 'Done', tone: 'good' },
  dead: { label: 'Dead', tone: 'bad' },
  cancelled: { label: 'Cancelled', tone: 'warn' },
}

/** How a job's state is shown. */
export function lookOfJob(job: JobView): JobLook {
  if (job.cancelling) return { label: 'Cancelling', tone: 'warn' }
  return isParked(job) ? { label: 'Parked', tone: 'calm' } : STATES[job.state]
}

/** Whether it waits in the middle of its steps. */
export function isParked({ state, parkedOn }: JobView): boolean {
  return parkedOn !== undefined && (state === 'blocked' || state === 'delayed')
}

/** Whether it is done, dead or cancelled. */
export function hasEnded({ state }: JobView): boolean {
  return state === 'done' || state === 'dead' || state === 'cancelled'
}

/** How a job stands now: its facts, its error, and what it waits for. */
export function JobStanding({ queue, job }: { queue: string; job: JobView }): JSX.Element {
  const { state, group, key, parent, heldBy, error, waitingFor, readyAt, startedAt, endedAt } = job
  const parked = isParked(job)
  // Once a job has gone on, its last error explains nothing, and is only in the timeline.
  const awaitsRetry = !parked && state !== 'active' && job.attempts > 0
  return (
    <>
      <section class="panel standing" aria-label="Status" data-tone={job.cancelling && 'warn'}>
        {job.cancelling && (
          <p class="reason">It is being cancelled, and will end once its handler stops.</p>
        )}
        <Figures
          kind="facts"
          of={{
            'Held by': heldBy && HOLDS[heldBy],
            Parent: parent && (
              <>
                <a href={linkTo({ queue: parent.queue, job: parent.id })}>{nameOf(parent.id)}</a> of{' '}
                {nameOf(parent.queue)}
              </>
            ),
            Group: group && <a href={linkTo({ queue, group })}>{nameOf(group)}</a>,
            Key: key && nameOf(key),
            Priority: job.priority,
            Attempts: job.attempts > 1 ? formatCount(job.attempts) : undefined,
            Added: timeOf(job.addedAt),
            Due: state === 'delayed' && readyAt && !parked ? deadlineOf(readyAt) : undefined,
            'Waiting since': state === 'waiting' && readyAt ? timeOf(readyAt) : undefined,
            'Last started': startedAt && timeOf(startedAt),
            Ended: endedAt && timeOf(endedAt),
          }}
        />
      </section>
      {parked && (
        <Section title="Parked on">
          <ul class="waits">
            {job.parkedOn?.map((step) => (
              <li key={step.name}>
                <b>{nameOf(step.name)}</b> {waitOf(step)}
                {step.error && <ErrorReport error={step.error} />}
                <Children step={step} />
              </li>
            ))}
          </ul>
        </Section>
      )}
      {error && (hasEnded(job) || awaitsRetry) && (
        <Section title={hasEnded(job) ? 'Error' : 'Last error'}>
          <ErrorReport error={error} />
        </Section>
      )}
      {waitingFor && waitingFor.count > 0 && !parked && (
        <Section title={`Waits for ${plural(waitingFor.count, 'job')}`}>
          <ul class="links">
            {waitingFor.jobs.map(({ queue, id }) => (
              <li key={JSON.stringify([queue, id])}>
                <a href={linkTo({ queue, job: id })}>{nameOf(id)}</a> of {nameOf(queue)}
              </li>
            ))}
          </ul>
          {waitingFor.count > waitingFor.jobs.length && (
            <p class="meta">These are the first {waitingFor.jobs.length}.</p>
          )}
        </Section>
      )}
    </>
  )
}
