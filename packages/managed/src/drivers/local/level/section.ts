import { escapeName } from '../../common/format.js'
import type { Cached, Database } from './database.js'

/** One queue's part of the database, as places that hold text. */
export class Section {
  readonly #database: Database
  readonly #prefix: string
  readonly #cached: Cached | undefined

  /** `cached` is saved with every change. */
  constructor(database: Database, name: string, cached?: Cached) {
    this.#database = database
    this.#prefix = `data/${escapeName(name)}/`
    this.#cached = cached
  }

  read(place: string): string | undefined {
    return this.#database.get(this.#prefix + place)
  }

  write(place: string, text: string): void {
    this.#database.put(this.#prefix + place, text)
    this.changed()
  }

  erase(place: string): void {
    this.#database.delete(this.#prefix + place)
    this.changed()
  }

  changed(): void {
    if (this.#cached) this.#database.saveOnCommit(this.#cached)
  }

  /** The texts at the places `range/KEY`, by that key, from `from` on. */
  async *scan(range: string, from = ''): AsyncGenerator<[string, string]> {
    const start = `${this.#prefix}${range}/`
    for await (const [key, text] of this.#database.scan(start + from, `${this.#prefix}${range}0`)) {
      yield [key.slice(start.length), text]
    }
  }

  async *scanBack(range: string, last: string, first: string): AsyncGenerator<[string, string]> {
    const start = `${this.#prefix}${range}/`
    for await (const [key, text] of this.#database.scan(start + first, `${start}${last}\0`, true)) {
      yield [key.slice(start.length), text]
    }
  }

  async keyAfter(range: string, from: string, skipped: number): Promise<string | undefined> {
    const start = `${this.#prefix}${range}/`
    const key = await this.#database.keyAfter(start + from, `${this.#prefix}${range}0`, skipped)
    return key?.slice(start.length)
  }

  /** Deletes a range, in steps. */
  async clear(range: string): Promise<void> {
    for await (const [key] of this.scan(range)) {
      this.erase(`${range}/${key}`)
      await this.#database.commitIfLarge()
    }
  }

  purge(range: string): Promise<void> {
    return this.#database.purge(`${this.#prefix}${range}/`, `${this.#prefix}${range}0`)
  }
}
