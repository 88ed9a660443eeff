import type { JSX } from 'preact'
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { JobSearch, Overview, QueueRow } from '../shared/wire.js'
import {
  formatCount,
  formatDuration,
  formatError,
  formatRate,
  plural,
  printable,
  shorten,
} from '../shared/wording.js'
import { encodeQuery, read } from './api.js'
import { Pending } from './parts/pending.js'
import { linkTo, type Place, replacePlace } from './place.js'
import { useRemembered, useRememberedScroll } from './remembered.js'
import { LIVE, useResource } from './resource.js'
import { isTroubled, lookOf, type Tone, worstFirst } from './statuses.js'
import { countOf, nameOf, useTitle } from './text.js'

/** Rows are drawn so many at a time. The search covers them all. */
const ROWS = 50
const COUNTS = ['waiting', 'delayed', 'blocked', 'active', 'dead'] as const

type Count = (typeof COUNTS)[number]

/** All the queues, worst first, under a verdict. */
export function OverviewPage({ search }: { search: string }): JSX.Element {
  const { data, error } = useResource<Overview>('overview', LIVE)
  const sorted = data?.queues.toSorted(worstFirst) ?? []
  const troubled = sorted.filter(isTroubled)
  const [worst] = troubled
  useTitle(worst && `(${troubled.length}) ${worst.name}: ${lookOf(worst).label}`)
  if (!data) return <Pending error={error} />

  const wanted = search.trim()
  const matches = sorted.filter((queue) =>
    `${queue.name}\n${lookOf(queue).label}`.toLowerCase().includes(wanted.toLowerCase()),
  )
  const hasJobs = sorted.some(({ jobs }) => jobs)
  const [verdict, tone] = verdictOf(data, troubled)
  const openFirst = async (event: Event): Promise<void> => {
    event.preventDefault()
    const before = location.href
    const target = await bestMatch(wanted, matches, hasJobs)
    // The operator may have typed on, or gone elsewhere.
    if (target && location.href === before) location.href = linkTo(target)
  }
  return (
    <>
      <div class="bar">
        <h1 class="verdict" aria-live="polite" data-tone={tone}>
          {verdict}
        </h1>
        {data.readOnly && <span class="badge">Read-only</span>}
        {sorted.length > 0 && (
          <form class="search" onSubmit={openFirst}>
            <input
              type="search"
              aria-label="Search"
              placeholder={hasJobs ? 'Find a queue, or paste a job’s id' : 'Find a queue'}
              value={search}
              onInput={({ currentTarget }) =>
                replacePlace({ search: currentTarget.value || undefined })
              }
            />
          </form>
        )}
      </div>
      {data.faults.map((fault) => (
        <p key={fault} class="panel error-text">
          {printable(fault)}
        </p>
      ))}
      {sorted.length + data.unread + data.faults.length === 0 && (
        <p class="panel empty">A queue shows here as soon as an application opens it.</p>
      )}
      {matches.length > 0 && <Rows key={wanted} queues={matches} />}
      {sorted.length > 0 && matches.length === 0 && (
        <p class="panel empty">No queue matches that.</p>
      )}
      {hasJobs && wanted && <JobsNamed id={wanted} isExpected={matches.length === 0} />}
    </>
  )
}

/** A queue of that very name, or else the one job of that id, or else the first queue that matches. */
async function bestMatch(
  wanted: string,
  matches: readonly QueueRow[],
  hasJobs: boolean,
): Promise<Place | undefined> {
  if (matches.some(({ name }) => name === wanted)) return { queue: wanted }
  const search =
    hasJobs && wanted
      ? await read<JobSearch>(`jobs?${encodeQuery({ id: wanted })}`).catch(() => undefined)
      : undefined
  const [job, another] = search?.found ?? []
  // The page lists the jobs of several queues, for the operator to choose.
  if (job) return another ? undefined : { queue: job.queue, job: wanted }
  return matches[0] && { queue: matches[0].name }
}

function verdictOf(
  { queues, unread, faults }: Overview,
  troubled: readonly QueueRow[],
): [string, Tone] {
  const all = plural(queues.length + unread, 'queue')
  const unknown = unread + queues.filter(({ caveat }) => caveat === 'unseen').length
  if (troubled[0] && (faults.length === 0 || lookOf(troubled[0]).tone === 'bad')) {
    const verb = troubled.length === 1 ? 'needs' : 'need'
    return [`${formatCount(troubled.length)} of ${all} ${verb} attention`, lookOf(troubled[0]).tone]
  }
  if (faults.length > 0) {
    return [queues.length + unread > 0 ? 'Some queues may be missing' : 'Store down', 'bad']
  }
  if (unknown > 0) return [`The health of ${formatCount(unknown)} of ${all} is unknown`, 'calm']
  return queues.length > 0 ? [`${all}, no trouble seen`, 'good'] : ['No queues yet', 'calm']
}

function Rows({ queues }: { queues: readonly QueueRow[] }): JSX.Element {
  const [count, setCount] = useRemembered('rows', ROWS)
  const list = useRef<HTMLUListElement>(null)
  const firstNew = useRef<number>()
  useRememberedScroll(true)
  // The keyboard goes on from the first new row. The button has moved far down, or is gone.
  useLayoutEffect(() => {
    if (firstNew.current === undefined) return
    list.current?.children[firstNew.current]?.querySelector('a')?.focus()
    firstNew.current = undefined
  })
  const showMore = (): void => {
    firstNew.current = count
    setCount(count + 4 * ROWS)
  }
  const places = useRef(new Map<string, number>())
  // A row that moved under the pointer would take a click that was meant for another.
  const isInUse = list.current?.matches(':hover, :focus-within')
  const placeOf = ({ name }: QueueRow): number => places.current.get(name) ?? places.current.size
  const ordered = isInUse ? queues.toSorted((a, b) => placeOf(a) - placeOf(b)) : queues
  places.current = new Map(ordered.map(({ name }, place) => [name, place]))
  // Most services block no jobs. Once the column has come it stays, so that the others do not jump.
  const hasBlocked = useRef(false)
  hasBlocked.current ||= queues.some(({ blocked }) => blocked)
  const counts = COUNTS.filter((state) => state !== 'blocked' || hasBlocked.current)
  return (
    <>
      <div class="panel flush">
        <div class="row headings" aria-hidden="true">
          <span>Queue</span>
          <span>Status</span>
          <span class="counts">
            {[...counts, 'done'].map((label) => (
              <span key={label}>{label}</span>
            ))}
          </span>
        </div>
        <ul ref={list} aria-label="Queues">
          {ordered.slice(0, count).map((queue) => (
            <Row key={queue.name} queue={queue} counts={counts} />
          ))}
        </ul>
      </div>
      {queues.length > count && (
        <p class="bar meta">
          The first {formatCount(count)} of {formatCount(queues.length)}.
          <button type="button" onClick={showMore}>
            Show more
          </button>
        </p>
      )}
    </>
  )
}

function Row({ queue, counts }: { queue: QueueRow; counts: readonly Count[] }): JSX.Element {
  const { name, lastError, status } = queue
  const { label, tone } = lookOf(queue)
  const note = noteOf(queue)
  const showsError =
    lastError && (status === 'failing' || status === 'attention' || queue.caveat === 'retrying')
  return (
    <li class="row" data-tone={tone}>
      <a class="name" href={linkTo({ queue: name })}>
        {nameOf(name)}
      </a>
      <span>
        <span class="badge">{label}</span>
      </span>
      <span class="counts">
        {counts.map((state) => (
          <span key={state} class={queue[state] ? state : 'zero'}>
            {countOf(queue[state] ?? null)}
            <small> {state}</small>
          </span>
        ))}
        <span class={queue.throughput ? '' : 'zero'}>
          {status === 'down' ? '–' : formatRate(queue.throughput)}
          <small> done</small>
        </span>
      </span>
      {note && (
        <p class="why">
          {printable(note)}{' '}
          {showsError && (
            <>
              Last error: <code>{printable(shorten(formatError(lastError), 200))}</code>,{' '}
              {formatDuration(lastError.age)} ago
            </>
          )}
        </p>
      )}
    </li>
  )
}

/** The cause of a queue's status. One that is working needs none, but its counts hide the parked. */
function noteOf(queue: QueueRow): string | undefined {
  if (lookOf(queue).rank > 0 || queue.status === 'waiting') return queue.reason
  return queue.parked ? `${plural(queue.parked, 'job')} parked between steps.` : undefined
}

/** The jobs of that id. It asks every job queue, so only once the typing has paused. */
function JobsNamed({ id, isExpected }: { id: string; isExpected: boolean }): JSX.Element | null {
  const [settled, setSettled] = useState('')
  useEffect(() => {
    const timer = setTimeout(() => setSettled(id), 300)
    return () => clearTimeout(timer)
  }, [id])
  return settled === id ? <FoundJobs id={id} isExpected={isExpected} /> : null
}

function FoundJobs({ id, isExpected }: { id: string; isExpected: boolean }): JSX.Element | null {
  const { data } = useResource<JobSearch>(`jobs?${encodeQuery({ id })}`)
  if (!data || (data.found.length === 0 && !isExpected)) return null
  const { found, unasked } = data
  return (
    <section class="panel" aria-label="Jobs">
      {found.map(({ queue, state }) => (
        <p key={queue}>
          <a href={linkTo({ queue, job: id })}>
            Job {printable(id)} of {printable(queue)}
          </a>{' '}
          is {state}.
        </p>
      ))}
      {found.length === 0 && <p class="empty">No job was found with that id.</p>}
      {unasked.length > 0 && (
        <p class="error-text">{plural(unasked.length, 'queue')} could not be asked.</p>
      )}
    </section>
  )
}
