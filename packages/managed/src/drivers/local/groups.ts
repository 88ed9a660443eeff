import { NO_GROUP } from '../contract/queue.js'
import { emptyGroup, type Group } from './state.js'
import type { Storage } from './storage.js'

/** Finds a queue's groups, and knows which of them have changed. */
export class Groups {
  /** Those that `Scheduler.reindex` has yet to see. */
  changed = new Set<Group>()
  readonly #storage: Storage

  constructor(storage: Storage) {
    this.#storage = storage
  }

  /** A group to read. One that has nothing is made up. */
  find(name: string): Group {
    if (name === NO_GROUP) return this.#storage.state.ungrouped
    return this.#storage.groups.get(name) ?? emptyGroup(name)
  }

  /** A group to change, until the next `Scheduler.reindex`. */
  edit(name: string): Group {
    const group = this.find(name)
    if (!this.changed.has(group)) {
      this.changed.add(group)
      this.save(group)
    }
    return group
  }

  save(group: Group): void {
    if (group.name === NO_GROUP) this.#storage.stateChanged()
    else this.#storage.groups.set(group.name, group)
  }

  delete({ name }: Group): void {
    if (name !== NO_GROUP) this.#storage.groups.delete(name)
  }

  /** The names of all groups, from this one on. */
  async *names(from: string): AsyncGenerator<string> {
    if (from === NO_GROUP) yield NO_GROUP
    for await (const [name] of this.#storage.groups.scan({ from })) yield name
  }
}
