// What the local driver asks of memory and of LevelDB. A storage keeps things, and knows no rule.

import type { FleetState } from '../contract/controls.js'
import type { Lease } from './leases.js'
import type { Receipt } from './receipts.js'
import type { Place, StoredRecord } from './record.js'
import type { Group, ListName, QueueState } from './state.js'

/** Runs the transactions of one queue. */
export interface Transactions {
  /**
   * Runs `work` after those before it have ended, and resolves once its changes are stored. If they
   * could not be, the next is given a new `Storage`, without them. A `durable` one is a change
   * that a user asked for, which must outlast a power loss.
   */
  run<R>(work: (storage: Storage) => R | Promise<R>, durable?: boolean): Promise<R>
}

/**
 * One queue's data. Only a transaction may use it. Any `await` on it may store the changes so far,
 * so the data must be consistent then.
 */
export interface Storage {
  /** It is stored with every other change. */
  readonly state: QueueState
  /** By id. One that cannot be read is given as a damaged one, with no place. */
  readonly records: Table<StoredRecord>
  /** The large bodies, by id. */
  readonly bodies: Table<{ readonly text: string; readonly damaged: boolean }>
  /** The pages of the lanes. */
  readonly pages: Table<string[]>
  readonly lists: Readonly<Record<ListName, OrderedTable<Place>>>
  /** The lists again, group by group. */
  readonly groupLists: OrderedTable<Place>
  /** By name. */
  readonly groups: OrderedTable<Group>
  /** The groups that may start, the next one first. */
  readonly ranks: GroupIndex
  /** The groups that something is due to change for, the earliest first. */
  readonly wakes: GroupIndex
  /** By slot. */
  readonly leases: Table<Lease>
  readonly receipts: Table<Receipt>
  /** How many waiting or delayed records have each key. */
  readonly keys: Table<number> & { clear(): Promise<void> | void }
  /** By key, the records that a later push would replace. */
  readonly debounced: Table<Debounced>
  /** By `NUMBER/ID`, each a tag, a space, and the name of the space for its notice. */
  readonly followers: Table<string>
  /** Has `ID/TAG SPACE` for each follower, so that none is stored twice. */
  readonly followed: Table<string>
  readonly values: OrderedTable<string>
  lastError: FleetState['lastError']
  /** What stands for a user's key in a record. Never `NO_KEY`. */
  keyFor(key: string): string
  /** Says that a record which is about to be saved is new, and one of many. */
  addingMany(record: StoredRecord): void
  /** Notes a change to `state` alone. */
  stateChanged(): void
  /** Stores the changes so far if they are many, which keeps a long transaction's memory bounded. */
  checkpoint(): Promise<void>
  /** Has `undo` called if the changes so far cannot be stored. */
  undoOnFailure(undo: () => void): void
  /** Has `read` called while the changes are written, to have at hand what is needed next. */
  readAhead(read: () => void): void
  /** Says that many delayed records were deleted before their time. */
  compactDelayed(): Promise<void>
  /** The error to throw when bookkeeping is missing. The queue is refused from then on. */
  damage(part: string): Error
  /** The error to throw, before any change, when one call cannot go on. */
  unreadable(part: string): Error
}

/** A value that was changed must be `set` again. `get` then gives that object, until an `await`. */
export interface Table<V> {
  get(key: string): V | undefined
  set(key: string, value: V): void
  delete(key: string): void
}

/** The keys from `from` up to `below`, in an order that for ASCII is that of the text. */
export interface Range {
  readonly from: string
  readonly below?: string | undefined
  readonly reverse?: boolean | undefined
}

export interface OrderedTable<V> extends Table<V> {
  /** The entry that it has just given may be changed or deleted. */
  scan(range: Range): AsyncIterable<[string, V]>
}

export interface Debounced {
  readonly id: string
  readonly addedAt: number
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
