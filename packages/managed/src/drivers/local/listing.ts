// Reads a queue for people.

import type { ControlledState, FleetState, GroupState } from '../contract/controls.js'
import type { DriverPage, ListedRecord, PageRequest, ScanRequest } from '../contract/queue.js'
import { delayOf } from './delayed-key.js'
import { type Found, type Position, pageOf, STARTS } from './pages.js'
import type { Rules } from './rules.js'
import { type Group, lengthOf, resumeAt, type Scope, waitingIn } from './state.js'
import type { StoredRecord } from './storage.js'

export async function scan(
  rules: Rules,
  request: ScanRequest,
  from: Position,
  skew: number,
): Promise<DriverPage<ListedRecord>> {
  const found = recordsIn(rules, request.state, request.group, from)
  const { entries, cursor } = await pageOf(
    request.state,
    found,
    request.limit,
    ({ body }) => body.length,
  )
  const listed = entries.map(({ id, body, history, readyAt, group, priority, cost, meta }) => {
    const { attempts } = history
    return { id, body, attempts, readyAt: Math.max(0, readyAt - skew), group, priority, cost, meta }
  })
  return { entries: listed, cursor }
}

export function recordsIn(
  rules: Rules,
  state: ScanRequest['state'],
  group: string | undefined,
  from: Position,
): AsyncIterable<Found<StoredRecord>> | Iterable<Found<StoredRecord>> {
  return { waiting, delayed, active }[state](rules, group, from)
}

async function* waiting(
  { storage, groups }: Rules,
  only: string | undefined,
  from: Position,
): AsyncGenerator<Found<StoredRecord>> {
  const [, top, ...firstPlace] = STARTS.waiting as [string, number, number, number]
  for await (const name of only === undefined ? groups.names(from[0]) : [only]) {
    const [, priority, firstSide, firstAt] = (name === from[0] ? from : STARTS.waiting) as [
      string,
      number,
      number,
      number,
    ]
    if (priority === top) yield [[name, top, ...firstPlace], undefined]
    for (const lane of groups.find(name).lanes.filter((one) => one.priority <= priority)) {
      for (const [number, side] of (['front', 'back'] as const).entries()) {
        const resumed = lane.priority === priority
        if (resumed && number < firstSide) continue
        const { head, tail } = lane[side]
        for (
          let at = Math.max(head, resumed && number === firstSide ? firstAt : 0);
          at < tail;
          at++
        ) {
          const record = storage.lanes.read(lane, side, at)
          const isGap = lane.gaps && record.damaged && record.body === ''
          yield [[name, lane.priority, number, at], isGap ? undefined : record]
        }
      }
    }
  }
}

async function* delayed(
  { storage, state, groups }: Rules,
  only: string | undefined,
  [from]: Position,
): AsyncGenerator<Found<StoredRecord>> {
  if ((only === undefined ? state.delayed.count : groups.find(only).delayed) === 0) return
  for await (const [key, record] of storage.delayed.scan(resumeAt(state.delayed, from))) {
    yield [[key], only === undefined || delayOf(key).group === only ? record : undefined]
  }
}

function* active(
  { storage }: Rules,
  only: string | undefined,
  [, order = 0, first = 0]: Position,
): Generator<Found<StoredRecord>> {
  for (const lease of storage.leases.values()) {
    for (const batch of lease.order < order ? [] : lease.batches) {
      if (only !== undefined && batch.group !== only) continue
      for (const index of lease.heldOf(batch)) {
        if (lease.order === order && index < first) continue
        const record = storage.lanes.read(batch, batch.sideOf(index), batch.positionOf(index))
        yield [['', lease.order, index], record]
      }
    }
  }
}

export function listGroups(
  rules: Rules,
  { limit, only }: PageRequest & { readonly only?: string | undefined },
  [from]: Position,
  now: number,
  skew: number,
): Promise<DriverPage<GroupState>> {
  const { groups } = rules
  async function* found(): AsyncGenerator<Found<GroupState>> {
    for await (const name of only === undefined ? groups.names(from) : [only]) {
      const state = groupState(rules, groups.find(name), now, skew)
      const inUse = state.overrides || state.paused || state.waiting + state.delayed + state.active
      yield [[name], inUse || only !== undefined ? state : undefined]
    }
  }
  return pageOf('groups', found(), limit)
}

function groupState(
  { groups, lanes, scheduler }: Rules,
  group: Group,
  now: number,
  skew: number,
): GroupState {
  let active = 0
  for (const batch of groups.batchesOf(group.name)) active += batch.held
  const heads = group.lanes
    .filter((lane) => lengthOf(lane) > 0)
    .map((lane) => lanes.peek(lane).readyAt)
  return {
    ...controlsOf(group, now),
    group: group.name,
    waiting: waitingIn(group),
    delayed: group.delayed,
    active,
    heldBy: scheduler.groupHold(group, now)?.by,
    oldest: heads.length > 0 ? Math.max(0, Math.min(...heads) - skew) : undefined,
  }
}

export function fleetState(rules: Rules, now: number): FleetState {
  const { storage, state, scheduler } = rules
  return {
    ...controlsOf(state, now),
    waiting: state.waiting,
    delayed: state.delayed.count,
    active: countActive(rules),
    heldBy: scheduler.queueHold(scheduler.next(), now)?.by,
    options: structuredClone(state.options),
    outcomes: { ...state.outcomes },
    lastError: storage.lastError,
  }
}

export function countActive({ storage }: Rules): number {
  let active = 0
  for (const lease of storage.leases.values()) active += lease.size
  return active
}

function controlsOf(
  { overrides, pausedUntil = 0 }: Scope,
  now: number,
): Pick<ControlledState, 'overrides' | 'paused'> {
  return { overrides: overrides && structuredClone(overrides), paused: pausedUntil > now }
}
