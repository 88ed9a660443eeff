import { NO_KEY } from '../common/format.js'
import { newId, wholeTime } from '../common/records.js'
import { KEYS, type NewJob } from '../contract/jobs.js'
import { type AddedRecord, type Admission, NO_GROUP, type RecordLabels } from '../contract/queue.js'
import { joinList, schedule, takeOut } from './placing.js'
import { blankRecord, hasEnded, type Job, type StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import { backlogOf, waitingIn } from './state.js'

/** So many records in one add are worth storing together. */
const MANY = 8

/** Stores each record, or says why not. */
export function admitAll(
  rules: Rules,
  records: readonly AddedRecord[],
  capacity: number,
): Admission[] {
  const areMany = records.length >= MANY
  return records.map((record) => admit(rules, record, capacity, areMany))
}

function admit(
  rules: Rules,
  added: AddedRecord,
  capacity: number,
  isOneOfMany: boolean,
): Admission {
  const { storage, state, groups, keys } = rules
  const { perGroup, debounce, unique } = state.options
  if (added.priority && perGroup?.ordered) return 'unordered'
  if (unique && added.keyedBy !== 'key' && added.keyedBy !== unique) return 'keyless'
  if (added.job && isTaken(rules, added.job)) return 'duplicate'
  const key = added.key === undefined ? NO_KEY : storage.keyFor(added.key)
  if (debounce && key !== NO_KEY) {
    if (replaceDebounced(rules, key, added)) return 'replaced'
  } else if (keys.isTaken(key)) return 'duplicate'
  if (backlogOf(state) - state.parked >= capacity) return 'full'
  if (perGroup?.capacity !== undefined) {
    const own = groups.find(added.group ?? NO_GROUP)
    const size = waitingIn(own) + own.delayed + own.blocked - own.parked
    if (size >= perGroup.capacity) return 'groupFull'
  }
  store(rules, added, key, isOneOfMany)
  return 'added'
}

/** Stores a record that nothing stands in the way of. `key` stands for its key, if it has one. */
export function store(rules: Rules, added: AddedRecord, key = NO_KEY, isOneOfMany = false): void {
  const { state, records, keys, values, ends, now } = rules
  const { job } = added
  const record = blankRecord(job?.id ?? newId())
  record.group = added.group ?? NO_GROUP
  record.priority = added.priority ?? 0
  record.cost = added.cost
  record.meta = added.meta
  record.key = key
  record.time = now + wholeTime(added.delay)
  record.job = job && { addedAt: now, key: job.key }
  records.setBody(record, added.body)
  keys.take(record)
  if (key !== NO_KEY && state.options.debounce) {
    record.time = quietAt(rules, added, now)
    keys.noteDebounced(key, { id: record.id, addedAt: now })
  }
  if (isOneOfMany) rules.storage.addingMany(record)
  if (job?.blocked) joinList(rules, record, 'blocked')
  else schedule(rules, record, record.time)
  if (!job) return
  if (job.key !== undefined) values.put({ space: KEYS, name: job.key, text: job.id })
  if (job.values) for (const value of job.values) values.put(value)
  if (job.follower) ends.follow(record as Job, job.follower.space, job.follower.tag)
}

/** Gives a record that was never claimed another input. */
export function replace(
  { records, groups }: Rules,
  record: StoredRecord,
  { body, cost, meta }: RecordLabels & { readonly body: string },
): void {
  records.setBody(record, body)
  record.cost = cost
  record.meta = meta
  record.damaged = false
  records.save(record)
  // Its group may be waiting for a rate to allow the old cost.
  groups.edit(record.group)
}

function isTaken({ records, values }: Rules, { id, key }: NewJob): boolean {
  if (records.has(id)) return true
  const holder = key === undefined ? undefined : values.get(KEYS, key)
  const record = holder === undefined ? undefined : records.whole(holder)
  return record !== undefined && !hasEnded(record)
}

/** When a debounced record is due, if the first push of its key was at `addedAt`. */
function quietAt({ state, now }: Rules, added: AddedRecord, addedAt: number): number {
  const { wait = 0, maxWait = Infinity } = state.options.debounce ?? {}
  const quiet = Math.min(now + wholeTime(wait), addedAt + wholeTime(maxWait))
  return Math.max(now + wholeTime(added.delay), quiet)
}

function replaceDebounced(rules: Rules, key: string, added: AddedRecord): boolean {
  const earlier = rules.keys.debounced(key)
  const record = earlier && rules.records.whole(earlier.id)
  if (!record || record.key !== key) return false
  replace(rules, record, added)
  if (record.state === 'delayed') {
    takeOut(rules, record)
    record.time = quietAt(rules, added, earlier.addedAt)
    joinList(rules, record, 'delayed')
  }
  return true
}
