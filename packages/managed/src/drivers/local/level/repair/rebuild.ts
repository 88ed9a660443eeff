import { escapeName } from '../../../common/format.js'
import { DAMAGED } from '../../../common/records.js'
import { recordsOf } from '../../leases.js'
import { end, joinLane, joinList } from '../../placing.js'
import type { Job, StoredRecord } from '../../record.js'
import type { Rules } from '../../rules.js'
import { controlsOf, countRecords, emptyGroup, type Group, LISTS, sortable } from '../../state.js'
import { json, LEASES, PACKS, RECORDS, TEXTS } from '../codecs.js'
import type { Database } from '../database.js'
import { prefixOf, SENTINELS } from '../layout.js'
import { Rewriting } from '../rewriting.js'
import type { StoredState } from '../storage.js'
import type { LevelTransactions } from '../transactions.js'

/** The ranges that are made again from the records, or that a queue can do without. */
const DERIVED = [
  ...LISTS,
  'by-group',
  'page',
  'rank',
  'wake',
  'key',
  'debounced',
  'receipt',
  'followed',
]

/** Added to a position, which may be negative, so that it sorts as text. */
const POSITION_OFFSET = 1e15

/** Makes a queue's lanes, lists and counts anew from its records, each of which says where it belongs. */
export class Rebuild {
  readonly #database: Database
  readonly #prefix: string
  readonly #rewriting: Rewriting
  readonly #old: StoredState | undefined
  readonly #onDamage: (key: string) => void
  /** The ids that the old leases held, each with its place among them. */
  readonly #held = new Map<string, number>()
  #damaged = 0

  /** `old` is the state, if it could be read. `onDamage` is told of what else cannot. */
  constructor(
    transactions: LevelTransactions,
    old: StoredState | undefined,
    onDamage: (key: string) => void,
  ) {
    this.#database = transactions.database
    this.#prefix = prefixOf(transactions.name)
    this.#rewriting = new Rewriting(transactions)
    this.#old = old
    this.#onDamage = onDamage
  }

  async run(): Promise<{ lost: number | undefined; damaged: number }> {
    await this.#resetState()
    await this.#resetBookkeeping()
    await this.#placeRecords()
    const found = await this.#rewriting.part(({ state }) => countRecords(state))
    await this.#reconnectFollowers()
    const expected = this.#old && countRecords(this.#old) + this.#held.size
    return { lost: expected && Math.max(0, expected - found), damaged: this.#damaged }
  }

  async #resetState(): Promise<void> {
    const database = this.#database
    const old = this.#old
    await database.run(() => {
      for (const key of ['state', ...SENTINELS]) database.delete(this.#prefix + key)
    })
    await this.#rewriting.part(({ state }) => {
      // The state may be older than some notices, and a notice's name is never used again.
      state.notices = Math.max(old?.notices ?? 0, Date.now() * 1000)
      state.reindexFrom = ''
      if (!old) return this.#onDamage('state')
      const { options, outcomes, clocks, serial, turns, skew, time, migrating } = old
      Object.assign(state, controlsOf(old), { options, outcomes, clocks, migrating })
      Object.assign(state, { serial, turns, skew, time })
      Object.assign(state.ungrouped, controlsOf(old.ungrouped))
    })
  }

  async #resetBookkeeping(): Promise<void> {
    for (const range of DERIVED) await this.#each(range, () => {})
    for (const range of ['value', 'follower']) {
      await this.#each(range, (_, key, text) =>
        TEXTS.decode(text) === undefined ? this.#onDamage(`${range}/${key}`) : 'keep',
      )
    }
    await this.#each('lease', (_, slot, text) => {
      const lease = LEASES.decode(text, slot)
      for (const { id } of lease ? recordsOf(lease) : []) this.#held.set(id, this.#held.size)
    })
    await this.#each('group', ({ groups }, name, text) => {
      const group = json<Group>().decode(text, name)
      if (group) groups.save({ ...emptyGroup(name), ...controlsOf(group) })
      else this.#onDamage(`group/${name}`)
    })
  }

  /** Those that wait are first put under `order/`, where LevelDB sorts them. */
  async #placeRecords(): Promise<void> {
    await this.#each('pack', (_, key, text) => {
      for (const record of PACKS.decode(text, key)?.values() ?? []) {
        const single = `${this.#prefix}record/${record.id}`
        // One that has left its pack since is the later.
        if (this.#database.get(single) === undefined)
          this.#database.put(single, RECORDS.encode(record))
      }
    })
    await this.#each('record', (rules, id) => {
      const record = rules.records.whole(id)
      if (record) this.#place(rules, record)
      else this.#database.put(`${this.#prefix}order/damaged/${id}`, id)
      return 'keep'
    })
    await this.#each('order', (rules, _, id) => {
      const record = rules.records.whole(id)
      if (record) joinLane(rules, record)
      else this.#addDamaged(rules, id)
    })
  }

  #place(rules: Rules, record: StoredRecord): void {
    const { id, state, group, priority, position } = record
    if (state === 'waiting' || state === 'delayed') rules.keys.take(record)
    if (state !== 'waiting') {
      rules.state.serial = Math.max(rules.state.serial, position + 1)
      joinList(rules, record, state, position)
    } else if (record.job?.cancel) end(rules, record, 'cancelled', record.job.cancel)
    else {
      const order = this.#held.get(id) ?? position + POSITION_OFFSET
      const key = `order/${escapeName(group)}/${priority}/${sortable(order)}/${id}`
      this.#database.put(this.#prefix + key, id)
    }
  }

  /** A damaged job waits, so that a claim ends it and tells those who follow it. */
  #addDamaged(rules: Rules, id: string): void {
    const record = rules.records.damaged({ id })
    this.#damaged++
    if (record.job) joinLane(rules, record)
    else end(rules, record, 'dead', DAMAGED)
  }

  /** No follower is left without its job. */
  async #reconnectFollowers(): Promise<void> {
    await this.#each('follower', (rules, key) => {
      const id = key.slice(key.indexOf('/') + 1)
      if (!rules.records.has(id)) this.#addDamaged(rules, id)
      const record = rules.records.job(id) as Job
      record.job.followers = Math.max(record.job.followers ?? 0, Number.parseInt(key, 10) + 1)
      rules.records.save(record)
      return 'keep'
    })
  }

  #each(range: string, use: Parameters<Rewriting['each']>[1]): Promise<void> {
    return this.#rewriting.each(`${this.#prefix}${range}/`, use)
  }
}
