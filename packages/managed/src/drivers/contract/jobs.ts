import type { TestClock } from '../../base/test-clock.js'
import type {
  AddedRecord,
  DriverPage,
  ErrorRecord,
  PageRequest,
  RecordLabels,
  Transaction,
} from './queue.js'

/** Why the jobs that a `clear` finds are cancelled. */
export const CLEARED: ErrorRecord = {
  name: 'CancelledError',
  message: 'The job was cleared from its queue',
  code: 'ERR_POOL_CANCELLED',
}

/** Where a job is in its life. The last three are its ends. */
export type StoredJobState =
  'blocked' | 'delayed' | 'waiting' | 'active' | 'done' | 'dead' | 'cancelled'

/**
 * What a job queue has besides its records: each job by its id, and small values, on which
 * features such as dependencies and schedules are built. A driver knows nothing of what those values mean.
 *
 * The calls of `QueueDriver` differ so on a job queue:
 *
 * - A record's id, on the dead list too, is its job's. An outcome's `error` is the job's latest.
 * - `clear` cancels with {@link CLEARED} all that are waiting, delayed or blocked, a part at a time.
 *   It leaves those that are {@link JobRecord.resumable}.
 * - `clearDead` removes the job, and `retryDead` makes it waiting, with a blank history.
 *
 * A job has two spaces of its own, `job:ID` and `history:ID`. They are removed with it, and a put
 * into those of an unknown job does nothing. A job with nothing in them pays nothing for them.
 */
export interface JobDriver {
  /** That of its queue's driver. */
  readonly testClock?: TestClock | undefined
  /** Present on a store that can write in the caller's transaction. */
  readonly commits?: Commits | undefined
  /** The jobs with these ids, in order. With `bodies: false`, each `body` may be empty. */
  get(
    ids: readonly string[],
    options: { readonly bodies: boolean },
  ): Promise<(JobRecord | undefined)[]>
  /**
   * The jobs in a state: those that have ended newest first, and the others as `scan` has them. A
   * page of one group costs nothing for the jobs of the others.
   */
  list(
    request: PageRequest & { readonly state: StoredJobState; readonly group?: string | undefined },
  ): Promise<DriverPage<JobRecord>>
  /** Stores the progress of jobs that this lease still holds, and ignores the others. */
  progress(
    token: string,
    updates: readonly { readonly id: string; readonly progress: string }[],
  ): Promise<void>
  /**
   * Cancels a job that is waiting, delayed or blocked. An active one is marked: whatever outcome it then gets, and
   * also if its lease is taken back, it ends as cancelled, which adds to the total `released`. The
   * first `error` stays. False if the job has ended or is unknown.
   */
  cancel(id: string, error: ErrorRecord): Promise<boolean>
  /**
   * Removes a bounded number of the done and cancelled jobs, oldest first: those that ended `keep`
   * ago, and those beyond the newest `maxKept` that ended `grace` ago. Gives the time until another
   * may go, or undefined if none is kept.
   */
  prune(terms: {
    readonly keep: number
    readonly maxKept: number
    readonly grace: number
  }): Promise<number | undefined>
  /**
   * Asks for a notice of each job's next end, or at once if it has ended. Gives the unknown ids.
   *
   * A notice is a value in `space`, put in the same change that ends the job, however it ends. Its
   * name sorts after those of earlier notices, and is never used again. Its text is three lines:
   * the state; the tags that asked in that space, with spaces between; and the result (empty if it
   * has none) or the error as JSON. So it outlives the job. A tag is printable ASCII without spaces.
   *
   * The requests of one call for a job that has ended share one notice. To ask again with the same
   * space and tag, before the end, stores nothing more.
   */
  follow(
    space: string,
    requests: readonly { readonly id: string; readonly tag: string }[],
  ): Promise<string[]>
  /** The values of a space, by the bytes of their names, or with `only` that one. And the store's time. */
  values(
    space: string,
    request: PageRequest & { readonly only?: string | undefined },
  ): Promise<DriverPage<Value> & StoreTime>
  /**
   * Does all of it at once if every condition holds, and otherwise nothing. Says which, also when
   * its first answer was lost. It lasts through a crash or a failover as an add does.
   */
  write(write: GuardedWrite): Promise<boolean>
  /**
   * Tells of the jobs that end or are removed, in any process. With no `ends`, any may have. None
   * is missed once `ready` has resolved, which may take as long as the store does to answer. Those
   * who do not watch this are sent nothing of it.
   */
  watchEnds(listener: (ends: readonly JobEnd[] | undefined) => void): EndWatch
}

/**
 * Values of a job's space `job:ID` that are put in the caller's transaction. Once that commits they
 * are values like any other. The space must have had a value before, or they may outlive the job.
 */
export interface Commits {
  /**
   * Puts a value with one statement, which holds up no call of the queue. It waits for another
   * transaction that has put the same name. It rejects, and `tx` can then only roll back, if that
   * name is there or if the lease no longer holds the job. What `tx` throws is passed on.
   */
  put(
    tx: Transaction,
    lease: { readonly token: string; readonly id: string },
    value: Omit<Value, 'space'>,
  ): Promise<void>
  /**
   * Reads a value, and whether a transaction that may yet commit it is open. If none is, only the
   * job's present lease can still put it.
   */
  read(id: string, name: string): Promise<{ readonly text?: string; readonly isOpen: boolean }>
}

/** The time at which a store answered. */
export interface StoreTime {
  readonly now: number
  /** Present if delays run on another clock than `now`: its time, and the `skew` that a claim gives. */
  readonly steady?: { readonly now: number; readonly skew: number } | undefined
}

/** A subscription to a queue's ends. */
export interface EndWatch {
  readonly ready: Promise<void>
  stop(): void
}

/** News of a job's end. It has all that `result()` needs, whatever its size, so nothing is read. */
export interface JobEnd extends Pick<JobRecord, 'id' | 'result' | 'error'> {
  /** `removed`: it had ended before, and is now gone. Pruning tells nothing. */
  readonly state: 'done' | 'dead' | 'cancelled' | 'removed'
}

/** What makes a record a job. */
export interface NewJob {
  /** Well-formed text of 1 to 512 bytes, without NUL. It is taken while the job is stored. */
  readonly id: string
  /** It stays out of its lane until a write unblocks it, and counts toward both capacities. */
  readonly blocked?: boolean | undefined
  /**
   * A name in the space {@link KEYS}. The add puts the job's id there, and the job's removal takes
   * it away unless another has replaced it. The key is taken while it names a job that has not ended.
   */
  readonly key?: string | undefined
  /** Put if and only if the job is added. */
  readonly values?: readonly Value[] | undefined
  /** Follows it from the start, if it is added. See {@link JobDriver.follow}. */
  readonly follower?: { readonly space: string; readonly tag: string } | undefined
}

/** The space in which each key of a job queue names its latest job. It gives no hint. */
export const KEYS = 'keys'

/** A text under a name in a space. All are well-formed and without NUL. Space and name have at most 600 bytes each. */
export interface Value {
  readonly space: string
  readonly name: string
  readonly text: string
}

/** A value as it is to be, or is expected to be. With no text it is absent. */
export interface ValueChange extends Omit<Value, 'text'> {
  readonly text: string | undefined
}

/** The terms of {@link JobDriver.write}, in the order in which they are applied. */
export interface GuardedWrite {
  /** Conditions: each value reads so. */
  readonly expect?: readonly ValueChange[] | undefined
  /** A condition: this lease still holds this job. */
  readonly lease?: { readonly token: string; readonly id: string } | undefined
  /**
   * A job to add, whatever the capacity, its key and `keyedBy`. If its id is taken, the rest is
   * still done. On an ordered queue its priority is dropped. If it is added, its key names it.
   */
  readonly add?: AddedRecord | undefined
  readonly put?: readonly ValueChange[] | undefined
  /** Its conditions are among those of the write, and are judged before anything is done. */
  readonly change?: JobChange | undefined
}

/**
 * A change to one job. Each has the condition that the job is stored, and:
 *
 * - `unblock`: it is blocked, and not parked. It becomes waiting, or delayed while the delay of its
 *   add lasts.
 * - `fail`: likewise. It dies, and counts as a `dead` outcome does.
 * - `wake`: it is not done or cancelled. If it is parked, it is woken.
 * - `reschedule`: it is waiting or delayed, and not resumable. With a `delay` it is due after that,
 *   and with a `priority` it has that one. One that waits then is at the back of its lane, unless
 *   it stays in that lane or its group waits for it. On an ordered queue `priority` is ignored.
 * - `withdraw`: it is one that `clear` takes: waiting, delayed or blocked, and not resumable. It ends
 *   as cancelled.
 * - `replace`: it was never claimed, and has not ended. It keeps its place and its time. A `cost` or
 *   `meta` that is not given becomes absent.
 * - `revive`: it is in one of the states `from`. It gets a blank history, loses its result, is no
 *   longer cancelled or resumable, and is waiting or blocked. It keeps its error only if it was dead.
 *   It keeps its progress and `startedAt`, and no capacity counts.
 * - `remove`: it has ended.
 */
export type JobChange = { readonly id: string } & (
  | { readonly kind: 'unblock' | 'wake' | 'remove' }
  | { readonly kind: 'fail' | 'withdraw'; readonly error: ErrorRecord }
  | {
      readonly kind: 'reschedule'
      readonly delay?: number | undefined
      readonly priority?: number | undefined
    }
  | ({ readonly kind: 'replace'; readonly body: string } & Pick<RecordLabels, 'cost' | 'meta'>)
  | {
      readonly kind: 'revive'
      readonly from: readonly ('done' | 'dead' | 'cancelled')[]
      readonly to: 'waiting' | 'blocked'
    }
)

/** A job as it is stored. Times are milliseconds since 1970 by the store's clock. */
export interface JobRecord extends RecordLabels {
  readonly id: string
  /** A due job reads as `waiting`, even before a claim has put it in its lane. */
  readonly state: StoredJobState
  readonly body: string
  /** Deliveries that have ended, the one that made it done included. */
  readonly attempts: number
  readonly progress: string | undefined
  /** As its add gave it. */
  readonly key?: string | undefined
  /** Whether it is parked now. A parked job that is due reads as `waiting`, and is not. */
  readonly parked?: boolean | undefined
  /** Whether it has ever parked, and has not ended since. */
  readonly resumable?: boolean | undefined
  /** Whether it is active, and will end as cancelled. */
  readonly cancelling?: boolean | undefined
  /** As the `done` outcome gave it: one line, never empty. */
  readonly result: string | undefined
  /** The latest failure, which a retry keeps, or why it was cancelled. A done job has none. */
  readonly error: ErrorRecord | undefined
  readonly addedAt: number
  /** While it is waiting, delayed, or parked with a delay. */
  readonly readyAt: number | undefined
  /** When it was last claimed. */
  readonly startedAt: number | undefined
  /** While it is done, dead or cancelled. */
  readonly endedAt: number | undefined
}
