import type { JobDriver, JobRecord, Value, ValueChange } from '../../drivers/contract/jobs.js'
import { decodeResult } from '../jobs/outcome.js'
import { readValues } from '../values.js'
import { Journal } from './journal.js'
import {
  ATTEMPT,
  historySpace,
  LINE,
  POSITION,
  type StoredAttempt,
  type StoredLine,
} from './stored.js'

/** A job's history, oldest first. */
export interface ReadHistory {
  readonly attempts: readonly StoredAttempt[]
  readonly lines: readonly (StoredLine & { readonly data?: unknown })[]
}

/** Undefined if no job has this id. */
export async function readHistory(jobs: JobDriver, id: string): Promise<ReadHistory | undefined> {
  // The job is read first. If it has ended, its last attempt is then sure to be among the values.
  const [job] = await jobs.get([id], { bodies: false })
  if (!job) return undefined
  const attempts: StoredAttempt[] = []
  const lines: ReadHistory['lines'][number][] = []
  for (const { name, text } of await readValues(jobs, historySpace(id))) {
    if (name.startsWith(ATTEMPT)) attempts.push(JSON.parse(text))
    else if (name.startsWith(LINE)) lines.push(decodeLine(text))
  }
  return { attempts: withEnd(attempts.sort(byNumber), job), lines: lines.sort(byNumber) }
}

/** Stores the attempt that only a job's own end tells of, before it loses that. `values` are its own. */
export function unstoredAttempt(job: JobRecord, values: readonly Value[]): ValueChange[] {
  const [attempt] = values.some(({ name }) => name === POSITION) ? [] : withEnd([], job)
  if (!attempt) return []
  const journal = new Journal({ id: job.id })
  journal.addAttempt(attempt)
  return journal.changes()
}

function decodeLine(text: string): ReadHistory['lines'][number] {
  const end = text.indexOf('\n')
  if (end < 0) return JSON.parse(text)
  const data = decodeResult(text.slice(end + 1))
  if (!data.ok) throw data.error
  return { ...JSON.parse(text.slice(0, end)), data: data.value }
}

/** Adds what only the job itself says of its last attempt. */
function withEnd(attempts: StoredAttempt[], job: JobRecord): StoredAttempt[] {
  const { state: outcome, startedAt, endedAt = 0 } = job
  if (outcome !== 'done' && outcome !== 'cancelled') return attempts
  const last = attempts.at(-1)
  // A success at the first try stores nothing.
  if (!last) return job.attempts > 0 ? [{ number: 0, outcome, startedAt, endedAt }] : []
  // A cancel that the worker had not heard of overrules its success.
  return last.outcome === 'done' ? attempts.with(-1, { ...last, outcome }) : attempts
}

function byNumber(a: { number: number }, b: { number: number }): number {
  return a.number - b.number
}
