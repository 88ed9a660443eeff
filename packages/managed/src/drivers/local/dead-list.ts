// The dead records, oldest first. The id of each is its job's, or else its serial number plus one.

import { DAMAGED } from '../common/records.js'
import type { DeadEntry, QueueDriver } from '../contract/queue.js'
import type { StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import { sortable } from './state.js'

export async function listDead(
  rules: Rules,
  { offset, limit, group }: Parameters<QueueDriver['listDead']>[0],
): Promise<DeadEntry[]> {
  const { lists, records } = rules
  const page: DeadEntry[] = []
  if (offset >= lists.count('dead', group) || limit <= 0) return page
  const known = lists.deadBookmark
  const start = known && known.group === group && known.offset <= offset ? known : undefined
  let passed = start?.offset ?? 0
  for await (const [key, place] of lists.scan('dead', group, { from: start?.key ?? '' })) {
    if (!place || passed++ < offset) continue
    lists.deadBookmark = { group, offset: passed - 1, key }
    if (page.push(entryOf(rules, records.at(place))) >= limit) break
  }
  return page
}

/** Has `use` take each of these records off the list, or all of them, and says how many there were. */
export async function eachDead(
  rules: Rules,
  ids: readonly string[] | undefined,
  use: (record: StoredRecord) => Promise<void> | void,
): Promise<number> {
  let taken = 0
  for await (const record of ids ? withIds(rules, ids) : all(rules)) {
    taken++
    await use(record)
    await rules.scheduler.checkpoint()
  }
  return taken
}

async function* all({ lists, records }: Rules): AsyncGenerator<StoredRecord> {
  for await (const [, place] of lists.scan('dead', undefined, { from: '' })) {
    if (place) yield records.at(place)
  }
}

function* withIds(
  { storage, state, records }: Rules,
  ids: readonly string[],
): Generator<StoredRecord> {
  for (const id of ids) {
    const isSerial = !state.jobs && /^[1-9]\d{0,14}$/.test(id)
    const place = isSerial ? storage.lists.dead.get(sortable(Number(id) - 1)) : undefined
    const record = state.jobs ? records.job(id) : place && records.at(place)
    if (record?.state === 'dead') yield record
  }
}

function entryOf({ state, records }: Rules, record: StoredRecord): DeadEntry {
  const body = records.bodyOf(record)
  return {
    id: record.job ? record.id : String(record.position + 1),
    body,
    error: record.error ?? DAMAGED,
    attempts: record.history.attempts,
    failedAt: record.time - state.skew,
    group: record.group || undefined,
    itemId: record.id,
  }
}
