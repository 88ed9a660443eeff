// How a queue leaves one store and enters another, whole.

import type { FleetState } from './controls.js'
import type { StoredJobState, Value } from './jobs.js'
import type { DriverPage, RecordLabels } from './queue.js'
import type { History } from './records.js'

/** Reads and writes what the other calls cannot. No one else may change the queue meanwhile. */
export interface Transfer {
  /**
   * Of the records that hold their group and are due together, each goes to the front of its lane.
   * True if they are therefore kept last first, both in a dump and in a load.
   */
  readonly reversesTies: boolean
  /**
   * A page of the records that are stored in a state, even if they are due. Those that have ended
   * come oldest first, and the others as `scan` has them.
   */
  dumpRecords(state: StoredJobState, cursor: string | undefined): Promise<DriverPage<WholeRecord>>
  /** A page of the values of all spaces. Those of one space come in order. */
  dumpValues(cursor: string | undefined): Promise<DriverPage<Value>>
  /** Does a part of a load, once, and as durably as an add. */
  load(part: LoadPart): Promise<LoadReply>
}

/** All that is stored of a record. Times are whole milliseconds since 1970. */
export interface WholeRecord extends RecordLabels {
  readonly id: string
  /** A load takes none that is `active`. */
  readonly state: StoredJobState
  readonly body: string
  /** A load takes it for whole. */
  readonly damaged?: boolean | undefined
  readonly history: History
  /** As `LeasedRecord` has them. For an active record, as they would be if its lease were taken back. */
  readonly lost?: number | undefined
  readonly excused?: boolean | undefined
  /** Absent if it has ended, or is parked until a write wakes it. */
  readonly readyAt?: number | undefined
  readonly endedAt?: number | undefined
  /** Its group starts nothing until it is due, and it then goes to the front of its lane. */
  readonly holdsGroup?: boolean | undefined
  /** An `ErrorRecord` as JSON. */
  readonly error?: string | undefined

  /** Of an item: the digest of its key, and if a push of that key replaces it, when it was added. */
  readonly digest?: string | undefined
  readonly debouncedAt?: number | undefined

  /** Of a job, as `JobRecord` has them. */
  readonly key?: string | undefined
  readonly addedAt?: number | undefined
  readonly startedAt?: number | undefined
  readonly progress?: string | undefined
  readonly result?: string | undefined
  readonly parked?: boolean | undefined
  readonly resumable?: boolean | undefined
  /** Why an active job will be cancelled, as JSON. */
  readonly cancel?: string | undefined
  /** A load ignores them: `JobDriver.follow` stores them. */
  readonly followers?: readonly (readonly [space: string, tag: string])[] | undefined
}

/** The terms of {@link Transfer.load}, in the order in which they are applied. */
export interface LoadPart {
  /** The condition: the stored option `copying` reads so. */
  readonly expect: string | undefined
  /** What that option becomes. */
  readonly next: string | undefined
  /** Deletes the records, followers and values of an earlier load, or some of them. */
  readonly erase?: boolean | undefined
  /** Each goes to the back of its lane or list, whatever the limits. Its id must be free. */
  readonly records?: readonly WholeRecord[] | undefined
  /** Replaces those that are stored. */
  readonly totals?: Pick<FleetState, 'outcomes' | 'lastError'> | undefined
}

/** `refused`: the condition failed, and nothing was done. `more`: there is more to erase. */
export type LoadReply = 'done' | 'more' | 'refused'
