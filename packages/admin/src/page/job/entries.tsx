// The rows of a job's timeline.
import type { ComponentChildren, JSX } from 'preact'
import {
  type AttemptView,
  isTryOfStep,
  type JobView,
  type LogView,
  type StepView,
} from '../../shared/wire.js'
import { ErrorReport, LongText, Value } from '../parts/value.js'
import type { Tone } from '../statuses.js'
import { elapsedOf, nameOf } from '../text.js'
import { RestartButton } from './actions.js'
import { hasEnded } from './standing.js'
import { Children, waitOf } from './steps.js'

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' })

const OUTCOMES: Record<AttemptView['outcome'], { told: string; tone: Tone }> = {
  done: { told: 'succeeded', tone: 'good' },
  failed: { told: 'failed', tone: 'bad' },
  retried: { told: 'asked for a retry', tone: 'warn' },
  crashed: { told: 'crashed: its process died or stalled', tone: 'bad' },
  released: { told: 'was handed back by its worker', tone: 'warn' },
  cancelled: { told: 'was cancelled', tone: 'warn' },
}

/** What a step that is done did, as it reads on from its name and into a duration. */
const DONE: Record<StepView['kind'], string> = {
  step: 'done in',
  sleep: 'slept for',
  receive: 'got a message after',
  run: 'ran its child in',
  map: 'ran its children in',
}

interface EntryProps {
  at: string
  tone: Tone
  kind?: 'step' | 'attempt' | 'log'
  title?: string
  /** Reads on from the title. */
  told?: string
  action?: ComponentChildren
  children?: ComponentChildren
}

/** The frame of every row: its time, its mark on the line, and what happened. */
export function Entry({ at, tone, kind, title, told, action, children }: EntryProps): JSX.Element {
  return (
    <li data-tone={tone} data-kind={kind}>
      <time dateTime={at} title={at}>
        {CLOCK.format(new Date(at))}
      </time>
      <div>
        {title && (
          <div class="bar">
            <p>
              <b>{title}</b> <span class="told">{told}</span>
            </p>
            {action}
          </div>
        )}
        {children}
      </div>
    </li>
  )
}

/** A line of the log. */
export function LogEntry({ line }: { line: LogView }): JSX.Element {
  return (
    <Entry at={line.at} tone="calm" kind="log">
      <LongText text={line.message} noun="message" />
      {line.data !== undefined && <Value of={line} field="data" />}
    </Entry>
  )
}

/** The end of an attempt. */
export function AttemptEntry({
  attempt: { outcome, startedAt, endedAt, error, step, host, pid },
  number,
}: {
  attempt: AttemptView
  number?: number
}): JSX.Element {
  const { told, tone } = OUTCOMES[outcome]
  const parts = [
    told,
    step !== undefined && `in the step ${nameOf(step)}`,
    startedAt && outcome !== 'crashed' && `after ${elapsedOf(startedAt, endedAt)}`,
  ]
  const unnumbered = isTryOfStep({ outcome, step }) ? 'A try' : 'An attempt'
  const where = host === undefined ? '' : ` · ${nameOf(host)}, pid ${pid}`
  return (
    <Entry
      at={endedAt}
      tone={tone}
      kind="attempt"
      title={number === undefined ? unnumbered : `Attempt ${number}`}
      told={parts.filter(Boolean).join(' ') + where}
    >
      {error && <ErrorReport error={error} />}
    </Entry>
  )
}

interface StepProps {
  queue: string
  job: JobView
  step: StepView
  canAct: boolean
}

/** A step, at the time when it began. */
export function StepEntry({ queue, job, step, canAct }: StepProps): JSX.Element {
  const { name, state, startedAt, attempts, error } = step
  const tone = state === 'open' ? 'calm' : state === 'done' ? 'good' : 'bad'
  return (
    <Entry
      at={startedAt}
      tone={tone}
      kind="step"
      title={nameOf(name)}
      told={toldOf(step, job) + (attempts > 1 ? ` · ${attempts} tries` : '')}
      action={canAct && hasEnded(job) && <RestartButton queue={queue} job={job} from={name} />}
    >
      {step.value !== undefined && <Value of={step} field="value" />}
      {error && <ErrorReport error={error} />}
      <Children step={step} />
    </Entry>
  )
}

function toldOf(step: StepView, job: JobView): string {
  const { kind, state, startedAt, endedAt = startedAt, value } = step
  if (state === 'open') return hasEnded(job) ? 'was still open when the job ended' : waitOf(step)
  const took = elapsedOf(startedAt, endedAt)
  if (state === 'failed') return `failed after ${took}`
  return kind === 'receive' && value === undefined
    ? `got no message in ${took}`
    : `${DONE[kind]} ${took}`
}
