import { wholeTime } from '../common/records.js'
import type { ErrorRecord, Settlement, SettleReply } from '../contract/queue.js'
import type { HeldRecord } from './claiming.js'
import type { Batch, Lease } from './lease.js'
import type { Rules } from './rules.js'
import { deadRecord, restamped, type StoredRecord } from './storage.js'

/** Stores outcomes, and says which were not stored as they were given. */
export function settle(
  rules: Rules,
  lease: Lease,
  outcomes: readonly Settlement[],
  now: number,
  wallTime: () => number,
): SettleReply {
  const { storage, state, groups, keys, backlog, jobs } = rules
  const cancelled: string[] = []
  const stale: string[] = []
  const released: [Batch, StoredRecord][] = []
  const awaited: [Batch, StoredRecord][] = []
  let error: ErrorRecord | undefined
  for (const outcome of outcomes) {
    const held = outcome.record as HeldRecord
    const batch = held.token === lease.token ? lease.batches[held.batch] : undefined
    if (!batch || !letGo(rules, lease, batch, held.index)) {
      stale.push(held.id)
      continue
    }
    const job = jobs?.returned(lease, held)
    if (job?.cancel) {
      const attempts =
        outcome.kind === 'done' ? held.history.attempts + 1 : outcome.history.attempts
      jobs?.keep(held, 'cancelled', attempts, job.cancel, now)
      state.outcomes.released++
      cancelled.push(held.id)
      continue
    }
    if (outcome.kind === 'done') {
      if (job) job.result = outcome.result
      jobs?.keep(held, 'done', held.history.attempts + 1, undefined, now)
      state.outcomes.done++
      continue
    }
    error = outcome.error ?? error
    if (job) job.error = outcome.error ?? job.error
    if (outcome.kind === 'dead') {
      state.outcomes.dead++
      const record = inLaneOf(batch, held)
      const key = rules.dead.add(
        deadRecord(record, outcome.history.attempts, outcome.error, wallTime()),
      )
      jobs?.died(record, key, outcome.error, now)
      continue
    }
    if (outcome.counted) state.outcomes[outcome.counted]++
    const record = restamped(inLaneOf(batch, held), now + wholeTime(outcome.delay), outcome.history)
    if (outcome.kind === 'release' && record.readyAt === now) released.push([batch, record])
    // Format 1 cannot say that a group waits. It has no ordered group either.
    else if (outcome.kind === 'release' && !groups.plain) awaited.push([batch, record])
    else backlog.enqueue(record, now)
  }
  // Each goes to the front when it is due, so of those that are due together the last must go first.
  for (const [batch, record] of awaited.reverse()) {
    keys.take(record)
    backlog.delay(groups.edit(batch.group), record, true)
  }
  putBack(rules, released)
  if (error) storage.lastError = { json: JSON.stringify(error), at: wallTime() }
  if (stale.length < outcomes.length) endIfEmpty(rules, lease)
  return { stale, cancelled }
}

/** Moves the records of leases that ran out to the front of their lanes, in the order given. */
export async function takeBack(rules: Rules, leases: readonly Lease[], now: number): Promise<void> {
  const { storage, groups, lanes, scheduler, jobs } = rules
  const sizes = new Map(leases.map((lease) => [lease, lease.size]))
  endCancelled(rules, sizes, now)
  for (const { group, priority, held } of leases.flatMap((lease) => lease.batches)) {
    if (held > 0) lanes.join(groups.edit(group), priority)
  }
  // The last goes to the front first, so the order holds even if a crash interrupts.
  for (const lease of leases.toReversed()) {
    if (lease.size === 0) continue
    const size = sizes.get(lease)
    const lost = lease.batches.flatMap((batch) =>
      lease.heldOf(batch).map((index): [Batch, StoredRecord] => {
        const record = storage.lanes.read(batch, batch.sideOf(index), batch.positionOf(index))
        letGo(rules, lease, batch, index)
        jobs?.returned(lease, record)
        return [batch, restamped(record, now, record.history, record.lost || size)]
      }),
    )
    putBack(rules, lost)
    endIfEmpty(rules, lease)
    await scheduler.checkpoint(now)
  }
  scheduler.reindex(now)
}

/** A job that was cancelled while these leases held it does not come again. */
function endCancelled(rules: Rules, leases: ReadonlyMap<Lease, unknown>, now: number): void {
  const { storage, state, jobs } = rules
  if (!jobs) return
  for (const id of jobs.cancelling) {
    const holder = jobs.active.get(id)
    if (!holder || !leases.has(holder.lease)) continue
    const { lease, batch, index } = holder
    const record = {
      ...storage.lanes.read(batch, batch.sideOf(index), batch.positionOf(index)),
      id,
    }
    letGo(rules, lease, batch, index)
    jobs.keep(
      record,
      'cancelled',
      record.history.attempts,
      jobs.returned(lease, record).cancel,
      now,
    )
    state.outcomes.released++
    endIfEmpty(rules, lease)
  }
}

function letGo({ storage, groups }: Rules, lease: Lease, batch: Batch, index: number): boolean {
  if (!lease.letGo(batch, index)) return false
  storage.lanes.erase(batch, batch.sideOf(index), batch.positionOf(index))
  if (batch.held === 0) groups.ended(batch)
  return true
}

function endIfEmpty({ storage }: Rules, lease: Lease): void {
  if (lease.size === 0) storage.leases.delete(lease.token)
  storage.leaseChanged(lease)
}

/** A damaged record cannot say which lane it is of. */
function inLaneOf({ group, priority }: Batch, record: StoredRecord): StoredRecord {
  return record.damaged ? { ...record, group, priority } : record
}

function putBack({ keys, lanes }: Rules, records: readonly [Batch, StoredRecord][]): void {
  if (records.length === 0) return
  const byLane = new Map<string, [Batch, StoredRecord[]]>()
  for (const [batch, record] of records) {
    keys.take(record)
    const name = `${batch.priority} ${batch.group}`
    const others = byLane.get(name)?.[1]
    if (others) others.push(record)
    else byLane.set(name, [batch, [record]])
  }
  for (const [lane, own] of byLane.values()) lanes.prepend(lane, own)
}
