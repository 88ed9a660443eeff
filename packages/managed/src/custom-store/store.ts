import type {
  AddOptions,
  ClaimedRecord,
  Counts,
  DeadRecord,
  Hint,
  History,
  NewRecord,
  QueueInfo,
  StoredError,
} from '../drivers/contract/records.js'

export type {
  AddOptions,
  ClaimedRecord,
  Counts,
  DeadRecord,
  Hint,
  History,
  NewRecord,
  QueueInfo,
  StoredError,
}

/**
 * Where queues keep their items. A store only moves records, atomically. What a failure means, and
 * when to try again, is decided above it.
 *
 * A store holds no file or connection of its own: its open queues do, and closing the last of them
 * lets go of everything. Check an implementation with `@pool/managed/testing`.
 */
export interface Store {
  /** What to call this kind of store, such as `level`. It is the `type` of its queues. */
  readonly type: string
  /**
   * Opens a queue, and creates it if it is new. Any non-empty string is a name, and no two names
   * share a record. Handles that were opened under one name see the same records.
   *
   * `unique` is only noted for {@link Store.list}, and the latest open wins. It is a record's `key`
   * that makes it unique.
   *
   * @throws `StoreError`: `ERR_STORE_LOCKED`, `ERR_STORE_FORMAT` or `ERR_STORE_UNAVAILABLE`.
   */
  open(name: string, options: { readonly unique: boolean }): Promise<QueueStore>
  /** Every queue that was ever opened here, by any process, sorted by name. Creates nothing. */
  list(): Promise<QueueInfo[]>
}

/**
 * The records of one queue. Each is in exactly one state: waiting, delayed, active (held under a
 * lease) or dead.
 *
 * - **Order.** Calls on one handle take effect in the order in which they were made, awaited or
 *   not. A store may carry out those of one tick in one write or round trip, so a `settle` and the
 *   next `claim` cost no more than one of them.
 * - **Failure.** No call can be cancelled, and each ends in bounded time. One that rejects with
 *   `ERR_STORE_UNAVAILABLE` may or may not have taken effect: repeat it under the same token.
 * - **Tokens** are made by the caller, of letters, digits, `-`, `_`, `.` and `:`, and never serve
 *   for two adds or two claims, in any process.
 * - **Times** are milliseconds from now by the store's clock, so callers' clocks do not matter.
 *   They are finite, and may be fractions or exceed 2³¹.
 */
export interface QueueStore {
  /**
   * Appends records in order, and says what became of each. Once it resolves, those that were added
   * are stored. A record is a `duplicate` if a waiting or delayed one has its key, an earlier one of
   * this call included. Otherwise it is `full` if waiting + delayed has reached `capacity`.
   *
   * A repeat of a call that added something adds nothing, and gives the first answer again. A token
   * is remembered for at least a minute or a thousand adds. Use a new one to offer again the records
   * that were `full`.
   */
  add(records: readonly NewRecord[], options: AddOptions): Promise<AddResult[]>
  /**
   * Leases records from the front of the queue under `token`. It never waits for any.
   *
   * First, delayed records that are due join the back, and the records of leases that have run out
   * return to the front, marked as {@link ClaimedRecord.lost}.
   *
   * The records of one claim all have the same {@link History.maxBatch}, and unless that is 0 there
   * are no more of them than it says. So a short claim does not mean an empty queue:
   * {@link Claim.waiting} tells. Taking a record frees its key.
   *
   * A repeat gives the same records while the lease is whole. An empty claim makes no lease.
   */
  claim(options: ClaimOptions): Promise<Claim>
  /**
   * Makes a lease run out `leaseTime` from now. Resolves to false if it is gone: fully settled, or
   * taken back by a claim. A lease that has run out stays good until a claim takes it back.
   */
  renew(token: string, leaseTime: number): Promise<boolean>
  /**
   * Says what becomes of some or all of a lease's records. The lease ends with its last record, so
   * one claim can feed several workers. An outcome for a record that the lease no longer holds
   * changes nothing, which covers both a repeat and a stale token.
   *
   * A record that goes back is never refused, and takes its key again even if others have it too.
   */
  settle(token: string, outcomes: readonly Outcome[]): Promise<void>
  /** Whether any waiting or delayed record has this key. */
  has(key: string): Promise<boolean>
  /** How many records are in each state, at one instant. A due record may still count as delayed. */
  counts(): Promise<Counts>
  /** Deletes the waiting and delayed records, frees their keys, and says how many there were. */
  clear(): Promise<number>
  /** A page of the dead records, oldest first. `limit` may be Infinity. */
  listDead(page: { readonly offset: number; readonly limit: number }): Promise<DeadRecord[]>
  /**
   * Moves these dead records, or all, to the back of the queue with a blank history, and says how
   * many it moved. They are never refused. Unknown ids are skipped.
   */
  retryDead(ids?: readonly string[]): Promise<number>
  /** Deletes these dead records, or all, and says how many it deleted. Unknown ids are skipped. */
  clearDead(ids?: readonly string[]): Promise<number>
  /**
   * Calls `listener`, which must not throw, when any handle in any process has changed the queue in
   * a way that someone may be waiting for. Returns a function that stops it.
   *
   * A hint may be spurious, and may arrive before the reply to the call that caused it. None is
   * missed: a store that may have missed one, as after a lost connection, gives all three. The mere
   * passing of time gives none: see {@link Claim.nextDue}.
   */
  watch(listener: (hint: Hint) => void): () => void
  /**
   * Lets the calls that were made end, then lets go of the queue. Later calls reject with
   * `ClosedError`. Leases are left to run out. It may be called twice.
   */
  close(): Promise<void>
}

/** What became of a record that was offered. */
export type AddResult = 'added' | 'duplicate' | 'full'

/** The terms of {@link QueueStore.claim}. */
export interface ClaimOptions {
  /** The most records to take: 1 or more, or Infinity. A store may stop at 1,000. */
  readonly max: number
  /** How long the lease lasts unless it is renewed. */
  readonly leaseTime: number
  /** Names the lease. */
  readonly token: string
}

/** What a claim got, and when to claim again. */
export interface Claim {
  /** The leased records, in queue order. */
  readonly records: readonly ClaimedRecord[]
  /** How many are still waiting. If none, the next claim can wait for `work` or `nextDue`. */
  readonly waiting: number
  /**
   * The time until a delayed record is due or a lease runs out, this one included, whichever is
   * first. It may be too soon, never too late. Undefined if nothing is delayed or active.
   */
  readonly nextDue: number | undefined
}

/**
 * What becomes of a leased record. `record` is the very object that the claim gave.
 *
 * - `done`: it is deleted.
 * - `retry`: it goes to the back of the queue, after `delay` if that is above 0.
 * - `release`: it goes ahead of all that wait, and those of one call keep their order. With its
 *   history as it was, that puts it back at no cost.
 * - `dead`: it goes to the dead list.
 */
export type Outcome =
  | { readonly kind: 'done'; readonly record: ClaimedRecord }
  | {
      readonly kind: 'retry'
      readonly record: ClaimedRecord
      readonly history: History
      readonly delay: number
    }
  | { readonly kind: 'release'; readonly record: ClaimedRecord; readonly history: History }
  | {
      readonly kind: 'dead'
      readonly record: ClaimedRecord
      readonly history: History
      readonly error: StoredError
    }
