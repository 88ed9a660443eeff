import { abortable, checkFunction, describeValue } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { AlreadyInQueueError } from '../../base/errors.js'
import { newId } from '../../drivers/common/records.js'
import type { AddedRecord } from '../../drivers/contract/queue.js'
import { retryDead } from '../../features/dependencies/retrying.js'
import type { JobServices } from '../../features/jobs/services.js'
import { listSchedules } from '../../features/schedules/schedules.js'
import type { Pushing } from '../../runtime/engine/engine.js'
import type { FirstAttempts } from '../../runtime/engine/immediate-jobs.js'
import type { PushTerms } from '../../runtime/push/codec.js'
import { type Encode, withProgress } from '../../runtime/push/push-source.js'
import { checkGroupName as checkName } from '../../settings/limits.js'
import { checkIds, checkItems, PUSH_OPTION_NAMES } from '../arguments.js'
import { checkPage, fillPage } from '../fleet-pages.js'
import type { Listing, Page } from '../fleet-types.js'
import type { PushOptions, QueueStats, Transaction } from '../managed-queue.js'
import { type OpenedQueue, QueueBase } from '../queue-base.js'
import { JobHandle, type JobOwner } from './job.js'
import { checkChoice, checkTiming, showSchedule } from './schedule-options.js'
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

const ADD_MANY_OPTION_NAMES = [...PUSH_OPTION_NAMES, 'id']
const ADD_OPTION_NAMES = [...ADD_MANY_OPTION_NAMES, 'after', 'mode']
const STATES = ['blocked', 'delayed', 'waiting', 'active', 'done', 'dead', 'cancelled']

/** The public face of a job queue. Its jobs run as batches of one. */
export class StoredJobQueue<T, R, Handled> extends QueueBase<T, Handled> implements JobQueue<T, R> {
  readonly #owner: JobOwner
  /** Only under `immediate`. */
  readonly #firstAttempts: FirstAttempts | undefined
  readonly #ends: () => number

  constructor(parts: OpenedQueue<Handled>, services: JobServices, firstAttempts?: FirstAttempts) {
    super(parts)
    this.#firstAttempts = firstAttempts
    this.#ends = () => services.ends
    this.#owner = {
      name: this.name,
      place: services.driver.place,
      statuses: new Statuses(this.name, services),
      services: () => {
        this.checkOpen()
        return services
      },
    }
  }

  /** The end of a job may unblock one in another queue, which is as good as adding it there. */
  override get additions(): number {
    return super.additions + this.#ends()
  }

  add(input: T, options?: AddJobOptions): Promise<Job<R, T> & { added: boolean }> {
    return this.#add(this.engine, input, options)
  }

  addMany(inputs: Iterable<T>, options?: AddJobsOptions<T>): Promise<Job<R, T>[]> {
    return this.#addMany(this.engine, inputs, options)
  }

  pushMany(inputs: Iterable<T>, options?: PushOptions): Promise<number> {
    return this.#pushMany(this.engine, inputs, options, () => {})
  }

  within(tx: Transaction): Pick<this, 'add' | 'addMany'> {
    const target = this.targetWithin(tx)
    return {
      add: (input, options) => this.#add(target, input, options),
      addMany: (inputs, options) => this.#addMany(target, inputs, options),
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

  override async stats(): Promise<QueueStats & { blocked: number }> {
    const { waiting, delayed, active, dead, blocked = 0 } = await this.records.counts()
    return { waiting, delayed, active, dead, blocked }
  }

  override async clear(): Promise<void> {
    const services = this.#owner.services()
    await super.clear()
    services.noteEnd()
  }

  override async retryDead(ids?: string[]): Promise<number> {
    const { driver, dependencies } = this.#owner.services()
    return retryDead(driver, dependencies, checkIds(ids))
  }

  override async clearDead(ids?: string[]): Promise<number> {
    const services = this.#owner.services()
    const cleared = await super.clearDead(ids)
    services.noteEnd()
    return cleared
  }

  async #add(
    target: Pushing,
    input: T,
    options: AddJobOptions | undefined,
  ): Promise<Job<R, T> & { added: boolean }> {
    const terms = this.#admit(options, 'add', ADD_OPTION_NAMES)
    const id = options?.id === undefined ? newId() : checkName('id', options.id)
    const tolerant = checkChoice('mode', options?.mode, ['fail-fast', 'tolerant']) === 'tolerant'
    const after =
      options?.after === undefined ? undefined : JobHandle.readAfter(options.after, this.#owner)
    const signal = options?.signal
    const inTransaction = target !== this.engine
    const { dependencies, driver, waiters } = this.#owner.services()
    const attempt = this.#firstAttempts?.expect(id)
    const tellNews = inTransaction ? undefined : waiters.news.expect(id, options?.id === undefined)
    const push = (encode: Encode): Promise<boolean> =>
      target.push(input, encode, signal).then(isAdded, isNotAdded)
    let added = false
    try {
      added = await this.traceSend(terms, id, async (traced) => {
        if (!after?.all.length) return push((item) => this.codec.encode(item, traced, { id }))
        // The input is copied first, since the caller may change it while we ask the store.
        const record = await this.codec.encode(input, traced, { id })
        const adding = dependencies.add({
          id,
          after: after.all,
          tolerant,
          committed: inTransaction ? after.committed : undefined,
          store: async (job) => {
            signal?.throwIfAborted()
            return push(() => ({ ...record, job }))
          },
        })
        return abortable(adding, signal)
      })
      if (attempt && added) {
        const [job] = after ? await driver.jobs.get([id], { bodies: false }) : []
        if (job?.state !== 'blocked') await abortable(attempt.ended, signal)
      }
      return Object.assign(new JobHandle<R, T>(id, this.#owner, inTransaction), { added })
    } finally {
      attempt?.forget()
      tellNews?.(added)
    }
  }

  async #addMany(
    target: Pushing,
    inputs: Iterable<T>,
    options: AddJobsOptions<T> | undefined,
  ): Promise<Job<R, T>[]> {
    const jobs: Job<R, T>[] = []
    const inTransaction = target !== this.engine
    await this.#pushMany(target, inputs, options, (id) => {
      jobs.push(new JobHandle(id, this.#owner, inTransaction))
    })
    return jobs
  }

  async #pushMany(
    target: Pushing,
    inputs: Iterable<T>,
    options: AddJobsOptions<T> | undefined,
    onId: (id: string) => void,
  ): Promise<number> {
    let own: Iterable<T>
    let terms: PushTerms
    const idOf = options?.id
    try {
      own = checkItems(inputs, 'add')
      if ((options as AddJobOptions | undefined)?.after !== undefined) {
        throw new TypeError('addMany has no option "after". Give it to an add of each job')
      }
      terms = this.#admit(options, 'addMany', ADD_MANY_OPTION_NAMES)
      if (idOf !== undefined) checkFunction('id', idOf)
    } catch (error) {
      throw withProgress(error, { added: 0, index: 0 })
    }
    const ids: string[] = []
    let index = 0
    const added = await this.traceSend(terms, undefined, (traced) => {
      const encode = (input: unknown): AddedRecord | Promise<AddedRecord> => {
        const id = idOf ? checkName('the result of id', idOf(input as T, index++)) : newId()
        onId(id)
        if (this.#firstAttempts) ids.push(id)
        return this.codec.encode(input, traced, { id })
      }
      return target.pushMany(own, encode, options?.signal)
    })
    if (this.#firstAttempts) await this.#firstAttempts.ofAll(ids, options?.signal)
    return added
  }

  #admit(options: PushOptions | undefined, call: string, known: readonly string[]): PushTerms {
    rejectUnknownOptions(call, options, known)
    const terms = this.admit(options, call, known)
    if (!this.#firstAttempts) return terms
    if (!this.hasHandler) {
      throw new TypeError(
        `Queue "${this.name}" is immediate and has no handler, so it cannot take jobs`,
      )
    }
    return { ...terms, delay: 0 }
  }
}

function isAdded(): boolean {
  return true
}

function isNotAdded(error: unknown): boolean {
  if (error instanceof AlreadyInQueueError) return false
  throw error
}
