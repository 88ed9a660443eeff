import { NO_GROUP } from '../../contract/queue.js'
import type { StoredRecord } from '../record.js'
import type { Table } from '../storage.js'
import { PACKS, type Pack } from './codecs.js'
import { LevelTable, type Section } from './tables.js'

/** A pack is written again whenever a part of it is settled, so it must stay small. */
const PACKED_BODY = 512

/**
 * The records of a batch queue. A call into LevelDB is most of what an item costs, so the small
 * items of a bulk push share one value with those whose ids differ only in the last character. They
 * are claimed in that order too, unless they have a group. One that changes leaves its pack.
 */
export class PackedRecords implements Table<StoredRecord> {
  /** The record that is about to be saved for the first time, as one of many. */
  newcomer: StoredRecord | undefined
  readonly #singles: Table<StoredRecord>
  readonly #packs: Table<Pack>
  readonly #state: { packs?: number | undefined }
  /** The pack that was used last, which is nearly always the next one too. It may be empty. */
  #key = ''
  #pack: Pack = new Map()

  constructor(
    section: Section,
    singles: Table<StoredRecord>,
    state: { packs?: number | undefined },
  ) {
    this.#singles = singles
    this.#packs = new LevelTable(section, 'pack', PACKS, { cached: true })
    this.#state = state
  }

  get(id: string): StoredRecord | undefined {
    const packed = this.#state.packs ? this.#packOf(id).get(slotOf(id)) : undefined
    return packed ?? this.#singles.get(id)
  }

  set(id: string, record: StoredRecord): void {
    const isNew = record === this.newcomer
    this.newcomer = undefined
    if (!isNew || !isPackable(record)) {
      if (!isNew) this.#unpack(id)
      this.#singles.set(id, record)
      return
    }
    const pack = this.#packOf(id)
    if (pack.size === 0) this.#state.packs = (this.#state.packs ?? 0) + 1
    this.#packs.set(this.#key, pack.set(slotOf(id), record))
  }

  delete(id: string): void {
    if (!this.#unpack(id)) this.#singles.delete(id)
  }

  /** Takes a record out of its pack, and says whether it was in one. */
  #unpack(id: string): boolean {
    const { packs } = this.#state
    if (!packs || !this.#packOf(id).delete(slotOf(id))) return false
    if (this.#pack.size > 0) this.#packs.set(this.#key, this.#pack)
    else {
      this.#packs.delete(this.#key)
      this.#state.packs = packs - 1
    }
    return true
  }

  #packOf(id: string): Pack {
    if (id.length !== this.#key.length + 1 || !id.startsWith(this.#key)) {
      const key = id.slice(0, -1)
      this.#pack = this.#packs.get(key) ?? new Map()
      this.#key = key
    }
    return this.#pack
  }
}

function slotOf(id: string): number {
  return id.charCodeAt(id.length - 1)
}

function isPackable({ state, group, body, meta = '' }: StoredRecord): boolean {
  if (state !== 'waiting' || group !== NO_GROUP || body === undefined) return false
  return body.length + meta.length <= PACKED_BODY
}
