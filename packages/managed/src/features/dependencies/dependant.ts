// The changes to one dependant. Each is a single guarded write, so any number of processes may
// make them, in any order, and again after a crash.
import { DependencyError } from '../../base/errors.js'
import type { JobChange, JobDriver, StoredJobState, Value } from '../../drivers/contract/jobs.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { ownError } from '../jobs/outcome.js'
import { jobSpace, readValue } from '../values.js'
import {
  AFTER,
  type After,
  CHECKLIST,
  type Checklist,
  checklistValue,
  DONE,
  decodeChecklist,
  dependencyAt,
  type End,
  endsValue,
  FAILED,
  newChecklist,
  OPEN,
  type Tag,
  unfollowedValue,
} from './stored.js'

/** A job that waits for others. */
export interface Dependant {
  readonly id: string
  readonly after: After
  readonly checklist: Checklist
}

/** An end, and the request that it answers. */
export interface Answer {
  readonly tag: Tag
  readonly end: End
}

/** How a dependant stands, with the very value that a guarded write must expect. */
interface Standing {
  readonly state: StoredJobState
  readonly checklist: Checklist
  readonly stored: Value
}

const FAILURES = { dead: 'is dead', cancelled: 'was cancelled', missing: 'was removed', done: '' }

/** Undefined if the job is unknown, or has no dependencies. */
export async function readDependant(jobs: JobDriver, id: string): Promise<Dependant | undefined> {
  const [after, { text }] = await Promise.all([
    readAfter(jobs, id),
    readValue(jobs, jobSpace(id), CHECKLIST),
  ])
  return after && text !== undefined ? { id, after, checklist: decodeChecklist(text) } : undefined
}

/** Records the ends that are news, and unblocks or fails the job if they decide it. */
export async function recordEnds(
  jobs: JobDriver,
  id: string,
  answers: readonly Answer[],
): Promise<void> {
  const tag = answers[0]?.tag
  if (tag?.isSole) {
    const checklist = newChecklist(tag.nonce, 1, false)
    const guess = { state: 'blocked', checklist, stored: checklistValue(id, checklist) } as const
    if (await tryToRecord(jobs, id, guess, answers)) return
  }
  for (;;) {
    const standing = await readStanding(jobs, id)
    // A dead job still collects ends: they may be gone by the time that it is retried.
    if (standing?.state !== 'blocked' && standing?.state !== 'dead') return
    if (await tryToRecord(jobs, id, standing, answers)) return
  }
}

/** Blocks a dead job again, on all that did not succeed. False if it is not dead, or has none. */
export async function blockAgain(jobs: JobDriver, id: string): Promise<boolean> {
  for (;;) {
    const standing = await readStanding(jobs, id)
    if (standing?.state !== 'dead') return false
    const { round, states } = standing.checklist
    const checklist = {
      ...standing.checklist,
      round: round + 1,
      states: states.replaceAll(FAILED, OPEN),
    }
    const isStored = await jobs.write({
      expect: [standing.stored],
      put: [checklistValue(id, checklist), unfollowedValue(id, checklist)],
      change: { id, kind: 'revive', from: ['dead'], to: 'blocked' },
    })
    if (isStored) return true
  }
}

/**
 * The part of a write after which a blocked job can only be cancelled. No write can cancel a job
 * itself, so this lists it as unfollowed: if the writer dies, whoever catches it up does that.
 */
export function cancelLater(
  { id, checklist }: Dependant,
  error: ErrorRecord,
): { expect: Value[]; put: Value[] } {
  const cancelled = { ...checklist, round: checklist.round + 1, cancel: error }
  return {
    expect: [checklistValue(id, checklist)],
    put: [checklistValue(id, cancelled), unfollowedValue(id, cancelled)],
  }
}

/** The checklist with these answers in it, and those of them that were news. */
export function withAnswers(
  before: Checklist,
  answers: readonly Answer[],
): { checklist: Checklist; news: End[] } {
  const states = [...before.states]
  const news: End[] = []
  for (const { tag, end } of answers) {
    const [index, state] = end
    if (tag.nonce !== before.nonce || states[index] !== OPEN) continue
    // A failure from an earlier round may have been undone since, by a retry or a restart.
    if (tag.round !== before.round && state !== 'done') continue
    states[index] = state === 'done' ? DONE : FAILED
    news.push(end)
  }
  if (news.length === 0) return { checklist: before, news }
  return { checklist: { ...before, states: states.join(''), lists: before.lists + 1 }, news }
}

async function readAfter(jobs: JobDriver, id: string): Promise<After | undefined> {
  const { text } = await readValue(jobs, jobSpace(id), AFTER)
  return text === undefined ? undefined : (JSON.parse(text) as After)
}

async function readStanding(jobs: JobDriver, id: string): Promise<Standing | undefined> {
  const [{ text }, [job]] = await Promise.all([
    readValue(jobs, jobSpace(id), CHECKLIST),
    jobs.get([id], { bodies: false }),
  ])
  // A job that is parked has begun, and waits for something else.
  if (text === undefined || !job || job.parked) return undefined
  const stored = { space: jobSpace(id), name: CHECKLIST, text }
  return { state: job.state, checklist: decodeChecklist(text), stored }
}

/** False if the job no longer stands so. */
async function tryToRecord(
  jobs: JobDriver,
  id: string,
  standing: Standing,
  answers: readonly Answer[],
): Promise<boolean> {
  const { checklist, news } = withAnswers(standing.checklist, answers)
  const change = standing.state === 'blocked' ? await decide(jobs, id, checklist, news) : undefined
  if (news.length === 0 && !change) return true
  const put = news.length > 0 ? [checklistValue(id, checklist), endsValue(id, checklist, news)] : []
  return jobs.write({ expect: [standing.stored], put, change })
}

async function decide(
  jobs: JobDriver,
  id: string,
  { tolerant, states, cancel }: Checklist,
  news: readonly End[],
): Promise<JobChange | undefined> {
  if (cancel) return undefined
  const failure = tolerant ? undefined : news.find(([, state]) => state !== 'done')
  if (!failure) return states.includes(OPEN) ? undefined : { id, kind: 'unblock' }
  const [index, state, detail] = failure
  const after = await readAfter(jobs, id)
  // The job is gone, or its id is another's by now. Either way the write's guard fails.
  if (!after?.jobs[index]) return undefined
  const failed = dependencyAt(after, index)
  const which = `${JSON.stringify(failed.id)} of queue ${JSON.stringify(failed.queue)}`
  const error = ownError(
    new DependencyError(`It waited for job ${which}, which ${FAILURES[state]}`),
  )
  return { id, kind: 'fail', error: { ...error, cause: withoutLinks(JSON.parse(detail)) } }
}

/** Keeps of a chain of failed dependants the last, and the error that began it. */
function withoutLinks(error: ErrorRecord): ErrorRecord {
  if (error.code !== 'ERR_DEPENDENCY') return error
  let { cause } = error
  while (cause?.code === 'ERR_DEPENDENCY' && cause.cause) cause = cause.cause
  return { ...error, cause }
}
