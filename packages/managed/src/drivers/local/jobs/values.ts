import { escapeName } from '../../common/format.js'
import { STEP } from '../../common/records.js'
import type { Value } from '../../contract/jobs.js'
import type { OrderedTable } from '../storage.js'

/** Sorts after every name, which is in hexadecimal. */
const NONE = 'g'

/** The small texts of a job queue, by space and name. */
export class Values {
  /** Set when one is put or removed. Whoever tells of that resets it. */
  changed = false
  readonly #table: OrderedTable<string>
  /**
   * For the spaces that were read lately, a name that none comes before. Notices are put at the end
   * of a space and removed from its start, and a scan would otherwise cross all that were removed.
   */
  readonly #starts = new Map<string, string>()

  constructor(table: OrderedTable<string>) {
    this.#table = table
  }

  get(space: string, name: string): string | undefined {
    return this.#table.get(prefixOf(space) + hexOf(name))
  }

  /** With no text it removes the value. */
  put(space: string, name: string, text: string | undefined): void {
    const hex = hexOf(name)
    this.changed = true
    if (text === undefined) this.#table.delete(prefixOf(space) + hex)
    else {
      this.#table.set(prefixOf(space) + hex, text)
      if (hex < (this.#starts.get(space) ?? '')) this.#starts.set(space, hex)
    }
  }

  /** By the bytes of their names, from this one on. */
  async *scan(space: string, from = ''): AsyncGenerator<Value> {
    const prefix = prefixOf(space)
    const [start, asked] = [this.#starts.get(space) ?? '', hexOf(from)]
    if (start === NONE) return
    let seeksStart = asked <= start
    for await (const [key, text] of this.#table.scan(prefix + (seeksStart ? start : asked))) {
      if (!key.startsWith(prefix)) break
      const hex = key.slice(prefix.length)
      if (seeksStart) this.#noteStart(space, hex)
      seeksStart = false
      yield { space, name: Buffer.from(hex, 'hex').toString(), text }
    }
    if (seeksStart) this.#noteStart(space, NONE)
  }

  /** The changes before it are stored first, and its own go with whatever comes next. */
  async clear(space: string): Promise<void> {
    for await (const { name } of this.scan(space)) this.put(space, name, undefined)
    this.#starts.delete(space)
  }

  #noteStart(space: string, hex: string): void {
    if (this.#starts.size >= STEP) this.#starts.clear()
    this.#starts.set(space, hex)
  }
}

function prefixOf(space: string): string {
  return `${escapeName(space)}/`
}

/** It sorts as the bytes do, in any storage. */
function hexOf(name: string): string {
  return Buffer.from(name).toString('hex')
}
