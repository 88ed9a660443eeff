// The changes to one dependant. Each is a single guarded write, so any number of processes may
// make them, in any order, and again after a crash.
import { err, type Result } from '@pool/result'
import { DependencyError } from '../../base/errors.js'
import type { GuardedWrite, JobDriver, JobRecord } from '../../drivers/contract/jobs.js'
import type { ErrorRecord } from '../../drivers/contract/queue.js'
import { decodeResult, ownError, reviveError } from '../jobs/outcome.js'
import { readValue, readValues } from '../values.js'
import {
  AFTER,
  type After,
  DONE,
  dependencyAt,
  ENDS,
  type End,
  FAILED,
  jobSpace,
  OPEN,
  TALLY,
  type Tag,
  type Tally,
  UNFOLLOWED,
} from './stored.js'

/** An end, and the request that it answers. */
export interface Answer {
  readonly tag: Pick<Tag, 'nonce' | 'round'>
  readonly end: End
}

const FAILURES = { dead: 'is dead', cancelled: 'was cancelled', missing: 'was removed', done: '' }

/** Reads one of a job's own values. */
export async function readOwn<V>(
  jobs: JobDriver,
  id: string,
  name: string,
): Promise<V | undefined> {
  const { text } = await readValue(jobs, jobSpace(id), name)
  return text === undefined ? undefined : (JSON.parse(text) as V)
}

/** A job and its tally, as the very text that a guarded write must expect. */
async function readTally(
  jobs: JobDriver,
  id: string,
): Promise<{ text: string | undefined; job: JobRecord | undefined }> {
  const [{ text }, [job]] = await Promise.all([
    readValue(jobs, jobSpace(id), TALLY),
    jobs.get([id], { bodies: false }),
  ])
  return { text, job }
}

/** Records the ends that are news, and unblocks or fails the job if they decide it. */
export async function recordEnds(
  jobs: JobDriver,
  id: string,
  answers: readonly Answer[],
): Promise<void> {
  const space = jobSpace(id)
  for (;;) {
    const { text, job } = await readTally(jobs, id)
    // A dead job still collects ends: they may be gone by the time that it is retried.
    if (text === undefined || (job?.state !== 'blocked' && job?.state !== 'dead')) return
    const before = JSON.parse(text) as Tally
    const { tally, news } = withAnswers(before, answers)
    const change = job.state === 'blocked' ? await decideMove(jobs, id, tally, news) : undefined
    if (news.length === 0 && !change) return
    const put = [
      { space, name: TALLY, text: JSON.stringify(tally) },
      { space, name: ENDS + String(before.lists).padStart(10, '0'), text: JSON.stringify(news) },
    ]
    const expect = [{ space, name: TALLY, text }]
    if (await jobs.write({ expect, put: news.length > 0 ? put : [], change })) return
  }
}

/** Blocks a dead job again, on all that did not succeed. False if it is not dead, or has none. */
export async function blockAgain(jobs: JobDriver, id: string): Promise<boolean> {
  const space = jobSpace(id)
  for (;;) {
    const { text, job } = await readTally(jobs, id)
    if (text === undefined || job?.state !== 'dead') return false
    const before = JSON.parse(text) as Tally
    const tally = {
      ...before,
      round: before.round + 1,
      marks: before.marks.replaceAll(FAILED, OPEN),
    }
    const stored = await jobs.write({
      expect: [{ space, name: TALLY, text }],
      put: [
        { space, name: TALLY, text: JSON.stringify(tally) },
        { space: UNFOLLOWED, name: id, text: `${tally.nonce}.${tally.round}` },
      ],
      change: { id, kind: 'revive', from: ['dead'], to: 'blocked' },
    })
    if (stored) return true
  }
}

/** The outcomes of a job's dependencies, in the order of its `after`. */
export async function readOutcomes(jobs: JobDriver, id: string): Promise<Result<unknown>[]> {
  let after: After | undefined
  const latest = new Map<number, End>()
  for (const { name, text } of await readValues(jobs, jobSpace(id))) {
    if (name === AFTER) after = JSON.parse(text) as After
    if (!name.startsWith(ENDS)) continue
    for (const end of JSON.parse(text) as End[]) {
      // That a job has since been removed does not undo what is known of its end.
      if (end[1] !== 'missing' || !latest.has(end[0])) latest.set(end[0], end)
    }
  }
  if (after?.order.some((index) => !latest.has(index))) {
    throw new DependencyError(`The dependencies of job ${JSON.stringify(id)} have not all ended`)
  }
  return (after?.order ?? []).map((index) => {
    const [, state, detail] = latest.get(index) as End
    return state === 'done' ? decodeResult(detail) : err(reviveError(JSON.parse(detail)))
  })
}

function withAnswers(before: Tally, answers: readonly Answer[]): { tally: Tally; news: End[] } {
  const marks = [...before.marks]
  const news: End[] = []
  for (const { tag, end } of answers) {
    const [index, state] = end
    if (tag.nonce !== before.nonce || marks[index] !== OPEN) continue
    // A death from before the retry may have been undone since. The other ends are for good.
    if (tag.round !== before.round && state !== 'done' && state !== 'cancelled') continue
    marks[index] = state === 'done' ? DONE : FAILED
    news.push(end)
  }
  return { tally: { ...before, marks: marks.join(''), lists: before.lists + 1 }, news }
}

async function decideMove(
  jobs: JobDriver,
  id: string,
  { tolerant, marks }: Tally,
  news: readonly End[],
): Promise<GuardedWrite['change']> {
  const failure = tolerant ? undefined : news.find(([, state]) => state !== 'done')
  if (!failure) return marks.includes(OPEN) ? undefined : { id, kind: 'unblock' }
  const after = await readOwn<After>(jobs, id, AFTER)
  if (!after) return undefined
  const [index, state, detail] = failure
  const failed = dependencyAt(after, index)
  const cause = JSON.parse(detail) as ErrorRecord
  const which = `${JSON.stringify(failed.id)} of queue ${JSON.stringify(failed.queue)}`
  const error = new DependencyError(`It waited for job ${which}, which ${FAILURES[state]}`)
  return { id, kind: 'fail', error: { ...ownError(error), cause } }
}
