// The life of a record. It is in one place at a time: a lane, a list or a lease.

import { BLANK_HISTORY } from '../common/records.js'
import { KEYS } from '../contract/jobs.js'
import type { ErrorRecord } from '../contract/queue.js'
import type { Job, StoredRecord } from './record.js'
import type { Rules } from './rules.js'

/** Puts a record that is nowhere in its lane: last, or first if its group waited for it. */
export function joinLane({ groups, lanes, records }: Rules, record: StoredRecord): void {
  lanes.add(groups.edit(record.group), record, record.awaited)
  record.state = 'waiting'
  record.awaited = false
  record.parked = false
  records.save(record)
}

/** Puts a record that is nowhere in the list of a state. */
export function joinList(
  { state: queue, lists, records }: Rules,
  record: StoredRecord,
  state: Exclude<StoredRecord['state'], 'waiting'>,
  serial = queue.serial++,
): void {
  record.state = state
  record.position = serial
  lists.add(record)
  records.save(record)
}

/** Has a record that is nowhere wait from `time` on. */
export function schedule(rules: Rules, record: StoredRecord, time: number): void {
  record.time = time
  if (time > rules.now) joinList(rules, record, 'delayed')
  else joinLane(rules, record)
}

/** Puts records that are nowhere ahead of all that wait in their lanes, in this order. */
export function putBack(rules: Rules, returned: readonly StoredRecord[]): void {
  const { groups, lanes, keys } = rules
  for (const { group, priority } of returned) lanes.join(groups.edit(group), priority)
  for (const record of returned.toReversed()) {
    keys.take(record)
    record.awaited = true
    schedule(rules, record, rules.now)
  }
}

/** Takes a record from its lane or its list. It is then nowhere. */
export function takeOut({ groups, lanes, lists }: Rules, record: StoredRecord): void {
  if (record.state === 'waiting') lanes.remove(groups.edit(record.group), record)
  else lists.remove(record)
}

/** Ends a record that is nowhere. An item is kept only if it is dead. */
export function end(
  rules: Rules,
  record: StoredRecord,
  state: 'done' | 'dead' | 'cancelled',
  error: ErrorRecord | undefined,
): void {
  const { job } = record
  if (!job && state !== 'dead') {
    rules.records.delete(record)
    return
  }
  record.time = rules.now
  record.error = error
  record.lost = 0
  record.excused = false
  record.awaited = false
  record.parked = false
  joinList(rules, record, state)
  if (!job) return
  job.cancel = undefined
  job.resumable = undefined
  rules.ends.ended(record as Job)
}

/** Gives a record that has ended a new life. */
export function revive(rules: Rules, record: StoredRecord, to: 'waiting' | 'blocked'): void {
  takeOut(rules, record)
  if (!record.job || record.state !== 'dead') record.error = undefined
  if (record.job) record.job.result = undefined
  record.history = BLANK_HISTORY
  record.time = rules.now
  rules.keys.take(record)
  if (to === 'blocked') joinList(rules, record, 'blocked')
  else joinLane(rules, record)
}

/** Deletes a record that has ended, with its key and with `ownValues`, from `Values.ownedBy`. */
export function remove(rules: Rules, record: StoredRecord, ownValues: readonly string[]): void {
  const { storage, records, values } = rules
  const key = record.job?.key
  takeOut(rules, record)
  records.delete(record)
  for (const stored of ownValues) storage.values.delete(stored)
  if (key !== undefined && values.get(KEYS, key) === record.id) {
    values.put({ space: KEYS, name: key, text: undefined })
  }
}
