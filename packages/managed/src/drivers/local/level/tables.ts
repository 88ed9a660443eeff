import { escapeName, unescapeName } from '../../common/format.js'
import { STEP } from '../../common/records.js'
import { SortedMap } from '../sorted-map.js'
import type { Group } from '../state.js'
import type { GroupIndex, OrderedTable } from '../storage.js'
import { type Codec, GROUPS } from './codecs.js'
import type { Section } from './section.js'

/** The most groups that a queue keeps in memory between two writes, and the most of each index. */
const CACHED_GROUPS = 2 * STEP

/** A range of places, read and written as it is used. */
export class LevelTable<V> implements OrderedTable<V> {
  readonly #section: Section
  readonly #range: string
  readonly #codec: Codec<V>
  readonly #damage: (place: string) => Error

  constructor(section: Section, range: string, codec: Codec<V>, damage: (place: string) => Error) {
    this.#section = section
    this.#range = range
    this.#codec = codec
    this.#damage = damage
  }

  get(key: string): V | undefined {
    const text = this.#section.read(`${this.#range}/${key}`)
    return text === undefined ? undefined : this.#decode(key, text)
  }

  set(key: string, value: V): void {
    this.#section.write(`${this.#range}/${key}`, this.#codec.encode(value))
  }

  delete(key: string): void {
    this.#section.erase(`${this.#range}/${key}`)
  }

  async *scan(from: string): AsyncGenerator<[string, V]> {
    for await (const [key, text] of this.#section.scan(this.#range, from)) {
      yield [key, this.#decode(key, text)]
    }
  }

  async *scanBack(last: string, first: string): AsyncGenerator<[string, V]> {
    for await (const [key, text] of this.#section.scanBack(this.#range, last, first)) {
      yield [key, this.#decode(key, text)]
    }
  }

  keyAfter(from: string, skipped: number): Promise<string | undefined> {
    return this.#section.keyAfter(this.#range, from, skipped)
  }

  clear(): Promise<void> {
    return this.#section.clear(this.#range)
  }

  #decode(key: string, text: string): V {
    const value = this.#codec.decode(text)
    if (value === undefined) throw this.#damage(`${this.#range}/${key}`)
    return value
  }
}

/** The groups, of which the latest are kept in memory. One that changed is encoded once per write. */
export class GroupTable implements OrderedTable<Group> {
  readonly #section: Section
  readonly #stored: LevelTable<Group>
  readonly #cache = new Map<string, Group>()
  readonly #unsaved = new Set<Group>()

  constructor(section: Section, damage: (place: string) => Error) {
    this.#section = section
    this.#stored = new LevelTable(section, 'group', GROUPS, damage)
  }

  get(name: string): Group | undefined {
    const cached = this.#cache.get(name)
    if (cached) return cached
    const group = this.#stored.get(escapeName(name))
    // A long read changes nothing, so no write comes to trim the cache after it.
    if (group && this.#cache.size < CACHED_GROUPS) this.#cache.set(name, group)
    return group
  }

  set(name: string, group: Group): void {
    this.#cache.set(name, group)
    this.#unsaved.add(group)
    this.#section.changed()
  }

  delete(name: string): void {
    this.#unsaved.delete(this.#cache.get(name) as Group)
    this.#cache.delete(name)
    this.#stored.delete(escapeName(name))
  }

  async *scan(from: string): AsyncGenerator<[string, Group]> {
    for await (const [key, group] of this.#stored.scan(escapeName(from))) {
      const name = unescapeName(key)
      yield [name, this.#cache.get(name) ?? group]
    }
  }

  /** Whether so many have changed that it is time to write them. */
  get isCrowded(): boolean {
    return this.#unsaved.size >= STEP
  }

  save(): void {
    for (const group of this.#unsaved) this.#stored.set(escapeName(group.name), group)
    this.#unsaved.clear()
    if (this.#cache.size <= CACHED_GROUPS) return
    // By many at once, since each walk from the start crosses the entries that were deleted.
    for (const name of this.#cache.keys()) {
      this.#cache.delete(name)
      if (this.#cache.size <= CACHED_GROUPS * 0.75) break
    }
  }
}

/** An index on disk, whose first entries are in memory too. */
export class LevelIndex implements GroupIndex {
  readonly #section: Section
  readonly #range: string
  readonly #front = new SortedMap<string>()
  /** The entries from this key on are on disk only. Undefined if there are none. */
  #boundary: string | undefined
  /** A name to write, or undefined to delete. A key that comes and goes is never written. */
  readonly #unsaved = new Map<string, string | undefined>()

  constructor(section: Section, range: string, isEmpty: boolean) {
    this.#section = section
    this.#range = range
    this.#boundary = isEmpty ? undefined : ''
  }

  get loaded(): boolean {
    return this.#front.size > 0 || this.#boundary === undefined
  }

  get size(): number {
    return this.#front.size
  }

  async load(): Promise<void> {
    const from = this.#boundary
    if (from === undefined) return
    for await (const [key, group] of this.#section.scan(this.#range, from)) {
      this.#boundary = key
      if (this.#front.size >= STEP) return
      this.#front.set(key, group)
    }
    this.#boundary = undefined
  }

  first(): readonly [string, string] | undefined {
    return this.#front.first()
  }

  set(key: string, group: string): void {
    if (!this.#unsaved.delete(key)) this.#unsaved.set(key, group)
    this.#section.changed()
    if (this.#boundary !== undefined && key >= this.#boundary) return
    this.#front.set(key, group)
    if (this.#front.size <= CACHED_GROUPS) return
    this.#boundary = this.#front.last()?.[0] as string
    this.#front.delete(this.#boundary)
  }

  delete(key: string): void {
    if (!this.#unsaved.delete(key)) this.#unsaved.set(key, undefined)
    this.#section.changed()
    this.#front.delete(key)
  }

  save(): void {
    for (const [key, group] of this.#unsaved) {
      if (group === undefined) this.#section.erase(`${this.#range}/${key}`)
      else this.#section.write(`${this.#range}/${key}`, group)
    }
    this.#unsaved.clear()
  }
}
