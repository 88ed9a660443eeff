import { CancelledError } from '@pool/core'
import { checkSignal, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkDelay, checkObject, checkText } from '../../base/check-value.js'
import { JobNotFoundError } from '../../base/errors.js'
import type { JobEnd, JobRecord } from '../../drivers/contract/jobs.js'
import type { JobReference } from '../../features/dependencies/stored.js'
import { reschedule } from '../../features/jobs/expiry.js'
import {
  decodeResult,
  encodeAs,
  jobNotFound,
  ownError,
  reviveError,
} from '../../features/jobs/outcome.js'
import type { JobServices } from '../../features/jobs/services.js'
import { hasEnded, type Sighting, type Wanted } from '../../features/jobs/waiters.js'
import { cancelJob } from '../../features/keys/cancelling.js'
import { retryDeadJobs } from '../../features/keys/retrying.js'
import { noteDeadChanged } from '../../features/steps/orphans.js'
import { checkStepName } from '../../features/steps/requests.js'
import { restartJob } from '../../features/steps/restart.js'
import { checkGroupName, checkPriority } from '../../settings/limits.js'
import { checkPage } from '../fleet-pages.js'
import type { Listing, Page } from '../fleet-types.js'
import { historyOf, type JobHistory } from './history.js'
import { PendingJob } from './pending-job.js'
import type { Statuses } from './statuses.js'
import { listSteps, type Step } from './steps.js'
import { checkAt, delayUntil } from './timing.js'
import type { Job, JobStatus, JobUpdate } from './types.js'

const MAX_DEPENDENCIES = 10_000

/** A queue, as the handles of its jobs see it. */
export interface JobOwner {
  readonly name: string
  readonly place: unknown
  readonly statuses: Statuses
  /** Bounds each message. */
  readonly maxItemBytes: number
  /** Throws `ClosedError` once the queue has shut down. */
  services(): JobServices
}

/** The option `after`, once it is checked. */
export interface After {
  readonly all: JobReference[]
  /** Those that the store must know by now. */
  readonly committed: JobReference[]
  /** Those whose store is known only once their queue is open. */
  readonly pending: PendingJob<unknown, unknown>[]
}

/** A job's id, and the way to its queue. */
export class JobHandle<R, T> implements Job<R, T> {
  readonly id: string
  readonly queue: string
  readonly #owner: JobOwner
  /** It was added in a transaction, so the store may not show it yet. */
  readonly #inTransaction: boolean

  constructor(id: string, owner: JobOwner, inTransaction = false) {
    this.id = id
    this.queue = owner.name
    this.#owner = owner
    this.#inTransaction = inTransaction
  }

  /** Checks the option `after`. */
  static readAfter(after: Iterable<unknown>, owner: JobOwner): After {
    if (typeof after === 'string' || typeof after?.[Symbol.iterator] !== 'function') {
      throw new TypeError(`after must be an iterable of jobs, got ${describeValue(after)}`)
    }
    const read: After = { all: [], committed: [], pending: [] }
    for (const job of after) {
      if (job instanceof PendingJob) {
        read.pending.push(job)
      } else if (typeof job !== 'object' || job === null || !(#owner in job)) {
        throw new TypeError(
          `after must hold jobs, as add and queue.job(id) give them, got ${describeValue(job)}`,
        )
      } else if (job.#owner.place !== owner.place) {
        throw new TypeError(
          `after must hold jobs of the same store as queue "${owner.name}", and queue "${job.queue}" is in another`,
        )
      }
      if (read.all.push(job) > MAX_DEPENDENCIES) {
        throw new RangeError(`after must hold at most ${MAX_DEPENDENCIES} jobs`)
      }
      if (job instanceof PendingJob || !job.#inTransaction) read.committed.push(job)
    }
    return read
  }

  async status(): Promise<JobStatus<R, T> | undefined> {
    const [record] = await this.#owner.services().driver.jobs.get([this.id], { bodies: true })
    return record && this.#owner.statuses.of<R, T>(record)
  }

  async history(): Promise<JobHistory | undefined> {
    return historyOf(this.#owner.services().driver.jobs, this.id)
  }

  async result(options?: { signal?: AbortSignal }): Promise<R> {
    const record = await this.#next(signalOf('result', options), hasEnded, 'end')
    if (record.state !== 'done') {
      throw reviveError(record.error ?? { name: 'Error', message: `The job is ${record.state}` })
    }
    const result = decodeResult(record.result)
    if (!result.ok) throw result.error
    return result.value as R
  }

  async *watch(options?: { signal?: AbortSignal }): AsyncGenerator<JobStatus<R, T>> {
    const signal = signalOf('watch', options)
    const first = await this.#next(signal, () => true, 'body')
    if (first.addedAt === undefined) throw jobNotFound(this.queue, this.id)
    let record: JobRecord = first
    let input = inputOf(record)
    for (;;) {
      yield await this.#owner.statuses.ofDespiteOutage<R, T>({ ...record, ...input })
      if (hasEnded(record)) return
      const last = record
      const next = await this.#next(signal, (now) => hasChanged(last, now), 'change')
      record = next.addedAt === undefined ? endedAs(last, next) : next
      // Only a key can change an input, and only until its job begins. Any other is read once.
      if (last.key === undefined || last.startedAt !== undefined) continue
      const whole = await this.#next(signal, () => true, 'body').catch((error) => {
        if (!(error instanceof JobNotFoundError)) throw error
      })
      if (whole?.addedAt !== undefined) input = inputOf(whole)
    }
  }

  async cancel(reason = 'The job was cancelled'): Promise<boolean> {
    if (typeof reason !== 'string') {
      throw new TypeError(`reason must be a string, got ${describeValue(reason)}`)
    }
    const services = this.#owner.services()
    const found = await cancelJob(
      services.driver.jobs,
      this.id,
      ownError(new CancelledError(reason)),
    )
    services.noteEnd()
    return found
  }

  async update(change: JobUpdate): Promise<boolean> {
    checkObject('change', change)
    rejectUnknownOptions('update', change, ['delay', 'at', 'priority'])
    const at = checkAt(change)
    const given = change.delay === undefined ? undefined : checkDelay('delay', change.delay)
    const priority = change.priority === undefined ? undefined : checkPriority(change.priority)
    const { driver } = this.#owner.services()
    if (priority && (await driver.fleet()).options.perGroup?.ordered) {
      throw new TypeError(`Queue "${this.queue}" is ordered, so a job cannot have a priority`)
    }
    const delay = at === undefined ? given : delayUntil(at, driver.testClock)
    return reschedule(driver.jobs, { id: this.id, kind: 'reschedule', delay, priority })
  }

  async retry(): Promise<boolean> {
    return (await retryDeadJobs(this.#owner.services(), [this.id])) > 0
  }

  async restart(options: { from?: string } = {}): Promise<boolean> {
    checkObject('options', options)
    rejectUnknownOptions('restart', options, ['from'])
    if (options.from !== undefined) checkText('from', options.from)
    const { driver, dependencies, waiters } = this.#owner.services()
    waiters.news.forget(this.id)
    return restartJob(driver.jobs, dependencies, this.id, options.from)
  }

  async send(topic: string, data?: unknown, options: { id?: string } = {}): Promise<boolean> {
    checkStepName('topic', topic)
    checkObject('options', options)
    rejectUnknownOptions('send', options, ['id'])
    const id = options.id === undefined ? undefined : checkGroupName('id', options.id)
    const value = data === undefined ? data : encodeAs('data', data, this.#owner.maxItemBytes)
    return this.#owner.services().steps.sender.send(this.id, { topic, value, id })
  }

  async steps(options: Page = {}): Promise<Listing<Step>> {
    return listSteps(this.#owner.services().driver.jobs, this.id, checkPage('steps', options))
  }

  async remove(): Promise<boolean> {
    const services = this.#owner.services()
    const removed = await services.driver.jobs.write({ change: { id: this.id, kind: 'remove' } })
    services.noteEnd()
    services.waiters.news.forget(this.id)
    if (removed) await noteDeadChanged(services.driver.jobs)
    return removed
  }

  async #next(
    signal: AbortSignal | undefined,
    accepts: (record: JobRecord) => boolean,
    wants: Wanted,
  ): Promise<Sighting> {
    const record = await this.#owner.services().waiters.wait(this.id, wants, accepts, signal)
    if (!record) throw jobNotFound(this.queue, this.id)
    return record
  }
}

function signalOf(call: string, options?: { signal?: AbortSignal }): AbortSignal | undefined {
  rejectUnknownOptions(call, options, ['signal'])
  return checkSignal(options?.signal)
}

/** What an add replaces. */
function inputOf({ body, meta }: JobRecord): Pick<JobRecord, 'body' | 'meta'> {
  return { body, meta }
}

/** For a job that was removed before its end could be read. */
function endedAs(last: JobRecord, { state, result, error }: JobEnd): JobRecord {
  const attempts = last.attempts + (last.state === 'active' || state === 'done' ? 1 : 0)
  const end = { state: state as JobRecord['state'], result, error, endedAt: Date.now() }
  return { ...last, ...end, attempts, readyAt: undefined }
}

function hasChanged(before: JobRecord, now: JobRecord): boolean {
  return (
    before.state !== now.state ||
    before.attempts !== now.attempts ||
    before.progress !== now.progress
  )
}
