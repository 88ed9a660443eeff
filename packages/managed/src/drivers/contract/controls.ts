// What a driver stores of limits and pauses, and what it tells of them.

/** No more than `limit` in any `interval`. A driver may hold a lease's part a thousandth longer. */
export interface StoredRate {
  /** Items, or their cost. */
  readonly limit: number
  /** Milliseconds. */
  readonly interval: number
}

/**
 * Limits over all processes. Every number is finite: `Number.MAX_SAFE_INTEGER` stands for a user's
 * Infinity, by which the operator can lift a limit of the options.
 */
export interface StoredLimits {
  /** The most batches under live leases. */
  readonly maxWorkers?: number | undefined
  /** Counts the records that are leased. */
  readonly rate?: StoredRate | undefined
  /** Counts their cost. */
  readonly costRate?: StoredRate | undefined
}

/** What the operator has set. It wins over the options, field by field. */
export interface Overrides extends StoredLimits {
  /** For the whole queue only. A driver stores and tells it, and does not act on it. */
  readonly maxWorkersEach?: number | undefined
  /** For a group only: above 0. Absent: 1. */
  readonly share?: number | undefined
}

/** What a queue's keys are made from: the whole item, or the option `key`. */
export type Keying = 'item' | 'key'

/** The options that are stored, so that no producer can bypass them. */
export interface StoredOptions {
  /** For the whole queue. */
  readonly fleet?: StoredLimits | undefined
  /** For each group, that of records with none included. */
  readonly perGroup?:
    | (StoredLimits & {
        readonly ordered?: boolean | undefined
        readonly capacity?: number | undefined
      })
    | undefined
  /** Every push must be keyed so. A job queue has only `key`. */
  readonly unique?: Keying | undefined
  /** For records with a key. */
  readonly debounce?: { readonly wait: number; readonly maxWait?: number | undefined } | undefined
  /** Set while the queue is an unfinished copy. See `Transfer.load`. */
  readonly copying?: string | undefined
}

/**
 * A change to the controls of a group, or with no `group` of the whole queue. Its cost
 * does not hold up other calls, however many groups there are.
 *
 * - `options`: replaces each option that it gives, and removes each that is `null`.
 * - `overrides`: replaces all that the operator had set, but for the fields in `keep`.
 * - `pauseFor`: never shortens a pause. `resume` ends both kinds.
 */
export type ControlChange =
  | {
      readonly kind: 'options'
      readonly options: { readonly [K in keyof StoredOptions]?: StoredOptions[K] | null }
      /** An option that is stored already stays as it is, also when this is stored again after a loss. */
      readonly ifAbsent?: boolean | undefined
    }
  | {
      readonly kind: 'overrides'
      readonly group?: string | undefined
      readonly overrides: Overrides | null
      /** Fields that `overrides` lacks, and that stay as they are. */
      readonly keep?: readonly string[] | undefined
    }
  | { readonly kind: 'pause' | 'resume'; readonly group?: string | undefined }
  | { readonly kind: 'pauseFor'; readonly group?: string | undefined; readonly ms: number }

/** Why nothing of a queue or a group may start. Of several, the first in this order is told. */
export type Hold = 'pause' | 'rate' | 'maxWorkers' | 'order'

/** How a queue or a group stands. Leases that have run out count until a claim takes them back. */
export interface ControlledState {
  /** What the operator has set, if anything. */
  readonly overrides: Overrides | undefined
  /** Whether a pause of its own holds now, timed or not. */
  readonly paused: boolean
  /** When that pause ends, if it is a timed one, in milliseconds since 1970. */
  readonly pausedUntil: number | undefined
  /** Records that are waiting. */
  readonly waiting: number
  /** Records that are delayed. */
  readonly delayed: number
  /** Records under a lease. */
  readonly active: number
  /**
   * What of its own keeps its next record from starting. Undefined if nothing does, or if nothing
   * waits. A group does not tell what holds the whole queue, nor the queue what holds its groups.
   */
  readonly heldBy: Hold | undefined
}

/** How a group stands. */
export interface GroupState extends ControlledState {
  /** Its name. */
  readonly group: string
  /** Jobs that are blocked. */
  readonly blocked: number
  /** Records on the dead list. */
  readonly dead: number
  /** The earliest `readyAt` at the front of its lanes, in milliseconds since 1970. */
  readonly oldest: number | undefined
}

/** How many outcomes of each kind were ever stored. */
export interface OutcomeTotals {
  /** Handled. */
  readonly done: number
  /** Handed back. */
  readonly retried: number
  /** Failed, and to come again. */
  readonly failed: number
  /** Sent to the dead list. */
  readonly dead: number
  /** Put back unfinished. */
  readonly released: number
  /** Set aside to wait. */
  readonly parked: number
}

/** How a whole queue stands. */
export interface FleetState extends ControlledState {
  /** How many of the delayed and the blocked jobs are parked. */
  readonly parked: number
  /** As they are stored. */
  readonly options: StoredOptions
  /** Over the queue's whole life. */
  readonly outcomes: OutcomeTotals
  /** The latest error of a stored outcome, as an `ErrorRecord` in JSON, and when it was stored. */
  readonly lastError: { readonly json: string; readonly at: number } | undefined
}
