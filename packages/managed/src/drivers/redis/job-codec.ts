import {
  decodeEntry,
  encodeEntry,
  escapeName,
  type HeldEntry,
  NO_KEY,
  unescapeName,
} from '../common/format.js'
import { BLANK_HISTORY } from '../common/records.js'
import type { JobRecord, NewJob, StoredJobState } from '../contract/jobs.js'
import type { AddedRecord, DeadEntry, ErrorRecord } from '../contract/queue.js'
import type { Codec } from './codec.js'
import { type Integer, optional } from './pipeline.js'

/** A text is empty and a time is -1 where there is none. `labels` are its header's further fields. */
export type JobAnswer = [
  id: string,
  state: StoredJobState,
  labels: string,
  body: string,
  result: string,
  error: string,
  progress: string,
  attempts: Integer,
  addedAt: Integer,
  readyAt: Integer,
  startedAt: Integer,
  endedAt: Integer,
]

const ID_FIELD = ' j='

/** A header up to its further fields, without its time. The script makes a job's own. */
const BLANK_HEADER = ` - ${NO_KEY} 0 0 0 0 0`

/** For a job queue, whose script keeps each input once, and makes an entry of it when it is asked. */
export const JOBS: Codec = {
  added({ body, group, priority, cost, meta, job }) {
    const entry = {
      id: '-',
      key: NO_KEY,
      history: BLANK_HISTORY,
      lost: 0,
      body,
      group,
      priority,
      cost,
      meta,
    }
    const text = encodeEntry(entry)
    const labels = text.slice(BLANK_HEADER.length, text.length - body.length - 1)
    return `${labels}${ID_FIELD}${escapeName((job as NewJob).id)}\n${body}`
  },
  addTerms(records) {
    const extras = records.map(extraOf)
    return extras.some(Boolean) && extras
  },
  decode(text, now, token, index) {
    const entry: HeldEntry & { id: string } = decodeEntry(text, now, token, index)
    const at = text.indexOf(ID_FIELD)
    // A job with a damaged input still has its id, under which it goes to the dead list.
    if (at >= 0) entry.id = unescapeName(text.slice(at + ID_FIELD.length, text.indexOf('\n')))
    return entry
  },
  keepsDone: true,
  outcome(outcome) {
    if (outcome.kind === 'done') return outcome.result ?? ''
    const { maxBatch, attempts, failures, crashes } = outcome.history
    return `${maxBatch} 0 ${attempts} ${failures} ${crashes}\n${JSON.stringify(outcome.error) ?? ''}`
  },
  moveId: ({ id }) => escapeName(id),
  dead(answer: JobAnswer): DeadEntry {
    const { id, body, error, attempts, endedAt } = decodeJob(answer, true)
    return {
      id,
      itemId: id,
      body,
      error: error as ErrorRecord,
      attempts,
      failedAt: endedAt as number,
    }
  },
  deadIds: (ids) => ids.map((id) => escapeName(id)),
}

/** What the script needs to know of a job besides its text, if anything. */
export function extraOf({ job }: AddedRecord): object | false {
  const { id, blocked = false, values = [] } = job as NewJob
  if (values.length === 0) return blocked && { blocked, values }
  return { blocked, values, space: `job:${id}` }
}

export function decodeJob(answer: JobAnswer, withBody: boolean): JobRecord {
  const [id, state, labels, text, result, error, progress, attempts, addedAt, ...times] = answer
  const further = withBody ? labels : labels.replace(/^ c=\S+/, '')
  const { body, group, priority, cost, meta } = decodeEntry(
    `0${BLANK_HEADER}${further}\n${text}`,
    0,
  )
  const [readyAt, startedAt, endedAt] = times.map(optional)
  return {
    id: unescapeName(id),
    state,
    body,
    group,
    priority,
    cost,
    meta,
    attempts: Number(attempts),
    progress: progress || undefined,
    result: result || undefined,
    error: error ? (JSON.parse(error) as ErrorRecord) : undefined,
    addedAt: Number(addedAt),
    readyAt,
    startedAt,
    endedAt,
  }
}
