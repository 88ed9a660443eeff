import type { ErrorRecord } from '../../contract/queue.js'
import type { Batch, Lease } from '../lease.js'
import { sortable } from '../state.js'
import type { Storage, StoredRecord } from '../storage.js'
import type { Job, JobsState, JobTables, Kept } from './tables.js'
import { Values } from './values.js'

/** Where an active job is held. */
export interface Holder {
  readonly lease: Lease
  readonly batch: Batch
  readonly index: number
}

/** Follows each job of a job queue as its record moves, and does what must happen when one ends. */
export class JobRegistry {
  readonly state: JobsState
  readonly tables: JobTables
  readonly values: Values
  readonly active = new Map<string, Holder>()
  /** The active jobs that have been cancelled. */
  readonly cancelling = new Set<string>()
  /** The jobs that have ended or were removed. Whoever tells of them empties it. */
  readonly ended: string[] = []

  constructor({ leases, lanes }: Storage, state: JobsState, tables: JobTables) {
    this.state = state
    this.tables = tables
    this.values = new Values(tables.values)
    for (const lease of leases.values()) {
      for (const batch of lease.batches) {
        for (const index of lease.heldOf(batch)) {
          const { id } = lanes.read(batch, batch.sideOf(index), batch.positionOf(index))
          this.active.set(id, { lease, batch, index })
          if (tables.jobs.get(id)?.cancel) this.cancelling.add(id)
        }
      }
    }
  }

  /** The job of a record, to change. A damaged record may have none, and gets one. */
  edit({ id, readyAt }: StoredRecord): Job {
    const job = this.tables.jobs.get(id) ?? { id, state: 'waiting', addedAt: readyAt }
    this.tables.jobs.set(id, job)
    return job
  }

  /** Notes where a record that is not ended has been put. */
  placed(record: StoredRecord, state: 'blocked' | 'delayed' | 'waiting', at: Job['at']): void {
    const job = this.edit(record)
    job.state = state
    job.at = at
    job.endedAt = undefined
  }

  /** Notes that a record has left its lease, and gives its job to change. */
  returned(lease: Lease, record: StoredRecord): Job {
    const job = this.edit(record)
    job.startedAt = lease.claimedAt
    this.active.delete(job.id)
    this.cancelling.delete(job.id)
    return job
  }

  /** Ends a job whose record has been deleted. */
  keep(
    record: StoredRecord,
    end: Kept,
    attempts: number,
    error: ErrorRecord | undefined,
    now: number,
  ): void {
    const job = this.edit(record)
    const { group, priority, cost, meta } = record
    job.remains = { attempts, group, priority, cost, meta }
    job.body = record.body
    job.cancel = undefined
    this.tables.kept.set(keptKey(end, this.state[end].tail++), job.id)
    this.#end(job, end, undefined, error, now)
  }

  /** Ends a job whose record has been put on the dead list. */
  died(record: StoredRecord, key: string, error: ErrorRecord, now: number): void {
    this.#end(this.edit(record), 'dead', key, error, now)
  }

  follow(job: Job, space: string, tag: string): void {
    const number = job.followers ?? 0
    job.followers = number + 1
    this.tables.followers.set(`${number}/${job.id}`, `${tag} ${space}`)
    this.tables.jobs.set(job.id, job)
    if (job.endedAt !== undefined) this.#notify(job)
  }

  /** Deletes the values that go with a job. Call it where the data is consistent, then `remove`. */
  async removeValues(id: string): Promise<void> {
    if (this.tables.jobs.get(id)?.ownsValues) await this.values.clear(`job:${id}`)
  }

  remove(id: string): void {
    this.tables.jobs.delete(id)
    this.ended.push(id)
  }

  #end(
    job: Job,
    end: Job['state'],
    at: Job['at'],
    error: ErrorRecord | undefined,
    now: number,
  ): void {
    job.state = end
    job.at = at
    job.error = error
    job.endedAt = now
    this.ended.push(job.id)
    if (job.followers) this.#notify(job)
  }

  #notify(job: Job): void {
    const tags = new Map<string, Set<string>>()
    for (let number = 0; number < (job.followers ?? 0); number++) {
      const key = `${number}/${job.id}`
      const [, tag, space] = /^(\S*) (.*)$/s.exec(this.tables.followers.get(key) ?? '') ?? []
      this.tables.followers.delete(key)
      if (tag !== undefined && space !== undefined)
        tags.set(space, (tags.get(space) ?? new Set<string>()).add(tag))
    }
    job.followers = undefined
    const detail = job.state === 'done' ? (job.result ?? '') : JSON.stringify(job.error)
    for (const [space, own] of tags) {
      const text = `${job.state}\n${[...own].join(' ')}\n${detail}`
      this.values.put(space, sortable(this.state.notices++), text)
    }
  }
}

export function keptKey(end: Kept, number: number): string {
  return `${end}/${sortable(number)}`
}
