import type { JobQueueOptions } from '../../features/jobs/definition.js'
import type { Occurrence } from '../../features/schedules/recent.js'
import type { Settings } from '../../settings/settings.js'
import type { Fleet, HeldBy, Listing, Page } from '../fleet-types.js'
import type {
  DeadError,
  DeadItem,
  FlushOptions,
  PushOptions,
  QueueHandle,
  QueueStats,
  Transaction,
} from '../managed-queue.js'
import type { JobHistory } from './history.js'
import type { Step } from './steps.js'

export type { JobContext, JobHandler, Middleware, RunEnd } from '../../features/jobs/handler.js'
export type { JobQueueOptions }

/** Where a job is in its life. The last three are its ends. */
export type JobState = 'blocked' | 'delayed' | 'waiting' | 'active' | 'done' | 'dead' | 'cancelled'

/** What a {@link JobStatus} may have in any state. */
export interface JobDetails<R = unknown, T = unknown> {
  /** The job's id. */
  id: string
  /** As it was added. For a record that cannot be read, its stored text. */
  input: T
  /** Its group, if it has one. */
  group?: string
  /** Its key, if it has one. */
  key?: string
  /** Its priority. */
  priority: number
  /** Present while it is active, if it has been cancelled and its handler has not yet settled. */
  cancelling?: true
  /** The `meta` that it was added with, if it has any. */
  meta?: Record<string, string>
  /** How often it has been delivered, a running attempt included. To wake from a park is no attempt. */
  attempts: number
  /** What its handler last gave to `ctx.progress`. */
  progress?: unknown
  /** What its handler returned, once it is done. */
  result?: R
  /**
   * Its latest failure, also while it waits for a retry, or why it was cancelled. A done job has one
   * only if its result could not be stored.
   */
  error?: DeadError
  /** Why it does not start, while it is waiting. */
  heldBy?: HeldBy
  /** While it waits to begin: how many of its dependencies have not ended, and the first 100 of them. */
  waitingFor?: { count: number; jobs: { queue: string; id: string }[] }
  /** While it is parked: the first 100 of the steps that it waits for. */
  parkedOn?: Step[]
  /** The job whose `ctx.run` or `ctx.map` added it, if one did. */
  parent?: { queue: string; id: string }
  /** When it was added. */
  addedAt: Date
  /** When it began to wait, or will be due. */
  readyAt?: Date
  /** When its latest attempt began. */
  startedAt?: Date
  /** When it ended. */
  endedAt?: Date
}

/** How a job stands. Its `state` says which of the {@link JobDetails} it is sure to have. */
export type JobStatus<R = unknown, T = unknown> = JobDetails<R, T> &
  (
    | { state: 'blocked' }
    | { state: 'delayed' | 'waiting'; readyAt: Date }
    | { state: 'active'; startedAt: Date }
    | { state: 'done'; result: R; endedAt: Date }
    | { state: 'dead' | 'cancelled'; error: DeadError; endedAt: Date }
  )

/** A handle on a job, in any process. It works for as long as the queue that gave it is open. */
export interface Job<R = unknown, T = unknown> {
  /** The job's id. */
  readonly id: string
  /** The name of its queue. */
  readonly queue: string
  /** How it stands, or undefined if no job has this id. */
  status(): Promise<JobStatus<R, T> | undefined>
  /** Its attempts and its log, or undefined if no job has this id. They outlive a success and a retry. */
  history(): Promise<JobHistory | undefined>
  /**
   * Waits for its end, through any outage of the store, and gives its result. Rejects with the last
   * error of a dead job, with `CancelledError`, or with `JobNotFoundError`.
   *
   * Cancellation: rejects with the signal's reason, and the job goes on.
   */
  result(options?: { signal?: AbortSignal | undefined }): Promise<R>
  /**
   * Gives its status now, then at changes, of which it may skip some, and always at the end. Throws
   * `JobNotFoundError` if no job has this id.
   *
   * Cancellation: throws the signal's reason, and the job goes on.
   */
  watch(options?: { signal?: AbortSignal | undefined }): AsyncIterable<JobStatus<R, T>>
  /**
   * Cancels it, and resolves once that is stored. A running job has its signal aborted, and is
   * cancelled when its handler settles, whatever that returns. False if it had ended, or is unknown.
   */
  cancel(reason?: string): Promise<boolean>
  /**
   * Changes when it is due, or its priority. False unless it is waiting or delayed, and has never
   * parked: either a worker takes the job first, or the change holds.
   *
   * @throws `TypeError` for a priority on an ordered queue.
   */
  update(change: JobUpdate): Promise<boolean>
  /**
   * Gives a dead job fresh attempts. It goes on where it stopped, and tries a failed step again unless
   * another began after that failure. False unless it is dead, or if a later job has had its key.
   * False for a child too, unless a retry of its dead parent would retry it.
   */
  retry(): Promise<boolean>
  /**
   * Makes a job that has ended run again. It forgets the step `from` and all that began after it, or
   * else all its steps. False if it has not ended, is unknown, or a later job has had its key.
   *
   * @throws `RangeError` if it has no step `from`.
   */
  restart(options?: { from?: string | undefined }): Promise<boolean>
  /**
   * Stores a message for `ctx.receive`, and wakes the job. False if it is done or cancelled, or has
   * had a message with this `id`.
   *
   * @throws `JobNotFoundError`, `FullError` with 1,000 unread messages, `RangeError` past 32 MiB of
   * messages in all, and `InvalidItemError` unless `data` could be a job's result.
   */
  send(topic: string, data?: unknown, options?: { id?: string | undefined }): Promise<boolean>
  /** A page of its steps, in the order in which they began. An unknown job has none. */
  steps(options?: Page): Promise<Listing<Step>>
  /** Deletes a job that has ended, which frees its id. False if it has not ended, or is unknown. */
  remove(): Promise<boolean>
}

/** What {@link Job.update} changes. What is left out stays as it is. */
export interface JobUpdate {
  /** Milliseconds from now until it is due. 0 means now. */
  delay?: number | undefined
  /** When it is due, in place of `delay`. A time that is past means now. */
  at?: Date | undefined
  /** A whole number from -1,000 to 1,000. */
  priority?: number | undefined
}

/** Options of {@link JobQueue.add}. */
export interface AddJobOptions<T = unknown> extends PushOptions {
  /** When it is due, in place of `delay`. A time that is past means now. */
  at?: Date | undefined
  /**
   * Its key, in place of what the queue's option `key` says, or a function that gives this for the
   * input as it was added. A job with a key can have neither `id` nor `after`.
   */
  key?: string | number | ((input: T) => string | number | undefined) | undefined
  /** In place of the queue's option `expiresIn`. Infinity means never. */
  expiresIn?: number | undefined
  /** Strings for its handler and middleware, besides those of the option `meta`, over which they win. */
  meta?: Record<string, string | undefined> | undefined
  /** Well-formed text of 1 to 512 bytes without NUL. By default a new one. */
  id?: string | undefined
  /** Up to 10,000 jobs of the same store that must end first. */
  after?: Iterable<Job> | undefined
  /**
   * What a dependency that is dead or cancelled does. `fail-fast`, the default, makes this job dead
   * with `DependencyError`. Under `tolerant` it runs anyway.
   */
  mode?: 'fail-fast' | 'tolerant' | undefined
}

/** Options of {@link JobQueue.addMany}. */
export interface AddJobsOptions<T> extends Omit<AddJobOptions<T>, 'id' | 'after' | 'mode'> {
  /** Gives each job's id. By default each has a new one. */
  id?: ((input: T, index: number) => string) | undefined
}

/** When a schedule adds its jobs, and how. */
export type ScheduleOptions = (
  | {
      /** As in a crontab: five fields, six with the seconds first, or a nickname such as `@daily`. */
      cron: string
      /** Such as `Europe/Paris`. Default `UTC`. */
      timeZone?: string | undefined
      every?: undefined
    }
  | {
      /** Whole milliseconds between jobs. */
      every: number
      cron?: undefined
      timeZone?: undefined
    }
) & {
  /** After downtime, `once`, the default, adds one job for all that were missed. `skip` adds none. */
  missed?: 'once' | 'skip' | undefined
  /** `skip`, the default, adds no job while the last has not ended. */
  overlap?: 'skip' | 'allow' | undefined
  /** The priority of its jobs. */
  priority?: number | undefined
  /** The group of its jobs, in place of what the queue's option `group` says. */
  group?: string | number | undefined
}

/** A schedule, as it is stored. */
export interface ListedSchedule<T = unknown> {
  /** The name that it was declared under. */
  name: string
  /** The input of its jobs. */
  input: T
  /** Its expression, if it has one. */
  cron?: string
  /** The zone of its expression. */
  timeZone?: string
  /** Its interval, if it has one. */
  every?: number
  /** Its next occurrence. */
  next: Date
  /** The latest occurrence that added a job, and that job's id. */
  last?: { at: Date; id: string }
  /** Present if `next` is over 5 s past: no process with a handler is serving the schedule. */
  overdue?: true
  /** Its latest ten occurrences, newest first. Absent before the first. */
  recent?: Occurrence[]
}

/** The options of {@link openJobQueue}. */
export interface OpenJobQueueOptions<T = unknown, Input = unknown>
  extends JobQueueOptions<T, Input> {
  /** Settings to apply around these options, as a manager does with its own. */
  settings?: Settings | undefined
}

/**
 * A named queue of jobs. Each has an id, by which any process can follow it.
 *
 * @typeParam T - What is added.
 * @typeParam R - What a job's handler gives.
 */
export interface JobQueue<T, R = unknown> extends QueueHandle, AsyncDisposable {
  /** The limits, pauses and groups that hold for every process, and over restarts. */
  readonly fleet: Fleet<T>
  /**
   * Stores a job. If its id is taken, nothing changes, and it gives that job with `added` false. If
   * its key has a job that has not begun, it replaces that job's input, and gives it with `added`
   * false. On a full queue it waits for room, as a push does.
   *
   * Cancellation: rejects with the signal's reason. The job may have been stored.
   *
   * @throws `InvalidItemError`, `FullError`, `StoreError` or `ClosedError`, as a push does, and
   * `JobNotFoundError` for an unknown job in `after`.
   */
  add(input: T, options?: AddJobOptions<T>): Promise<Job<R, T> & { readonly added: boolean }>
  /**
   * Stores jobs in order, and gives a handle for each, with `added` as {@link JobQueue.add} does. An
   * error carries `added` and `index`, as that of `pushMany` does.
   *
   * Cancellation: rejects with the signal's reason. More jobs than `added` may have been stored.
   */
  addMany(
    inputs: Iterable<T>,
    options?: AddJobsOptions<T>,
  ): Promise<(Job<R, T> & { readonly added: boolean })[]>
  /** As {@link JobQueue.addMany} with new ids, but gives only how many. */
  pushMany(inputs: Iterable<T>, options?: PushOptions): Promise<number>
  /** A handle on the job with this id. It asks the store nothing yet. */
  job(id: string): Job<R, T>
  /** A page of the jobs in a state, or of those of one group. Those that have ended come newest first. */
  jobs(
    options: Page & { state: JobState; group?: string | number | undefined },
  ): Promise<Listing<JobStatus<R, T>>>
  /**
   * Stores a schedule, or changes the one of this name. However many processes declare or serve it,
   * each occurrence adds one job. To declare it again unchanged moves nothing.
   *
   * @throws `RangeError` for an expression or a time zone that cannot be read.
   */
  schedule(name: string, input: T, options: ScheduleOptions): Promise<void>
  /** Removes a schedule, and says whether there was one. Its jobs stay. */
  unschedule(name: string): Promise<boolean>
  /** The queue's schedules, by name. */
  schedules(): Promise<ListedSchedule<T>[]>
  /**
   * Gives adds that are stored if and only if the transaction commits. On `memory` and `immediate`
   * they add at once, for tests.
   *
   * @throws `UnsupportedError` on a store that cannot join a transaction, or a queue with `key`.
   */
  within(tx: Transaction): Pick<this, 'add' | 'addMany'>
  /**
   * Works until no job is blocked, waiting, delayed or active in any process. It ignores schedules'
   * occurrences to come. With `delayed: false` it leaves what is not yet due, or cannot yet move.
   *
   * Cancellation: rejects with the signal's reason, and running jobs go on.
   */
  flush(options?: FlushOptions): Promise<void>
  /** Cancels all the jobs that have not started. A parked job has. */
  clear(): Promise<void>
  /** The number of jobs in each state, but for those that are done or cancelled. */
  stats(): Promise<QueueStats & { blocked: number }>
  deadItems(options?: {
    offset?: number | undefined
    limit?: number | undefined
  }): Promise<DeadItem<T>[]>
}

/**
 * Adds and follows the jobs of one definition, as a {@link JobQueue} does. A call waits for the
 * queue to open, and rejects if that fails.
 *
 * @typeParam T - What is added.
 * @typeParam R - What a job's handler gives.
 */
export interface JobClient<T, R = unknown>
  extends Pick<JobQueue<T, R>, 'name' | 'add' | 'addMany' | 'job' | 'jobs' | 'stats'> {
  /** As {@link JobQueue.within}, but it is the add that rejects with `UnsupportedError`. */
  within(tx: Transaction): Pick<JobQueue<T, R>, 'add' | 'addMany'>
}
