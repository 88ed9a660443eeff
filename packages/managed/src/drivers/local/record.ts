import { NO_KEY } from '../common/format.js'
import { BLANK_HISTORY } from '../common/records.js'
import type { StoredJobState } from '../contract/jobs.js'
import type { ErrorRecord } from '../contract/queue.js'
import type { History } from '../contract/records.js'

/** A claim writes no record, so one that a lease holds is stored as `waiting`. */
export type RecordState = Exclude<StoredJobState, 'active'>

/** Where a record is. Its lane or its list knows this too, in case the record is damaged. */
export interface Place {
  readonly id: string
  state: RecordState
  /** Its position in its lane, or in any other state a serial number. */
  position: number
  /** When it began to wait, will be due, or ended. */
  time: number
  group: string
  /** Its group starts nothing until it is due, and it then goes to the front of its lane. */
  awaited: boolean
  parked: boolean
}

/** An item or a job, from its add until its removal. After a change it must be saved. */
export interface StoredRecord extends Place {
  priority: number
  cost: number | undefined
  meta: string | undefined
  /** What stands for its unique key, or `NO_KEY`. */
  key: string
  history: History
  lost: number
  excused: boolean
  /** The latest failure, or why it was cancelled. */
  error: ErrorRecord | undefined
  /** Undefined if it is large, and stored apart. */
  body: string | undefined
  /** If so, the body is whatever was found. */
  damaged: boolean
  /** Present on a job queue. */
  job: JobDetails | undefined
}

/** What a job has, and an item does not. */
export interface JobDetails {
  readonly addedAt: number
  readonly key?: string | undefined
  startedAt?: number | undefined
  progress?: string | undefined
  result?: string | undefined
  /** Why it will be cancelled, once its handler is through. */
  cancel?: ErrorRecord | undefined
  /** How many have asked for a notice of its next end. */
  followers?: number | undefined
  /** Whether it has parked, and has not ended since. */
  resumable?: true | undefined
  /** Whether anything was ever put in `job:ID`, and in `history:ID`. */
  hasValues?: true | undefined
  hasHistory?: true | undefined
}

export interface Job extends StoredRecord {
  job: JobDetails
}

/**
 * A class, because V8 changes the layout of records when the first `position` or `time` is stored as a
 * double. Optimized code would go on making a literal in the old layout, and convert each at its first use.
 */
class BlankRecord implements StoredRecord {
  readonly id: string
  state: RecordState = 'waiting'
  position = 0
  time = 0
  group = ''
  awaited = false
  parked = false
  priority = 0
  cost: number | undefined = undefined
  meta: string | undefined = undefined
  key = NO_KEY
  history = BLANK_HISTORY
  lost = 0
  excused = false
  error: ErrorRecord | undefined = undefined
  body: string | undefined = ''
  damaged = false
  job: JobDetails | undefined = undefined

  constructor(id: string) {
    this.id = id
  }
}

/** Every record is made here, so that all have one shape. */
export function blankRecord(id: string): StoredRecord {
  return new BlankRecord(id)
}

export function hasEnded({ state }: Place): boolean {
  return state === 'done' || state === 'dead' || state === 'cancelled'
}
