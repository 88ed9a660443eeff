import type { JSX } from 'preact'
import { describeClearable } from '../shared/clearing.js'
import { HOLDS } from '../shared/limits.js'
import {
  type GroupView,
  ITEM_STATES,
  JOB_STATES,
  type JobCount,
  type QueueView,
} from '../shared/wire.js'
import { formatCount, plural } from '../shared/wording.js'
import { pathOf, read } from './api.js'
import { ActionButton } from './parts/action.js'
import { Figures, Heading, Tabs } from './parts/layout.js'
import { Pending } from './parts/pending.js'
import type { Loss } from './parts/question.js'
import { ItemList } from './queue/item-list.js'
import { Limits } from './queue/limits.js'
import { clear } from './queue/outdated.js'
import { PauseButton } from './queue/pause-button.js'
import { LIVE, SLOWLY, useResource } from './resource.js'
import { deadlineOf, useTitle } from './text.js'

interface PageProps {
  name: string
  group: string
  tab: string | undefined
}

interface GroupProps {
  queue: QueueView
  status: GroupView
}

/** One group of a queue, such as a tenant. It need not have items yet. */
export function GroupPage({ name, group, tab }: PageProps): JSX.Element {
  const { data: queue } = useResource<QueueView>(pathOf(name), LIVE)
  const { data, error } = useResource<GroupView>(pathOf(name, 'fleet/group', { group }), LIVE)
  useTitle(`${group} of ${name}`)
  const tabs = ['limits', ...(queue?.jobs ? JOB_STATES : [...ITEM_STATES, 'dead'])]
  const current = tab && tabs.includes(tab) ? tab : 'limits'
  return (
    <>
      <Heading title={`Group ${group}`} queue={name}>
        {data?.known === false && <span class="badge">Unknown</span>}
        {data?.paused && (
          <span class="badge" data-tone="warn">
            Paused
          </span>
        )}
        {data && queue && !queue.readOnly && <Actions queue={queue} status={data} />}
      </Heading>
      {(error || !data || !queue) && <Pending error={error} />}
      {data && queue && (
        <>
          <Standing queue={queue} status={data} />
          <Tabs at={{ queue: name, group }} names={tabs} current={current} />
          {current === 'limits' ? (
            <Limits queue={queue} controls={data} group={group} />
          ) : (
            <ItemList key={current} queue={queue} state={current} group={group} counts={data} />
          )}
        </>
      )}
    </>
  )
}

function Actions({ queue, status }: GroupProps): JSX.Element {
  const { name, jobs } = queue
  const { group, dead, known } = status
  const noun = jobs ? 'job' : 'item'
  // To count a group's parked jobs takes too much work for every round of the page.
  const loss = async (): Promise<Loss> => {
    const counts = await read<GroupView>(pathOf(name, 'fleet/group', { group, parked: '' })).catch(
      () => ({ ...status, parked: { count: 0, complete: !jobs } }),
    )
    const parked = counts.parked?.count ? ' Jobs that are parked between steps stay.' : ''
    return {
      question: `Clear the group ${group} of ${name}?`,
      detail: `All of it that has not started is ${jobs ? 'cancelled' : 'deleted'}: ${describeClearable(counts, noun)} now, and any that come before you answer.${parked} Other groups keep theirs.`,
      verb: 'Clear',
    }
  }
  const doubt = {
    question: `Pause the unknown group ${group}?`,
    detail: `The queue has no ${noun} of this group. If the name is mistyped, the group that you mean goes on running.`,
    verb: 'Pause it',
    canBeUndone: true,
  }
  const clearGroup = async (): Promise<string> => {
    const { deleted } = await clear<{ deleted: number }>(name, 'fleet/clear-group', { group })
    return `Cleared ${plural(deleted, noun)} of the group ${group}.`
  }
  const retry = async (): Promise<string> => {
    const { retried } = await clear<{ retried: number }>(name, 'fleet/retry-group', { group })
    return `Put ${plural(retried, noun)} of the group ${group} back in the queue.`
  }
  return (
    <span class="bar push-right">
      <PauseButton
        queue={name}
        group={group}
        paused={status.paused}
        until={status.pausedUntil}
        doubt={known ? undefined : doubt}
      />
      <ActionButton isSpent={dead === 0} doing={`Retrying ${plural(dead, noun)}`} run={retry}>
        Retry dead {noun}s
      </ActionButton>
      <ActionButton doing={`Clearing the group ${group}`} loss={loss} run={clearGroup}>
        Clear…
      </ActionButton>
    </span>
  )
}

function Standing({ queue: { name, jobs }, status }: GroupProps): JSX.Element {
  const { group, known, heldBy, pausedUntil } = status
  const ended = (state: string): JSX.Element | undefined =>
    jobs ? <EndedCount path={pathOf(name, 'jobs/count', { state, group })} /> : undefined
  return (
    <section class="panel" aria-label="Status">
      {!known && (
        <p>
          This queue has no {jobs ? 'job' : 'item'} of this group, in any state. Check its spelling.
        </p>
      )}
      <Figures
        of={{
          Waiting: formatCount(status.waiting),
          Delayed: formatCount(status.delayed),
          Blocked: jobs ? formatCount(status.blocked) : undefined,
          Active: formatCount(status.active),
          Done: ended('done'),
          Dead: formatCount(status.dead),
          Cancelled: ended('cancelled'),
          'Held by': heldBy ? <small>{HOLDS[heldBy]}</small> : undefined,
          'Paused until': pausedUntil && <small>{deadlineOf(pausedUntil)}</small>,
        }}
      />
    </section>
  )
}

function EndedCount({ path }: { path: string }): JSX.Element {
  const { data } = useResource<JobCount>(path, SLOWLY)
  return <>{data ? `${formatCount(data.count)}${data.complete ? '' : '+'}` : '–'}</>
}
