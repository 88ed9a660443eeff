import type { Attempt, Job, JobStatus, LogLine, Step } from '@pool/managed'
import { isTryOfStep, type TIMELINE_FILTERS } from '../shared/wire.js'

type Filter = (typeof TIMELINE_FILTERS)[number]
type Entry = { step: Step } | { attempt: Attempt; number?: number } | { log: LogLine }

const MAX_STEPS = 10_000

const SHOWS: Record<Filter, (entry: Entry) => boolean> = {
  all: () => true,
  steps: (entry) => 'step' in entry,
  attempts: (entry) => 'attempt' in entry,
  log: (entry) => 'log' in entry,
  failures: (entry) =>
    'attempt' in entry
      ? entry.attempt.outcome === 'failed' || entry.attempt.outcome === 'crashed'
      : 'step' in entry && entry.step.state === 'failed',
}

/** A job's steps, attempts and log in the order of their times, or undefined if there is no such job. */
export async function readTimeline(job: Job, filter: Filter): Promise<Entry[] | undefined> {
  const [status, history] = await Promise.all([job.status(), job.history()])
  if (!status || !history) return undefined
  const { attempts, logs } = history
  const steps = filter === 'attempts' || filter === 'log' ? [] : await allSteps(job)
  // Within one millisecond this order stands: an attempt ends after what it did.
  const entries: Entry[] = [
    ...steps.map((step) => ({ step })),
    ...logs.map((log) => ({ log })),
    ...numbered(attempts, status),
  ]
  return entries.filter(SHOWS[filter]).sort((a, b) => timeOf(a) - timeOf(b))
}

/**
 * Gives each attempt the `ctx.attempt` that it had. A history stores none, so its order must do, and
 * that is only right if it lists just the attempts that the job has counted. It does not once it
 * has dropped some, or after a retry of the dead job, which counts afresh.
 */
function numbered(attempts: readonly Attempt[], status: JobStatus): Entry[] {
  const own = attempts.filter((attempt) => !isTryOfStep(attempt))
  const ended = status.attempts - (status.state === 'active' ? 1 : 0)
  return attempts.map((attempt) =>
    own.length === ended && own.includes(attempt)
      ? { attempt, number: own.indexOf(attempt) + 1 }
      : { attempt },
  )
}

async function allSteps(job: Job): Promise<Step[]> {
  const pages: Step[][] = []
  let cursor: string | undefined
  do {
    const page = await job.steps({ limit: MAX_STEPS, cursor })
    pages.push(page.entries)
    cursor = page.cursor
  } while (cursor !== undefined)
  return pages.flat()
}

function timeOf(entry: Entry): number {
  if ('step' in entry) return entry.step.startedAt.getTime()
  return ('log' in entry ? entry.log.at : entry.attempt.endedAt).getTime()
}
