import type { JSX } from 'preact'
import { clearableOfQueue } from '../shared/clearing.js'
import { HOLDS } from '../shared/limits.js'
import { type FleetView, ITEM_STATES, JOB_STATES, type QueueView } from '../shared/wire.js'
import { formatCount, formatDuration, formatRate, plural, printable } from '../shared/wording.js'
import { pathOf } from './api.js'
import { ActionButton } from './parts/action.js'
import { Figures, Heading, Section, Tabs } from './parts/layout.js'
import { Lookup } from './parts/lookup.js'
import { Pending } from './parts/pending.js'
import { ErrorReport } from './parts/value.js'
import { Charts } from './queue/charts.js'
import { DeadList } from './queue/dead-list.js'
import { Groups } from './queue/groups.js'
import { ItemList } from './queue/item-list.js'
import { Limits, ProcessLimit } from './queue/limits.js'
import { clear } from './queue/outdated.js'
import { PauseButton } from './queue/pause-button.js'
import { Processes } from './queue/processes.js'
import { Schedules } from './queue/schedules.js'
import { LIVE, useResource } from './resource.js'
import { lookOf } from './statuses.js'
import { countOf, deadlineOf, useTitle } from './text.js'

/** One queue: how it stands and what can be done to it, over one of its views. */
export function QueuePage({ name, tab }: { name: string; tab: string | undefined }): JSX.Element {
  const { data, error } = useResource<QueueView>(pathOf(name, '', { history: '' }), LIVE)
  const queue = error?.status === 404 ? undefined : data
  const look = queue && lookOf(queue)
  useTitle(look ? `${name}: ${look.label}` : name)
  const tabs = queue ? tabsOf(queue) : []
  const current = tab && tabs.includes(tab) ? tab : 'summary'
  return (
    <>
      <Heading title={name}>
        {look && (
          <span class="badge" data-tone={look.tone}>
            {look.label}
          </span>
        )}
        {queue && <span class="meta">{traitsOf(queue)}</span>}
        {queue &&
          (queue.readOnly ? <span class="badge">Read-only</span> : <Actions queue={queue} />)}
      </Heading>
      {queue ? (
        <>
          <Standing queue={queue} />
          <div class="bar">
            <Tabs at={{ queue: name }} names={tabs} current={current} />
            {queue.jobs && <Lookup label="Job id" placeTo={(job) => ({ queue: name, job })} />}
          </div>
          <View key={current} queue={queue} tab={current} />
        </>
      ) : (
        <Pending error={error} />
      )}
    </>
  )
}

function tabsOf({ jobs, fleet, status }: QueueView): string[] {
  if (jobs) return ['summary', 'groups', ...JOB_STATES, 'schedules']
  // A store that is down tells nothing, and the operator must not lose the view for that.
  return fleet || status === 'down'
    ? ['summary', 'groups', ...ITEM_STATES, 'dead']
    : ['summary', 'dead']
}

function traitsOf({ type, itemType, unique, jobs }: QueueView): string {
  const traits = [
    `${type} store`,
    itemType !== 'unknown' && `items: ${itemType}`,
    unique && 'unique',
    jobs && 'jobs',
  ]
  return printable(traits.filter(Boolean).join(' · '))
}

function Actions({ queue }: { queue: QueueView }): JSX.Element {
  const { name, fleet, hasHandler, jobs } = queue
  const backlog = clearableOfQueue(queue)
  const detail = jobs
    ? `Every job that has not started is cancelled: ${plural(backlog, 'job')} now, and any that come before you answer.`
    : `All that is waiting or delayed is deleted: ${plural(backlog, 'item')} now, and any that come before you answer. Running and dead items stay.`
  return (
    <span class="bar push-right">
      {fleet && <PauseButton queue={name} paused={fleet.paused} until={fleet.pausedUntil} />}
      {hasHandler && <PauseButton queue={name} paused={queue.paused} isLocal />}
      <ActionButton
        isSpent={queue.status === 'down'}
        doing={`Clearing ${name}`}
        loss={{ question: `Clear ${name}?`, detail, verb: 'Clear' }}
        run={() => clear(name, 'clear').then(() => `Cleared ${name}.`)}
      >
        Clear…
      </ActionButton>
    </span>
  )
}

function Standing({ queue }: { queue: QueueView }): JSX.Element {
  const { fleet, blocked, status } = queue
  const hold = fleet ? holdOf(fleet) : undefined
  const waited = fleet?.oldestWaiting
  return (
    <section class="panel standing" aria-label="Status" data-tone={lookOf(queue).tone}>
      <p class="reason">{printable(queue.reason)}</p>
      <Figures
        of={{
          Waiting: countOf(queue.waiting),
          Delayed: countOf(queue.delayed),
          Blocked: blocked === undefined ? undefined : formatCount(blocked),
          'Of those, parked': queue.parked ? formatCount(queue.parked) : undefined,
          Active: countOf(queue.active),
          Dead: countOf(queue.dead),
          [fleet || status === 'down' ? 'Done' : 'Done here']:
            status === 'down' ? '–' : formatRate(queue.throughput),
          'Longest wait': fleet
            ? waited === null || waited === undefined
              ? '–'
              : formatDuration(waited)
            : undefined,
          'Held by': hold && <small>{hold}</small>,
          'Paused until': fleet?.pausedUntil && <small>{deadlineOf(fleet.pausedUntil)}</small>,
        }}
      />
    </section>
  )
}

function holdOf({ heldBy, paused }: FleetView): string | undefined {
  if (heldBy === 'pause' && !paused) return "its groups' pauses or limits"
  return heldBy ? HOLDS[heldBy] : undefined
}

function View({ queue, tab }: { queue: QueueView; tab: string }): JSX.Element {
  const { name, fleet, lastError } = queue
  if (tab === 'groups') return <Groups name={name} jobs={queue.jobs} />
  if (tab === 'schedules') return <Schedules name={name} />
  if (tab === 'dead') return <DeadList queue={queue} />
  if (tab !== 'summary') return <ItemList queue={queue} state={tab} counts={queue} />
  const isFailing = queue.status === 'failing'
  const errorSection = lastError && (
    <Section title="Last error">
      <ErrorReport error={lastError} />
      <p class="meta">{formatDuration(lastError.age)} ago</p>
    </Section>
  )
  return (
    <>
      {isFailing && errorSection}
      <Charts queue={queue} />
      <div class="columns">
        {fleet && <Processes processes={fleet.processes} />}
        {fleet && <Limits queue={queue} controls={fleet} />}
        {!fleet && queue.hasHandler && queue.status !== 'down' && <ProcessLimit queue={queue} />}
      </div>
      {!isFailing && errorSection}
    </>
  )
}
