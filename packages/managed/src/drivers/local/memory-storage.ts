import { NO_KEY } from '../common/format.js'
import type { FleetState } from '../contract/controls.js'
import type { JobTables } from './jobs/tables.js'
import type { Lease } from './lease.js'
import { SortedMap } from './sorted-map.js'
import { emptyState, type Group, type LaneName, type QueueState, type Side } from './state.js'
import {
  type DeadRecord,
  type DeadTable,
  type Debounced,
  type GroupIndex,
  type LaneRecords,
  missingRecord,
  type Storage,
  type StoredRecord,
} from './storage.js'

/** One queue's data, as plain objects. */
export class MemoryStorage implements Storage {
  readonly state: QueueState
  readonly leases = new Map<string, Lease>()
  readonly lanes = new MemoryLanes()
  readonly delayed = new SortedMap<StoredRecord>()
  readonly dead = new MemoryDead()
  readonly keys = new MemoryKeys()
  readonly debounced = new Map<string, Debounced>()
  readonly groups = new MemoryGroups()
  readonly ranks = new MemoryIndex()
  readonly wakes = new MemoryIndex()
  readonly gaps = new Map<string, number>()
  readonly jobs: JobTables | undefined
  lastError: FleetState['lastError']

  constructor(jobs: boolean) {
    this.state = emptyState(jobs)
    if (!jobs) return
    const [blocked, values] = [new SortedMap<StoredRecord>(), new SortedMap<string>()]
    this.jobs = { jobs: new Map(), kept: new Map(), followers: new Map(), blocked, values }
  }

  keyFor(key: string): string {
    return key.startsWith(NO_KEY) ? NO_KEY + key : key
  }

  damage(part: string): Error {
    return new Error(`The memory store has lost its ${part}`)
  }

  // Nothing is written out, so nothing can fail or go missing.
  leaseChanged(): void {}
  stateChanged(): void {}
  undoOnFailure(): void {}
  reportLoss(): void {}
  async checkpoint(): Promise<void> {}
  async compactDelayed(): Promise<void> {}
}

class MemoryLanes implements LaneRecords {
  /** By priority and group, and then by slot. */
  readonly #lanes = new Map<string, Map<number, StoredRecord>>()
  readonly #plain = new Map<number, StoredRecord>()

  read(lane: LaneName, side: Side, position: number): StoredRecord {
    return this.#recordsOf(lane).get(slotOf(side, position)) ?? missingRecord()
  }

  write(lane: LaneName, side: Side, position: number, record: StoredRecord): void {
    const records = this.#recordsOf(lane)
    if (records.size === 0 && records !== this.#plain) this.#lanes.set(nameOf(lane), records)
    records.set(slotOf(side, position), record)
  }

  erase(lane: LaneName, side: Side, position: number): void {
    const records = this.#recordsOf(lane)
    records.delete(slotOf(side, position))
    if (records.size === 0 && records !== this.#plain) this.#lanes.delete(nameOf(lane))
  }

  #recordsOf(lane: LaneName): Map<number, StoredRecord> {
    return lane.group || lane.priority ? (this.#lanes.get(nameOf(lane)) ?? new Map()) : this.#plain
  }
}

function nameOf({ group, priority }: LaneName): string {
  // No group has a NUL in its name.
  return priority === 0 ? group : `${group}\0${priority}`
}

function slotOf(side: Side, position: number): number {
  return side === 'back' ? position : -1 - position
}

class MemoryDead extends SortedMap<DeadRecord> implements DeadTable {
  async keyAfter(from: string, skipped: number): Promise<string | undefined> {
    return this.seek(from, skipped)?.[0]
  }
}

class MemoryKeys extends Map<string, number> {
  override async clear(): Promise<void> {
    super.clear()
  }
}

/** A group is looked up far more often than it comes or goes. */
class MemoryGroups extends SortedMap<Group> {
  readonly #byName = new Map<string, Group>()

  override get(name: string): Group | undefined {
    return this.#byName.get(name)
  }

  override set(name: string, group: Group): void {
    if (this.#byName.get(name) === group) return
    this.#byName.set(name, group)
    super.set(name, group)
  }

  override delete(name: string): void {
    if (this.#byName.delete(name)) super.delete(name)
  }
}

class MemoryIndex extends SortedMap<string> implements GroupIndex {
  readonly loaded = true

  async load(): Promise<void> {}
}
