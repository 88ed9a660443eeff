// The types that the public `Store` has too. Users implement that, so these never change.

/** A queue that a store knows of. */
export interface QueueInfo {
  /** The name that it was opened under. */
  readonly name: string
  /** Whether it was last opened as a unique queue. */
  readonly unique: boolean
  /** Present on a job queue. */
  readonly jobs?: true
}

/**
 * What a watcher is told.
 *
 * - `work`: a claim that left none waiting may now get records, or a sooner `nextDue`.
 * - `room`: an add that was told `full` may now succeed.
 * - `idle`: nothing may be waiting, delayed or active any more.
 */
export type Hint = 'work' | 'room' | 'idle'

/** A record to add. */
export interface NewRecord {
  /** The item, as well-formed Unicode text. A store never looks inside. */
  readonly body: string
  /** What makes it unique: any string, of any length. Without one it is never a duplicate. */
  readonly key?: string | undefined
  /** How long it is delayed. Absent or 0: it waits at once. */
  readonly delay?: number | undefined
}

/** The terms of an `add`. */
export interface AddOptions {
  /** The most records that may be waiting or delayed. May be Infinity. */
  readonly capacity: number
  /** Names this call, so that it can be repeated. */
  readonly token: string
}

/**
 * What the retry policy remembers of a record: whole numbers, all 0 when it is added. Only an
 * outcome changes them, and a store acts on none but `maxBatch`.
 */
export interface History {
  /** Deliveries that have ended. The one that a claim begins is not among them. */
  readonly attempts: number
  /** Deliveries in which it failed on its own. */
  readonly failures: number
  /** Deliveries that ended in a lost lease. */
  readonly crashes: number
  /** The most records in a claim that holds this one. 0: no limit. */
  readonly maxBatch: number
}

/** A record under a lease. */
export interface ClaimedRecord {
  /** Made by the store, and unique within the queue. */
  readonly id: string
  /** The item, as it was added. */
  readonly body: string
  /** As the latest outcome left it. */
  readonly history: History
  /**
   * 0, or if its last holder vanished, how many records that lease still held. Its history does
   * not show that delivery yet: the claimer judges it, and writes the verdict back with an outcome
   * before it runs the record again. Any outcome resets it, and a second loss leaves it as it is.
   */
  readonly lost: number
  /** How long it waited for this claim, since it was added, came due or was put back. */
  readonly waited: number
  /** True if the store could not read it. `body` is then whatever was found: send it to `dead`. */
  readonly damaged: boolean
}

/** Why a record is dead. */
export interface StoredError {
  /** The error's name. */
  readonly name: string
  /** The error's message. */
  readonly message: string
  /** The error's stack, if it had one. */
  readonly stack?: string
}

/** A record on the dead list. */
export interface DeadRecord {
  /** What `retryDead` and `clearDead` know it by. It need not be the id that it was claimed under. */
  readonly id: string
  /** The item, or what was found of a damaged record. */
  readonly body: string
  /** From the outcome that sent it here. */
  readonly error: StoredError
  /** From that outcome's history. */
  readonly attempts: number
  /** When it got here, in milliseconds since 1970 by the store's clock. For people to read. */
  readonly failedAt: number
}

/** How many records are in each state. */
export interface Counts {
  /** Ready to be claimed. */
  readonly waiting: number
  /** Not to be claimed before their time. */
  readonly delayed: number
  /** Under a lease. */
  readonly active: number
  /** On the dead list. */
  readonly dead: number
}
