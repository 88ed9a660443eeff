// What a job queue stores besides its records.

import type { StoredJobState } from '../../contract/jobs.js'
import type { ErrorRecord, RecordLabels } from '../../contract/queue.js'
import type { Extent, Side, Span } from '../state.js'
import type { OrderedTable, StoredRecord, Table } from '../storage.js'

/** The ends after which a job is kept only for a time. */
export const KEPT = ['done', 'cancelled'] as const

export type Kept = (typeof KEPT)[number]

/** A job queue's part of the state. The kept jobs of each end are numbered, oldest first. */
export interface JobsState extends Record<Kept, Span> {
  readonly blocked: Extent
  /** Numbers the notices. */
  notices: number
}

export type LanePlace = readonly [group: string, priority: number, side: Side, position: number]

/** What is known of a job besides its record. A claim does not change it: an active one is `waiting`. */
export interface Job {
  readonly id: string
  state: Exclude<StoredJobState, 'active'>
  /** Where its record is: in a lane, or under a key of the table that its state names. */
  at?: LanePlace | string | undefined
  /** What is left of its record, once it is done or cancelled. */
  remains?: (RecordLabels & { readonly attempts: number }) | undefined
  body?: string | undefined
  result?: string | undefined
  readonly addedAt: number
  startedAt?: number | undefined
  endedAt?: number | undefined
  progress?: string | undefined
  error?: ErrorRecord | undefined
  /** Why it will be cancelled, once its handler is through. */
  cancel?: ErrorRecord | undefined
  /** How many have asked for a notice of its next end. */
  followers?: number | undefined
  /** Whether the space `job:ID` goes with it. */
  ownsValues?: true | undefined
}

export interface JobTables {
  /** By id. One that was changed must be `set` again, before any `await`. */
  readonly jobs: Table<Job>
  readonly blocked: OrderedTable<StoredRecord>
  /** The ids of the kept jobs, by `END/NUMBER`. */
  readonly kept: Table<string>
  /** By `NUMBER/ID`, each a tag, a space, and the name of the space for its notice. */
  readonly followers: Table<string>
  readonly values: OrderedTable<string>
}

export function emptyJobsState(): JobsState {
  const [done, cancelled] = [
    { head: 0, tail: 0 },
    { head: 0, tail: 0 },
  ]
  return { done, cancelled, blocked: { count: 0, from: '' }, notices: 0 }
}
