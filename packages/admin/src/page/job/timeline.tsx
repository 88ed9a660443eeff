import { Fragment, type JSX } from 'preact'
import { useRef } from 'preact/hooks'
import {
  type JobView,
  TIMELINE_FILTERS,
  type Timeline,
  type TimelineEntry,
} from '../../shared/wire.js'
import { formatCount } from '../../shared/wording.js'
import { pathOf } from '../api.js'
import { Turn } from '../parts/layout.js'
import { Pending } from '../parts/pending.js'
import { useRemembered, useRememberedScroll } from '../remembered.js'
import { LIVE, SLOWLY, useResource } from '../resource.js'
import { AttemptEntry, Entry, LogEntry, StepEntry } from './entries.js'
import { hasEnded, lookOfJob } from './standing.js'

/** So many entries are read and drawn at a time, however many steps there are. */
const WINDOW = 50
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' })
const ZONE = new Intl.DateTimeFormat(undefined, { timeZoneName: 'short' })

/** With no `offset` it follows the latest entries. */
interface View {
  show: (typeof TIMELINE_FILTERS)[number]
  offset?: number
}

interface TimelineProps {
  queue: string
  job: JobView
  canAct: boolean
}

/** What has happened to a job, oldest first. */
export function JobTimeline({ queue, job, canAct }: TimelineProps): JSX.Element {
  const [view, setView] = useRemembered<View>('timeline', { show: 'all' })
  const { show } = view
  const { id, state, startedAt, endedAt, parkedOn } = job
  const { data, error } = useResource<Timeline>(
    pathOf(queue, 'job/timeline', { id, ...view, limit: WINDOW }),
    {
      // Each read goes through all the steps, and only a run adds any.
      every: hasEnded(job) ? undefined : (state === 'active' ? LIVE : SLOWLY).every,
      cue: JSON.stringify([state, startedAt, endedAt, parkedOn?.map(({ name }) => name)]),
    },
  )
  useRememberedScroll(data !== undefined)
  const { total = 0, offset = 0, entries = [] } = data ?? {}
  const end = offset + entries.length
  const isFollowing = view.offset === undefined
  // The buttons stay while the next entries load, and so does the focus.
  const isPaged = useRef(false)
  if (data) isPaged.current = total > WINDOW || !isFollowing
  const turnTo = (first?: number) => () => setView({ show, offset: first })
  const later = end + WINDOW < total ? end : undefined
  return (
    <section class="panel" aria-label="Timeline">
      <div class="bar">
        <h2>Timeline</h2>
        <span class="filters push-right">
          {TIMELINE_FILTERS.map((filter) => (
            <button
              key={filter}
              type="button"
              aria-pressed={filter === show}
              onClick={() => setView({ show: filter })}
            >
              {filter.charAt(0).toUpperCase() + filter.slice(1)}
            </button>
          ))}
        </span>
      </div>
      {isPaged.current && (
        <div class="bar">
          <Turn to={offset > 0 && turnTo(0)}>First</Turn>
          <Turn to={offset > 0 && turnTo(Math.max(0, offset - WINDOW))}>Earlier</Turn>
          <Turn to={end < total && turnTo(later)}>Later</Turn>
          <Turn to={!isFollowing && turnTo()}>Latest</Turn>
          <span class="meta">
            {data && `${formatCount(offset + 1)}–${formatCount(end)} of ${formatCount(total)}`}
          </span>
        </div>
      )}
      {(error || !data) && <Pending error={error} />}
      {data && total === 0 && show !== 'all' && <p class="empty">There are none.</p>}
      {data && (
        <Entries queue={queue} job={job} canAct={canAct} timeline={data} isWhole={show === 'all'} />
      )}
    </section>
  )
}

function Entries({
  queue,
  job,
  canAct,
  timeline: { total, offset, entries },
  isWhole,
}: TimelineProps & { timeline: Timeline; isWhole: boolean }): JSX.Element {
  const draw = (entry: TimelineEntry, index: number): [key: string, at: string, JSX.Element] => {
    if ('step' in entry) {
      const { step } = entry
      const row = <StepEntry queue={queue} job={job} step={step} canAct={canAct} />
      return [`step ${step.name}`, step.startedAt, row]
    }
    if ('log' in entry)
      return [`log ${offset + index}`, entry.log.at, <LogEntry line={entry.log} />]
    return [`attempt ${offset + index}`, entry.attempt.endedAt, <AttemptEntry {...entry} />]
  }
  const rows = entries.map(draw)
  if (isWhole && offset === 0) {
    rows.unshift(['added', job.addedAt, <Entry at={job.addedAt} tone="calm" title="Added" />])
  }
  if (isWhole && offset + entries.length === total && job.endedAt) {
    const { label, tone } = lookOfJob(job)
    rows.push(['ended', job.endedAt, <Entry at={job.endedAt} tone={tone} title={label} />])
  }
  const days = rows.map(([, at]) => dayOf(new Date(at)))
  return (
    <ol class="timeline">
      {rows.map(([key, , row], index) => (
        <Fragment key={key}>
          {days[index] !== days[index - 1] && <li class="day">{days[index]}</li>}
          {row}
        </Fragment>
      ))}
    </ol>
  )
}

/** The heading of the rows whose times are of one day, and of one offset from UTC. */
function dayOf(time: Date): string {
  const zone = ZONE.formatToParts(time).find(({ type }) => type === 'timeZoneName')
  return `${DAY.format(time)} (${zone?.value})`
}
