import { escapeName, NO_KEY } from '../../../common/format.js'
import type { Kind } from '../../../common/kind.js'
import { groupOfBlocked } from '../../backlog.js'
import { delayOf } from '../../delayed-key.js'
import {
  emptyGroup,
  emptyState,
  extend,
  type Group,
  type Lane,
  laneOf,
  NO_TURN,
  type Side,
  sortable,
} from '../../state.js'
import { deadRecord, type StoredRecord } from '../../storage.js'
import { DEAD_RECORDS, GROUPS, RECORDS } from '../codecs.js'
import type { Database } from '../database.js'
import { DEAD_JOBS, JOB_RECORDS } from '../job-tables.js'
import { LEASES } from '../lease-codec.js'
import { FENCES, GROUP_FENCES, JOB_FENCES, lanePlace, parseLanePlace } from '../places.js'
import { Section } from '../section.js'
import { STATE, type StoredState } from '../state-codec.js'
import { JobRebuild } from './rebuild-jobs.js'

/** What a repair found of one queue. */
export interface RepairedQueue {
  /** The queue's name. */
  readonly name: string
  /** How many items were recovered whole: in any state, and kept jobs too. */
  readonly recovered: number
  /** How many were found changed. What is left of them is on the dead list, or for a job gets there in its turn. */
  readonly damaged: number
  /** How many the queue is known to have held, and were not found. Undefined if nothing tells. */
  readonly lost: number | undefined
}

const DAMAGED = { name: 'StoreError', message: 'The stored record is damaged' }

/** Makes a queue's bookkeeping anew from the records that are there. It runs as a job. */
export class Rebuild {
  /** What the queue is, by its records. */
  kind: Kind = 'simple'
  /** What was lost besides items, a clause each. */
  readonly damage: string[] = []
  readonly #database: Database
  readonly #name: string
  readonly #section: Section
  readonly #old: StoredState | undefined
  readonly #state: StoredState
  readonly #jobs: JobRebuild | undefined
  readonly #groups = new Map<string, Group>()
  /** The lanes as the old bookkeeping had them, by the place of their first position. */
  readonly #oldLanes = new Map<string, Pick<Lane, Side>>()
  /** The places that the old leases held. */
  readonly #held = new Set<string>()
  #recovered = 0
  #damaged = 0

  constructor(database: Database, name: string) {
    this.#database = database
    this.#name = name
    this.#section = new Section(database, name)
    this.#old = STATE.decode(this.#section.read('state') ?? '')
    const { waiting, delayed, dead, ...blank } = emptyState()
    const counted = { waiting, delayed, dead, leaseSlots: 0, debounced: 0, strayKeys: false }
    const listed = database.get(`queue/${escapeName(name)}`)
    const fenced = JOB_FENCES.some((fence) => this.#section.read(fence) === '')
    if (this.#old ? this.#old.jobs : listed === 'jobs' || fenced) {
      this.kind = 'jobs'
      this.#jobs = new JobRebuild(database, this.#section, this.#old?.jobs)
    }
    this.#state = { ...blank, ...this.#old, ...counted, plain: undefined, jobs: this.#jobs?.state }
  }

  async run(): Promise<RepairedQueue> {
    await this.#readBookkeeping()
    await this.#findUnusedNumbers()
    const lost = (await this.#countDead()) + (await this.#countDelayed()) + (await this.#lineUp())
    const lostJobs = await this.#finishJobs()
    await this.#writeBookkeeping()
    const [recovered, damaged] = [this.#recovered, this.#damaged]
    return {
      name: this.#name,
      recovered,
      damaged,
      lost: this.#old && Math.max(lost + lostJobs.counted, lostJobs.orphans),
    }
  }

  /** Keeps what was set for each group and what the leases held, and deletes all that is derived. */
  async #readBookkeeping(): Promise<void> {
    const section = this.#section
    if (this.#old?.plain) this.#oldLanes.set('back/0000000000000000', this.#old.plain)
    for await (const [place, text] of this.#scan('group')) {
      const group = GROUPS.decode(text)
      if (!group) this.#tell(`the limits and pause in "${place}"`)
      else {
        for (const lane of group.lanes) this.#oldLanes.set(lanePlace(lane, 'back', 0), lane)
        const blank = {
          ...emptyGroup(group.name),
          rank: undefined,
          wake: undefined,
          blocked: undefined,
        }
        this.#groups.set(group.name, { ...group, ...blank })
      }
    }
    for await (const [, text] of this.#scan('lease')) {
      const lease = LEASES.decode(text)
      for (const batch of lease?.batches ?? []) {
        for (const index of lease?.heldOf(batch) ?? []) {
          this.#held.add(lanePlace(batch, batch.sideOf(index), batch.positionOf(index)))
        }
      }
    }
    for (const range of ['group', 'lease', 'key', 'debounced', 'rank', 'wake', 'gap', 'kept'])
      await section.clear(range)
  }

  async #findUnusedNumbers(): Promise<void> {
    const state = this.#state
    for (const range of ['dead', 'delayed', 'blocked']) {
      for await (const [place] of this.#scan(range)) {
        const serial = Number(place.split('/')[range === 'delayed' ? 2 : 1]) || 0
        state.serial = Math.max(state.serial, serial + 1)
      }
    }
    for (const range of ['back', 'lane']) {
      for await (const [place] of this.#scan(range)) {
        const { group, priority, side, position } = parseLanePlace(place)
        const { back } = laneOf(this.#groupOf(group), priority)
        if (side === 'back') back.head = back.tail = position + 1
      }
    }
  }

  // Each of the next three gives how many records it missed.

  async #countDead(): Promise<number> {
    let found = 0
    for await (const [place, text] of this.#scan('dead')) {
      const at = place.slice('dead/'.length)
      const { record, listed } = (this.#jobs ? DEAD_JOBS : DEAD_RECORDS).decode(text)
      found++
      if (this.#jobs?.isLeftover(record)) {
        this.#section.erase(place)
        continue
      }
      extend(this.#state.dead, at)
      this.#jobs?.place(record, {
        state: 'dead',
        at,
        error: listed.error,
        endedAt: listed.failedAt,
      })
      if (record.damaged) this.#damaged++
      else this.#recovered++
    }
    return Math.max(0, (this.#old?.dead.count ?? 0) - found)
  }

  async #countDelayed(): Promise<number> {
    let found = 0
    for await (const [place, text] of this.#scan('delayed')) {
      const key = place.slice('delayed/'.length)
      const { group: name, awaited } = delayOf(key)
      found++
      const record = this.#admit(text, name)
      if (!record) {
        this.#section.erase(place)
        continue
      }
      this.#jobs?.place(record, { state: 'delayed', at: key })
      extend(this.#state.delayed, key)
      const group = this.#groupOf(name)
      group.delayed++
      if (awaited) group.awaited++
    }
    return Math.max(0, (this.#old?.delayed.count ?? 0) - found)
  }

  /** Moves what was waiting or active to one stretch at the back of its lane, in order. */
  async #lineUp(): Promise<number> {
    let missed = this.#old?.waiting ?? 0
    for (const wanted of ['front', 'back'] as const) {
      for (const range of [wanted, 'lane']) {
        for await (const [place, text] of this.#scan(range)) {
          const { group, priority, side, position } = parseLanePlace(place)
          const lane = laneOf(this.#groupOf(group), priority)
          if (side !== wanted || (side === 'back' && position >= lane.back.head)) continue
          const old = this.#oldLanes.get(lanePlace(lane, 'back', 0))?.[side]
          const wasHeld = this.#held.delete(place)
          if (old ? position >= old.head && position < old.tail : !wasHeld) missed--
          this.#section.erase(place)
          const record = this.#admit(text, group)
          if (record) this.#append(lane, record, text)
        }
      }
    }
    return Math.max(0, missed) + this.#held.size
  }

  /** Counts the blocked and the kept jobs, and says how many jobs were missed, by two measures. */
  async #finishJobs(): Promise<{ counted: number; orphans: number }> {
    const jobs = this.#jobs
    if (!jobs) return { counted: 0, orphans: 0 }
    let found = 0
    for await (const [place, text] of this.#scan('blocked')) {
      const at = place.slice('blocked/'.length)
      const group = this.#groupOf(groupOfBlocked(at))
      const record = this.#admit(text, group.name)
      found++
      if (!record) {
        this.#section.erase(place)
        continue
      }
      extend(jobs.state.blocked, at)
      group.blocked = (group.blocked ?? 0) + 1
      jobs.place(record, { state: 'blocked', at })
    }
    const dropped = await jobs.dropChangedTexts()
    if (dropped > 0) this.#tell(`${dropped} of the values of the schedules and dependencies`)
    const orphans = await jobs.finish()
    for (const text of orphans) {
      this.#append(laneOf(this.#groupOf(''), 0), JOB_RECORDS.decode(text), text)
      await this.#database.commitIfLarge()
    }
    this.#recovered += jobs.kept
    const { blocked, done, cancelled } = this.#old?.jobs ?? jobs.state
    const kept = done.tail - done.head + cancelled.tail - cancelled.head
    const counted = Math.max(0, blocked.count - found) + Math.max(0, kept - jobs.kept)
    return { counted, orphans: orphans.length + jobs.unreadable }
  }

  #append(lane: Lane, record: StoredRecord, text: string): void {
    this.#jobs?.place(record, {
      state: 'waiting',
      at: [lane.group, lane.priority, 'back', lane.back.tail],
    })
    this.#section.write(lanePlace(lane, 'back', lane.back.tail++), text)
    if (lane.serial === NO_TURN) lane.serial = this.#state.turns++
    this.#state.waiting++
  }

  async #writeBookkeeping(): Promise<void> {
    const section = this.#section
    const state = this.#state
    const isPlain = ({ name, lanes, awaited }: Group): boolean =>
      name === '' && awaited === 0 && lanes.every(({ priority }) => priority === 0)
    const wasRaised = this.#old
      ? !this.#old.plain
      : GROUP_FENCES.some((at) => section.read(at) === '')
    const raised =
      this.#jobs !== undefined || wasRaised || ![...this.#groups.values()].every(isPlain)
    for (const fence of raised ? [...FENCES, ...GROUP_FENCES] : FENCES) section.write(fence, '')
    if (this.#jobs) for (const fence of JOB_FENCES) section.write(fence, '')
    if (!raised) state.plain = laneOf(this.#groupOf(''), 0)
    else {
      if (!this.#old || this.#old.plain) this.#tell('the limits, pause and stored options')
      // Its next owner puts the groups in their indexes.
      state.reindex = true
      for (const group of this.#groups.values()) {
        section.write(`group/${escapeName(group.name)}`, GROUPS.encode(group))
        await this.#database.commitIfLarge()
      }
    }
    section.write('state', STATE.encode(state))
  }

  /** Takes the key of an entry, and gives it if it is to stay. A damaged item goes to the dead list. */
  #admit(text: string, group: string): StoredRecord | undefined {
    const section = this.#section
    const record = (this.#jobs ? JOB_RECORDS : RECORDS).decode(text)
    if (this.#jobs?.isLeftover(record)) return undefined
    // A damaged job stays, so that a claim ends it and tells those who follow it.
    if (record.damaged && this.#jobs) {
      this.#damaged++
      return record
    }
    if (record.damaged) {
      const key = sortable(this.#state.serial++)
      const dead = deadRecord({ ...record, group }, 0, DAMAGED, Date.now())
      section.write(`dead/${key}`, DEAD_RECORDS.encode(dead))
      extend(this.#state.dead, key)
      this.#damaged++
      return undefined
    }
    if (record.key !== NO_KEY) {
      const place = `key/${record.key}`
      section.write(place, String(Number(section.read(place) ?? 0) + 1))
      this.kind = 'unique'
    }
    this.#recovered++
    return record
  }

  #groupOf(name: string): Group {
    const group = this.#groups.get(name) ?? emptyGroup(name)
    this.#groups.set(name, group)
    return group
  }

  #tell(what: string): void {
    this.damage.push(`${what} of queue ${JSON.stringify(this.#name)} are lost`)
  }

  async *#scan(range: string): AsyncGenerator<[string, string]> {
    for await (const [key, text] of this.#section.scan(range)) {
      yield [`${range}/${key}`, text]
      await this.#database.commitIfLarge()
    }
  }
}
