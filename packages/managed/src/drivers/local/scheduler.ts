import { PORTION } from '../common/records.js'
import type { Hold } from '../contract/controls.js'
import { NO_GROUP } from '../contract/queue.js'
import { Limits } from './limits.js'
import type { Rules } from './rules.js'
import { FOREVER, type Group, type Lane, type Scope, sortable } from './state.js'
import type { GroupIndex } from './storage.js'

/** Why nothing may start, and when time alone may change that. */
export interface Held {
  readonly by: Hold
  readonly until: number
}

const BY_WORKERS: Held = { by: 'maxWorkers', until: FOREVER }
const BY_ORDER: Held = { by: 'order', until: FOREVER }

/** How many groups one part of a change of the options visits. Other calls wait for no more. */
const REINDEXED = 250

/**
 * Says who is next. It keeps the groups that may start in one index, and those that wait for a time
 * in another, so that a claim never looks at a group that is held. `NO_GROUP` is in neither: it is
 * always at hand, so a queue without groups pays for no index.
 *
 * Time only ever lifts a hold. So the indexes stay exact if a group is indexed again whenever it
 * changes or its time comes, and all of them when the options change.
 */
export class Scheduler {
  readonly #rules: Rules

  constructor(rules: Rules) {
    this.#rules = rules
  }

  /** Those of a group, or with none of the whole queue. */
  limitsOf(group?: Group): Limits {
    const { state } = this.#rules
    const { fleet, perGroup } = state.options
    return group ? new Limits(group, perGroup) : new Limits(state, fleet)
  }

  /** Whether `next` needs a `catchUp` first. */
  get isBehind(): boolean {
    const { ranks, wakes } = this.#rules.storage
    return !ranks.loaded || !wakes.loaded || this.#firstWake <= this.#rules.now
  }

  /** Indexes a bounded number of the groups whose time has come. */
  async catchUp(): Promise<void> {
    const { storage, groups, now } = this.#rules
    const { ranks, wakes } = storage
    this.reindex()
    for (let woken = 0; ; woken++) {
      if (!wakes.loaded) await wakes.load()
      if (woken === PORTION || this.#firstWake > now) break
      groups.edit((this.#firstOf(wakes, 'wake') as Group).name)
      this.reindex()
    }
    if (!ranks.loaded) await ranks.load()
  }

  /** When a group may next be freed by time alone, or Infinity. */
  get nextWake(): number {
    const until = this.groupHold(this.#rules.state.ungrouped)?.until ?? FOREVER
    return Math.min(this.#firstWake, until < FOREVER ? until : Infinity)
  }

  /** The group whose turn it is, of those that nothing of their own holds. None if it is behind. */
  next(): Group | undefined {
    const { storage, state } = this.#rules
    if (state.waiting === 0) return undefined
    let first = this.#firstOf(storage.ranks, 'rank')
    // While a change of the options is under way, the index has groups that the new ones hold.
    while (first && state.reindexFrom !== undefined && this.groupHold(first)) {
      this.#index(first, false)
      first = this.#firstOf(storage.ranks, 'rank')
    }
    if (!storage.ranks.loaded) return undefined
    const { ungrouped } = state
    if (ungrouped.lanes.length === 0 || this.groupHold(ungrouped)) return first
    return first && (first.rank as string) < this.#rankOf(ungrouped) ? first : ungrouped
  }

  /** What holds the whole queue, when it is the turn of `next`. */
  queueHold(next: Group | undefined): Held | undefined {
    const { state, leases } = this.#rules
    if (state.waiting === 0) return undefined
    return this.#holdOf(state, this.limitsOf(), next, leases.workers)
  }

  /** What of its own holds a group. */
  groupHold(group: Group): Held | undefined {
    if (group.lanes.length === 0) return undefined
    const { state, leases } = this.#rules
    const workers = leases.batchesOf(group.name).size
    const held = this.#holdOf(group, this.limitsOf(group), group, workers)
    const ordered = state.options.perGroup?.ordered
    return held ?? (group.awaited > 0 || (ordered && workers > 0) ? BY_ORDER : undefined)
  }

  /** Brings the indexes up to date with the changed groups. Call it before any `await`. */
  reindex(): void {
    const { groups } = this.#rules
    if (groups.changed.size === 0) return
    for (const group of groups.changed) this.#index(group, true)
    // V8 links a cleared set's table to the next, and would keep one for each job until a full collection.
    groups.changed = new Set()
  }

  /** Stores the changes so far, if they are many. */
  checkpoint(): Promise<void> {
    this.reindex()
    return this.#rules.storage.checkpoint()
  }

  /** Indexes the next groups by options that have changed, and says whether any are left. */
  async reindexPart(): Promise<boolean> {
    const { storage, state, groups } = this.#rules
    if (state.reindexFrom === undefined) return false
    this.reindex()
    let visited = 0
    let next: string | undefined
    for await (const name of groups.names(state.reindexFrom)) {
      if (visited++ === REINDEXED) {
        next = name
        break
      }
      this.#index(groups.find(name), false)
    }
    state.reindexFrom = next
    storage.stateChanged()
    return next !== undefined
  }

  get #firstWake(): number {
    const first = this.#rules.storage.wakes.first()
    return first ? Number(first[0].slice(0, 16)) : Infinity
  }

  #firstOf(index: GroupIndex, field: 'rank' | 'wake'): Group | undefined {
    const first = index.first()
    if (!first) return undefined
    const group = this.#rules.groups.find(first[1])
    if (group[field] !== first[0]) throw this.#rules.storage.damage(`group/${first[1]}`)
    return group
  }

  #holdOf(
    scope: Scope,
    limits: Limits,
    next: Group | undefined,
    workers: number,
  ): Held | undefined {
    const { lanes, now } = this.#rules
    const { pausedUntil = 0 } = scope
    if (pausedUntil > now) return { by: 'pause', until: pausedUntil }
    if (next && (scope.rate || scope.costRate)) {
      const maxCost = Math.min(this.limitsOf().maxCost, this.limitsOf(next).maxCost)
      const cost = maxCost === Infinity ? 0 : (lanes.first(next, next.lanes[0] as Lane).cost ?? 1)
      // A record that is too costly waits for no rate: it is only on its way to the dead list.
      const until = cost > maxCost ? now : limits.allowsAt(cost, now)
      if (until > now) return { by: 'rate', until }
    }
    return workers >= limits.maxWorkers ? BY_WORKERS : undefined
  }

  #index(group: Group, changed: boolean): void {
    const { storage, groups, leases, now } = this.#rules
    if (group.pausedUntil !== undefined && group.pausedUntil <= now) group.pausedUntil = undefined
    const windowsEnd = this.limitsOf(group).expire(now)
    if (group.name === NO_GROUP) return
    const { name, rank, wake } = group
    const held = this.groupHold(group)
    const records = group.lanes.length + group.delayed + group.blocked + group.dead
    const isEmpty = records + leases.batchesOf(name).size === 0 && !group.overrides
    // An empty group is kept until its pause and its windows have passed, and woken to be removed.
    const keptUntil = isEmpty ? Math.ceil(Math.max(windowsEnd, group.pausedUntil ?? 0)) : FOREVER
    const wakeAt = held?.until ?? keptUntil
    group.rank = group.lanes.length > 0 && !held ? this.#rankOf(group) : undefined
    group.wake = wakeAt > now && wakeAt < FOREVER ? this.#wakeKey(group, wakeAt) : undefined
    move(storage.ranks, name, rank, group.rank)
    move(storage.wakes, name, wake, group.wake)
    if (keptUntil <= now) groups.delete(group)
    else if (changed || rank !== group.rank || wake !== group.wake) groups.save(group)
  }

  #wakeKey({ wake }: Group, time: number): string {
    const start = sortable(time)
    return wake?.startsWith(start) ? wake : `${start}/${sortable(this.#rules.state.turns++)}`
  }

  /** Sorts by priority, the highest first, then load, turn and serial. Positive doubles sort as bytes. */
  #rankOf({ name, lanes, overrides }: Group): string {
    const { priority, turn, serial } = lanes[0] as Lane
    rankBytes.writeUInt16BE(1000 - priority, 0)
    rankBytes.writeDoubleBE(this.#rules.leases.batchesOf(name).size / (overrides?.share ?? 1), 2)
    rankBytes.writeDoubleBE(turn, 10)
    rankBytes.writeDoubleBE(serial, 18)
    return rankBytes.toString('hex')
  }
}

const rankBytes = Buffer.alloc(26)

function move(
  index: GroupIndex,
  group: string,
  from: string | undefined,
  to: string | undefined,
): void {
  if (from === to) return
  if (from !== undefined) index.delete(from)
  if (to !== undefined) index.set(to, group)
}
