// What a job queue adds to the model: ids, keys, ends, cancels, parking, retention, notices and
// guarded writes.

import {
  CLEARED,
  type GuardedWrite,
  type JobChange,
  type JobEnd,
  KEYS,
  type NewJob,
  type StoredJobState,
  type ValueChange,
} from '../../src/drivers/contract/jobs.js'
import type {
  AddedRecord,
  Admission,
  ClaimRequest,
  ErrorRecord,
  Settlement,
} from '../../src/drivers/contract/queue.js'
import { BLANK, type Item, inGroup, Model } from './model.js'

type End = 'done' | 'dead' | 'cancelled'

export interface Job {
  readonly id: string
  readonly key: string | undefined
  readonly item: Item
  readonly addedAt: number
  followers: { space: string; tag: string }[]
  end?: End | undefined
  endedAt?: number | undefined
  startedAt?: number
  progress?: string
  result?: string | undefined
  error?: ErrorRecord | undefined
  /** Why it will be cancelled, once its handler is through. */
  cancel?: ErrorRecord | undefined
  /** It has parked, and has not ended since. */
  resumable?: boolean
}

export class JobModel extends Model {
  readonly jobs = new Map<string, Job>()
  /** By space, then by name. */
  readonly values = new Map<string, Map<string, string>>()
  /** Each tag of each notice, as `SPACE TAG STATE DETAIL`. */
  readonly notices = new Set<string>()
  /** All that `watchEnds` tells. */
  readonly ends: JobEnd[] = []
  /** Blocked since their add or a `revive`. The parked are among the delayed. */
  blocked: Item[] = []

  override add(record: AddedRecord, capacity: number): Admission {
    const { id, key } = record.job as NewJob
    this.promote()
    const refusal = this.refusal(record)
    if (refusal) return refusal
    if (this.jobs.has(id) || (key !== undefined && this.#isTaken(key))) return 'duplicate'
    if (this.size() >= capacity) return 'full'
    const groupCapacity = this.options.perGroup?.capacity ?? Infinity
    if (this.size(record.group ?? '') >= groupCapacity) return 'groupFull'
    this.#store(record)
    return 'added'
  }

  override claim(request: ClaimRequest) {
    const batches = super.claim(request)
    for (const item of batches.flatMap(({ items }) => items)) this.jobOf(item).startedAt = this.now
    return batches
  }

  override settle(token: string, outcomes: [Item, Settlement][]): Item[] {
    const held = this.held(token)
    const stored = outcomes.map(([item, outcome]): [Item, Settlement] => [
      item,
      held.includes(item) ? this.#settleJob(this.jobOf(item), outcome) : outcome,
    ])
    return super.settle(token, stored)
  }

  override clear(group?: string): number {
    const jobs = [...this.queued(group), ...inGroup(this.blocked, group)]
      .map((item) => this.jobOf(item))
      .filter((job) => !job.resumable)
    for (const { id } of jobs) this.cancel(id, CLEARED)
    return jobs.length
  }

  override retryDead(): number {
    for (const item of this.dead)
      Object.assign(this.jobOf(item), { end: undefined, endedAt: undefined })
    return super.retryDead()
  }

  override size(group?: string): number {
    return super.size(group) + inGroup(this.blocked, group).length
  }

  override countedBlocked(group?: string): Item[] {
    return [...super.countedBlocked(group), ...inGroup(this.blocked, group)]
  }

  clearDead(id: string): number {
    return Number(
      this.jobs.get(id)?.end === 'dead' && this.write({ change: { kind: 'remove', id } }),
    )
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

  write({ expect = [], lease, add, put = [], change }: GuardedWrite): boolean {
    if (!this.#reads(expect) || (change && !this.#allows(change))) return false
    if (lease && !this.held(lease.token).some((item) => this.jobOf(item).id === lease.id)) {
      return false
    }
    if (add) this.promote()
    if (add && !this.jobs.has((add.job as NewJob).id)) {
      this.#store(this.options.perGroup?.ordered ? { ...add, priority: 0 } : add)
    }
    this.#put(put)
    if (change) this.#change(this.jobs.get(change.id) as Job, change)
    return true
  }

  stateOf({ end, item }: Job): StoredJobState {
    if (end) return end
    if (this.blocked.includes(item)) return 'blocked'
    if (this.running().flat().includes(item)) return 'active'
    if (!this.delayed.includes(item) || item.readyAt <= this.now) return 'waiting'
    return item.parked ?? 'delayed'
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

  #isTaken(key: string): boolean {
    const holder = this.jobs.get(this.space(KEYS).get(key) as string)
    return holder !== undefined && !holder.end
  }

  #store(record: AddedRecord): void {
    const { body, meta, group = '', priority = 0, cost = 1, delay = 0 } = record
    const { id, key, blocked, values = [], follower } = record.job as NewJob
    const labels = { group, priority, cost, meta }
    const readyAt = this.now + delay
    const item = { body, ...labels, key: undefined, history: BLANK, lost: 0, readyAt }
    if (blocked) this.blocked.push(item)
    else this.enqueue(item, readyAt)
    this.jobs.set(id, { id, key, item, addedAt: this.now, followers: follower ? [follower] : [] })
    if (key !== undefined) this.space(KEYS).set(key, id)
    this.#put(values)
  }

  /** Does to the job what an outcome does, and gives the outcome that its record then gets. */
  #settleJob(job: Job, outcome: Settlement): Settlement {
    const { item, cancel } = job
    const wakes = outcome.kind === 'park' && !this.#reads(outcome.expect ?? [])
    this.#put(outcome.put ?? [])
    const attempts = item.history.attempts + 1
    item.history = outcome.kind === 'done' ? { ...item.history, attempts } : outcome.history
    if (cancel) {
      this.#end(job, 'cancelled', cancel)
      return { ...outcome, kind: 'cancel', history: item.history, error: cancel }
    }
    if (outcome.kind === 'done') {
      job.result = outcome.result
      this.#end(job, 'done', undefined)
    } else if (outcome.kind === 'dead') this.#end(job, 'dead', outcome.error)
    else if (outcome.kind === 'cancel') this.#end(job, 'cancelled', outcome.error)
    else job.error = outcome.error ?? job.error
    if (outcome.kind !== 'park') return outcome
    job.resumable = true
    return wakes ? { ...outcome, delay: 0 } : outcome
  }

  #reads(values: readonly ValueChange[]): boolean {
    return values.every(({ space, name, text }) => this.space(space).get(name) === text)
  }

  #put(values: readonly ValueChange[]): void {
    for (const { space, name, text } of values) {
      const owner = /^(?:job|history):(.*)$/s.exec(space)?.[1]
      if (owner !== undefined && !this.jobs.has(owner)) continue
      if (text === undefined) this.space(space).delete(name)
      else this.space(space).set(name, text)
    }
  }

  #allows(change: JobChange): boolean {
    const job = this.jobs.get(change.id)
    if (!job) return false
    switch (change.kind) {
      case 'unblock':
      case 'fail':
        return this.blocked.includes(job.item)
      case 'wake':
        return job.end !== 'done' && job.end !== 'cancelled'
      case 'reschedule':
        return ['waiting', 'delayed'].includes(this.stateOf(job)) && !job.resumable
      case 'withdraw':
        return ['waiting', 'delayed', 'blocked'].includes(this.stateOf(job)) && !job.resumable
      case 'replace':
        return job.startedAt === undefined && !job.end
      case 'revive':
        return job.end !== undefined && change.from.includes(job.end)
      case 'remove':
        return job.end !== undefined
    }
  }

  #change(job: Job, change: JobChange): void {
    const { item } = job
    switch (change.kind) {
      case 'unblock':
        this.#remove(item)
        this.enqueue(item, Math.max(this.now, item.readyAt))
        break
      case 'fail':
        this.#remove(item)
        this.dead.push(item)
        this.outcomes.dead++
        this.#end(job, 'dead', change.error)
        break
      case 'withdraw':
        this.cancel(change.id, change.error)
        break
      case 'wake':
        if (item.parked) this.#move(item, this.now, item.priority)
        break
      case 'reschedule': {
        const priority =
          (this.options.perGroup?.ordered ? undefined : change.priority) ?? item.priority
        const waits = !this.delayed.includes(item)
        if (waits && !change.delay && priority === item.priority) break
        const unchanged = waits ? this.now : item.readyAt
        this.#move(item, change.delay === undefined ? unchanged : this.now + change.delay, priority)
        break
      }
      case 'replace':
        Object.assign(item, { body: change.body, cost: change.cost ?? 1, meta: change.meta })
        break
      case 'revive':
        this.#remove(item)
        if (job.end !== 'dead') job.error = undefined
        Object.assign(job, { end: undefined, endedAt: undefined, result: undefined })
        Object.assign(item, { history: BLANK, readyAt: this.now })
        if (change.to === 'blocked') this.blocked.push(item)
        else this.enqueue(item, this.now)
        break
      case 'remove':
        this.#remove(item)
        this.#forget(job)
        this.ends.push({ id: job.id, state: 'removed', result: undefined, error: undefined })
    }
  }

  #move(item: Item, readyAt: number, priority: number): void {
    this.#remove(item)
    Object.assign(item, { readyAt, priority })
    if (readyAt > this.now) this.delayed.push(item)
    else this.joinLane(item)
  }

  #end(job: Job, end: End, error: ErrorRecord | undefined): void {
    Object.assign(job, { end, endedAt: this.now, error, cancel: undefined, resumable: false })
    Object.assign(job.item, { lost: 0, excused: false, holdsGroup: false, parked: undefined })
    this.ends.push({ id: job.id, state: end, result: job.result, error })
    this.#tell(job)
  }

  #tell(job: Job): void {
    const detail = job.end === 'done' ? (job.result ?? '') : job.error?.message
    for (const { space, tag } of job.followers)
      this.notices.add(`${space} ${tag} ${job.end} ${detail}`)
    job.followers = []
  }

  #forget({ id, key }: Job): void {
    this.jobs.delete(id)
    this.values.delete(`job:${id}`)
    this.values.delete(`history:${id}`)
    if (key !== undefined && this.space(KEYS).get(key) === id) this.space(KEYS).delete(key)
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
