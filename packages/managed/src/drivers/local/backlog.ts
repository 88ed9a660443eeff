// The records that are waiting, delayed or blocked: how they fall due, and are cleared.

import { PORTION } from '../common/records.js'
import { CLEARED } from '../contract/jobs.js'
import { end, joinLane, takeOut } from './placing.js'
import type { StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import { backlogOf } from './state.js'

/** Moves a bounded number of the due records to their lanes. */
export async function promote(rules: Rules): Promise<void> {
  const { lists, records, scheduler, now } = rules
  let moved = 0
  for await (const place of lists.drain('delayed', 'timeout')) {
    if (place.time > now || moved++ === PORTION) break
    const record = records.at(place)
    takeOut(rules, record)
    joinLane(rules, record)
  }
  scheduler.reindex()
}

/** Each record goes with its key, so a crash midway leaves a shorter queue that is whole. */
export async function clear(rules: Rules, only: string | undefined): Promise<number> {
  const { storage, state, groups, lists, records, keys, scheduler } = rules
  const [before, delayed] = [backlogOf(state), state.lists.delayed.count]
  for await (const name of only === undefined ? groups.names('') : [only]) {
    for (const { priority, head, tail } of groups.find(name).lanes.map((lane) => ({ ...lane }))) {
      for (let from = head; from < tail; from += PORTION) {
        clearStretch(rules, name, priority, from, Math.min(from + PORTION, tail))
        await scheduler.checkpoint()
      }
    }
  }
  for (const list of ['delayed', 'blocked'] as const) {
    for await (const [, place] of lists.scan(list, only, { from: '' })) {
      if (!place || place.parked) continue
      drop(rules, records.at(place))
      await scheduler.checkpoint()
    }
  }
  if (delayed - state.lists.delayed.count >= PORTION) await storage.compactDelayed()
  if (keys.hasStrays) await keys.freeStrays()
  return before - backlogOf(state)
}

function clearStretch(
  rules: Rules,
  name: string,
  priority: number,
  from: number,
  to: number,
): void {
  const group = rules.groups.edit(name)
  const lane = group.lanes.find((one) => one.priority === priority)
  for (let at = from; lane && lane.size > 0 && at < to; at++) {
    const record = at >= lane.head ? rules.lanes.at(group, lane, at) : undefined
    if (record) drop(rules, record)
  }
}

function drop(rules: Rules, record: StoredRecord): void {
  if (record.job?.resumable) return
  takeOut(rules, record)
  rules.keys.free(record)
  end(rules, record, 'cancelled', CLEARED)
}
