// What became of a schedule's latest occurrences. It is kept in the schedule, and so is written by
// the same guarded write that serves an occurrence.
import { digestKey } from '../../drivers/common/format.js'
import type { JobDriver, StoredJobState } from '../../drivers/contract/jobs.js'
import { CALL_SIZE, chunksOf } from '../batching.js'

const KEPT = 10
/** A job's id has at most 512 bytes, and the time takes 25 of them. */
const LONGEST_NAME_IN_ID = 480

/** Why an occurrence added no job. */
export type Omission = 'skipped' | 'paused' | 'missed'

/** An occurrence as it is stored. Times are milliseconds since 1970. */
export interface StoredOccurrence {
  readonly at: number
  /** Absent if it added a job. */
  readonly omitted?: Omission
  /** With `missed`: the first time after `at` that was not missed with it. */
  readonly until?: number
  /** How its job was last seen to have ended, for when that is no longer kept. */
  readonly ended?: StoredJobState
}

/** One of a schedule's times, and what became of it. */
export interface Occurrence {
  /** When it was due. */
  at: Date
  /**
   * The state of its job, or else:
   *
   * - `removed`: its job has ended, and is no longer kept.
   * - `skipped`: the job before it had not ended, under `overlap: 'skip'`.
   * - `paused`: the same, because a pause kept that job from starting.
   * - `missed`: no process with a handler was running.
   */
  outcome:
    | 'blocked'
    | 'delayed'
    | 'waiting'
    | 'active'
    | 'done'
    | 'dead'
    | 'cancelled'
    | 'removed'
    | 'skipped'
    | 'paused'
    | 'missed'
  /** The id of its job, if it added one. */
  id?: string
  /** With `missed`: every time from `at` on was missed, up to but not including this one. */
  until?: Date
}

/** The id is the occurrence's own, so even a schedule that is declared anew cannot add it twice. */
export function occurrenceId(name: string, at: number): string {
  const prefix = Buffer.byteLength(name) > LONGEST_NAME_IN_ID ? digestKey(name) : name
  return `${prefix}@${new Date(at).toISOString()}`
}

/** Both lists are newest first. */
export function withNewer(
  recent: readonly StoredOccurrence[],
  newer: readonly StoredOccurrence[],
): StoredOccurrence[] {
  return [...newer, ...recent].slice(0, KEPT)
}

/** Gives each schedule's occurrences, with the present state of their jobs. */
export async function readOccurrences(
  jobs: JobDriver,
  schedules: readonly { name: string; recent?: readonly StoredOccurrence[] | undefined }[],
): Promise<Occurrence[][]> {
  // A dead job may have been retried since. One that was done is taken at its word.
  const ids = schedules.flatMap(({ name, recent = [] }) =>
    recent
      .filter(({ omitted, ended }) => !omitted && ended !== 'done')
      .map(({ at }) => occurrenceId(name, at)),
  )
  const states = new Map<string, StoredJobState>()
  for (const chunk of chunksOf(ids, CALL_SIZE)) {
    for (const job of await jobs.get(chunk, { bodies: false })) {
      if (job) states.set(job.id, job.state)
    }
  }
  return schedules.map(({ name, recent = [] }) =>
    recent.map(({ at, omitted, until, ended }): Occurrence => {
      if (omitted) {
        return { at: new Date(at), outcome: omitted, ...(until && { until: new Date(until) }) }
      }
      const id = occurrenceId(name, at)
      // No dead job is pruned, so one that is gone may have been retried, and then done.
      const known = ended === 'dead' ? undefined : ended
      return { at: new Date(at), outcome: states.get(id) ?? known ?? 'removed', id }
    }),
  )
}
