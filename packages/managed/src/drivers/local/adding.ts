import { NO_KEY } from '../common/format.js'
import { BLANK_HISTORY, newId, wholeTime } from '../common/records.js'
import { type AddedRecord, type Admission, NO_GROUP } from '../contract/queue.js'
import type { Rules } from './rules.js'
import { laneOf, waitingIn } from './state.js'
import type { Debounced } from './storage.js'

/** Stores a record, or says why not. */
export function admit(rules: Rules, added: AddedRecord, capacity: number, now: number): Admission {
  const { storage, state, groups, keys, backlog, jobs } = rules
  const { group, priority, job } = added
  const { perGroup, debounce } = state.options
  if (priority && perGroup?.ordered) return 'unordered'
  if (job && jobs?.tables.jobs.get(job.id)) return 'duplicate'
  const key = added.key === undefined ? NO_KEY : storage.keyFor(added.key)
  const debounced = debounce !== undefined && key !== NO_KEY
  if (debounced) {
    const earlier = keys.debounced(key)
    if (earlier && replace(rules, earlier, added, now)) return 'replaced'
  } else if (keys.isTaken(key)) return 'duplicate'
  if (backlog.size >= capacity) return 'full'
  if (perGroup?.capacity !== undefined) {
    const own = groups.find(group ?? NO_GROUP)
    if (waitingIn(own) + own.delayed + (own.blocked ?? 0) >= perGroup.capacity) return 'groupFull'
  }
  store(rules, added, now, key)
  return 'added'
}

/** Stores a record that nothing stands in the way of. `key` stands for its key, if it has one. */
export function store(rules: Rules, added: AddedRecord, now: number, key = NO_KEY): void {
  const { state, groups, keys, backlog, jobs } = rules
  const { body, group, priority, cost, meta, job } = added
  if (group || priority) groups.raiseFormat()
  const debounced = key !== NO_KEY && state.options.debounce !== undefined
  const id = job?.id ?? newId()
  const readyAt = debounced ? quietAt(rules, added, now, now) : now + wholeTime(added.delay)
  const history = BLANK_HISTORY
  const record = {
    id,
    key,
    history,
    lost: 0,
    body,
    group,
    priority,
    cost,
    meta,
    readyAt,
    damaged: false,
  }
  if (jobs) {
    const values = job?.values ?? []
    const ownsValues = values.length > 0 || undefined
    jobs.tables.jobs.set(id, { id, state: 'waiting', addedAt: now, at: undefined, ownsValues })
    for (const { space, name, text } of values) jobs.values.put(space, name, text)
  }
  if (jobs && job?.blocked) {
    backlog.block(record)
    return
  }
  const at = backlog.enqueue(record, now)
  if (debounced) {
    keys.noteDebounced(key, {
      id,
      addedAt: now,
      group: group ?? NO_GROUP,
      priority: priority ?? 0,
      at,
    })
  }
}

/** When a debounced record is due, if the first push of its key was at `addedAt`. */
function quietAt({ state }: Rules, added: AddedRecord, addedAt: number, now: number): number {
  const { wait = 0, maxWait = Infinity } = state.options.debounce ?? {}
  const quiet = Math.min(now + wholeTime(wait), addedAt + wholeTime(maxWait))
  return Math.max(now + wholeTime(added.delay), quiet)
}

/** False if the earlier record is not there after all, which only damage brings about. */
function replace(rules: Rules, place: Debounced, added: AddedRecord, now: number): boolean {
  const { storage, groups, keys, backlog } = rules
  const { at } = place
  const old =
    typeof at === 'string' ? storage.delayed.get(at) : storage.lanes.read(place, 'back', at)
  if (old?.id !== place.id) return false
  const record = { ...old, body: added.body, cost: added.cost, meta: added.meta }
  if (typeof at === 'number') {
    storage.lanes.write(laneOf(groups.edit(place.group), place.priority), 'back', at, record)
    return true
  }
  const readyAt = quietAt(rules, added, place.addedAt, now)
  const key = backlog.delay(backlog.undelay(at), { ...record, readyAt }, false)
  keys.noteDebounced(old.key, { ...place, at: key })
  return true
}
