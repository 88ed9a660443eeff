// What a job queue adds to the model: ids, ends, cancels, retention, notices and guarded writes.

import {
  CLEARED,
  type GuardedWrite,
  type NewJob,
  type StoredJobState,
} from '../../src/drivers/contract/jobs.js'
import type {
  AddedRecord,
  Admission,
  ClaimRequest,
  ErrorRecord,
  Settlement,
} from '../../src/drivers/contract/queue.js'
import { BLANK, type Item, Model } from './model.js'

type End = 'done' | 'dead' | 'cancelled'

export interface Job {
  readonly id: string
  readonly item: Item
  readonly addedAt: number
  readonly ownsValues: boolean
  followers: { space: string; tag: string }[]
  end?: End | undefined
  endedAt?: number | undefined
  startedAt?: number
  progress?: string
  result?: string | undefined
  error?: ErrorRecord | undefined
  /** Why it will be cancelled, once its handler is through. */
  cancel?: ErrorRecord
}

export class JobModel extends Model {
  readonly jobs = new Map<string, Job>()
  /** By space, then by name. */
  readonly values = new Map<string, Map<string, string>>()
  /** Each tag of each notice, as `SPACE TAG STATE DETAIL`. */
  readonly notices = new Set<string>()
  blocked: Item[] = []

  override add(record: AddedRecord, capacity: number): Admission {
    const { id, blocked, values = [] } = record.job as NewJob
    this.promote()
    if (record.priority && this.options.perGroup?.ordered) return 'unordered'
    if (this.jobs.has(id)) return 'duplicate'
    // A blocked job must not open a lane, so it is added as delayed and then taken out.
    const admission = super.add(blocked ? { ...record, delay: 1 } : record, capacity)
    if (admission !== 'added') return admission
    const item = this.queued().find(({ body }) => body === record.body) as Item
    if (blocked) {
      this.#remove(item)
      item.readyAt = this.now + (record.delay ?? 0)
      this.blocked.push(item)
    }
    this.jobs.set(id, { id, item, addedAt: this.now, ownsValues: values.length > 0, followers: [] })
    for (const { space, name, text } of values) this.space(space).set(name, text)
    return 'added'
  }

  override claim(request: ClaimRequest) {
    const batches = super.claim(request)
    for (const item of batches.flatMap(({ items }) => items)) this.jobOf(item).startedAt = this.now
    return batches
  }

  override settle(token: string, outcomes: [Item, Settlement][]): Item[] {
    const held = this.held(token)
    const stored = outcomes.map(([item, outcome]): [Item, Settlement] => {
      if (!held.includes(item)) return [item, outcome]
      const job = this.jobOf(item)
      const attempts = item.history.attempts + 1
      const history = outcome.kind === 'done' ? { ...item.history, attempts } : outcome.history
      if (job.cancel) {
        item.history = history
        this.#end(job, 'cancelled', job.cancel)
        // It leaves its lease as a done one does, but counts as released.
        this.outcomes.done--
        this.outcomes.released++
        return [item, { kind: 'done', record: outcome.record }]
      }
      if (outcome.kind === 'done') {
        item.history = history
        job.result = outcome.result
        this.#end(job, 'done', undefined)
      } else if (outcome.kind === 'dead') this.#end(job, 'dead', outcome.error)
      else job.error = outcome.error ?? job.error
      return [item, outcome]
    })
    return super.settle(token, stored)
  }

  override clear(group?: string): number {
    const blocked = this.blocked.filter((item) => group === undefined || item.group === group)
    const items = [...this.queued(group), ...blocked]
    for (const item of items) this.cancel(this.jobOf(item).id, CLEARED)
    return items.length
  }

  override retryDead(): number {
    for (const item of this.dead)
      Object.assign(this.jobOf(item), { end: undefined, endedAt: undefined })
    return super.retryDead()
  }

  override size(group?: string): number {
    const blocked = this.blocked.filter((item) => group === undefined || item.group === group)
    return super.size(group) + blocked.length
  }

  clearDead(id: string): number {
    const job = this.jobs.get(id)
    if (job?.end !== 'dead') return 0
    this.#remove(job.item)
    this.#forget(job)
    return 1
  }

  cancel(id: string, error: ErrorRecord): boolean {
    const job = this.jobs.get(id)
    if (!job || job.end) return false
    if (this.stateOf(job) === 'active') job.cancel ??= error
    else {
      this.#remove(job.item)
      this.#end(job, 'cancelled', error)
    }
    return true
  }

  progress(token: string, id: string, progress: string): void {
    const job = this.jobs.get(id)
    if (job && this.held(token).includes(job.item)) job.progress = progress
  }

  /** The done and cancelled jobs, newest first. */
  kept(): Job[] {
    const kept = [...this.jobs.values()].filter(({ end }) => end === 'done' || end === 'cancelled')
    return kept.sort((a, b) => (b.endedAt as number) - (a.endedAt as number))
  }

  prune({ keep, maxKept, grace }: { keep: number; maxKept: number; grace: number }): void {
    for (const [newer, job] of this.kept().entries()) {
      const age = this.now - (job.endedAt as number)
      if (age >= keep || (newer >= maxKept && age >= grace)) this.#forget(job)
    }
  }

  /** Says whether the job is known. */
  follow(space: string, id: string, tag: string): boolean {
    const job = this.jobs.get(id)
    job?.followers.push({ space, tag })
    if (job?.end) this.#tell(job)
    return job !== undefined
  }

  write({ expect = [], put = [], add, move }: GuardedWrite): boolean {
    const job = move && this.jobs.get(move.id)
    if (expect.some(({ space, name, text }) => this.space(space).get(name) !== text)) return false
    if (move && (!job || this.stateOf(job) !== move.from)) return false
    for (const { space, name, text } of put) {
      if (text === undefined) this.space(space).delete(name)
      else this.space(space).set(name, text)
    }
    if (add) this.#addAnyway(add)
    if (!move || !job) return true
    this.#remove(job.item)
    if (move.to === 'waiting') this.enqueue(job.item, Math.max(this.now, job.item.readyAt))
    else if (move.to === 'dead') {
      this.dead.push(job.item)
      this.outcomes.dead++
      this.#end(job, 'dead', move.error)
    } else {
      Object.assign(job, { end: undefined, endedAt: undefined })
      Object.assign(job.item, { history: BLANK, readyAt: this.now })
      this.blocked.push(job.item)
    }
    return true
  }

  stateOf({ end, item }: Job): StoredJobState {
    if (end) return end
    if (this.blocked.includes(item)) return 'blocked'
    if (this.running().flat().includes(item)) return 'active'
    return this.delayed.includes(item) && item.readyAt > this.now ? 'delayed' : 'waiting'
  }

  held(token: string): Item[] {
    return this.leases.get(token)?.batches.flat() ?? []
  }

  jobOf(item: Item): Job {
    return [...this.jobs.values()].find((job) => job.item === item) as Job
  }

  space(name: string): Map<string, string> {
    if (!this.values.has(name)) this.values.set(name, new Map())
    return this.values.get(name) as Map<string, string>
  }

  protected override survivors(items: Item[]): Item[] {
    return items.filter((item) => {
      const job = this.jobOf(item)
      if (!job.cancel) return true
      this.outcomes.released++
      this.#end(job, 'cancelled', job.cancel)
      return false
    })
  }

  #addAnyway(record: AddedRecord): void {
    const { options } = this
    this.options = { ...options, perGroup: { ...options.perGroup, capacity: Infinity } }
    this.add(options.perGroup?.ordered ? { ...record, priority: 0 } : record, Infinity)
    this.options = options
  }

  #end(job: Job, end: End, error: ErrorRecord | undefined): void {
    Object.assign(job, { end, endedAt: this.now, error })
    this.#tell(job)
  }

  #tell(job: Job): void {
    const detail = job.end === 'done' ? (job.result ?? '') : job.error?.message
    for (const { space, tag } of job.followers)
      this.notices.add(`${space} ${tag} ${job.end} ${detail}`)
    job.followers = []
  }

  #forget(job: Job): void {
    this.jobs.delete(job.id)
    if (job.ownsValues) this.values.delete(`job:${job.id}`)
  }

  #remove(item: Item): void {
    for (const items of [
      this.delayed,
      this.blocked,
      this.dead,
      ...this.lanes.map((lane) => lane.items),
    ]) {
      if (items.includes(item)) items.splice(items.indexOf(item), 1)
    }
    this.lanes = this.lanes.filter(({ items }) => items.length > 0)
  }
}
