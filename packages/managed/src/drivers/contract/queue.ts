// The private contract between queues and the places that keep them. Unlike the public `Store`, it
// may grow. The exact rules of a claim are the code of test/model/model.ts.

import type { TestClock } from '../../base/test-clock.js'
import type { ControlChange, FleetState, GroupState, Keying } from './controls.js'
import type { JobDriver, NewJob, Value, ValueChange } from './jobs.js'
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
} from './records.js'
import type { Transfer } from './transfer.js'

/** The group of the records that were pushed without one. No group of a user's has this name. */
export const NO_GROUP = ''

/** A kind of store at one place. It holds no file or connection of its own: its open queues do. */
export interface Driver {
  /** The `type` of its queues. */
  readonly type: string
  /**
   * Opens a queue. It creates one that is new, and migrates one that an earlier release stored.
   *
   * @throws `StoreError`, as `Store.open` does.
   */
  open(name: string, options: DriverOpenOptions): Promise<QueueDriver>
  /** Every queue that was ever opened here, sorted by name. Creates nothing. */
  list(): Promise<QueueInfo[]>
}

/** The terms of {@link Driver.open}. */
export interface DriverOpenOptions {
  /** Noted for {@link Driver.list}. Absent: it stays as it was, and a new queue is not unique. */
  readonly unique?: boolean | undefined
  /**
   * Whether it is a job queue. A queue stays the kind that it was made as: to open it as the other
   * is a `TypeError`, and changes nothing.
   */
  readonly jobs?: boolean | undefined
  /** Is told what no call rejects with: that the store lost data, or that no replica answers. */
  readonly onError?: ((error: Error) => void) | undefined
  /** Stands in for the store's clock, so that a test can replay a history. Read at each call. */
  readonly clock?: (() => number) | undefined
}

/**
 * The records of one queue. What `QueueStore` says of order, failure, tokens and times holds here,
 * and a call of the same name differs only as is said. In particular the calls of one tick share a
 * write or a round trip, so a claim travels with the settling of the last batches.
 *
 * - **Lanes.** The waiting records of one group and one priority are a lane, in order.
 * - **Bounds.** No atomic change moves more than a bounded number of records or bytes, whatever the
 *   backlog.
 * - **Loss.** If the store has lost the queue, a handle stores again the options that were set
 *   through it, before any other call of its own takes effect. It tells `onError` and hints `reset`.
 */
export interface QueueDriver {
  /**
   * Equal for the queues of one store, as far as this process can tell: an object, or a text that
   * holds no password.
   */
  readonly place: unknown
  /** Present on a job queue. It says how the calls here differ on one. */
  readonly jobs?: JobDriver | undefined
  /** Present on a built-in store. */
  readonly transfer?: Transfer | undefined
  /** Present under a `TestManager`. Whoever waits for the store's time sets the timer on it. */
  readonly testClock?: TestClock | undefined
  /**
   * First, due records join their lanes. Then each record, in order, is:
   *
   * 1. `unordered`, if it has a priority and the queue is ordered, or `keyless`, if its `keyedBy`
   *    falls short of the stored option `unique`;
   * 2. under `debounce`, and with a key: `replaced`, if a record that was debounced under this key
   *    has not been claimed yet. That one takes the new `body`, `cost` and `meta`, and keeps its
   *    id, group and priority. If it is still delayed, it is due as if it had been added now, with
   *    `maxWait` counted from its own add. If there is no such record, this one is no duplicate, and
   *    is due after `max(delay, min(wait, maxWait))`;
   * 3. otherwise a `duplicate`, if its key, its job's id or its job's key is taken;
   * 4. `full` at `capacity`, or `groupFull` if its group's waiting and delayed records have reached
   *    `perGroup.capacity`;
   * 5. `added`.
   */
  add(records: readonly AddedRecord[], options: AddOptions): Promise<Admission[]>
  /**
   * Adds in the caller's transaction, with one statement, on a store that can. No capacity counts.
   * The records join their lanes at the first claim or count after the commit, and only a twin that
   * still waits then makes one with a key a duplicate. What `tx` throws is passed on.
   */
  readonly addWithin?:
    | ((tx: Transaction, records: readonly AddedRecord[]) => Promise<Admission[]>)
    | undefined
  /**
   * Leases the batches that are next, under one token. First due records join their lanes, and then
   * the records of leases that have run out return to the front of theirs, the earliest deadline
   * first. Each batch counts as a worker until all its records are settled or taken back.
   *
   * A batch whose first record has both crashes and a `maxBatch` is the only one of its claim, so
   * that `lost` can narrow down what kills a process.
   */
  claim(request: ClaimRequest): Promise<ClaimReply>
  /**
   * As `QueueStore.renew`, but it may overtake the calls that were made before it. With `excuse`,
   * the lease is from now on {@link LeasedRecord.excused | excused}.
   */
  renew(token: string, leaseTime: number, excuse?: boolean): Promise<Renewal>
  /**
   * Stores outcomes, adds them to the queue's totals, and keeps the last error among them. Retries
   * are placed before releases. After a call that failed, its repeat may call `stale` what the
   * first one stored.
   */
  settle(token: string, outcomes: readonly Settlement[]): Promise<SettleReply>
  /** Whether any waiting or delayed record has this key. */
  has(key: string): Promise<boolean>
  /**
   * How many records are in each state, at one instant. On a handle that is being watched, the next
   * record that joins a lane gives `work`, from any process: a lingering batch counts on that.
   */
  counts(): Promise<DriverCounts>
  /** Deletes the waiting and delayed records of a group, or of all, and says how many. */
  clear(group?: string): Promise<number>
  /**
   * Reads records without changing them. Those that wait come lane by lane, a group's highest
   * priority first, and delayed ones by their time.
   */
  scan(request: ScanRequest): Promise<DriverPage<ListedRecord>>
  /** A page of the dead records, oldest first. Those of one group cost nothing for the others. */
  listDead(page: {
    readonly offset: number
    readonly limit: number
    readonly group?: string | undefined
  }): Promise<DeadEntry[]>
  /** As `QueueStore.retryDead`. Each goes to the back of its own lane, with its cost and `meta`. */
  retryDead(ids?: readonly string[]): Promise<number>
  /** As `QueueStore.clearDead`. */
  clearDead(ids?: readonly string[]): Promise<number>
  /** Changes what is stored of limits and pauses. It holds for every claim after it has resolved. */
  control(change: ControlChange): Promise<void>
  /** What is set for the whole queue, and how it stands. */
  fleet(): Promise<FleetState>
  /**
   * The groups that have something set, or a record that is not done or cancelled,
   * {@link NO_GROUP} among them, in an order that
   * stays the same. With `only`, that group alone, even if it has nothing.
   */
  groups(
    request: PageRequest & { readonly only?: string | undefined },
  ): Promise<DriverPage<GroupState>>
  /**
   * Replaces, in one write, what a process says of itself to the whole store, or with no `report`
   * removes it. It is forgotten after `lifetime`, and leaves nothing behind for long.
   */
  heartbeat(process: string, report: string | undefined, lifetime: number): Promise<void>
  /** The reports in the whole store that have not run out. */
  heartbeats(): Promise<Heartbeat[]>
  /** As `QueueStore.watch`. */
  watch(listener: (hint: DriverHint) => void): () => void
  /** As `QueueStore.close`. */
  close(): Promise<void>
}

/**
 * What a watcher is told.
 *
 * - `work`: a claim that left no batch may now get one, or a sooner `nextDue`.
 * - `room`: an add that was told `full` or `groupFull` may now succeed.
 * - `idle`: nothing may be waiting or active any more, or the last delayed record or blocked job
 *   may have gone.
 * - `controls`: what is set for the whole queue, or for a group, may have changed.
 * - `cancel`: an active job may have been cancelled. A renewal says which.
 * - `values:KIND`: a value may have been put in a space of that kind, which is the space's name up
 *   to its first colon. A job's own spaces give no hint, and nor does a removal.
 * - `values`: the same of any space, as after a lost connection.
 * - `reset`: the store may have lost writes. It came back empty, or a replica took its place.
 */
export type DriverHint = Hint | 'controls' | 'cancel' | 'values' | `values:${string}` | 'reset'

/** What a record carries through every state, besides its body. */
export interface RecordLabels {
  /** Well-formed text of at most 512 bytes, without NUL. Absent: {@link NO_GROUP}. */
  readonly group?: string | undefined
  /** A whole number from -1,000 to 1,000. Absent: 0. */
  readonly priority?: number | undefined
  /** What `costRate` counts: finite, and 0 or more. Absent: 1. */
  readonly cost?: number | undefined
  /** For features, such as a trace's context: printable ASCII without spaces, of any length. */
  readonly meta?: string | undefined
}

/** A record to add. */
export interface AddedRecord extends NewRecord, RecordLabels {
  /**
   * Whether its pusher keyed it by its whole item, or by the option `key`, which may have given none.
   * `key` passes under either stored `unique`, `item` only under `item`, and absent under neither.
   */
  readonly keyedBy?: Keying | undefined
  /** On a job queue every record has this, and no `key` of its own. */
  readonly job?: NewJob | undefined
}

/** An open database transaction, such as a `pg` client after `begin`. */
export interface Transaction {
  /** Runs one statement in it. */
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>
}

/** What became of a record that was offered. See {@link QueueDriver.add}. */
export type Admission =
  'added' | 'replaced' | 'duplicate' | 'full' | 'groupFull' | 'unordered' | 'keyless'

/** The terms of {@link QueueDriver.claim}. */
export interface ClaimRequest {
  /** Names the lease. */
  readonly token: string
  /** How long the lease lasts unless it is renewed. */
  readonly leaseTime: number
  /** The most batches to take: one for each free worker. */
  readonly batches: number
  /** The most records in a batch. May be Infinity. */
  readonly batchSize: number
  /** The most records in all. May be Infinity. A driver may stop at 1,000, or at a size in bytes. */
  readonly max: number
  /**
   * The batches are for workers that are still busy. The claim stops before the first that a
   * `maxWorkers`, a rate or order of the queue or of its group applies to, or whose first record has
   * a `maxBatch` or is `lost`. A limit applies if it is set, however high. Its lease is
   * {@link LeasedRecord.excused | excused}.
   */
  readonly ahead?: boolean | undefined
}

/** A record under a lease. */
export interface LeasedRecord extends ClaimedRecord, RecordLabels {
  /**
   * With `lost`: the lease that lost it was claimed ahead, or given up by a shutdown. As with `lost`,
   * a second loss leaves it as it is, and any outcome or end resets it.
   */
  readonly excused?: boolean | undefined
  /** The first page of a job's space `job:ID`. Absent if that is empty. */
  readonly values?: DriverPage<Value> | undefined
}

/** One worker's part of a claim: records from the front of one lane, all of one `maxBatch`. */
export interface LeasedBatch {
  /** At least one, in order. */
  readonly records: readonly LeasedRecord[]
  /**
   * Set if it is one record that costs more than a `costRate` ever allows. No rate has counted it:
   * send it to `dead`.
   */
  readonly tooCostly?: boolean | undefined
}

/** What a claim got, and when to claim again. */
export interface ClaimReply {
  /** In the order in which they were chosen. */
  readonly batches: readonly LeasedBatch[]
  /**
   * An estimate of how many more batches may start now. It is 0 only if none may: the next claim
   * can then wait for `work` or `nextDue`. A claim that got nothing says 0, unless it stopped at the
   * bound of a part, or because it was `ahead`: the estimate is always for a claim that is not.
   */
  readonly startable: number
  /** How many records are still waiting, whether or not they may start. */
  readonly waiting: number
  /**
   * The time until a delayed record is due, a lease runs out, or a rate or a timed pause lets
   * something that waits start. It may be too soon, never too late. Undefined if the queue has no
   * delayed or active record, and none that waits for a time.
   */
  readonly nextDue: number | undefined
  /** The store's time, in milliseconds since 1970. */
  readonly now: number
  /**
   * Present if `now` follows this machine's wall clock while delays run on a steady one: how far the
   * steady clock is ahead.
   */
  readonly skew?: number | undefined
  /** Whether the queue is ordered, by what is stored. */
  readonly ordered: boolean
  /** What the operator has set as every process's `maxWorkers`. */
  readonly maxWorkersEach: number | undefined
}

/** The answer to a renewal. */
export interface Renewal {
  /** False if the lease is gone. */
  readonly held: boolean
  /** The ids of the jobs that it holds and that have been cancelled. */
  readonly cancelled?: readonly string[] | undefined
  /** Why each of those was, in the same order. */
  readonly reasons?: readonly (ErrorRecord | undefined)[] | undefined
}

/** A failure as it is stored. All its texts are bounded, and it is stored as JSON. */
export interface ErrorRecord extends StoredError {
  /** The error's `code`, if it had one. */
  readonly code?: string | number
  /** The error's `cause`, if it had one. */
  readonly cause?: ErrorRecord
  /** The first of the errors of an `AggregateError`. */
  readonly errors?: readonly ErrorRecord[]
}

/** What any outcome may write with it. If the outcome is stale, none of it is done. */
interface SettlementTerms {
  /** The very object that the claim gave, or a structured clone of it. */
  readonly record: LeasedRecord
  /** For a job. They are put even if it ends as cancelled instead. */
  readonly put?: readonly ValueChange[] | undefined
  /**
   * Replaces each label that it gives, before the record is placed, whatever the capacity and order.
   * Not for `done` or `cancel`.
   */
  readonly labels?: RecordLabels | undefined
  /**
   * The record never began: the rates that its claim counted it in get that back, by the labels that
   * it had then, and out of what was counted at that time.
   */
  readonly refund?: boolean | undefined
}

/**
 * What becomes of a leased record, as the public `Outcome` says, within the record's own lane.
 *
 * - A `release` with a `delay` counts as delayed until then, and no batch of its group starts
 *   meanwhile. Then it goes to the front of its lane. That is how an ordered group retries.
 * - `cancel` ends a job as cancelled, and adds to the total `released`.
 * - `park` sets a job aside until its `delay` is over or a write wakes it. Then it goes to the back
 *   of its lane. Meanwhile it reads and counts as `state`, and toward no capacity. One that is woken
 *   at once is placed as a `retry` is, or with `holdsGroup` as a `release`, and has still parked.
 */
export type Settlement = SettlementTerms &
  (
    | {
        readonly kind: 'done'
        /** A job's result, if it has one: a line of well-formed text without NUL, never empty. */
        readonly result?: string | undefined
      }
    | {
        readonly kind: 'retry' | 'release'
        readonly history: History
        readonly delay?: number | undefined
        /** The total that it adds to. Absent for a record that no handler saw. */
        readonly counted?: 'retried' | 'failed' | 'released' | undefined
        /** Why it failed, if it did. */
        readonly error?: ErrorRecord | undefined
      }
    | { readonly kind: 'dead' | 'cancel'; readonly history: History; readonly error: ErrorRecord }
    | {
        readonly kind: 'park'
        readonly history: History
        readonly state: 'blocked' | 'delayed'
        /** Absent: only a write wakes it. Then `state` is `blocked`. */
        readonly delay?: number | undefined
        /** Is checked before `put`. Unless each value reads so, the job is woken at once. */
        readonly expect?: readonly ValueChange[] | undefined
        /** No batch of its group starts meanwhile, and it wakes to the front of its lane. */
        readonly holdsGroup?: boolean | undefined
        /** Becomes the job's latest, and the queue's. */
        readonly error?: ErrorRecord | undefined
      }
  )

/** Which outcomes were not stored as they were given. */
export interface SettleReply {
  /** The ids of the records that the lease no longer held. Nothing was changed for them. */
  readonly stale: readonly string[]
  /** The ids of the jobs that ended as cancelled instead. */
  readonly cancelled?: readonly string[] | undefined
}

/** How many records are in each state. */
export interface DriverCounts extends Counts {
  /**
   * The time until the first delayed record or parked job is due: 0 if it is. May be too soon, never
   * too late. One that is due counts as before until an add or a claim puts it in its lane.
   */
  readonly nextDelayed: number | undefined
  /** The jobs that are blocked. Absent: 0. */
  readonly blocked?: number | undefined
}

/** Asks for a page. No page reads again what those before it read. */
export interface PageRequest {
  /** From 1 to 1,000. */
  readonly limit: number
  /** From the page before. One that this driver cannot have made is a `TypeError`. */
  readonly cursor?: string | undefined
}

/** A page. It may be short, or even empty, and still not be the last. */
export interface DriverPage<T> {
  /** No more than were asked for. */
  readonly entries: readonly T[]
  /** Absent on the last page. */
  readonly cursor?: string | undefined
}

/** The terms of {@link QueueDriver.scan}. */
export interface ScanRequest extends PageRequest {
  /** Which records to list. */
  readonly state: 'waiting' | 'delayed' | 'active'
  /** Absent: those of every group. */
  readonly group?: string | undefined
}

/** A record as a scan shows it. */
export interface ListedRecord extends RecordLabels {
  /** The id that a claim gives it. */
  readonly id: string
  /** The item, or what was found of a damaged record. */
  readonly body: string
  /** Deliveries that have ended. */
  readonly attempts: number
  /** When it began to wait or will be due, in milliseconds since 1970. */
  readonly readyAt: number
}

/** A record on the dead list. */
export interface DeadEntry extends DeadRecord {
  /** From the outcome that sent it here. */
  readonly error: ErrorRecord
  /** Absent: {@link NO_GROUP}. */
  readonly group?: string | undefined
  /** The id that it was claimed under, unless it was damaged. */
  readonly itemId?: string | undefined
}

/** What a process last said of itself. */
export interface Heartbeat {
  /** As it was given. */
  readonly process: string
  /** As it was given: well-formed text without NUL. */
  readonly report: string
  /** When it was stored, in milliseconds since 1970 by the store's clock. */
  readonly seenAt: number
}
