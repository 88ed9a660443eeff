import { STEP, STEP_TEXT } from '../../common/records.js'
import type {
  GuardedWrite,
  JobDriver,
  JobRecord,
  StoredJobState,
  Value,
} from '../../contract/jobs.js'
import type { DriverHint, DriverPage, ErrorRecord, PageRequest } from '../../contract/queue.js'
import { type Found, pageOf, positionOf } from '../pages.js'
import type { Rules } from '../rules.js'
import type { Time } from '../time.js'
import { cancel, conditionsHold, prune, write } from './changing.js'
import { describeJob, listJobs, sizeOfJob } from './reading.js'
import type { JobRegistry } from './registry.js'

/** What the calls on jobs need of their queue. */
export interface JobHost {
  run<R>(work: (rules: Rules, now: number) => R | Promise<R>): Promise<R>
  /** Moves the due records to their lanes. */
  promote(rules: Rules, now: number): Promise<void>
  tell(...hints: DriverHint[]): void
  time(): Time
}

type EndsListener = (ids: readonly string[] | undefined) => void

/** The calls that a job queue has besides those of any queue. */
export class LocalJobs implements JobDriver {
  readonly #host: JobHost
  readonly #listeners = new Set<EndsListener>()

  constructor(host: JobHost) {
    this.#host = host
  }

  async get(
    ids: readonly string[],
    { bodies }: { bodies: boolean },
  ): Promise<(JobRecord | undefined)[]> {
    const found: (JobRecord | undefined)[] = []
    while (found.length < ids.length) {
      const step = await this.#run((rules, jobs, now) => {
        const { skew } = this.#host.time()
        const read: (JobRecord | undefined)[] = []
        let text = 0
        for (const id of ids.slice(found.length, found.length + STEP)) {
          const job = describeJob(rules, jobs, id, now, skew)
          read.push(job && !bodies ? { ...job, body: '' } : job)
          text += sizeOfJob(job)
          if (text >= STEP_TEXT) break
        }
        return read
      })
      found.push(...step)
    }
    return found
  }

  async list(request: PageRequest & { state: StoredJobState }): Promise<DriverPage<JobRecord>> {
    const { state, cursor } = request
    const from = positionOf(state, cursor)
    return this.#run(async (rules, jobs, now) => {
      const isQueued = state === 'waiting' || state === 'delayed'
      if (isQueued && rules.backlog.nextDue <= now) await this.#host.promote(rules, now)
      const { skew } = this.#host.time()
      return listJobs(rules, jobs, request, from, (id) => describeJob(rules, jobs, id, now, skew))
    })
  }

  progress(token: string, updates: readonly { id: string; progress: string }[]): Promise<void> {
    return this.#run((_, { active, tables }) => {
      for (const { id, progress } of updates) {
        const job = active.get(id)?.lease.token === token ? tables.jobs.get(id) : undefined
        if (!job) continue
        job.progress = progress
        tables.jobs.set(id, job)
      }
    })
  }

  cancel(id: string, error: ErrorRecord): Promise<boolean> {
    return this.#run((rules, jobs, now) => {
      const effect = cancel(rules, jobs, id, error, now)
      if (effect === 'marked') this.#host.tell('cancel')
      if (effect === 'ended') this.#tellOfMove(rules)
      return effect !== undefined
    })
  }

  prune(terms: Parameters<JobDriver['prune']>[0]): Promise<number | undefined> {
    return this.#run((rules, jobs, now) => prune(rules, jobs, terms, now))
  }

  follow(space: string, requests: readonly { id: string; tag: string }[]): Promise<string[]> {
    return this.#run(async ({ storage }, jobs) => {
      const unknown: string[] = []
      for (const { id, tag } of requests) {
        const job = jobs.tables.jobs.get(id)
        if (job) jobs.follow(job, space, tag)
        else unknown.push(id)
        await storage.checkpoint()
      }
      return unknown
    })
  }

  async values(
    space: string,
    { limit, cursor, only }: PageRequest & { only?: string | undefined },
  ): Promise<DriverPage<Value> & { now: number }> {
    const [from] = positionOf('values', cursor)
    return this.#run(async (_, { values }) => {
      const now = this.#host.time().wall()
      if (only !== undefined) {
        const text = values.get(space, only)
        return { entries: text === undefined ? [] : [{ space, name: only, text }], now }
      }
      async function* found(): AsyncGenerator<Found<Value>> {
        for await (const value of values.scan(space, from)) yield [[value.name], value]
      }
      return { ...(await pageOf('values', found(), limit, ({ text }) => text.length)), now }
    })
  }

  write(guarded: GuardedWrite): Promise<boolean> {
    return this.#run(async (rules, jobs, now) => {
      if (!conditionsHold(jobs, guarded)) return false
      if (guarded.add && rules.backlog.nextDue <= now) await this.#host.promote(rules, now)
      write(rules, jobs, guarded, now, this.#host.time().wall())
      if (guarded.add || guarded.move) this.#tellOfMove(rules)
      return true
    })
  }

  watchEnds(listener: EndsListener): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  /** Tells what the last job of the queue did to jobs and values. */
  publish(jobs: JobRegistry): void {
    if (jobs.values.changed) this.#host.tell('values')
    jobs.values.changed = false
    if (jobs.ended.length === 0) return
    const ids = jobs.ended.splice(0)
    if (this.#listeners.size > 0) this.#tellEnds(ids)
  }

  /** A job that failed may have stored some of its steps. */
  publishUnknown(): void {
    this.#host.tell('values', 'cancel')
    this.#tellEnds(undefined)
  }

  #tellEnds(ids: readonly string[] | undefined): void {
    queueMicrotask(() => {
      for (const listener of this.#listeners) listener(ids)
    })
  }

  #tellOfMove({ backlog }: Rules): void {
    this.#host.tell('room', 'idle')
    if (backlog.size > 0) this.#host.tell('work')
  }

  #run<R>(work: (rules: Rules, jobs: JobRegistry, now: number) => R | Promise<R>): Promise<R> {
    return this.#host.run((rules, now) => work(rules, rules.jobs as JobRegistry, now))
  }
}
