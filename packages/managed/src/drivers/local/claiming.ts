import { PORTION, PORTION_TEXT } from '../common/records.js'
import type { Value } from '../contract/jobs.js'
import type { ClaimRequest, DriverPage, LeasedBatch, LeasedRecord } from '../contract/queue.js'
import type { Batch, Lease } from './leases.js'
import type { StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import { FOREVER, type Group, type Lane } from './state.js'

/** A claimed record, with where its lease has it. It is plain data, and may come back as a copy. */
export interface HeldRecord extends LeasedRecord {
  readonly token: string
  readonly batch: number
  readonly index: number
  values: DriverPage<Value> | undefined
}

/** Makes one lease, batch by batch. */
export class Claim {
  readonly #rules: Rules
  readonly #request: ClaimRequest
  readonly #batches: Batch[] = []
  readonly #leased: LeasedBatch[] = []
  #records = 0
  #text = 0

  constructor(rules: Rules, request: ClaimRequest) {
    this.#rules = rules
    this.#request = request
  }

  /** Leases the batches that are next. It stops early if the scheduler has to load more groups. */
  take(): LeasedBatch[] {
    const { lanes, leases, groups, scheduler, now } = this.#rules
    const { batches: most, ahead = false } = this.#request
    const batches = this.#batches
    while (batches.length < most && this.#room > 0) {
      const next = scheduler.next()
      if (!next || scheduler.queueHold(next)) break
      const head = lanes.first(next, next.lanes[0] as Lane)
      const alone = head.history.crashes > 0 && head.history.maxBatch > 0
      if ((alone && batches.length > 0) || (ahead && !this.#mayTakeAhead(next, head))) break
      this.#takeBatch(groups.edit(next.name), head)
      scheduler.reindex()
      if (alone) break
    }
    if (batches.length > 0) {
      leases.add(this.#request, batches, now)
      this.#readAhead(batches.at(-1) as Batch)
    }
    return this.#leased
  }

  get #room(): number {
    return this.#text < PORTION_TEXT ? Math.min(this.#request.max, PORTION) - this.#records : 0
  }

  #mayTakeAhead(group: Group, { history, lost }: StoredRecord): boolean {
    const { state, scheduler } = this.#rules
    if (history.maxBatch > 0 || lost > 0 || state.options.perGroup?.ordered) return false
    return !scheduler.limitsOf().applies && !scheduler.limitsOf(group).applies
  }

  #takeBatch(group: Group, head: StoredRecord): void {
    const { lanes, leases, keys, scheduler, now } = this.#rules
    const { token, batchSize } = this.#request
    const lane = group.lanes[0] as Lane
    const fleet = scheduler.limitsOf()
    const own = scheduler.limitsOf(group)
    const { maxBatch } = head.history
    const tooCostly = (head.cost ?? 1) > Math.min(fleet.maxCost, own.maxCost)
    const allowed = Math.min(fleet.itemsLeft(now), own.itemsLeft(now), maxBatch || Infinity)
    const size = tooCostly ? 1 : Math.min(allowed, batchSize, this.#room, lane.size)
    const costLeft = Math.min(fleet.costLeft(now), own.costLeft(now))
    const records: StoredRecord[] = []
    const given: HeldRecord[] = []
    let cost = 0
    // The scheduler has found that the first one fits.
    for (let record = head; ; ) {
      const copy = heldCopy(this.#rules, record, token, this.#batches.length, records.length)
      lanes.remove(group, record)
      keys.free(record)
      records.push(record)
      given.push(copy)
      cost += record.cost ?? 1
      this.#text += copy.body.length
      if (records.length + 1 > size || this.#text >= PORTION_TEXT) break
      record = lanes.first(group, lane)
      if (record.history.maxBatch !== maxBatch || cost + (record.cost ?? 1) > costLeft) break
    }
    const held = records.length
    const counted: Batch['counted'] = tooCostly
      ? [0, 0]
      : [fleet.count(held, cost, now), own.count(held, cost, now)]
    const batch = { group: group.name, priority: lane.priority, tooCostly, counted, records, held }
    leases.start(batch)
    lanes.endTurn(group, lane)
    this.#records += held
    this.#batches.push(batch)
    this.#leased.push({ records: given, tooCostly })
  }

  /** A claim that emptied no lane and took from one alone is likely to be repeated. */
  #readAhead({ group: name }: Batch): void {
    const { storage, groups, lanes } = this.#rules
    if (name !== this.#batches[0]?.group || groups.find(name).lanes.length === 0) return
    const count = this.#records
    storage.readAhead(() => {
      const group = groups.find(name)
      const lane = group.lanes[0]
      if (!lane) return
      const end = Math.min(lane.tail, lane.head + count)
      for (let at = lane.head; at < end; at++) lanes.at(group, lane, at)
    })
  }
}

/** What a lease still holds, as its claim gave it. */
export function batchesOf(rules: Rules, { token, batches }: Lease): LeasedBatch[] {
  return batches.flatMap(({ records, tooCostly, held }, batch) => {
    const copies = records.flatMap((record, index) =>
      record ? [heldCopy(rules, record, token, batch, index)] : [],
    )
    return held > 0 ? [{ records: copies, tooCostly }] : []
  })
}

/** Gives each job the first page of its values. Past the size of a part, pages have only a cursor. */
export async function attachValues(
  { records, values }: Rules,
  batches: LeasedBatch[],
): Promise<void> {
  let text = 0
  for (const batch of batches) {
    for (const record of batch.records as HeldRecord[]) {
      if (!records.activeJobs.get(record.id)?.job.hasValues) continue
      const page = await values.page(`job:${record.id}`, '', text < PORTION_TEXT ? PORTION : 0)
      if (page.entries.length > 0 || page.cursor) record.values = page
      for (const value of page.entries) text += value.text.length
    }
  }
}

/** How many more batches may start, and when time alone may free one that waits. */
export function outlook(
  { storage, state, leases, lists, scheduler }: Rules,
  batchSize: number,
): { readonly startable: number; readonly changesAt: number } {
  const { nextDue } = lists
  if (state.waiting === 0) return { startable: 0, changesAt: nextDue }
  const next = scheduler.next()
  const held = scheduler.queueHold(next)
  const until = held && held.until < FOREVER ? held.until : Infinity
  const changesAt = Math.min(nextDue, until, held?.by === 'pause' ? Infinity : scheduler.nextWake)
  if (held) return { startable: 0, changesAt }
  if (!next) return { startable: storage.ranks.loaded ? 0 : 1, changesAt }
  const ready = Math.max(1, storage.ranks.size)
  const byBacklog = Math.ceil(state.waiting / batchSize)
  const byGroups = state.options.perGroup?.ordered ? ready : Math.max(ready, byBacklog)
  const byWorkers = scheduler.limitsOf().maxWorkers - leases.workers
  return { startable: Math.min(byGroups, byWorkers), changesAt }
}

function heldCopy(
  { records, now }: Rules,
  record: StoredRecord,
  token: string,
  batch: number,
  index: number,
): HeldRecord {
  const body = records.bodyOf(record)
  return {
    id: record.id,
    body,
    history: record.history,
    lost: record.lost,
    excused: record.excused || undefined,
    group: record.group || undefined,
    priority: record.priority || undefined,
    cost: record.cost,
    meta: record.meta,
    damaged: record.damaged,
    waited: record.damaged ? 0 : Math.max(0, now - record.time),
    values: undefined,
    token,
    batch,
    index,
  }
}
