import type { JSX } from 'preact'
import { formatTime } from '../../shared/limits.js'
import { formatInZone, OUTCOME_LABELS } from '../../shared/occurrences.js'
import type { Typed } from '../../shared/values.js'
import type { OccurrenceOutcome, OccurrenceView, ScheduleView } from '../../shared/wire.js'
import { formatCount, printable } from '../../shared/wording.js'
import { pathOf } from '../api.js'
import { Figures, Turn } from '../parts/layout.js'
import { Pending } from '../parts/pending.js'
import { Value } from '../parts/value.js'
import { linkTo } from '../place.js'
import { useRemembered, useRememberedScroll } from '../remembered.js'
import { SLOWLY, useResource } from '../resource.js'
import type { Tone } from '../statuses.js'
import { nameOf } from '../text.js'
import { PAGE_SIZE } from './item-list.js'

const TONES: Partial<Record<OccurrenceOutcome, Tone>> = {
  active: 'good',
  done: 'good',
  dead: 'bad',
  cancelled: 'warn',
  skipped: 'warn',
  paused: 'warn',
  missed: 'warn',
}

/** The schedules of a job queue, each with its times in its own zone. */
export function Schedules({ name: queue }: { name: string }): JSX.Element {
  const { data, error } = useResource<ScheduleView[]>(pathOf(queue, 'schedules'), SLOWLY)
  const [asked, turnTo] = useRemembered('offset', 0)
  useRememberedScroll(data !== undefined)
  if (!data) return <Pending error={error} />
  const offset = asked < data.length ? asked : 0
  const end = Math.min(offset + PAGE_SIZE, data.length)
  return (
    <>
      {error && <Pending error={error} />}
      {data.length === 0 && <p class="panel empty">This queue has no schedules.</p>}
      {data.length > PAGE_SIZE && (
        <div class="bar">
          {formatCount(offset + 1)}–{formatCount(end)} of {formatCount(data.length)}
          <Turn to={offset > 0 && (() => turnTo(offset - PAGE_SIZE))}>Previous</Turn>
          <Turn to={end < data.length && (() => turnTo(end))}>Next</Turn>
        </div>
      )}
      <div class="columns">
        {data.slice(offset, end).map((schedule) => (
          <Schedule key={schedule.name} queue={queue} schedule={schedule} />
        ))}
      </div>
    </>
  )
}

function Schedule({
  queue,
  schedule,
}: {
  queue: string
  schedule: ScheduleView & Typed
}): JSX.Element {
  const { name, cron, timeZone, every = 0, next, overdue, recent = [] } = schedule
  return (
    <section class="panel" aria-label={`Schedule ${printable(name)}`}>
      <div class="bar">
        <h2>{nameOf(name)}</h2>
        {overdue && (
          <span class="badge" data-tone="bad">
            Overdue
          </span>
        )}
      </div>
      <Figures
        kind="facts"
        of={{
          When: cron === undefined ? `every ${formatTime(every)}` : <code>{cron}</code>,
          Zone: cron && (timeZone ?? 'UTC'),
          [overdue ? 'Was due' : 'Next run']: formatInZone(next, timeZone),
        }}
      />
      <Value of={schedule} field="input" />
      {recent.length === 0 && <p class="empty">It has not run yet.</p>}
      <ol class="occurrences">
        {recent.map((each) => (
          <Occurrence key={each.at} queue={queue} occurrence={each} timeZone={timeZone} />
        ))}
      </ol>
    </section>
  )
}

interface OccurrenceProps {
  queue: string
  occurrence: OccurrenceView
  timeZone: string | undefined
}

function Occurrence({ queue, occurrence, timeZone }: OccurrenceProps): JSX.Element {
  const { at, outcome, id, until } = occurrence
  const time = formatInZone(at, timeZone)
  return (
    <li data-tone={TONES[outcome] ?? 'calm'}>
      {id && outcome !== 'removed' ? (
        <a href={linkTo({ queue, job: id })}>{time}</a>
      ) : (
        <span>{time}</span>
      )}{' '}
      <span class="outcome">
        {OUTCOME_LABELS[outcome]}
        {until && `, as was each time before ${formatInZone(until, timeZone)}`}
      </span>
    </li>
  )
}
