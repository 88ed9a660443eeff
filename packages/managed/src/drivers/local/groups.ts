import { NO_GROUP } from '../contract/queue.js'
import type { Batch } from './lease.js'
import { emptyGroup, type Group, lengthOf, NO_TURN, type QueueState } from './state.js'
import type { Storage } from './storage.js'

const NO_BATCHES: ReadonlySet<Batch> = new Set()

/**
 * Finds a queue's groups, and knows their running batches and which of them have changed. A queue in
 * format 1 stores no group: its one lane is shown as that of `NO_GROUP`.
 */
export class Groups {
  /** Those that `Scheduler.reindex` has yet to see. */
  readonly changed = new Set<Group>()
  readonly #storage: Storage
  readonly #state: QueueState
  readonly #running = new Map<string, Set<Batch>>()
  #workers = 0
  #plain: Group | undefined

  constructor(storage: Storage) {
    this.#storage = storage
    this.#state = storage.state
    const { plain, delayed } = storage.state
    if (plain) {
      const serial = lengthOf(plain) > 0 ? this.#state.turns++ : NO_TURN
      const lanes = [{ group: NO_GROUP, priority: 0, ...plain, turn: 0, serial }]
      this.#plain = { ...emptyGroup(NO_GROUP), lanes, delayed: delayed.count }
    }
    for (const lease of storage.leases.values()) {
      for (const batch of lease.batches) if (batch.held > 0) this.started(batch)
    }
  }

  /** The only group, while the queue is in format 1. */
  get plain(): Group | undefined {
    return this.#plain
  }

  /** How many batches are under leases. */
  get workers(): number {
    return this.#workers
  }

  /** Raises the queue to format 2. No record moves. */
  raiseFormat(): void {
    const group = this.#plain
    if (!group) return
    this.#plain = undefined
    this.#state.plain = undefined
    this.touch(group)
  }

  /** A group to read. One that has nothing is made up. */
  find(name: string): Group {
    if (this.#plain) return name === NO_GROUP ? this.#plain : emptyGroup(name)
    return this.#storage.groups.get(name) ?? emptyGroup(name)
  }

  /** A group to change, until the next `Scheduler.reindex`. */
  edit(name: string): Group {
    return this.#plain ?? this.touch(this.find(name))
  }

  touch(group: Group): Group {
    if (this.#plain || this.changed.has(group)) return group
    this.changed.add(group)
    this.#storage.groups.set(group.name, group)
    return group
  }

  /** The names of all groups, from this one on. */
  async *names(from: string): AsyncGenerator<string> {
    if (!this.#plain) for await (const [name] of this.#storage.groups.scan(from)) yield name
    else if (from === NO_GROUP) yield NO_GROUP
  }

  batchesOf(name: string): ReadonlySet<Batch> {
    return this.#running.get(name) ?? NO_BATCHES
  }

  started(batch: Batch): void {
    const batches = this.#running.get(batch.group)
    if (batches) batches.add(batch)
    else this.#running.set(batch.group, new Set([batch]))
    this.#workers++
  }

  ended(batch: Batch): void {
    const batches = this.#running.get(batch.group)
    batches?.delete(batch)
    if (batches?.size === 0) this.#running.delete(batch.group)
    this.#workers--
    this.edit(batch.group)
  }
}
