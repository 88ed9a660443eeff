import { escapeName, unescapeName } from '../../../common/format.js'
import { BLANK_HISTORY } from '../../../common/records.js'
import type { FleetState } from '../../../contract/controls.js'
import { valueAt } from '../../jobs/values.js'
import type { Batch } from '../../leases.js'
import { joinLane, joinList } from '../../placing.js'
import { blankRecord, type StoredRecord } from '../../record.js'
import type { Rules } from '../../rules.js'
import { controlsOf, countRecords } from '../../state.js'
import type { Debounced } from '../../storage.js'
import { TEXTS } from '../codecs.js'
import type { Database } from '../database.js'
import { endOf, FORMAT, NAMES } from '../layout.js'
import { Rewriting } from '../rewriting.js'
import type { LevelStorage } from '../storage.js'
import type { LevelTransactions } from '../transactions.js'
import {
  countOf,
  type OldJob,
  type OldLease,
  type OldState,
  readDead,
  readEntry,
  readGroup,
  readJob,
  readJson,
  readLease,
  readState,
} from './old-formats.js'

/** They are deleted last, and until then say that the queue has old data. */
const LAST_KEYS = ['state', 'dead0']

export function oldPrefixOf(queue: string): string {
  return `data/${escapeName(queue)}/`
}

/** Whether a queue in an old format is a job queue, by what is left of it. */
export function wasJobQueue(database: Database, queue: string): boolean {
  const prefix = oldPrefixOf(queue)
  const state = readState(database.get(`${prefix}state`))
  return state ? state.jobs !== undefined : database.get(`${prefix}value0`) !== undefined
}

/**
 * Moves a queue from format 1 or 2 to the present one. Each part deletes the old keys that it has
 * moved, so after a kill the same run goes on with what is left. It follows the records, and not the
 * bookkeeping, so a repair can use it on what it has salvaged.
 */
export class Migration {
  /** How many records it found changed. */
  damaged = 0
  readonly #database: Database
  readonly #name: string
  readonly #prefix: string
  readonly #rewriting: Rewriting
  readonly #onDamage: (key: string) => void

  /** `onDamage` is told of bookkeeping that cannot be read. Unless it throws, that is passed over. */
  constructor(transactions: LevelTransactions, onDamage: (key: string) => void) {
    this.#database = transactions.database
    this.#name = transactions.name
    this.#prefix = oldPrefixOf(transactions.name)
    this.#rewriting = new Rewriting(transactions)
    this.#onDamage = onDamage
  }

  /** Gives how many records are missing, or undefined if nothing tells. */
  async run(isKnownToBeOld = false): Promise<number | undefined> {
    const database = this.#database
    const [isOld, old] = await database.run(() => {
      const isOld = isKnownToBeOld || LAST_KEYS.some((key) => this.#read(key) !== undefined)
      const old = readState(this.#read('state'))
      if (isOld && !old) this.#onDamage('state')
      // From here on the earlier releases refuse the directory, in which they would miss records.
      if (database.get('version') !== FORMAT) database.put('version', FORMAT)
      return [isOld, old] as const
    })
    if (!isOld) return 0
    await this.#rewriting.part((_, storage) => this.#begin(storage, old))
    await this.#moveRecords()
    await this.#moveTheRest()
    await this.#rewriting.each(this.#prefix, (_, key) => LAST_KEYS.includes(key) && 'keep')
    const found = await this.#rewriting.part((_, { state }) => {
      for (const key of LAST_KEYS) database.delete(this.#prefix + key)
      state.migrating = undefined
      return countRecords(state)
    })
    // It only saves space, so its failure is no reason to refuse the queue.
    await database.compact(this.#prefix, endOf(this.#prefix)).catch(() => {})
    return old && Math.max(0, countOf(old) - found)
  }

  #begin(storage: LevelStorage, old: OldState | undefined): void {
    const { state } = storage
    if (state.migrating) return
    state.migrating = true
    if (old) {
      const { options = {}, clocks, outcomes, serial, turns = 0, skew = 0, time = 0 } = old
      Object.assign(state, controlsOf(old), { options, serial, turns, skew, time })
      Object.assign(state.clocks, clocks)
      Object.assign(state.outcomes, outcomes)
    }
    // With no count to go by, it starts past every name that a notice can have had.
    state.notices = old ? (old.jobs?.notices ?? 0) : Date.now() * 1000
    if (this.#database.get(NAMES + escapeName(this.#name)) === 'unique') {
      state.options = { ...state.options, unique: 'item' }
    }
    const lastError = this.#read('last-error') ?? ''
    storage.lastError = readJson<FleetState['lastError']>(lastError, (error) => !!error?.json)
  }

  /** Those that have ended come first, so that an entry whose deletion was lost is passed over. */
  async #moveRecords(): Promise<void> {
    await this.#each('kept', (rules, _, id) => this.#moveJob(rules, this.#jobOf(id)))
    await this.#each('dead', (rules, serial, text) => {
      const record = readDead(text, rules.state.jobs)
      record.time += rules.state.skew
      this.#list(rules, record, 'dead', serial)
    })
    await this.#moveLeases()
    await this.#each('delayed', (rules, key, text) => {
      const [time, serial = '', group = '', awaited] = key.split('/')
      const place = { time: Number(time), group: unescapeName(group), awaited: !!awaited }
      this.#list(rules, Object.assign(readEntry(text, rules.state.jobs), place), 'delayed', serial)
    })
    await this.#each('blocked', (rules, key, text) => {
      const [serial = '', group = ''] = key.split('/')
      const record = Object.assign(readEntry(text, true), { group: unescapeName(group) })
      this.#list(rules, record, 'blocked', serial)
    })
    for (const side of ['front', 'back']) {
      await this.#each(side, (rules, _, text) => this.#append(rules, text, '', 0))
      await this.#each('lane', (rules, key, text) => {
        const [group = '', priority, keySide] = key.split('/')
        if (keySide !== side) return 'keep'
        return this.#append(rules, text, unescapeName(group), Number(priority))
      })
    }
    await this.#each('job', (rules, id) => this.#moveJob(rules, this.#jobOf(unescapeName(id))))
  }

  /** They stay leases, which the open then takes back as it does any former owner's. */
  async #moveLeases(): Promise<void> {
    const leases = new Map<string, OldLease>()
    await this.#each('lease', (_, slot, text) => {
      const lease = readLease(text)
      if (lease) leases.set(`lease/${slot}`, lease)
      else this.#onDamage(`lease/${slot}`)
      return 'keep'
    })
    for (const [key, lease] of [...leases].sort(([, a], [, b]) => a.order - b.order)) {
      await this.#rewriting.part((rules) => {
        const batches = lease.lanes.flatMap((lane) => this.#moveBatch(rules, lane) ?? [])
        const claim = { token: lease.token, leaseTime: 0 }
        if (batches.length > 0) rules.leases.add(claim, batches, lease.claimedAt)
        this.#database.delete(this.#prefix + key)
      })
    }
  }

  #moveBatch(
    rules: Rules,
    { group, priority, keys }: OldLease['lanes'][number],
  ): Batch | undefined {
    const records: StoredRecord[] = []
    for (const key of keys) {
      const text = this.#read(key)
      // A job that has lost its entry is found among the jobs. Nothing else tells of such an item.
      if (text === undefined && rules.state.jobs) continue
      const record = Object.assign(readEntry(text ?? '', rules.state.jobs), { group, priority })
      const isNew = this.#adopt(rules, record)
      this.#database.delete(this.#prefix + key)
      if (!isNew) continue
      rules.records.save(record)
      records.push(record)
    }
    if (records.length === 0) return undefined
    const counted = [0, 0] as const
    const batch = { group, priority, tooCostly: false, counted, records, held: records.length }
    rules.leases.start(batch)
    return batch
  }

  async #moveTheRest(): Promise<void> {
    await this.#each('group', ({ groups }, key, text) => {
      const old = readGroup(text)
      if (!old) return this.#onDamage(`group/${key}`)
      const group = Object.assign(groups.edit(old.name), controlsOf(old))
      for (const { priority, turn, serial } of old.lanes) {
        const lane = group.lanes.find((one) => one.priority === priority)
        if (lane) Object.assign(lane, { turn, serial })
      }
    })
    await this.#each('debounced', ({ keys, records }, key, text) => {
      const old = readJson<Debounced>(text, ({ id }) => records.whole(id)?.key === key)
      if (old) keys.noteDebounced(key, { id: old.id, addedAt: old.addedAt })
    })
    await this.#each('follower', ({ storage }, key, stored) => {
      const text = TEXTS.decode(stored)
      if (text === undefined) this.#onDamage(`follower/${key}`)
      else storage.followers.set(key, text)
    })
    await this.#each('value', ({ values }, key, stored) => {
      const text = TEXTS.decode(stored)
      if (text === undefined) this.#onDamage(`value/${key}`)
      else values.put(valueAt(key, text))
    })
  }

  /** A job that has no entry: it is done or cancelled, or else its input is lost. */
  #moveJob(rules: Rules, old: OldJob | undefined): void {
    if (!old) return
    const { attempts = 0, group = '', priority = 0, cost, meta } = old.remains ?? {}
    const record = Object.assign(blankRecord(old.id), { group, priority, cost, meta })
    record.history = { ...BLANK_HISTORY, attempts }
    record.body = old.body ?? ''
    record.damaged = !old.remains
    if (!this.#adopt(rules, record)) return
    if (old.remains) joinList(rules, record, old.state === 'done' ? 'done' : 'cancelled')
    else joinLane(rules, record)
  }

  #append(rules: Rules, text: string, group: string, priority: number): void {
    const record = Object.assign(readEntry(text, rules.state.jobs), { group, priority })
    if (!this.#adopt(rules, record)) return
    rules.keys.take(record)
    rules.storage.addingMany(record)
    joinLane(rules, record)
  }

  /** It keeps its serial number, from which the id of a dead item is made. */
  #list(
    rules: Rules,
    record: StoredRecord,
    list: 'dead' | 'delayed' | 'blocked',
    serial: string,
  ): void {
    if (!this.#adopt(rules, record)) return
    if (list === 'delayed') rules.keys.take(record)
    rules.state.serial = Math.max(rules.state.serial, Number(serial) + 1)
    joinList(rules, record, list, Number(serial))
  }

  /** Stores a record's body, and gives it what was stored of its job. False if it is there already. */
  #adopt({ state, records }: Rules, record: StoredRecord): boolean {
    if (records.has(record.id)) return false
    if (state.jobs) {
      const old = this.#jobOf(record.id)
      const { addedAt = record.time, startedAt, progress, result, cancel, followers } = old ?? {}
      record.job = { addedAt, startedAt, progress, result, cancel, followers }
      record.error = old?.error ?? record.error
      record.time = old?.endedAt ?? record.time
      this.#database.delete(`${this.#prefix}job/${escapeName(record.id)}`)
    }
    if (record.damaged) this.damaged++
    records.setBody(record, record.body ?? '')
    return true
  }

  #jobOf(id: string): OldJob | undefined {
    const key = `job/${escapeName(id)}`
    const text = this.#read(key)
    const job = text === undefined ? undefined : readJob(text)
    if (text !== undefined && !job) this.#onDamage(key)
    return job
  }

  #each(range: string, use: Parameters<Rewriting['each']>[1]): Promise<void> {
    return this.#rewriting.each(`${this.#prefix}${range}/`, use)
  }

  #read(key: string): string | undefined {
    return this.#database.get(this.#prefix + key)
  }
}
