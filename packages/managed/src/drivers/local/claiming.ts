import { STEP, STEP_TEXT } from '../common/records.js'
import type { ClaimReply, ClaimRequest, LeasedBatch, LeasedRecord } from '../contract/queue.js'
import { Batch, Lease } from './lease.js'
import type { Rules } from './rules.js'
import { topLane } from './scheduler.js'
import { FOREVER, type Group, type Lane, lengthOf } from './state.js'
import type { StoredRecord } from './storage.js'

/** A claimed record, with what finds it again when it comes back in an outcome. */
export interface HeldRecord extends LeasedRecord, StoredRecord {
  readonly token: string
  /** Which batch of that lease it is in, and where it stands in the lease, both from 0. */
  readonly batch: number
  readonly index: number
}

/** Makes one lease, batch by batch. */
export class Claim {
  readonly batches: LeasedBatch[] = []
  readonly #rules: Rules
  readonly #request: ClaimRequest
  readonly #now: number
  readonly #places: Batch[] = []
  /** The indexes that stand for gaps in a lane, with their batches. */
  readonly #gaps: [batch: number, index: number][] = []
  #indexes = 0
  #records = 0
  #text = 0

  constructor(rules: Rules, request: ClaimRequest, now: number) {
    this.#rules = rules
    this.#request = request
    this.#now = now
  }

  /** Takes the batches that are next. It stops early if the scheduler has to load more groups. */
  fill(): void {
    const { storage, groups, lanes, scheduler } = this.#rules
    const now = this.#now
    while (this.batches.length < this.#request.batches && this.#room > 0) {
      if (!groups.plain && !storage.ranks.loaded) return
      const group = scheduler.next()
      if (!group || scheduler.queueHold(group, now)) return
      const lane = topLane(group) as Lane
      const head = lanes.peek(lane)
      const alone = head.history.crashes > 0 && head.history.maxBatch > 0
      if (alone && this.batches.length > 0) return
      this.#takeBatch(groups.touch(group), lane, head)
      lanes.endTurn(group, lane)
      scheduler.reindex(now)
      if (alone) return
    }
  }

  /** Stores what was taken, if anything. */
  lease(order: number): void {
    if (this.batches.length === 0) return
    const { storage, jobs } = this.#rules
    const places = this.#places
    const lease = new Lease(this.#request.token, order, places, jobs && this.#now)
    for (const [batch, index] of this.#gaps) lease.letGo(places[batch] as Batch, index)
    storage.leases.set(lease.token, lease)
    storage.leaseChanged(lease)
    if (!jobs) return
    for (const { records } of this.batches) {
      for (const { id, batch, index } of records as HeldRecord[]) {
        jobs.active.set(id, { lease, batch: places[batch] as Batch, index })
      }
    }
  }

  get #room(): number {
    return this.#text < STEP_TEXT ? Math.min(this.#request.max, STEP) - this.#records : 0
  }

  #takeBatch(group: Group, lane: Lane, head: StoredRecord): void {
    const { groups, lanes, keys, scheduler } = this.#rules
    const { token, batchSize } = this.#request
    const now = this.#now
    const [fleet, own] = [scheduler.limitsOf(), scheduler.limitsOf(group)]
    const { maxBatch } = head.history
    const tooCostly = (head.cost ?? 1) > Math.min(fleet.maxCost, own.maxCost)
    const allowed = Math.min(fleet.itemsLeft(now), own.itemsLeft(now), maxBatch || Infinity)
    const size = tooCostly ? 1 : Math.min(allowed, batchSize, this.#room, lengthOf(lane))
    const costLeft = Math.min(fleet.costLeft(now), own.costLeft(now))
    const start = this.#indexes
    const front: [number, number] = [lane.front.head, lane.front.head]
    const back: [number, number] = [lane.back.head, lane.back.head]
    const records: HeldRecord[] = []
    let cost = 0
    // The scheduler has found that the first one fits.
    for (let record = head; ; ) {
      const inFront = lane.front.head < lane.front.tail
      const stretch = inFront ? front : back
      const position = inFront ? lane.front.head : lane.back.head
      while (stretch[1]++ < position) this.#gaps.push([this.#places.length, this.#indexes++])
      this.#records++
      lanes.advance(lane)
      keys.free(record)
      records.push(held(record, now, token, this.#places.length, this.#indexes++))
      cost += record.cost ?? 1
      this.#text += record.body.length
      if (records.length + 1 > size || this.#text >= STEP_TEXT) break
      record = lanes.peek(lane)
      if (record.history.maxBatch !== maxBatch || cost + (record.cost ?? 1) > costLeft) break
    }
    if (!tooCostly) {
      fleet.count(records.length, cost, now)
      own.count(records.length, cost, now)
    }
    const batch = new Batch(
      { group: group.name, priority: lane.priority, front, back, tooCostly },
      start,
    )
    groups.started(batch)
    this.#places.push(batch)
    this.batches.push({ records, tooCostly })
  }
}

/** What a lease still holds, as its claim gave it. */
export function batchesOf({ storage }: Rules, lease: Lease, now: number): LeasedBatch[] {
  return lease.batches.flatMap((batch, number) => {
    const records = lease.heldOf(batch).map((index) => {
      const record = storage.lanes.read(batch, batch.sideOf(index), batch.positionOf(index))
      return held(record, now, lease.token, number, index)
    })
    return records.length > 0 ? [{ records, tooCostly: batch.tooCostly }] : []
  })
}

/** How many more batches may start, and when time alone may free one that waits. */
export function outlook(
  { storage, state, groups, scheduler, backlog }: Rules,
  batchSize: number,
  now: number,
): Pick<ClaimReply, 'startable'> & { readonly changesAt: number } {
  const { nextDue } = backlog
  if (state.waiting === 0) return { startable: 0, changesAt: nextDue }
  const byBacklog = Math.max(1, Math.ceil(state.waiting / batchSize))
  if (groups.plain) return { startable: byBacklog, changesAt: nextDue }
  const next = scheduler.next()
  const held = scheduler.queueHold(next, now)
  const until = held && held.until < FOREVER ? held.until : Infinity
  const changesAt = Math.min(nextDue, until, held?.by === 'pause' ? Infinity : scheduler.nextWake)
  if (held || !next) return { startable: 0, changesAt }
  const { size } = storage.ranks
  const byGroups = state.options.perGroup?.ordered ? size : Math.max(size, byBacklog)
  const byWorkers = scheduler.limitsOf().maxWorkers - groups.workers
  return { startable: Math.min(byGroups, byWorkers), changesAt }
}

function held(
  record: StoredRecord,
  now: number,
  token: string,
  batch: number,
  index: number,
): HeldRecord {
  const { id, key, history, lost, body, group, priority, cost, meta, readyAt, damaged } = record
  const waited = damaged ? 0 : Math.max(0, now - readyAt)
  // biome-ignore format: a list of the same names again
  return { id, key, history, lost, body, group, priority, cost, meta, readyAt, damaged, waited, token, batch, index }
}
