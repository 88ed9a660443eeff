// What the local driver asks of memory and of LevelDB. A storage keeps things, and knows no rule.

import { type Entry, NO_KEY } from '../common/format.js'
import { BLANK_HISTORY, newId } from '../common/records.js'
import type { FleetState } from '../contract/controls.js'
import type { DeadEntry, ErrorRecord } from '../contract/queue.js'
import type { History } from '../contract/records.js'
import type { JobTables } from './jobs/tables.js'
import type { Lease } from './lease.js'
import type { Group, LaneName, QueueState, Side } from './state.js'

/** Where one queue is kept. */
export interface QueueHome {
  /** Equal for the queues of one store. */
  readonly place: unknown
  /**
   * Runs a job, after those before it have ended, and resolves once its changes are stored. If they
   * could not be, the next job is given a new `Storage`, without them.
   */
  run<R>(job: (storage: Storage) => R | Promise<R>): Promise<R>
}

/** One queue's data. Only a job may use it. Any `await` on it may store the changes so far. */
export interface Storage {
  /** It is stored with every other change. */
  readonly state: QueueState
  /** By token, the earliest claim first. */
  readonly leases: Map<string, Lease>
  readonly lanes: LaneRecords
  readonly delayed: OrderedTable<StoredRecord>
  readonly dead: DeadTable
  /** How many waiting or delayed records have each key. */
  readonly keys: Table<number> & { clear(): Promise<void> }
  /** By key, the records that a later push would replace. */
  readonly debounced: Table<Debounced>
  /** By name. A group is the same object at each `get`, unless there was an `await` between. */
  readonly groups: OrderedTable<Group>
  /** The groups that may start, the next one first. */
  readonly ranks: GroupIndex
  /** The groups that something is due to change for, the earliest first. */
  readonly wakes: GroupIndex
  /** See `Gaps`. */
  readonly gaps: Table<number>
  /** Present on a job queue. */
  readonly jobs: JobTables | undefined
  lastError: FleetState['lastError']
  /** What stands for a user's key in a record. Never `NO_KEY`. */
  keyFor(key: string): string
  /** Notes that a lease is new, holds fewer records, or with none has ended. */
  leaseChanged(lease: Lease): void
  /** Notes a change to `state` alone. */
  stateChanged(): void
  /** Keeps a long job's memory bounded. Call it only where the data is consistent. */
  checkpoint(): Promise<void>
  /** Has `undo` called if the changes so far cannot be stored. */
  undoOnFailure(undo: () => void): void
  /** Says that many delayed records were deleted before their time. */
  compactDelayed(): Promise<void>
  /** Tells of records that have gone missing. */
  reportLoss(what: string): void
  /** The error to throw when a part of the bookkeeping is missing. */
  damage(part: string): Error
}

/** A waiting, delayed or leased record. */
export interface StoredRecord extends Entry {
  readonly readyAt: number
  /** If so, `body` is whatever was found. */
  readonly damaged: boolean
}

/** The records of all lanes, by position. */
export interface LaneRecords {
  /** One that has gone missing reads as a damaged one. */
  read(lane: LaneName, side: Side, position: number): StoredRecord
  write(lane: LaneName, side: Side, position: number, record: StoredRecord): void
  erase(lane: LaneName, side: Side, position: number): void
}

export interface Table<V> {
  get(key: string): V | undefined
  set(key: string, value: V): void
  delete(key: string): void
}

export interface OrderedTable<V> extends Table<V> {
  /** In an order that stays the same, which for ASCII is that of the text. `from` is included. */
  scan(from: string): AsyncIterable<[string, V]>
}

export interface DeadRecord {
  /** What a retry stores. */
  readonly record: StoredRecord
  readonly listed: Omit<DeadEntry, 'id'>
}

export interface DeadTable extends OrderedTable<DeadRecord> {
  /** The key that has `skipped` others between `from` and itself. */
  keyAfter(from: string, skipped: number): Promise<string | undefined>
  /** From `last` down to `first`, both included. */
  scanBack(last: string, first: string): AsyncIterable<[string, DeadRecord]>
}

/** Where a debounced record is: under a key of `delayed`, or at a position in the back of its lane. */
export interface Debounced extends LaneName {
  readonly id: string
  readonly addedAt: number
  readonly at: string | number
}

/** Names of groups, by key. Only its first few need be in memory. */
export interface GroupIndex {
  /** Whether `first` can be trusted. If not, `load` makes it so. */
  readonly loaded: boolean
  /** How many entries it has at least. */
  readonly size: number
  load(): Promise<void>
  first(): readonly [key: string, group: string] | undefined
  /** The key must be absent. */
  set(key: string, group: string): void
  /** The key must be present. */
  delete(key: string): void
}

/** A record as it is stored again, after a delivery or a loss. */
export function restamped(
  record: StoredRecord,
  readyAt: number,
  history: History,
  lost = 0,
): StoredRecord {
  const { id, key, body, group, priority, cost, meta, damaged } = record
  return { id, key, history, lost, body, group, priority, cost, meta, readyAt, damaged }
}

export function deadRecord(
  record: StoredRecord,
  attempts: number,
  error: ErrorRecord,
  failedAt: number,
): DeadRecord {
  const itemId = record.damaged ? undefined : record.id
  return {
    record: restamped(record, 0, BLANK_HISTORY),
    listed: { body: record.body, error, attempts, failedAt, itemId },
  }
}

/** Stands in for a record that was counted, and is not there. */
export function missingRecord(): StoredRecord {
  const blank = { key: NO_KEY, history: BLANK_HISTORY, lost: 0, body: '', readyAt: 0 }
  return { ...blank, id: newId(), damaged: true }
}
