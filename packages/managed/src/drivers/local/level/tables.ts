import { PORTION } from '../../common/records.js'
import { SortedMap } from '../sorted-map.js'
import type { GroupIndex, OrderedTable, Range } from '../storage.js'
import type { Codec } from './codecs.js'
import type { Database, Write } from './database.js'
import { endOf } from './layout.js'

/** What the tables of one queue share. */
export interface Section {
  readonly database: Database
  readonly prefix: string
  /** Counts a change, and has the table saved with the next write. */
  changed(table: Pick<LevelTable<unknown>, 'save' | 'saved'>): void
  damage(key: string): Error
}

/** A cache has two generations, of which each ends at so many values or so much text. */
const CACHED_VALUES = 2 * PORTION
const CACHED_TEXT = 1024 * 1024

/** A range of keys. A value that changes several times in one write is encoded once. */
export class LevelTable<V> implements OrderedTable<V> {
  readonly #section: Section
  readonly #range: string
  readonly #prefix: string
  readonly #codec: Codec<V>
  /** The changes for the next write, and those of the write in flight. `null` deletes. */
  #unsaved = new Map<string, V | null>()
  #saving: Map<string, V | null> | undefined
  #recent = new Map<string, V>()
  #older = new Map<string, V>()
  #recentText = 0
  readonly #isCached: boolean

  constructor(section: Section, range: string, codec: Codec<V>, { cached = false } = {}) {
    this.#section = section
    this.#range = range
    this.#prefix = `${section.prefix}${range}/`
    this.#codec = codec
    this.#isCached = cached
  }

  get(key: string): V | undefined {
    let value = this.#unsaved.get(key)
    if (value === undefined) value = this.#saving?.get(key)
    if (value === undefined) value = this.#recent.get(key) ?? this.#older.get(key)
    if (value !== undefined) return value ?? undefined
    const text = this.#section.database.get(this.#prefix + key)
    if (text === undefined) return undefined
    value = this.#decode(key, text)
    if (!this.#isCached) return value
    if (this.#isFull) {
      this.#older = this.#recent
      this.#recent = new Map()
      this.#recentText = 0
    }
    this.#remember(key, value, text)
    return value
  }

  set(key: string, value: V): void {
    this.#unsaved.set(key, value)
    this.#section.changed(this)
  }

  delete(key: string): void {
    this.#unsaved.set(key, null)
    this.#section.changed(this)
  }

  async *scan({ from, below, reverse }: Range): AsyncGenerator<[string, V]> {
    const { database } = this.#section
    const prefix = this.#prefix
    // An iterator sees only what is written.
    if (this.#hasUnsaved(from, below)) await database.commit()
    const end = below === undefined ? endOf(prefix) : prefix + below
    for await (const [stored, text] of database.entries(prefix + from, end, reverse)) {
      const key = stored.slice(prefix.length)
      yield [key, this.#decode(key, text)]
    }
  }

  async clear(): Promise<void> {
    for await (const [key] of this.scan({ from: '' })) {
      this.delete(key)
      if (this.#unsaved.size >= PORTION) await this.#section.database.commit()
    }
  }

  save(write: Write): void {
    for (const [key, value] of this.#unsaved) {
      if (value === null) write.del(this.#prefix + key)
      else {
        const text = this.#codec.encode(value)
        write.put(this.#prefix + key, text)
        // What is in a full cache is needed sooner than the end of a backlog.
        if (this.#isCached && !this.#isFull) {
          this.#remember(key, value, text)
          continue
        }
      }
      this.#recent.delete(key)
      this.#older.delete(key)
    }
    if (this.#recent.size === 0) this.#recentText = 0
    this.#saving = this.#unsaved
    this.#unsaved = new Map()
  }

  saved(): void {
    this.#saving = undefined
  }

  /** A prune scans each job's values and deletes them, which must not take a write for each job. */
  #hasUnsaved(from: string, below: string | undefined): boolean {
    // Only a range without an end can have a bound that is not ASCII, and sorts otherwise on disk.
    if (below === undefined) return this.#unsaved.size > 0
    for (const key of this.#unsaved.keys()) if (key >= from && key < below) return true
    return false
  }

  get #isFull(): boolean {
    return this.#recent.size >= CACHED_VALUES || this.#recentText >= CACHED_TEXT
  }

  #remember(key: string, value: V, text: string): void {
    this.#recent.set(key, value)
    this.#recentText += text.length
  }

  #decode(key: string, text: string): V {
    const value = this.#codec.decode(text, key)
    if (value === undefined) throw this.#section.damage(`${this.#range}/${key}`)
    return value
  }
}

/** An index on disk, whose first entries are in memory too. */
export class LevelIndex implements GroupIndex {
  readonly #section: Section
  readonly #prefix: string
  readonly #front = new SortedMap<string>()
  /** The entries from this key on are on disk only. Undefined if there are none. */
  #boundary: string | undefined
  /** A name to write, or undefined to delete. A key that comes and goes is never written. */
  readonly #unsaved = new Map<string, string | undefined>()

  constructor(section: Section, range: string, isEmpty: boolean) {
    this.#section = section
    this.#prefix = `${section.prefix}${range}/`
    this.#boundary = isEmpty ? undefined : ''
  }

  get loaded(): boolean {
    return this.#front.size > 0 || this.#boundary === undefined
  }

  get size(): number {
    return this.#front.size
  }

  async load(): Promise<void> {
    const { database } = this.#section
    const prefix = this.#prefix
    if (this.#boundary === undefined) return
    if (this.#unsaved.size > 0) await database.commit()
    for await (const [key, group] of database.entries(prefix + this.#boundary, endOf(prefix))) {
      this.#boundary = key.slice(prefix.length)
      if (this.#front.size >= PORTION) return
      this.#front.set(this.#boundary, group)
    }
    this.#boundary = undefined
  }

  first(): readonly [string, string] | undefined {
    return this.#front.first()
  }

  set(key: string, group: string): void {
    if (!this.#unsaved.delete(key)) this.#unsaved.set(key, group)
    this.#section.changed(this)
    if (this.#boundary !== undefined && key >= this.#boundary) return
    this.#front.set(key, group)
    if (this.#front.size <= CACHED_VALUES) return
    this.#boundary = this.#front.last()?.[0] as string
    this.#front.delete(this.#boundary)
  }

  delete(key: string): void {
    if (!this.#unsaved.delete(key)) this.#unsaved.set(key, undefined)
    this.#section.changed(this)
    this.#front.delete(key)
  }

  save(write: Write): void {
    for (const [key, group] of this.#unsaved) {
      if (group === undefined) write.del(this.#prefix + key)
      else write.put(this.#prefix + key, group)
    }
    this.#unsaved.clear()
  }

  saved(): void {}
}
