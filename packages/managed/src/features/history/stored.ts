// How a job's history is stored. Attempts and lines each fill a ring of names in `history:ID`, so a
// new one replaces the one that is no longer kept, and no write needs a read.
import type { ErrorRecord } from '../../drivers/contract/queue.js'

/** The first attempts, which often show how the trouble began, and the latest. */
const KEPT_ATTEMPTS = { first: 10, last: 90 }
/** The most lines of a log, and the most bytes of them all. */
export const KEPT_LOG = { lines: 1000, bytes: 1024 * 1024 }

/** What the names of attempts and of lines start with. */
export const ATTEMPT = 'attempt:'
export const LINE = 'line:'
/** The name of the {@link Position} in `job:ID`. It sorts first, so that it comes with every claim. */
export const POSITION = '@history'

/** How an attempt of a job ended. */
export type AttemptOutcome = 'done' | 'failed' | 'retried' | 'crashed' | 'released' | 'cancelled'

/** When and where an attempt began. Times are milliseconds since 1970 by the store's clock. */
export interface Beginning {
  readonly startedAt: number
  readonly host: string
  readonly pid: number
}

/** An attempt, stored as JSON. */
export interface StoredAttempt extends Partial<Beginning> {
  /** Counts from 0, and goes on through `retryDead`. */
  readonly number: number
  readonly outcome: AttemptOutcome
  readonly endedAt: number
  readonly error?: ErrorRecord | undefined
  readonly step?: string | undefined
}

/** A line, stored as JSON. Its data, if it has any, follows a line break. */
export interface StoredLine {
  /** Counts from 0, through all attempts. */
  readonly number: number
  readonly at: number
  readonly attempt: number
  readonly message: string
}

/** How far a history has come, stored as JSON. */
export interface Position {
  /** How many of each there have ever been. */
  attempts: number
  lines: number
  /** The bytes of each line that is kept, oldest first. */
  readonly sizes: number[]
  /** An attempt that has logged and not ended. It is all that is known of one that crashes. */
  running?: Beginning | undefined
}

export function historySpace(id: string): string {
  return `history:${id}`
}

export function attemptName(number: number): string {
  const { first, last } = KEPT_ATTEMPTS
  return ATTEMPT + (number < first ? number : first + ((number - first) % last))
}

export function lineName(number: number): string {
  return LINE + (number % KEPT_LOG.lines)
}
