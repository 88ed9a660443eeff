import type { StoreError } from '../../../base/errors.js'
import { digestKey } from '../../common/format.js'
import { PORTION } from '../../common/records.js'
import type { FleetState } from '../../contract/controls.js'
import type { StoredRecord } from '../record.js'
import { emptyState, LISTS, type QueueState } from '../state.js'
import type { Storage } from '../storage.js'
import { BODIES, COUNTS, json, LEASES, PLACES, RECEIPTS, RECORDS, TEXTS } from './codecs.js'
import type { Database, Unsaved, Write } from './database.js'
import { damageError, remedy } from './errors.js'
import { prefixOf, SENTINELS } from './layout.js'
import { PackedRecords } from './packed-records.js'
import { LevelIndex, LevelTable, type Section } from './tables.js'

/** A queue's state, and what only LevelDB needs beside it. */
export interface StoredState extends QueueState {
  /** Set while some of its data is still in an earlier format. */
  migrating?: true | undefined
  /** How many packs there are. With none, no read looks for one. */
  packs?: number | undefined
}

export const STATE = json<StoredState>()
const LAST_ERROR = json<FleetState['lastError']>()

type Saved = Parameters<Section['changed']>[0]

/** One queue's data in a database, as it was read at one generation of that. */
export class LevelStorage implements Storage, Section, Unsaved {
  readonly database: Database
  readonly prefix: string
  readonly generation: number
  readonly state: StoredState
  readonly records: Storage['records']
  readonly bodies: Storage['bodies']
  readonly pages: Storage['pages']
  readonly lists: Storage['lists']
  readonly groupLists: Storage['groupLists']
  readonly groups: Storage['groups']
  readonly ranks: LevelIndex
  readonly wakes: LevelIndex
  readonly leases: Storage['leases']
  readonly receipts: Storage['receipts']
  readonly keys: Storage['keys']
  readonly debounced: Storage['debounced']
  readonly followers: Storage['followers']
  readonly followed: Storage['followed']
  readonly values: Storage['values']
  /** Set once a transaction has met damage, so that no later one fails the write of other queues. */
  refusal: StoreError | undefined
  readonly #name: string
  readonly #changed = new Set<Saved>()
  #changes = 0
  #readAhead: (() => void) | undefined

  /** Reads the state, or throws if it is damaged. `jobs` is what a new queue is made as. */
  constructor(database: Database, name: string, jobs: boolean) {
    this.database = database
    this.prefix = prefixOf(name)
    this.generation = database.generation
    this.#name = name
    const text = database.get(`${this.prefix}state`)
    const isNew = text === undefined && SENTINELS.every((key) => this.#read(key) === undefined)
    const state: StoredState | undefined = isNew ? emptyState(jobs) : STATE.decode(text ?? '', '')
    if (state?.jobs !== jobs) throw this.unreadable('state')
    this.state = state
    this.#checkLeases()
    const cached = { cached: true }
    const records = new LevelTable(this, 'record', RECORDS, cached)
    this.records = jobs ? records : new PackedRecords(this, records, state)
    this.bodies = new LevelTable(this, 'body', BODIES)
    this.pages = new LevelTable(this, 'page', json<string[]>(), cached)
    const lists = LISTS.map((list) => [list, new LevelTable(this, list, PLACES)])
    this.lists = Object.fromEntries(lists)
    this.groupLists = new LevelTable(this, 'by-group', PLACES)
    this.groups = new LevelTable(this, 'group', json(), cached)
    this.ranks = new LevelIndex(this, 'rank', isNew)
    this.wakes = new LevelIndex(this, 'wake', isNew)
    this.leases = new LevelTable(this, 'lease', LEASES)
    this.receipts = new LevelTable(this, 'receipt', RECEIPTS)
    this.keys = new LevelTable(this, 'key', COUNTS)
    this.debounced = new LevelTable(this, 'debounced', json())
    this.followers = new LevelTable(this, 'follower', TEXTS)
    this.followed = new LevelTable(this, 'followed', TEXTS)
    this.values = new LevelTable(this, 'value', TEXTS)
    if (!isNew) return
    for (const key of SENTINELS) database.put(this.prefix + key, '')
    this.stateChanged()
  }

  get lastError(): FleetState['lastError'] {
    return LAST_ERROR.decode(this.#read('last-error') ?? '', '')
  }

  set lastError(error: FleetState['lastError']) {
    if (error) this.database.put(`${this.prefix}last-error`, LAST_ERROR.encode(error))
  }

  keyFor(key: string): string {
    return digestKey(key)
  }

  addingMany(record: StoredRecord): void {
    if (this.records instanceof PackedRecords) this.records.newcomer = record
  }

  changed(table: Saved): void {
    this.#changed.add(table)
    if (this.#changes++ === 0) this.stateChanged()
  }

  stateChanged(): void {
    this.database.saveOnCommit(this)
  }

  async checkpoint(): Promise<void> {
    if (this.#changes >= 2 * PORTION) await this.database.commit()
  }

  undoOnFailure(undo: () => void): void {
    this.database.undoOnFailure(undo)
  }

  readAhead(read: () => void): void {
    this.#readAhead = read
  }

  compactDelayed(): Promise<void> {
    return this.database.purge(`${this.prefix}delayed/`, `${this.prefix}delayed0`)
  }

  /** It is no `StoreError`, since the transaction has changes that must be dropped. */
  damage(key: string): Error {
    this.refusal = this.unreadable(key)
    return new Error(`${this.#describe(key)}. ${remedy(this.database.path)}`)
  }

  unreadable(key: string): StoreError {
    return damageError(this.database.path, this.#describe(key))
  }

  save(write: Write): void {
    for (const table of this.#changed) table.save(write)
    write.put(`${this.prefix}state`, STATE.encode(this.state))
    this.#changes = 0
  }

  whileSaving(): void {
    try {
      this.#readAhead?.()
    } catch {
      // The call that needs it will read it again, and report the failure.
    }
    this.#readAhead = undefined
    for (const table of this.#changed) table.saved()
    this.#changed.clear()
  }

  /** Without its lease, a claimed record would be in no lane or list, and never come again. */
  #checkLeases(): void {
    const { leases, leaseSlots } = this.state
    let found = 0
    for (let slot = 0; slot < leaseSlots; slot++) {
      if (TEXTS.decode(this.#read(`lease/${slot}`) ?? '') !== undefined) found++
    }
    if (found !== leases) throw this.unreadable('lease')
  }

  #read(key: string): string | undefined {
    return this.database.get(this.prefix + key)
  }

  #describe(key: string): string {
    return `the ${JSON.stringify(key)} record of queue ${JSON.stringify(this.#name)} is missing or wrong`
  }
}
