import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { DeadItemView, ItemView, JobView, Listed, QueueView } from '../../shared/wire.js'
import { plural } from '../../shared/wording.js'
import { pathOf } from '../api.js'
import { Turn } from '../parts/layout.js'
import { Pending } from '../parts/pending.js'
import { ErrorReport, Value } from '../parts/value.js'
import { linkTo } from '../place.js'
import { useRemembered, useRememberedScroll } from '../remembered.js'
import { useResource } from '../resource.js'
import { nameOf, timeOf } from '../text.js'
import { clearings, useRereadIfOutdated } from './outdated.js'

/** The rows on a page of any list. */
export const PAGE_SIZE = 20

type Row = ItemView | DeadItemView | JobView

interface ListProps {
  queue: QueueView
  state: string
  group?: string
  /** The live counts of the queue, or of the group. */
  counts: Partial<Record<JobView['state'], number | null>>
}

/** The items or jobs in one state. Its rows stay put until the operator asks, or they are surely gone. */
export function ItemList({ queue, state, group, counts }: ListProps): JSX.Element {
  const [cursors, setCursors] = useRemembered<string[]>('cursors', [])
  const [version, setVersion] = useState(0)
  const query = { state, group, limit: PAGE_SIZE, cursor: cursors.at(-1) }
  const route = queue.jobs ? 'jobs' : state === 'dead' ? 'fleet/group-dead' : 'fleet/items'
  const { data, error } = useResource<Listed<Row>>(pathOf(queue.name, route, query), { version })
  const refresh = (): void => setVersion((old) => old + 1)
  const startOver = (): void => {
    setCursors([])
    refresh()
  }
  const next = data?.cursor
  const isFirst = cursors.length === 0
  // A later page, or one of a search that goes on, may rightly be empty.
  const shown = data?.entries.length || (data && isFirst && next === undefined ? 0 : undefined)
  useRereadIfOutdated(shown, counts[state as JobView['state']], startOver)
  useEffect(() => clearings.subscribe(startOver), [])
  useRememberedScroll(data !== undefined)
  return (
    <section class="panel" aria-label={`${state} items`}>
      <div class="bar">
        <span>Page {cursors.length + 1}</span>
        <Turn to={!isFirst && startOver}>First</Turn>
        <Turn to={!isFirst && (() => setCursors(cursors.slice(0, -1)))}>Previous</Turn>
        <Turn to={next !== undefined && (() => setCursors([...cursors, next]))}>Next</Turn>
        <Turn to={refresh}>Refresh</Turn>
      </div>
      {!data && <Pending error={error} />}
      {data?.entries.length === 0 && (
        <p class="empty">There are none{isFirst && next === undefined ? '' : ' on this page'}.</p>
      )}
      <ol class="entries">
        {data?.entries.map((entry) => (
          <Entry key={entry.id} queue={queue} entry={entry} showsGroup={group === undefined} />
        ))}
      </ol>
    </section>
  )
}

interface EntryProps {
  queue: QueueView
  entry: Row
  showsGroup: boolean
}

function Entry({ queue, entry, showsGroup }: EntryProps): JSX.Element {
  const { priority, parkedOn, cancelling, error, ...rest } = entry as Partial<
    JobView & DeadItemView
  >
  const times = {
    ended: rest.endedAt ?? rest.failedAt,
    started: rest.state === 'active' && rest.startedAt,
    ready: rest.readyAt,
    added: rest.addedAt,
  }
  const [event, time] = Object.entries(times).find(([, at]) => at) ?? []
  const notes = [
    cancelling && 'being cancelled',
    parkedOn?.[0] && `parked on ${nameOf(parkedOn[0].name)}`,
    priority && `priority ${priority}`,
    entry.attempts > 0 && plural(entry.attempts, 'attempt'),
    time && `${event} ${timeOf(time)}`,
  ]
  return (
    <li>
      <p class="meta">
        <EntryId queue={queue} id={entry.id} />
        {showsGroup && <GroupLink queue={queue} group={entry.group} />} ·{' '}
        {notes.filter(Boolean).join(' · ')}
      </p>
      {'state' in entry ? <Value of={entry} field="input" /> : <Value of={entry} field="item" />}
      {error && <ErrorReport error={error} />}
    </li>
  )
}

/** An id, which for a job leads to its page. */
export function EntryId({ queue, id }: { queue: QueueView; id: string }): JSX.Element {
  if (!queue.jobs) return <>id {nameOf(id)}</>
  return <a href={linkTo({ queue: queue.name, job: id })}>Job {nameOf(id)}</a>
}

/** Follows an id, for an entry that has a group. */
export function GroupLink({
  queue,
  group,
}: {
  queue: QueueView
  group: string | undefined
}): JSX.Element | null {
  if (group === undefined) return null
  return (
    <>
      {' '}
      · group <a href={linkTo({ queue: queue.name, group })}>{nameOf(group)}</a>
    </>
  )
}
