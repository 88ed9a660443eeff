import type { ClaimRequest } from '../contract/queue.js'
import type { Groups } from './groups.js'
import type { Job, StoredRecord } from './record.js'
import type { Records } from './records.js'
import type { Storage } from './storage.js'

/** One worker's part of a lease: records of one lane. */
export interface Batch {
  readonly group: string
  readonly priority: number
  readonly tooCostly: boolean
  /** Which rates counted it. See `Limits.count`. */
  readonly counted: readonly [queue: number, group: number]
  /** A record keeps its index, and leaves `undefined` when it is settled. Only ids are stored. */
  readonly records: (StoredRecord | undefined)[]
  /** How many of its records are not settled. */
  held: number
}

/** The batches of one claim. Its deadline is not here, since none outlives its process. */
export interface Lease {
  readonly token: string
  readonly slot: number
  /** Greater for a later claim. */
  readonly order: number
  readonly claimedAt: number
  /** On LevelDB, the process that claimed it. With `leaseTime`, for whoever holds the directory next. */
  readonly owner: string | undefined
  readonly leaseTime: number
  excused: boolean
  readonly batches: readonly Batch[]
  /** How many records it still holds. */
  held: number
}

/** A claim, and who makes it. */
export interface OwnedClaim extends ClaimRequest {
  readonly owner?: string | undefined
}

const NO_BATCHES: ReadonlySet<Batch> = new Set()

/** The leases of a queue, which are all in memory too. */
export class Leases {
  /** By token, the earliest claim first. */
  readonly byToken = new Map<string, Lease>()
  /** How many batches and how many records they hold. */
  workers = 0
  active = 0
  readonly #storage: Storage
  readonly #records: Records
  readonly #groups: Groups
  readonly #byGroup = new Map<string, Set<Batch>>()
  readonly #byJob = new Map<string, Lease>()
  /** Slots are used again, so that finding the leases takes no scan. */
  readonly #freeSlots: number[] = []
  #nextOrder = 0

  constructor(storage: Storage, records: Records, groups: Groups) {
    this.#storage = storage
    this.#records = records
    this.#groups = groups
    const stored: Lease[] = []
    for (let slot = 0; slot < storage.state.leaseSlots; slot++) {
      const lease = storage.leases.get(String(slot))
      if (lease) stored.push(lease)
      else this.#freeSlots.push(slot)
    }
    for (const lease of stored.sort((a, b) => a.order - b.order)) this.#load(lease)
  }

  batchesOf(group: string): ReadonlySet<Batch> {
    return this.#byGroup.get(group) ?? NO_BATCHES
  }

  /** The job, if this lease holds it. */
  heldJob(token: string, id: string): Job | undefined {
    return this.#byJob.get(id)?.token === token ? this.#records.activeJobs.get(id) : undefined
  }

  /** Counts a batch as a worker, from before its lease is made. */
  start(batch: Batch): void {
    const batches = this.#byGroup.get(batch.group)
    if (batches) batches.add(batch)
    else this.#byGroup.set(batch.group, new Set([batch]))
    this.workers++
  }

  /** Makes a lease of batches that have started. */
  add(
    claim: Pick<OwnedClaim, 'token' | 'owner' | 'leaseTime' | 'ahead'>,
    batches: readonly Batch[],
    claimedAt: number,
  ): void {
    const { token, owner, leaseTime, ahead: excused = false } = claim
    const slot = this.#freeSlots.pop() ?? this.#storage.state.leaseSlots++
    const held = batches.reduce((sum, batch) => sum + batch.held, 0)
    const order = this.#nextOrder
    const lease = { token, slot, order, claimedAt, owner, leaseTime, excused, batches, held }
    this.#storage.state.leases++
    this.#register(lease)
    this.save(lease)
  }

  /** Lets go of a record that the lease holds. The lease must then be saved. */
  release(lease: Lease, batch: Batch, index: number): void {
    const { id, job } = batch.records[index] as StoredRecord
    batch.records[index] = undefined
    lease.held--
    this.active--
    if (job) {
      this.#byJob.delete(id)
      this.#records.activeJobs.delete(id)
    }
    if (--batch.held > 0) return
    const batches = this.#byGroup.get(batch.group) as Set<Batch>
    batches.delete(batch)
    if (batches.size === 0) this.#byGroup.delete(batch.group)
    this.workers--
    this.#groups.edit(batch.group)
  }

  /** Stores a lease, or ends it if it holds nothing. */
  save(lease: Lease): void {
    if (lease.held > 0) {
      this.#storage.leases.set(String(lease.slot), lease)
      return
    }
    this.#storage.leases.delete(String(lease.slot))
    this.#storage.state.leases--
    this.#freeSlots.push(lease.slot)
    this.byToken.delete(lease.token)
  }

  #load(lease: Lease): void {
    for (const batch of lease.batches) {
      const { group, priority, records } = batch
      for (const [index, stub] of records.entries()) {
        if (!stub) continue
        const { id } = stub
        records[index] = this.#records.whole(id) ?? this.#records.damaged({ id, group, priority })
      }
      if (batch.held > 0) this.start(batch)
    }
    this.#register(lease)
  }

  #register(lease: Lease): void {
    this.byToken.set(lease.token, lease)
    this.active += lease.held
    this.#nextOrder = lease.order + 1
    if (!this.#storage.state.jobs) return
    for (const record of recordsOf(lease) as Job[]) {
      // It is written with the job's next change. Until then the lease has it.
      record.job.startedAt = lease.claimedAt
      this.#byJob.set(record.id, lease)
      this.#records.activeJobs.set(record.id, record)
    }
  }
}

/** What a lease still holds, in order. */
export function recordsOf({ batches }: Lease): StoredRecord[] {
  const held: StoredRecord[] = []
  for (const { records } of batches) for (const record of records) if (record) held.push(record)
  return held
}
