import { escapeName, unescapeName } from '../common/format.js'
import { STEP, STEP_TEXT } from '../common/records.js'
import { CLEARED } from '../contract/jobs.js'
import { NO_GROUP } from '../contract/queue.js'
import { delayedKey, delayOf } from './delayed-key.js'
import type { Groups } from './groups.js'
import type { JobRegistry } from './jobs/registry.js'
import type { Keys } from './keys.js'
import type { Lanes } from './lanes.js'
import type { Rules } from './rules.js'
import { type Scheduler, topLane } from './scheduler.js'
import { extend, type Group, type Lane, lengthOf, type QueueState, sortable } from './state.js'
import { missingRecord, type Storage, type StoredRecord } from './storage.js'

/** The waiting, delayed and blocked records: how they come in, fall due and are cleared. */
export class Backlog {
  readonly #storage: Storage
  readonly #state: QueueState
  readonly #groups: Groups
  readonly #lanes: Lanes
  readonly #keys: Keys
  readonly #scheduler: Scheduler

  readonly #jobs: JobRegistry | undefined

  constructor({ storage, groups, lanes, keys, scheduler, jobs }: Omit<Rules, 'backlog' | 'dead'>) {
    this.#jobs = jobs
    this.#storage = storage
    this.#state = storage.state
    this.#groups = groups
    this.#lanes = lanes
    this.#keys = keys
    this.#scheduler = scheduler
  }

  get size(): number {
    return this.#state.waiting + this.#state.delayed.count + (this.#state.jobs?.blocked.count ?? 0)
  }

  /** When the first delayed record may be due, or Infinity. */
  get nextDue(): number {
    const { count, from } = this.#state.delayed
    return count === 0 ? Infinity : Number(from.slice(0, 16))
  }

  /** Takes the record's key, and puts it last in its lane or delays it. Gives its position or key. */
  enqueue(record: StoredRecord, now: number): number | string {
    const group = this.#groups.edit(record.group ?? NO_GROUP)
    this.#keys.take(record)
    if (record.readyAt > now) return this.delay(group, record, false)
    return this.#lanes.append(group, record.priority ?? 0, record)
  }

  /** Gives its key among the delayed records. If `awaited`, its group starts nothing meanwhile. */
  delay(group: Group, record: StoredRecord, awaited: boolean): string {
    const { readyAt } = record
    const key = delayedKey({ readyAt, group: group.name, awaited }, this.#state.serial++)
    extend(this.#state.delayed, key)
    this.#storage.delayed.set(key, record)
    this.#jobs?.placed(record, 'delayed', key)
    group.delayed++
    if (awaited) group.awaited++
    return key
  }

  /** Deletes a delayed record, and gives its group. Its key stays taken. */
  undelay(key: string, { group: name, awaited } = delayOf(key)): Group {
    const group = this.#groups.edit(name)
    this.#storage.delayed.delete(key)
    this.#state.delayed.count--
    group.delayed--
    if (awaited) group.awaited--
    return group
  }

  /** Keeps a job's record out of its lane. Its key names its group, in case it is damaged. */
  block(record: StoredRecord): void {
    const jobs = this.#jobs as JobRegistry
    const group = this.#groups.edit(record.group ?? NO_GROUP)
    const key = `${sortable(this.#state.serial++)}/${escapeName(group.name)}`
    extend(jobs.state.blocked, key)
    jobs.tables.blocked.set(key, record)
    jobs.placed(record, 'blocked', key)
    group.blocked = (group.blocked ?? 0) + 1
  }

  unblock(key: string): void {
    const jobs = this.#jobs as JobRegistry
    const group = this.#groups.edit(groupOfBlocked(key))
    jobs.tables.blocked.delete(key)
    jobs.state.blocked.count--
    group.blocked = (group.blocked ?? 1) - 1 || undefined
  }

  /** Moves a step's worth of the due records to their lanes. */
  async promote(now: number): Promise<void> {
    const { delayed } = this.#state
    let [moved, text] = [0, 0]
    for await (const [key, record] of this.#storage.delayed.scan(delayed.from)) {
      const delay = delayOf(key)
      delayed.from = key
      if (delay.readyAt > now || moved++ === STEP || text >= STEP_TEXT) return
      const group = this.undelay(key, delay)
      const priority = record.priority ?? 0
      if (delay.awaited) this.#lanes.prepend({ group: group.name, priority }, [record])
      else {
        const at = this.#lanes.append(group, priority, record)
        const place = this.#keys.debounced(record.key)
        if (place?.id === record.id) this.#keys.noteDebounced(record.key, { ...place, at })
      }
      text += record.body.length
      if (delayed.count === 0) return
    }
    // There are no more, so the rest have gone missing. Each is handed over as a damaged record.
    for (; delayed.count > 0 && moved < STEP; moved++) {
      delayed.count--
      this.#lanes.append(this.#groups.edit(NO_GROUP), 0, missingRecord())
    }
    if (delayed.count === 0) await this.#forgetDelayed(now)
  }

  /** Each record goes with its key, so a crash midway leaves a shorter queue that is whole. */
  async clear(only: string | undefined, now: number): Promise<number> {
    const before = this.size
    const { delayed } = this.#state
    const due = only === undefined ? delayed.count : this.#groups.find(only).delayed
    if (only !== undefined) await this.#clearLanes(only, now)
    else for await (const name of this.#groups.names('')) await this.#clearLanes(name, now)
    let left = due
    for await (const [key, record] of left > 0 ? this.#storage.delayed.scan(delayed.from) : []) {
      const delay = delayOf(key)
      if (only !== undefined && delay.group !== only) continue
      this.undelay(key, delay)
      this.#drop(record, now)
      await this.#scheduler.checkpoint(now)
      if (--left === 0) break
    }
    if (only === undefined && left > 0) await this.#forgetDelayed(now)
    await this.#clearBlocked(only, now)
    if (due >= STEP) await this.#storage.compactDelayed()
    if (this.#keys.hasStrays) await this.#keys.freeStrays()
    return before - this.size
  }

  async #clearLanes(name: string, now: number): Promise<void> {
    while (topLane(this.#groups.find(name))) {
      const lane = topLane(this.#groups.edit(name)) as Lane
      for (
        let [step, text] = [0, 0];
        step < STEP && text < STEP_TEXT && lengthOf(lane) > 0;
        step++
      ) {
        const record = this.#lanes.peek(lane)
        this.#lanes.remove(lane)
        this.#drop(record, now)
        text += record.body.length
      }
      await this.#scheduler.checkpoint(now)
    }
  }

  async #clearBlocked(only: string | undefined, now: number): Promise<void> {
    const jobs = this.#jobs
    if (!jobs || !(only === undefined ? jobs.state.blocked.count : this.#groups.find(only).blocked))
      return
    for await (const [key, record] of jobs.tables.blocked.scan(jobs.state.blocked.from)) {
      if (only !== undefined && groupOfBlocked(key) !== only) continue
      this.unblock(key)
      this.#drop(record, now)
      await this.#scheduler.checkpoint(now)
    }
  }

  #drop(record: StoredRecord, now: number): void {
    this.#keys.free(record)
    this.#jobs?.keep(record, 'cancelled', record.history.attempts, CLEARED, now)
  }

  /** No group may go on waiting for a delayed record that is not there. */
  #forgetDelayed(now: number): Promise<void> {
    this.#state.delayed.count = 0
    return this.#scheduler.reindexAll(now, (group) => {
      group.delayed = 0
      group.awaited = 0
    })
  }
}

export function groupOfBlocked(key: string): string {
  return unescapeName(key.slice(key.indexOf('/') + 1))
}
