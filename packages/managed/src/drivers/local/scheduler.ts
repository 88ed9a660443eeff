import { STEP } from '../common/records.js'
import type { Hold } from '../contract/controls.js'
import type { Groups } from './groups.js'
import type { Lanes } from './lanes.js'
import { Limits } from './limits.js'
import {
  FOREVER,
  type Group,
  type Lane,
  lengthOf,
  type QueueState,
  type Scope,
  sortable,
} from './state.js'
import type { GroupIndex, Storage } from './storage.js'

/** Why nothing may start, and when time alone may change that. */
export interface Held {
  readonly by: Hold
  readonly until: number
}

const BY_WORKERS: Held = { by: 'maxWorkers', until: FOREVER }
const BY_ORDER: Held = { by: 'order', until: FOREVER }

/**
 * Says who is next. It keeps the groups that may start in one index, and those that wait for a time
 * in another, so that a claim never looks at a group that is held.
 *
 * Time only ever lifts a hold. So the indexes stay exact if a group is indexed again whenever it
 * changes or its time comes, and all of them when the options change.
 */
export class Scheduler {
  readonly #storage: Storage
  readonly #state: QueueState
  readonly #groups: Groups
  readonly #lanes: Lanes

  constructor(storage: Storage, groups: Groups, lanes: Lanes) {
    this.#storage = storage
    this.#state = storage.state
    this.#groups = groups
    this.#lanes = lanes
  }

  /** Those of a group, or with none of the whole queue. */
  limitsOf(group?: Group): Limits {
    const { fleet, perGroup } = this.#state.options
    return group ? new Limits(group, perGroup) : new Limits(this.#state, fleet)
  }

  /** Whether `next` needs a `catchUp` first. */
  isBehind(now: number): boolean {
    if (this.#groups.plain) return false
    const { ranks, wakes } = this.#storage
    return this.#state.reindex || !ranks.loaded || !wakes.loaded || this.nextWake <= now
  }

  /** Indexes a step's worth of the groups whose time has come. */
  async catchUp(now: number): Promise<void> {
    const { ranks, wakes } = this.#storage
    this.reindex(now)
    if (this.#state.reindex) await this.reindexAll(now)
    for (let woken = 0; ; woken++) {
      if (!wakes.loaded) await wakes.load()
      if (woken === STEP || this.nextWake > now) break
      this.#groups.touch(this.#firstOf(wakes, 'wake') as Group)
      this.reindex(now)
    }
    if (!ranks.loaded) await ranks.load()
  }

  /** When a group may next be freed by time alone, or Infinity. */
  get nextWake(): number {
    const first = this.#storage.wakes.first()
    return first ? Number(first[0].slice(0, 16)) : Infinity
  }

  /** The group whose turn it is, of those that nothing of their own holds. */
  next(): Group | undefined {
    if (this.#state.waiting === 0) return undefined
    return this.#groups.plain ?? this.#firstOf(this.#storage.ranks, 'rank')
  }

  /** What holds the whole queue, when it is the turn of `next`. */
  queueHold(next: Group | undefined, now: number): Held | undefined {
    if (this.#groups.plain || this.#state.waiting === 0) return undefined
    return this.#holdOf(this.#state, this.limitsOf(), next, this.#groups.workers, now)
  }

  /** What of its own holds a group. */
  groupHold(group: Group, now: number): Held | undefined {
    if (!topLane(group)) return undefined
    const workers = this.#groups.batchesOf(group.name).size
    const held = this.#holdOf(group, this.limitsOf(group), group, workers, now)
    const ordered = this.#state.options.perGroup?.ordered
    return held ?? (group.awaited > 0 || (ordered && workers > 0) ? BY_ORDER : undefined)
  }

  /** Brings the indexes up to date with the changed groups. Call it before any `await`. */
  reindex(now: number): void {
    const { changed } = this.#groups
    if (changed.size === 0) return
    for (const group of changed) this.#index(group, now)
    changed.clear()
  }

  /** Stores the changes so far, if they are many. */
  checkpoint(now: number): Promise<void> {
    this.reindex(now)
    return this.#storage.checkpoint()
  }

  /** It goes in steps, and a new owner takes it up again after a crash. */
  async reindexAll(now: number, change: (group: Group) => void = () => {}): Promise<void> {
    this.#state.reindex = !this.#groups.plain
    this.#storage.stateChanged()
    this.reindex(now)
    for await (const name of this.#groups.names('')) {
      change(this.#groups.edit(name))
      await this.checkpoint(now)
    }
    this.#state.reindex = false
    this.#storage.stateChanged()
  }

  #firstOf(index: GroupIndex, field: 'rank' | 'wake'): Group | undefined {
    const first = index.first()
    if (!first) return undefined
    const group = this.#groups.find(first[1])
    if (group[field] !== first[0]) throw this.#storage.damage(`group/${first[1]}`)
    return group
  }

  #holdOf(
    scope: Scope,
    limits: Limits,
    next: Group | undefined,
    workers: number,
    now: number,
  ): Held | undefined {
    const { pausedUntil = 0 } = scope
    if (pausedUntil > now) return { by: 'pause', until: pausedUntil }
    if (next && (scope.rate || scope.costRate)) {
      const maxCost = Math.min(this.limitsOf().maxCost, this.limitsOf(next).maxCost)
      const cost = maxCost === Infinity ? 0 : (this.#lanes.peek(topLane(next) as Lane).cost ?? 1)
      // A record that is too costly waits for no rate: it is only on its way to the dead list.
      const until = cost > maxCost ? now : limits.allowsAt(cost, now)
      if (until > now) return { by: 'rate', until }
    }
    return workers >= limits.maxWorkers ? BY_WORKERS : undefined
  }

  #index(group: Group, now: number): void {
    const { ranks, wakes, groups } = this.#storage
    const batches = this.#groups.batchesOf(group.name)
    const isLeased = ({ priority }: Lane): boolean => {
      for (const batch of batches) if (batch.priority === priority) return true
      return false
    }
    group.lanes = group.lanes.filter((lane) => lengthOf(lane) > 0 || isLeased(lane))
    if (group.pausedUntil !== undefined && group.pausedUntil <= now) group.pausedUntil = undefined
    const windowsEnd = this.limitsOf(group).expire(now)
    const lane = topLane(group)
    const held = this.groupHold(group, now)
    const isEmpty =
      group.lanes.length === 0 && group.delayed === 0 && !group.blocked && !group.overrides
    // An empty group is kept until its pause and its windows have passed, and woken to be removed.
    const keptUntil = isEmpty ? Math.ceil(Math.max(windowsEnd, group.pausedUntil ?? 0)) : FOREVER
    const wakeAt = held?.until ?? keptUntil
    const load = batches.size / (group.overrides?.share ?? 1)
    group.rank = move(ranks, group.name, group.rank, lane && !held ? rankOf(lane, load) : undefined)
    const wake = wakeAt > now && wakeAt < FOREVER ? this.#wakeKey(group, wakeAt) : undefined
    group.wake = move(wakes, group.name, group.wake, wake)
    if (keptUntil <= now) groups.delete(group.name)
    else groups.set(group.name, group)
  }

  #wakeKey({ wake }: Group, time: number): string {
    const start = sortable(time)
    return wake?.startsWith(start) ? wake : `${start}/${sortable(this.#state.turns++)}`
  }
}

/** The lane of a group's next batch. */
export function topLane({ lanes }: Group): Lane | undefined {
  for (const lane of lanes) if (lengthOf(lane) > 0) return lane
  return undefined
}

function move(
  index: GroupIndex,
  group: string,
  from: string | undefined,
  to: string | undefined,
): string | undefined {
  if (from === to) return to
  if (from !== undefined) index.delete(from)
  if (to !== undefined) index.set(to, group)
  return to
}

const rankBytes = Buffer.alloc(26)

/** Sorts by priority, the highest first, then load, turn and serial. Positive doubles sort as bytes. */
function rankOf({ priority, turn, serial }: Lane, load: number): string {
  rankBytes.writeUInt16BE(1000 - priority, 0)
  rankBytes.writeDoubleBE(load, 2)
  rankBytes.writeDoubleBE(turn, 10)
  rankBytes.writeDoubleBE(serial, 18)
  return rankBytes.toString('hex')
}
