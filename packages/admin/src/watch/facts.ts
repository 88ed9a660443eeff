import type { RecentSummary } from '@pool/managed'
import type { Hold } from '../shared/status.js'

/** A process with a handler. Its times are in milliseconds. */
export interface WorkerFacts {
  /** As a sentence names it. */
  readonly name: string
  readonly paused: boolean
  /** Batches in its handler. */
  readonly busy: number
  /** The most that there may be. */
  readonly limit: number
  /** For how long the oldest of them has run. */
  readonly runningFor: number
  readonly timeout?: number | undefined
  /** How many of them were in a crash before. */
  readonly suspects?: number | undefined
  readonly rateUsedUp?: boolean | undefined
  readonly recent?: RecentSummary | undefined
}

/** All that a queue's status depends on. Its times are in milliseconds. */
export interface Facts {
  readonly closing: boolean
  readonly waiting: number
  readonly delayed: number
  readonly blocked: number
  readonly active: number
  readonly dead: number
  /** Those of the delayed and the blocked that wait between steps. */
  readonly parked: number
  /** Those of the delayed that wait for a retry, as far as they were looked at. */
  readonly retrying: number
  /** Whether there may be more of them. */
  readonly mayRetryMore: boolean
  /** Whether the whole queue is paused. */
  readonly paused: boolean
  readonly heldBy: Hold | undefined
  /** For how long the oldest waiting item has waited, or 0. */
  readonly waitingFor: number
  readonly workers: readonly WorkerFacts[]
  /**
   * Present where there may be workers that `workers` lacks. Only then does it matter for how long
   * the counts have been seen to stand still.
   */
  readonly unseen?: { readonly why: 'store' | 'heartbeat'; readonly stillFor: number } | undefined
  /** By how much the backlog grew over the last `span`, if it is still growing. No store knows this. */
  readonly growth?: { readonly by: number; readonly span: number } | undefined
  /** Items a second, for the wording alone. */
  readonly throughput: number
  /** When the backlog will be gone if it goes on shrinking, also for the wording. */
  readonly emptyIn?: number | undefined
}
