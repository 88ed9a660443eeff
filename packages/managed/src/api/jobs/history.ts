import type { JobDriver } from '../../drivers/contract/jobs.js'
import { readHistory } from '../../features/history/reading.js'
import type { DeadError } from '../managed-queue.js'

/** What has happened to a job, oldest first. */
export interface JobHistory {
  /** The attempts that have ended: the first 10 and the last 90. */
  attempts: Attempt[]
  /** The lines from `ctx.log`: the last 1,000, within 1 MiB. */
  logs: LogLine[]
}

/** One run of a job that did not park, or one failed try of a step. Its times are by the store's clock. */
export interface Attempt {
  /**
   * - `done`: the handler returned.
   * - `failed`: it threw, called `ctx.fail`, or ran past its `timeout`.
   * - `retried`: it called `ctx.retry`.
   * - `crashed`: its process died or stalled.
   * - `released`: a shutdown stopped it, or its worker could not renew the lease.
   * - `cancelled`: the job was cancelled while it ran.
   */
  outcome: 'done' | 'failed' | 'retried' | 'crashed' | 'released' | 'cancelled'
  /** When it began. A crashed attempt has this only if one of its log lines was stored. */
  startedAt?: Date
  /** When it ended, or when its crash was noticed. */
  endedAt: Date
  /** Why it failed. */
  error?: DeadError
  /** The step that failed, or that was running. */
  step?: string
  /**
   * The machine that it ran on. A crashed attempt, or a first attempt that succeeded, has this only
   * if one of its log lines was stored.
   */
  host?: string
  /** The id of its process on that host. */
  pid?: number
}

/** A line of a job's log. */
export interface LogLine {
  /** When it was logged, by the store's clock. */
  at: Date
  /** The `ctx.attempt` of the run that logged it. */
  attempt: number
  /** The first argument of `ctx.log`. */
  message: string
  /** The second, if there was one. */
  data?: unknown
}

/** Undefined if no job has this id. */
export async function historyOf(jobs: JobDriver, id: string): Promise<JobHistory | undefined> {
  const history = await readHistory(jobs, id)
  if (!history) return undefined
  return {
    attempts: history.attempts.map(({ number: _, startedAt, endedAt, ...rest }) => ({
      ...rest,
      ...(startedAt !== undefined && { startedAt: new Date(startedAt) }),
      endedAt: new Date(endedAt),
    })),
    logs: history.lines.map(({ number: _, at, ...rest }) => ({ at: new Date(at), ...rest })),
  }
}
