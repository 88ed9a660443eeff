import type { Attempt, Job, LogLine, Step } from '@pool/managed'
import type { TIMELINE_FILTERS } from '../shared/wire.js'

type Filter = (typeof TIMELINE_FILTERS)[number]
type Entry = { step: Step } | { attempt: Attempt; number?: number } | { log: LogLine }

const MAX_STEPS = 10_000
/** A history that is this long may have dropped attempts after its first few. */
const KEPT_ATTEMPTS = { all: 100, first: 10 }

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
  const history = await job.history()
  if (!history) return undefined
  const { attempts, logs } = history
  const steps = filter === 'attempts' || filter === 'log' ? [] : await allSteps(job)
  const numbered = attempts.length < KEPT_ATTEMPTS.all ? attempts.length : KEPT_ATTEMPTS.first
  // Within one millisecond this order stands: an attempt ends after what it did.
  const entries: Entry[] = [
    ...steps.map((step) => ({ step })),
    ...logs.map((log) => ({ log })),
    ...attempts.map((attempt, index) => ({
      attempt,
      ...(index < numbered && { number: index + 1 }),
    })),
  ]
  return entries.filter(SHOWS[filter]).sort((a, b) => timeOf(a) - timeOf(b))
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
