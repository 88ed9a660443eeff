import type { ProcessStatus } from '../features/heartbeats/report.js'
import type { DeliveryOutcome } from '../runtime/events.js'
import type { Limits } from '../settings/settings.js'

/** Asks for a page. No page reads those before it again. While the queue moves, it may skip or repeat. */
export interface Page {
  /** The most entries. Default 100. A page of large items may be shorter, and still not the last. */
  limit?: number | undefined
  /** From the page before. */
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
 * Why what waits does not start: the first of these that applies.
 *
 * - `pause`: by `pause` or `pauseFor`.
 * - `rate`: a `rate` or a `costRate` is used up.
 * - `maxWorkers`: as many batches run as the limit allows.
 * - `order`: an ordered group waits for its running batch, or for the retry of its first item.
 * - `no-workers`: no process is known whose workers are started and not paused.
 */
export type HeldBy = 'pause' | 'rate' | 'maxWorkers' | 'order' | 'no-workers'

/** What an operator can set for a whole queue. */
export interface FleetLimits extends Limits {
  /** Stands in for the option `maxWorkers` of every process. */
  maxWorkersEach?: number | undefined
}

/** What an operator can set for one group. */
export interface GroupLimits extends Limits {
  /** Its weight among the groups. Default 1. */
  share?: number | undefined
}

/** How a queue or a group stands, over all processes. */
export interface ControlStatus<L extends Limits = Limits> {
  /** Whether a pause of its own holds. A group's `heldBy` also tells of the whole queue's. */
  paused: boolean
  /** When that pause ends, if it is one of `pauseFor`. */
  pausedUntil?: Date
  /** The limits in force: those of the options, overruled by those of `setLimits`. */
  limits: L
  /** What `setLimits` was last given, unless that was `null`. */
  overrides?: L
  /** Items that are due, and have not started. */
  waiting: number
  /** Items under a lease. */
  active: number
  /** Absent if nothing waits, or if something may start. */
  heldBy?: HeldBy
}

/** How a group stands. */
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

/** How a whole queue stands. */
export interface FleetStatus extends ControlStatus<FleetLimits> {
  /** Jobs that wait between steps, and hold no worker. `stats()` counts them as delayed or blocked. */
  parked: number
  /** The processes with a handler that were heard from in the last 15 s. */
  processes: ProcessStatus[]
  /** Running totals of the outcomes that were stored. */
  outcomes: Record<DeliveryOutcome | 'parked', number>
  /** The latest error that was stored with an outcome, and when. */
  lastError?: ErrorSummary & { at: Date }
  /** Since when the oldest item that is next in its group has waited. Absent if nothing waits. */
  waitingSince?: Date
}

/** An item that is waiting, delayed or active. */
export interface ListedItem<T = unknown> {
  /** The id that events give it. */
  id: string
  /** The item as it was pushed. For a record that cannot be read, its stored text. */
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
  /** Whether a pause of its own holds. */
  paused: boolean
  /** What of its own holds it. Only a listing with `held` tells. */
  heldBy?: HeldBy
}

/**
 * What can be done to a queue and to a group alike. It is stored, and so holds for every process
 * and over restarts. Under `immediate` it has no effect, and on a `Store` of your own each call
 * rejects with `UnsupportedError`.
 */
export interface Controls<T = unknown> {
  /** Lets no batch start until `resume`. Running batches go on, and pushes are taken. */
  pause(): Promise<void>
  /** Ends a pause of either kind. */
  resume(): Promise<void>
  /** Pauses for `ms` milliseconds, as a Retry-After asks. It never shortens a pause. */
  pauseFor(ms: number): Promise<void>
  /** Says how it stands now. */
  status(): Promise<ControlStatus>
  /** Lists the items in one state, without changing them. */
  items(
    options: Page & { state: 'waiting' | 'delayed' | 'active' },
  ): Promise<Listing<ListedItem<T>>>
}

/** The controls of one group. */
export interface Group<T = unknown> extends Controls<T> {
  /** Says how the group stands now. */
  status(): Promise<GroupStatus>
  /**
   * Replaces all that was set for this group before. It wins over `perGroup`, field by field, until
   * it is set to `null`. Infinity lifts a limit.
   */
  setLimits(limits: GroupLimits | null): Promise<void>
  /** Deletes its waiting and delayed items, and says how many. */
  clear(): Promise<number>
  /** As the queue's `retryDead`, for the dead items of this group. Gives how many. */
  retryDead(): Promise<number>
}

/** The controls of a whole queue, over all the processes that work on it. */
export interface Fleet<T = unknown> extends Controls<T> {
  /** Says how the queue stands now. While items wait, it reads up to 10,000 groups. */
  status(): Promise<FleetStatus>
  /**
   * Replaces all that was set before. It wins over the option `fleet`, field by field, until it is
   * set to `null`. Infinity lifts a limit.
   */
  setLimits(limits: FleetLimits | null): Promise<void>
  /** Gives the controls of a group, which need not have items. It asks the store nothing yet. */
  group(name: string | number): Group<T>
  /**
   * Lists the groups that have items or something set. With `held`, only those whose waiting items
   * something of their own holds back.
   */
  groups(options?: Page & { held?: boolean | undefined }): Promise<Listing<ListedGroup>>
}
