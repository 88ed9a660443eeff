// Reads a queue for people.

import type { ControlledState, FleetState, GroupState } from '../contract/controls.js'
import type { StoredJobState } from '../contract/jobs.js'
import type { DriverPage, ListedRecord, PageRequest, ScanRequest } from '../contract/queue.js'
import { PAGE } from './lanes.js'
import { type Found, type Position, pageOf, STARTS } from './pages.js'
import type { StoredRecord } from './record.js'
import type { Rules } from './rules.js'
import { FOREVER, type Group, type Scope, waitingIn } from './state.js'

interface Request extends PageRequest {
  readonly state: StoredJobState
  readonly group?: string | undefined
  /** For the records that have ended, which otherwise come newest first. */
  readonly oldestFirst?: boolean
}

export function scan(
  rules: Rules,
  request: ScanRequest,
  from: Position,
): Promise<DriverPage<ListedRecord>> {
  const describe = (record: StoredRecord): ListedRecord => ({
    id: record.id,
    body: rules.records.bodyOf(record),
    attempts: record.history.attempts,
    readyAt: Math.max(0, record.time - rules.state.skew),
    group: record.group || undefined,
    priority: record.priority || undefined,
    cost: record.cost,
    meta: record.meta,
  })
  return pageOfRecords(rules, request, from, describe, ({ body }) => body.length)
}

/** A page of the records in a state. */
export function pageOfRecords<T>(
  rules: Rules,
  request: Request,
  from: Position,
  describe: (record: StoredRecord) => T,
  sizeOf?: (entry: T) => number,
): Promise<DriverPage<T>> {
  async function* described(): AsyncGenerator<Found<T>> {
    for await (const [position, record] of recordsIn(rules, request, from)) {
      yield [position, record && describe(record)]
    }
  }
  return pageOf(request.state, described(), request.limit, sizeOf)
}

async function* recordsIn(
  rules: Rules,
  { state, group, oldestFirst }: Request,
  from: Position,
): AsyncGenerator<Found<StoredRecord>> {
  if (state === 'waiting') return yield* waiting(rules, group, from)
  if (state === 'active') return yield* active(rules, group, from)
  const [key] = from
  const newestFirst = { from: '', below: key ? `${key}\0` : undefined, reverse: true }
  const range =
    oldestFirst || state === 'delayed' || state === 'blocked' ? { from: key } : newestFirst
  for await (const [at, place] of rules.lists.scan(state, group, range)) {
    yield [[at], place && rules.records.at(place)]
  }
}

async function* waiting(
  { groups, lanes }: Rules,
  only: string | undefined,
  from: Position,
): AsyncGenerator<Found<StoredRecord>> {
  const [, top = 0] = STARTS.waiting
  for await (const name of only === undefined ? groups.names(from[0]) : [only]) {
    const [, priority = top, first = 0] = name === from[0] ? from : STARTS.waiting
    const group = groups.find(name)
    if (group.lanes.length === 0) yield [[name, top, 0], undefined]
    for (const lane of group.lanes.filter((one) => one.priority <= priority)) {
      const start = lane.priority === priority ? Math.max(lane.head, first) : lane.head
      for (let at = start; at < lane.tail; at++) {
        const record = lanes.at(group, lane, at)
        if (record || at % PAGE === 0) yield [[name, lane.priority, at], record]
      }
    }
  }
}

function* active(
  { leases }: Rules,
  only: string | undefined,
  [, order = 0, first = 0]: Position,
): Generator<Found<StoredRecord>> {
  for (const lease of leases.byToken.values()) {
    if (lease.order < order) continue
    for (const [index, record] of lease.batches.flatMap(({ records }) => records).entries()) {
      if (!record || (lease.order === order && index < first)) continue
      if (only === undefined || record.group === only) yield [['', lease.order, index], record]
    }
  }
}

export function listGroups(
  rules: Rules,
  { limit, only }: PageRequest & { readonly only?: string | undefined },
  [from]: Position,
): Promise<DriverPage<GroupState>> {
  const { groups } = rules
  async function* found(): AsyncGenerator<Found<GroupState>> {
    for await (const name of only === undefined ? groups.names(from) : [only]) {
      const state = groupState(rules, groups.find(name))
      const records = state.waiting + state.delayed + state.active + state.blocked + state.dead
      const inUse = state.overrides || state.paused || records > 0
      yield [[name], inUse || only !== undefined ? state : undefined]
    }
  }
  return pageOf('groups', found(), limit)
}

function groupState(rules: Rules, group: Group): GroupState {
  const { state, leases, lanes, scheduler } = rules
  let active = 0
  for (const batch of leases.batchesOf(group.name)) active += batch.held
  const heads = group.lanes.map((lane) => lanes.first(group, lane).time)
  return {
    ...describeControls(rules, group),
    group: group.name,
    waiting: waitingIn(group),
    delayed: group.delayed,
    blocked: group.blocked,
    dead: group.dead,
    active,
    heldBy: scheduler.groupHold(group)?.by,
    oldest: heads.length > 0 ? Math.max(0, Math.min(...heads) - state.skew) : undefined,
  }
}

export function fleetState(rules: Rules): FleetState {
  const { storage, state, leases, scheduler } = rules
  return {
    ...describeControls(rules, state),
    waiting: state.waiting,
    delayed: state.lists.delayed.count,
    active: leases.active,
    parked: state.parked,
    heldBy: scheduler.queueHold(scheduler.next())?.by,
    options: structuredClone(state.options),
    outcomes: { ...state.outcomes },
    lastError: storage.lastError,
  }
}

function describeControls(
  { state, now }: Rules,
  { overrides, pausedUntil = 0 }: Scope,
): Pick<ControlledState, 'overrides' | 'paused' | 'pausedUntil'> {
  const paused = pausedUntil > now
  return {
    overrides: overrides && structuredClone(overrides),
    paused,
    pausedUntil: paused && pausedUntil < FOREVER ? pausedUntil - state.skew : undefined,
  }
}
