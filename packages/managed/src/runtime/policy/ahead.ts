// How many jobs to claim for workers that are still busy, so that they need not wait for the store.
import type { History } from '../../drivers/contract/records.js'

/** A crash sets aside a run of each job that was claimed ahead. With fewer left, that would tell. */
const FEWEST_RUNS_LEFT = 10
/** A round trip beside a handler that takes this many times as long is not worth hiding. */
const SLOWEST_HANDLER = 4
/** Round trips and handlers vary, and a worker that runs dry waits for a whole trip. */
const MARGIN = 1.5
/** So many jobs are always left to other processes, and of the rest all but this share. */
const BACKLOG = { reserved: 100, share: 1 / 4 }
/** How long a job may be held unstarted: so many round trips, within bounds in milliseconds. */
const HOLD = { trips: 8, least: 100, most: 1000 }

/** The most jobs in one claim ahead. */
const MOST_AHEAD = 500

/** How a queue stands in this process. Times are in milliseconds. */
export interface Pace {
  /** How long a claim has been taking. */
  readonly roundTrip: number
  /** How long a handler has been taking. Infinity if none has ended yet. */
  readonly handlerTime: number
  readonly leaseTime: number
  /** `maxWorkers`. */
  readonly workers: number
  /** Workers that have no job. */
  readonly free: number
  /** Jobs that were claimed ahead, and have not begun. */
  readonly held: number
  /** Jobs that may start, as the store last said. */
  readonly backlog: number
  /** The most to take, by how well the last claims ahead were used. */
  readonly ceiling: number
}

/** Whether a job with this history may begin under a lease that was claimed ahead. */
export function mayRunAhead({ failures }: Pick<History, 'failures'>, maxAttempts: number): boolean {
  return maxAttempts - failures >= FEWEST_RUNS_LEFT
}

/** For how long after its claim was made a job may wait for a worker, before it is given back. */
export function holdTime({ roundTrip, leaseTime }: Pick<Pace, 'roundTrip' | 'leaseTime'>): number {
  return Math.min(Math.max(HOLD.trips * roundTrip, HOLD.least), HOLD.most, leaseTime / 3)
}

/**
 * The `ceiling` after a claim of `size` jobs whose last began when `used` of its hold time had passed.
 * A busy event loop reads answers late, so round trips alone would have it take more and more.
 */
export function ceilingAfter(size: number, used: number): number {
  return used < 1 / 2 ? 2 * size : Math.floor(size / 2)
}

/** How many jobs to claim ahead now: what the workers get through in one round trip, or none. */
export function jobsToClaimAhead(pace: Pace): number {
  const { roundTrip, handlerTime, workers, free, held, backlog, ceiling } = pace
  if (handlerTime >= SLOWEST_HANDLER * roundTrip) return 0
  // A job spends one trip on its way, and up to two behind those of the claim before.
  if (3 * roundTrip + handlerTime > holdTime(pace)) return 0
  const perTrip = Math.ceil((MARGIN * workers * roundTrip) / handlerTime)
  const spare = Math.floor((backlog - BACKLOG.reserved) * BACKLOG.share)
  const count = Math.min(perTrip, spare, ceiling, MOST_AHEAD)
  // If it would not even fill the free workers, an ordinary claim does better.
  return count > 0 && held <= count && held + count >= free ? count : 0
}
