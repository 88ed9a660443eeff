import { NO_KEY } from '../common/format.js'
import { SortedMap } from './sorted-map.js'
import { emptyState, type Group, LISTS, type QueueState } from './state.js'
import type { GroupIndex, Storage } from './storage.js'

/** One queue's data, as plain objects. Nothing is written out, so nothing can fail or go missing. */
export function memoryStorage(jobs: boolean): Storage {
  const state: QueueState = emptyState(jobs)
  const lists = Object.fromEntries(LISTS.map((name) => [name, new SortedMap()]))
  const damage = (part: string): Error => new Error(`The memory store has lost its ${part}`)
  return {
    state,
    records: new Map(),
    bodies: new Map(),
    pages: new Map(),
    lists: lists as unknown as Storage['lists'],
    groupLists: new SortedMap(),
    groups: new MemoryGroups(),
    ranks: new MemoryIndex(),
    wakes: new MemoryIndex(),
    leases: new Map(),
    receipts: new Map(),
    keys: new Map(),
    debounced: new Map(),
    followers: new Map(),
    followed: new Map(),
    values: new SortedMap(),
    lastError: undefined,
    keyFor: (key) => (key.startsWith(NO_KEY) ? NO_KEY + key : key),
    addingMany() {},
    stateChanged() {},
    async checkpoint() {},
    undoOnFailure() {},
    readAhead() {},
    async compactDelayed() {},
    damage,
    unreadable: damage,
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
