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

/**
 * A job's state. A job has ended once it is `done`, `dead` (it failed for good) or `cancelled`. It
 * is `blocked` while it waits for other jobs or for a message.
 */
export type JobState = 'blocked' | 'delayed' | 'waiting' | 'active' | 'done' | 'dead' | 'cancelled'

/** The fields of a {@link JobStatus}, whatever the state. */
export interface JobDetails<R = unknown, T = unknown> {
  /** The job's id. */
  id: string
  /** The input that it was added with. If the stored record is damaged, this is its raw text. */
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
  /**
   * How many attempts have begun, including one that is running. Waking after a wait between steps
   * does not count.
   */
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
  /** Why it has not started, such as a pause or a limit. Only a waiting job has this. */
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

/**
 * A job's state and details. Check `state` to narrow the type: a `done` job has a `result`, for
 * example.
 */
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
  /** Returns the job's status, or undefined if no job has this id. */
  status(): Promise<JobStatus<R, T> | undefined>
  /**
   * Returns the job's attempts and log, or undefined if no job has this id. Both are kept after a
   * success or a retry.
   */
  history(): Promise<JobHistory | undefined>
  /**
   * Waits until the job has ended, and returns its result. It keeps waiting through an outage of
   * the store.
   *
   * Cancellation: rejects with the signal's reason, and the job goes on.
   *
   * @throws The last error of a dead job, `CancelledError` or `ExpiredError` for a cancelled one,
   * and `JobNotFoundError` if no job has this id.
   */
  result(options?: { signal?: AbortSignal | undefined }): Promise<R>
  /**
   * Yields the job's status now, and again as it changes. It may skip some changes, but always
   * yields the final status.
   *
   * Cancellation: throws the signal's reason, and the job goes on.
   *
   * @throws `JobNotFoundError` if no job has this id.
   */
  watch(options?: { signal?: AbortSignal | undefined }): AsyncIterable<JobStatus<R, T>>
  /**
   * Cancels the job, and resolves once that is stored. If the job is running, its signal is
   * aborted, and it ends as cancelled when its handler settles, whatever the handler returns.
   * Returns false if the job had already ended, or is unknown.
   */
  cancel(reason?: string): Promise<boolean>
  /**
   * Changes the job's due time or priority. This is atomic: either the change applies, or a worker
   * takes the job first. Returns false if the job is not waiting or delayed, or has ever parked
   * between steps.
   *
   * @throws `TypeError` for a priority on an ordered queue.
   */
  update(change: JobUpdate): Promise<boolean>
  /**
   * Puts a dead job back in the queue, with fresh attempts. A job with steps continues where it
   * stopped. Its failed step is tried again, unless another step began after that failure.
   *
   * Returns false if the job is not dead, or if a later job has used its key. A child job can be
   * retried only if a retry of its dead parent would retry it too.
   */
  retry(): Promise<boolean>
  /**
   * Runs a job that has ended again. It forgets all its steps, or with `from`, that step and all
   * that began after it. Returns false if the job has not ended or is unknown, or if a later job
   * has used its key.
   *
   * @throws `RangeError` if the job has no step named `from`.
   */
  restart(options?: { from?: string | undefined }): Promise<boolean>
  /**
   * Stores a message for `ctx.receive`, and wakes the job. Returns false if the job is done or
   * cancelled, or already got a message with this `id`.
   *
   * @throws `JobNotFoundError` if no job has this id, `FullError` if it has 1,000 unread messages,
   * `RangeError` if its messages would exceed 32 MiB in all, and `InvalidItemError` if `data`
   * cannot be stored.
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
   * The job's key, or a function that computes it from the input as it was added. It overrides the
   * queue's `key` option. A job with a key cannot also have `id` or `after`.
   */
  key?: string | number | ((input: T) => string | number | undefined) | undefined
  /** Overrides the queue's `expiresIn` option, in milliseconds. Infinity means never. */
  expiresIn?: number | undefined
  /**
   * Strings that the handler and middleware get as `ctx.meta`. They are merged over those from the
   * queue's `meta` option.
   */
  meta?: Record<string, string | undefined> | undefined
  /**
   * The job's id: 1 to 512 bytes of valid Unicode, without NUL. If a job with this id exists,
   * nothing is added. By default a new id is generated.
   */
  id?: string | undefined
  /** Up to 10,000 jobs of the same store that must end first. */
  after?: Iterable<Job> | undefined
  /**
   * What happens if a job in `after` ends dead or cancelled. With `fail-fast`, the default, this
   * job becomes dead with `DependencyError`. With `tolerant` it runs anyway.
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
  /**
   * What to do about occurrences that were missed during downtime. `once`, the default, adds one
   * job for all of them. `skip` adds none.
   */
  missed?: 'once' | 'skip' | undefined
  /**
   * With `skip`, the default, an occurrence adds no job if the previous job has not ended. With
   * `allow` it adds one anyway.
   */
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
  /**
   * Settings for many queues, such as those from `loadSettings`. {@link Settings} says which wins.
   */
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
   * Adds a job, and resolves with its handle once it is stored. On a full queue it waits for room.
   * The handle's `added` is false in two cases, and it is then the existing job's handle:
   *
   * - A job with this `id` exists. Nothing changes.
   * - A job with this key has not begun yet. Its input is replaced.
   *
   * Cancellation: rejects with the signal's reason. The job may have been stored.
   *
   * @throws `InvalidItemError` if the input cannot be stored, or does not fit the schema.
   * @throws `FullError` if the queue or the group stays full for `pushTimeout`.
   * @throws `StoreError` if the store fails or cannot be reached. The job may have been stored.
   * @throws `ClosedError` if the queue has shut down.
   * @throws `JobNotFoundError` if a job in `after` is unknown.
   * @throws `TypeError` or `RangeError` for an invalid option, such as an `id` together with a key.
   */
  add(input: T, options?: AddJobOptions<T>): Promise<Job<R, T> & { readonly added: boolean }>
  /**
   * Adds jobs in order, and resolves with a handle for each, as {@link JobQueue.add} does. It is
   * not atomic. If it fails, the error has `added`, the number of jobs that were stored, and
   * `index`, the position of the first input that was neither stored nor skipped.
   *
   * Cancellation: rejects with the signal's reason. More jobs than `added` may have been stored.
   *
   * @throws `InvalidItemError` if an input cannot be stored, or does not fit the schema.
   * @throws `FullError` if the queue or the group stays full for `pushTimeout`.
   * @throws `StoreError` if the store fails or cannot be reached.
   * @throws `ClosedError` if the queue has shut down.
   * @throws `TypeError` or `RangeError` for an invalid option, or if `inputs` is not iterable.
   */
  addMany(
    inputs: Iterable<T>,
    options?: AddJobsOptions<T>,
  ): Promise<(Job<R, T> & { readonly added: boolean })[]>
  /** Like {@link JobQueue.addMany} with generated ids, but returns only the number added. */
  pushMany(inputs: Iterable<T>, options?: PushOptions): Promise<number>
  /** Returns a handle on the job with this id, without checking that it exists. */
  job(id: string): Job<R, T>
  /**
   * Lists a page of the jobs in one state, or with `group`, only those of that group. Jobs that
   * have ended are listed newest first.
   */
  jobs(
    options: Page & { state: JobState; group?: string | number | undefined },
  ): Promise<Listing<JobStatus<R, T>>>
  /**
   * Creates a repeating job, or updates the schedule of this name. Each occurrence adds one job,
   * however many processes declare or serve the schedule. Declaring it again unchanged does not
   * move its next run, so you can call this at every start.
   *
   * @throws `RangeError` for an invalid cron expression or time zone.
   */
  schedule(name: string, input: T, options: ScheduleOptions): Promise<void>
  /** Removes a schedule, and says whether there was one. Its jobs stay. */
  unschedule(name: string): Promise<boolean>
  /** The queue's schedules, by name. */
  schedules(): Promise<ListedSchedule<T>[]>
  /**
   * Returns an `add` and an `addMany` that join your PostgreSQL transaction: the jobs are stored if
   * and only if it commits. On `memory` and `immediate` they add at once, for tests.
   *
   * @throws `UnsupportedError` on a store that cannot join a transaction, or a queue with `key`.
   */
  within(tx: Transaction): Pick<this, 'add' | 'addMany'>
  /**
   * Runs jobs, and resolves once none is blocked, waiting, delayed or active in any process. It
   * does not wait for future occurrences of schedules. With `delayed: false` it also does not wait
   * for jobs that are not yet due, or cannot yet be unblocked.
   *
   * Cancellation: rejects with the signal's reason, and running jobs go on.
   */
  flush(options?: FlushOptions): Promise<void>
  /** Cancels every job that has not started, or waits for a retry. Jobs that run or have parked stay. */
  clear(): Promise<void>
  /**
   * Wakes these parked jobs, or all, so that they replay their handler. Returns how many were
   * parked. Call it after a deploy that has removed a wait. A wait that is still asked for goes on
   * as before.
   */
  wakeParked(ids?: string[]): Promise<number>
  /** Counts the jobs in each state, except `done` and `cancelled`. */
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
  /**
   * Like {@link JobQueue.within}, except that an `UnsupportedError` comes from the add, not from
   * this call.
   */
  within(tx: Transaction): Pick<JobQueue<T, R>, 'add' | 'addMany'>
}
