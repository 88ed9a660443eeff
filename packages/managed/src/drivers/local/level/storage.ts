import type { StoreError } from '../../../base/errors.js'
import { digestKey, formatError } from '../../common/format.js'
import type { FleetState } from '../../contract/controls.js'
import type { Lease } from '../lease.js'
import { emptyState } from '../state.js'
import type { DeadRecord, Debounced, Storage, StoredRecord } from '../storage.js'
import { DEAD_RECORDS, DEBOUNCED, json, KEY_COUNTS, POSITIONS, RECORDS } from './codecs.js'
import type { Cached, Database } from './database.js'
import { damageError, remedy, warn } from './errors.js'
import { DEAD_JOBS, JOB_RECORDS, LevelJobTables } from './job-tables.js'
import { LevelLanes, PLAIN_LANE } from './lane-records.js'
import { LEASES } from './lease-codec.js'
import { FENCES, GROUP_FENCES, JOB_FENCES, lanePlace } from './places.js'
import { Section } from './section.js'
import { laterFormat, STATE, type StoredState } from './state-codec.js'
import { GroupTable, LevelIndex, LevelTable } from './tables.js'

const LAST_ERROR = json<NonNullable<FleetState['lastError']>>(
  (error) => typeof error.json === 'string',
)

/** One queue's data in a database, as it was read at one generation of that. */
export class LevelStorage implements Storage, Cached {
  readonly generation: number
  readonly state: StoredState
  readonly leases = new Map<string, Lease>()
  readonly lanes: LevelLanes
  readonly delayed: LevelTable<StoredRecord>
  readonly dead: LevelTable<DeadRecord>
  readonly keys: LevelTable<number>
  readonly debounced: LevelTable<Debounced>
  readonly groups: GroupTable
  readonly ranks: LevelIndex
  readonly wakes: LevelIndex
  readonly gaps: LevelTable<number>
  readonly jobs: LevelJobTables | undefined
  /** Set once a job has met damage, so that no later one fails the write of other queues. */
  refusal: StoreError | undefined
  readonly #database: Database
  readonly #name: string
  readonly #section: Section
  /** Slots are used again, so that finding the leases takes no scan. */
  readonly #slots = new Map<Lease, number>()
  readonly #freeSlots: number[] = []
  readonly #changedLeases = new Set<Lease>()
  /** Whether nothing of format 2 has been written yet. */
  #lacksGroups: boolean
  /** How many records were claimed since the last write. As many are likely to be claimed next. */
  #claimed = 0

  /** Reads the state and the leases, or throws if they are damaged. */
  constructor(database: Database, name: string, jobs: boolean) {
    const section = new Section(database, name, this)
    this.#database = database
    this.#name = name
    this.#section = section
    this.generation = database.generation
    const isNew = ['state', ...FENCES].every((place) => section.read(place) === undefined)
    this.state = isNew ? { ...emptyState(jobs), leaseSlots: 0 } : this.#readState()
    if (jobs !== (this.state.jobs !== undefined)) throw this.#damaged('state')
    this.#lacksGroups = isNew || this.state.plain !== undefined
    this.#readLeases()
    const records = jobs ? JOB_RECORDS : RECORDS
    this.lanes = new LevelLanes(section, records)
    this.delayed = new LevelTable<StoredRecord>(section, 'delayed', records, this.damage)
    this.dead = new LevelTable<DeadRecord>(
      section,
      'dead',
      jobs ? DEAD_JOBS : DEAD_RECORDS,
      this.damage,
    )
    this.gaps = new LevelTable(section, 'gap', POSITIONS, this.damage)
    this.jobs = jobs ? new LevelJobTables(section, this.damage) : undefined
    this.keys = new LevelTable(section, 'key', KEY_COUNTS, this.damage)
    this.debounced = new LevelTable(section, 'debounced', DEBOUNCED, this.damage)
    this.groups = new GroupTable(section, this.damage)
    this.ranks = new LevelIndex(section, 'rank', this.#lacksGroups)
    this.wakes = new LevelIndex(section, 'wake', this.#lacksGroups)
    if (isNew)
      for (const fence of jobs ? [...FENCES, ...JOB_FENCES] : FENCES) section.write(fence, '')
  }

  get lastError(): FleetState['lastError'] {
    return LAST_ERROR.decode(this.#section.read('last-error') ?? '')
  }

  set lastError(error: FleetState['lastError']) {
    if (error) this.#section.write('last-error', LAST_ERROR.encode(error))
  }

  keyFor(key: string): string {
    return digestKey(key)
  }

  leaseChanged(lease: Lease): void {
    const slot = this.#slots.get(lease)
    this.#section.changed()
    if (slot === undefined) {
      this.#slots.set(lease, this.#freeSlots.pop() ?? this.state.leaseSlots++)
      this.#claimed += lease.size
    } else if (lease.size === 0) {
      this.#changedLeases.delete(lease)
      this.#slots.delete(lease)
      this.#freeSlots.push(slot)
      this.#section.erase(`lease/${slot}`)
      return
    }
    this.#changedLeases.add(lease)
  }

  stateChanged(): void {
    this.#section.changed()
  }

  checkpoint(): Promise<void> {
    // Into the write, so that their size counts.
    this.jobs?.jobs.save()
    return this.groups.isCrowded ? this.#database.commit() : this.#database.commitIfLarge()
  }

  undoOnFailure(undo: () => void): void {
    this.#database.undoOnFailure(undo)
  }

  compactDelayed(): Promise<void> {
    return this.#section.purge('delayed')
  }

  reportLoss(what: string): void {
    const queue = `queue ${JSON.stringify(this.#name)} in ${this.#database.path}`
    warn(`${what} of ${queue} are lost: their records were missing`)
  }

  /** It is no `StoreError`, since the job has changes that must be dropped. */
  readonly damage = (place: string): Error => {
    this.refusal = this.#damaged(place)
    return new Error(`${this.#describe(place)}. ${remedy(this.#database.path)}`)
  }

  save(): void {
    const section = this.#section
    for (const lease of this.#changedLeases) {
      section.write(`lease/${this.#slots.get(lease)}`, LEASES.encode(lease))
    }
    this.#changedLeases.clear()
    section.write('state', STATE.encode(this.state))
    if (this.state.plain) return
    if (this.#lacksGroups) for (const fence of GROUP_FENCES) section.write(fence, '')
    this.#lacksGroups = false
    this.jobs?.jobs.save()
    this.groups.save()
    this.ranks.save()
    this.wakes.save()
  }

  readAhead(): void {
    const { plain } = this.state
    if (plain && this.#claimed > 0) this.lanes.readAhead(plain.back, this.#claimed)
    this.#claimed = 0
  }

  #readState(): StoredState {
    const text = this.#section.read('state') ?? ''
    const format = laterFormat(text)
    if (format)
      throw formatError(`Queue ${JSON.stringify(this.#name)} in ${this.#database.path}`, format)
    const state = STATE.decode(text)
    if (!state || (state.plain && this.#isAtBack(state.plain.back.tail)))
      throw this.#damaged('state')
    return state
  }

  #readLeases(): void {
    for (let slot = 0; slot < this.state.leaseSlots; slot++) {
      const text = this.#section.read(`lease/${slot}`)
      const lease = text === undefined ? undefined : LEASES.decode(text)
      if (lease) this.#slots.set(lease, slot)
      else if (text === undefined) this.#freeSlots.push(slot)
      else throw this.#damaged(`lease/${slot}`)
    }
    const leases = [...this.#slots.keys()].sort((a, b) => a.order - b.order)
    for (const lease of leases) this.leases.set(lease.token, lease)
    // The record that was claimed last must be gone, or have a lease to bring it back.
    const head = this.state.plain?.back.head ?? 0
    const holdsLast = ({ batches }: Lease): boolean => batches.some(({ back }) => back[1] === head)
    if (head > 0 && this.#isAtBack(head - 1) && !leases.some(holdsLast))
      throw this.#damaged('lease')
  }

  #isAtBack(position: number): boolean {
    return this.#section.read(lanePlace(PLAIN_LANE, 'back', position)) !== undefined
  }

  #damaged(place: string): StoreError {
    return damageError(this.#database.path, this.#describe(place))
  }

  #describe(place: string): string {
    return `the ${JSON.stringify(place)} record of queue ${JSON.stringify(this.#name)} is missing or wrong`
  }
}
