import type { ProcessStatus } from '../features/heartbeats/report.js'
import type { DeliveryOutcome } from '../runtime/events.js'
import type { Limits } from '../settings/settings.js'

/**
 * Selects a page of a listing. Later pages do not reread earlier ones. If the queue changes between
 * pages, entries may be skipped or repeated.
 */
export interface Page {
  /** The most entries. Default 100. A page of large items may be shorter, and still not the last. */
  limit?: number | undefined
  /** The `cursor` of the previous page. */
  cursor?: string | undefined
}

/** A page of a listing. */
export interface Listing<Entry> {
  /** What is on this page. */
  entries: Entry[]
  /** Asks for the next page. Absent on the last. */
  cursor?: string
}

/**
 * Why waiting items do not start. It is the first of these that applies:
 *
 * - `pause`: `pause` or `pauseFor` was called.
 * - `rate`: a `rate` or a `costRate` is used up.
 * - `maxWorkers`: as many batches are running as the limit allows.
 * - `order`: an ordered group waits for its running batch, or for the retry of its first item.
 * - `no-workers`: no process is known to have workers that are started and not paused.
 */
export type HeldBy = 'pause' | 'rate' | 'maxWorkers' | 'order' | 'no-workers'

/** What an operator can set for a whole queue. */
export interface FleetLimits extends Limits {
  /** Overrides the `maxWorkers` option of every process. */
  maxWorkersEach?: number | undefined
}

/** What an operator can set for one group. */
export interface GroupLimits extends Limits {
  /** Its weight among the groups. Default 1. */
  share?: number | undefined
}

/** The status of a queue or a group, over all processes. */
export interface ControlStatus<L extends Limits = Limits> {
  /**
   * Whether it is paused itself. For a group, a pause of the whole queue shows only in `heldBy`.
   */
  paused: boolean
  /** When that pause ends, if it is one of `pauseFor`. */
  pausedUntil?: Date
  /** The limits in force: those of the options, overruled by those of `setLimits`. */
  limits: L
  /** What `setLimits` and `updateLimits` have set, if anything. */
  overrides?: L
  /** Items that are due, and have not started. */
  waiting: number
  /** Items under a lease. */
  active: number
  /** Why the waiting items do not start. Absent if none is waiting, or if one may start. */
  heldBy?: HeldBy
}

/** The status of a group. */
export interface GroupStatus extends ControlStatus<GroupLimits> {
  /** Items that are not yet due, or wait for a retry. */
  delayed: number
  /** Jobs that wait for other jobs. */
  blocked: number
  /** Items on the dead list. */
  dead: number
}

export type { ProcessStatus }

/** An error as a store keeps it. */
export interface ErrorSummary {
  /** The name of its class. */
  name: string
  /** Its message, cut short if it was long. */
  message: string
  /** Its `code`, if it had one. */
  code?: string | number
  /** Its `cause`, if it had one. */
  cause?: ErrorSummary
}

/** The status of a whole queue. */
export interface FleetStatus extends ControlStatus<FleetLimits> {
  /** Jobs that wait between steps, and hold no worker. `stats()` counts them as delayed or blocked. */
  parked: number
  /** The processes with a handler that were heard from in the last 15 s. */
  processes: ProcessStatus[]
  /** Running totals of the outcomes that were stored. */
  outcomes: Record<DeliveryOutcome | 'parked', number>
  /** The latest error that was stored with an outcome, and when. */
  lastError?: ErrorSummary & { at: Date }
  /**
   * When the longest wait began, among the items that are next in their groups. Absent if nothing
   * is waiting.
   */
  waitingSince?: Date
}

/** An item that is waiting, delayed or active. */
export interface ListedItem<T = unknown> {
  /** The id that events give it. */
  id: string
  /** The item as it was pushed. If the stored record is damaged, this is its raw text. */
  item: T
  /** Its group, if it has one. */
  group?: string
  /** Higher runs first. */
  priority: number
  /** Deliveries that have ended. */
  attempts: number
  /** When it began to wait, or will be due. */
  readyAt: Date
}

/** A group that has items, or something set. */
export interface ListedGroup {
  /** Its name. */
  group: string
  /** Its items that are due, and have not started. */
  waiting: number
  /** Its items under a lease. */
  active: number
  /** Its items that are not yet due, or wait for a retry. */
  delayed: number
  /** Its jobs that wait for other jobs. */
  blocked: number
  /** Its items on the dead list. */
  dead: number
  /** Whether the group itself is paused. */
  paused: boolean
  /**
   * Which of the group's own pauses or limits holds it back. Only a listing with `held` has this.
   */
  heldBy?: HeldBy
}

/**
 * The controls that a queue and a group both have. Their changes are stored, so they apply to every
 * process and survive restarts. On an `immediate` queue they have no effect. On a `Store` of your
 * own each call rejects with `UnsupportedError`.
 */
export interface Controls<T = unknown> {
  /** Stops new batches from starting until `resume`. Running ones finish, and pushes still work. */
  pause(): Promise<void>
  /** Ends a pause from `pause` or `pauseFor`. */
  resume(): Promise<void>
  /** Pauses for `ms` milliseconds, as a Retry-After asks. It never shortens a pause. */
  pauseFor(ms: number): Promise<void>
  /** Returns its current status. */
  status(): Promise<ControlStatus>
  /** Lists the items in one state, without changing them. */
  items(
    options: Page & { state: 'waiting' | 'delayed' | 'active' },
  ): Promise<Listing<ListedItem<T>>>
}

/** The controls of one group. */
export interface Group<T = unknown> extends Controls<T> {
  /** Returns the group's current status. */
  status(): Promise<GroupStatus>
  /**
   * Sets this group's limits, in place of those from the previous call. Each field overrides the
   * same one of `perGroup`. Infinity lifts a limit, and `null` removes all the overrides.
   */
  setLimits(limits: GroupLimits | null): Promise<void>
  /**
   * Changes only the overrides that it names, and `null` removes one. It is atomic, so changes of
   * different fields from several processes all hold.
   */
  updateLimits(changes: { [Name in keyof GroupLimits]?: GroupLimits[Name] | null }): Promise<void>
  /** Does to this group what the queue's `clear` does, and says how many items or jobs that took. */
  clear(): Promise<number>
  /** As the queue's `retryDead`, for the dead items of this group. Gives how many. */
  retryDead(): Promise<number>
}

/** The controls of a whole queue, over all the processes that work on it. */
export interface Fleet<T = unknown> extends Controls<T> {
  /** Returns the queue's current status. While items are waiting, it reads up to 10,000 groups. */
  status(): Promise<FleetStatus>
  /**
   * Sets the queue's limits, in place of those from the previous call. Each field overrides the
   * same one of the `fleet` option. Infinity lifts a limit, and `null` removes all the overrides.
   */
  setLimits(limits: FleetLimits | null): Promise<void>
  /**
   * Changes only the overrides that it names, and `null` removes one. It is atomic, so changes of
   * different fields from several processes all hold.
   */
  updateLimits(changes: { [Name in keyof FleetLimits]?: FleetLimits[Name] | null }): Promise<void>
  /** Returns the controls of a group, which need not have any items yet. */
  group(name: string | number): Group<T>
  /**
   * Lists the groups that have items, a pause or limits. With `held`, it lists only those whose
   * waiting items are held back by the group's own pause, limit or order.
   */
  groups(options?: Page & { held?: boolean | undefined }): Promise<Listing<ListedGroup>>
}
