import type { JSX } from 'preact'
import type { JobView, QueueView } from '../shared/wire.js'
import { printable } from '../shared/wording.js'
import { pathOf } from './api.js'
import { JobActions } from './job/actions.js'
import { JobStanding, lookOfJob } from './job/standing.js'
import { JobTimeline } from './job/timeline.js'
import { Heading, Section } from './parts/layout.js'
import { Pending } from './parts/pending.js'
import { Value } from './parts/value.js'
import { LIVE, useResource } from './resource.js'
import { shown, useTitle } from './text.js'

const VALUES = { Input: 'input', Progress: 'progress', Result: 'result' } as const

/** One job, followed until the operator leaves. */
export function JobPage({ name, id }: { name: string; id: string }): JSX.Element {
  const { data: queue } = useResource<QueueView>(pathOf(name))
  const { data, error } = useResource<JobView>(pathOf(name, 'job', { id }), LIVE)
  const job = error?.status === 404 ? undefined : data
  const look = job && lookOfJob(job)
  const canAct = queue?.readOnly === false
  useTitle(look ? `${id}: ${look.label}` : id)
  return (
    <>
      <Heading title={`Job ${id}`} queue={name}>
        {look && (
          <span class="badge" data-tone={look.tone}>
            {look.label}
          </span>
        )}
        {job && canAct && <JobActions queue={name} job={job} />}
      </Heading>
      {(error || !job) && <Pending error={error} />}
      {job && (
        <>
          <JobStanding queue={name} job={job} />
          <div class="job">
            <Values job={job} />
            <JobTimeline queue={name} job={job} canAct={canAct} />
          </div>
        </>
      )}
    </>
  )
}

function Values({ job }: { job: JobView }): JSX.Element {
  return (
    <div class="page">
      {Object.entries(VALUES).map(
        ([title, field]) =>
          job[field] !== undefined && (
            <Section key={title} title={title}>
              <Value of={job} field={field} isNarrow />
            </Section>
          ),
      )}
      {job.meta && (
        <Section title="Meta">
          <dl class="facts">
            {Object.entries(job.meta).map(([key, text]) => (
              <div key={key}>
                <dt>{printable(key)}</dt>
                <dd class="lines">{shown(text)}</dd>
              </div>
            ))}
          </dl>
        </Section>
      )}
    </div>
  )
}
