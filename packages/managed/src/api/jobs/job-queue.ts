import { describeValue } from '@pool/core/extend'
import { UnsupportedError } from '../../base/errors.js'
import { deadIds } from '../../features/dependencies/retrying.js'
import type { DescribeAdd } from '../../features/jobs/job-meta.js'
import type { JobServices } from '../../features/jobs/services.js'
import type { KeyedAdds } from '../../features/keys/adding.js'
import { clearJobs } from '../../features/keys/cancelling.js'
import { retryDeadJobs } from '../../features/keys/retrying.js'
import { listSchedules } from '../../features/schedules/schedules.js'
import { noteDeadChanged } from '../../features/steps/orphans.js'
import { wakeParkedJobs } from '../../features/steps/waking.js'
import type { FirstAttempts } from '../../runtime/engine/first-attempts.js'
import type { KnownControls } from '../../runtime/known-controls.js'
import { checkGroupName as checkName } from '../../settings/limits.js'
import { checkIds } from '../arguments.js'
import { checkPage, fillPage } from '../fleet-pages.js'
import type { Listing, Page } from '../fleet-types.js'
import type { PushOptions, QueueStats, Transaction } from '../managed-queue.js'
import { type OpenedQueue, QueueBase } from '../queue-base.js'
import { JobAdder } from './adder.js'
import { JobHandle, type JobOwner } from './job.js'
import { checkTiming, showSchedule } from './schedule-options.js'
import { Statuses } from './statuses.js'
import type {
  AddJobOptions,
  AddJobsOptions,
  Job,
  JobQueue,
  JobState,
  JobStatus,
  ListedSchedule,
  ScheduleOptions,
} from './types.js'

const STATES = ['blocked', 'delayed', 'waiting', 'active', 'done', 'dead', 'cancelled']

/** What a job queue has besides the parts of any queue. */
export interface JobQueueParts {
  readonly services: JobServices
  readonly keyedAdds: KeyedAdds
  readonly describeAdd: DescribeAdd
  readonly controls: KnownControls
  /** Only under `immediate`. */
  readonly firstAttempts: FirstAttempts | undefined
}

/** The public face of a job queue. Its jobs run as batches of one. */
export class StoredJobQueue<T, R, Handled> extends QueueBase<T, Handled> implements JobQueue<T, R> {
  readonly #owner: JobOwner
  readonly #adder: JobAdder<T, R, Handled>
  readonly #controls: KnownControls
  readonly #hasKeyOption: boolean
  readonly #ends: () => number

  constructor(parts: OpenedQueue<Handled>, own: JobQueueParts) {
    super(parts)
    const { services, keyedAdds, describeAdd, controls, firstAttempts } = own
    const keyOf = parts.config.key ?? undefined
    this.#controls = controls
    this.#hasKeyOption = keyOf !== undefined
    this.#ends = () => services.ends
    this.#owner = {
      name: this.name,
      place: services.driver.place,
      maxItemBytes: parts.config.maxItemBytes,
      statuses: new Statuses(this.name, services),
      services: () => {
        this.checkOpen()
        return services
      },
    }
    this.#adder = new JobAdder({
      owner: this.#owner,
      codec: this.codec,
      engine: this.engine,
      keyOf,
      keyedAdds,
      describeAdd,
      testClock: services.driver.testClock,
      firstAttempts,
      admit: (options, call, known) => {
        const terms = this.admit(options, call, known)
        if (!firstAttempts || this.hasHandler) return terms
        throw new TypeError(
          `Queue "${this.name}" is immediate and has no handler, so it cannot take jobs`,
        )
      },
      traceSend: (terms, id, send) => this.traceSend(terms, id, send),
    })
  }

  /** The end of a job may unblock one in another queue, which is as good as adding it there. */
  override get additions(): number {
    return super.additions + this.#ends()
  }

  add(input: T, options?: AddJobOptions<T>): Promise<Job<R, T> & { added: boolean }> {
    return this.#adder.add(this.engine, input, options)
  }

  addMany(
    inputs: Iterable<T>,
    options?: AddJobsOptions<T>,
  ): Promise<(Job<R, T> & { added: boolean })[]> {
    return this.#adder.addMany(this.engine, inputs, options)
  }

  pushMany(inputs: Iterable<T>, options?: PushOptions): Promise<number> {
    return this.#adder.pushMany(this.engine, inputs, options)
  }

  within(tx: Transaction): Pick<this, 'add' | 'addMany'> {
    const target = this.targetWithin(tx)
    if (this.#hasKeyOption || this.#controls.unique) throw keyInTransaction(this.name)
    const keyless = <O extends { key?: unknown }>(options: O | undefined): O | undefined => {
      if (options?.key !== undefined) throw keyInTransaction(this.name)
      return options
    }
    return {
      add: async (input, options) => this.#adder.add(target, input, keyless(options)),
      addMany: async (inputs, options) => this.#adder.addMany(target, inputs, keyless(options)),
    }
  }

  job(id: string): Job<R, T> {
    return new JobHandle(checkName('id', id), this.#owner)
  }

  async jobs(
    options: Page & { state: JobState; group?: string | number | undefined },
  ): Promise<Listing<JobStatus<R, T>>> {
    const page = checkPage('jobs', options, 'state', 'group')
    const { state } = options
    if (!STATES.includes(state)) {
      throw new TypeError(`state must be one of ${STATES.join(', ')}, got ${describeValue(state)}`)
    }
    const group = options.group === undefined ? undefined : checkName('group', options.group)
    const { jobs } = this.#owner.services().driver
    const { entries, ...next } = await fillPage(
      page,
      (request) => jobs.list({ ...request, state, group }),
      ({ body, result = '', progress = '' }) => body.length + result.length + progress.length,
    )
    return { entries: await this.#owner.statuses.ofEach<R, T>(entries), ...next }
  }

  async schedule(name: string, input: T, options: ScheduleOptions): Promise<void> {
    const checkedName = checkName('name', name)
    const timing = checkTiming(options)
    const terms = this.admit({ group: options.group, priority: options.priority })
    const { body, group, priority, cost } = await this.codec.encode(input, terms)
    const { driver, declarations } = this.#owner.services()
    if (priority && (await driver.fleet()).options.perGroup?.ordered) {
      throw new TypeError(`Queue "${this.name}" is ordered, so a schedule cannot have a priority`)
    }
    const labels = { group, priority: priority || undefined, cost }
    await declarations.declare(checkedName, { ...timing, ...labels, body })
  }

  async unschedule(name: string): Promise<boolean> {
    return this.#owner.services().declarations.remove(checkName('name', name))
  }

  async schedules(): Promise<ListedSchedule<T>[]> {
    return (await listSchedules(this.#owner.services().driver.jobs)).map(showSchedule<T>)
  }

  async wakeParked(ids?: string[]): Promise<number> {
    return wakeParkedJobs(this.#owner.services().driver.jobs, checkIds(ids))
  }

  override async stats(): Promise<QueueStats & { blocked: number }> {
    const { waiting, delayed, active, dead, blocked = 0 } = await this.records.counts()
    return { waiting, delayed, active, dead, blocked }
  }

  override async clear(): Promise<void> {
    await this.clearGroup(undefined)
  }

  override async retryDead(ids?: string[]): Promise<number> {
    return retryDeadJobs(this.#owner.services(), checkIds(ids))
  }

  override async clearDead(ids?: string[]): Promise<number> {
    const services = this.#owner.services()
    const cleared = await super.clearDead(ids)
    services.noteEnd()
    if (cleared > 0) await noteDeadChanged(services.driver.jobs)
    return cleared
  }

  protected override async clearGroup(group: string | undefined): Promise<number> {
    const services = this.#owner.services()
    const cleared = await clearJobs(services.driver, group)
    services.noteEnd()
    return cleared
  }

  protected override async retryGroup(group: string): Promise<number> {
    return this.retryDead(await deadIds(this.#owner.services().driver.jobs, group))
  }
}

/** An add in a transaction can neither replace an input nor wait its turn. */
function keyInTransaction(queue: string): Error {
  return new UnsupportedError(
    `within cannot add a job with a key to queue "${queue}". Add it after the commit instead`,
  )
}
