import { escapeName, unescapeName } from '../../common/format.js'
import { PORTION } from '../../common/records.js'
import { KEYS, type Value, type ValueChange } from '../../contract/jobs.js'
import type { DriverPage } from '../../contract/queue.js'
import { type Found, pageOf } from '../pages.js'
import type { Job, StoredRecord } from '../record.js'
import type { Records } from '../records.js'
import type { OrderedTable } from '../storage.js'

/** Sorts after every name, which is in hexadecimal. */
const NONE = 'g'

/** The kinds of space that a job owns, and how it notes that it has used each. */
const OWN_SPACES = new Map([
  ['job', 'hasValues'],
  ['history', 'hasHistory'],
] as const)

/** The small texts of a job queue, by space and name. */
export class Values {
  /** The kinds of space that were put in. Whoever tells of that empties it. */
  readonly changedKinds = new Set<string>()
  readonly #table: OrderedTable<string>
  readonly #records: Records
  /**
   * For the spaces that were read lately, a name that none comes before. Notices are put at the end
   * of a space and removed from its start, and a scan would otherwise cross all that were removed.
   */
  readonly #starts = new Map<string, string>()

  constructor(table: OrderedTable<string>, records: Records) {
    this.#table = table
    this.#records = records
  }

  get(space: string, name: string): string | undefined {
    return this.#table.get(prefixOf(space) + hexOf(name))
  }

  readAs(expected: readonly ValueChange[]): boolean {
    return expected.every(({ space, name, text }) => this.get(space, name) === text)
  }

  /** With no text it removes the value. */
  put({ space, name, text }: ValueChange): void {
    const hex = hexOf(name)
    if (text === undefined) this.#table.delete(prefixOf(space) + hex)
    else if (this.#use(space)) {
      this.#table.set(prefixOf(space) + hex, text)
      if (hex < (this.#starts.get(space) ?? '')) this.#starts.set(space, hex)
    }
  }

  /** By the bytes of their names, from this one on. */
  page(space: string, from: string, limit: number): Promise<DriverPage<Value>> {
    return pageOf('values', this.#scan(space, from), limit, ({ text }) => text.length)
  }

  /** The keys of all that is in a job's own spaces. */
  async ownedBy({ id, job }: StoredRecord): Promise<string[]> {
    const keys: string[] = []
    for (const [kind, flag] of OWN_SPACES) {
      if (!job?.[flag]) continue
      const from = prefixOf(`${kind}:${id}`)
      for await (const [key] of this.#table.scan({ from, below: from + NONE })) keys.push(key)
    }
    return keys
  }

  /** Notes a put, and says false if the space is that of an unknown job. */
  #use(space: string): boolean {
    const colon = space.indexOf(':')
    const kind = colon < 0 ? space : space.slice(0, colon)
    const flag = colon < 0 ? undefined : OWN_SPACES.get(kind as 'job')
    if (!flag) {
      if (space !== KEYS) this.changedKinds.add(kind)
      return true
    }
    const owner = this.#records.whole(space.slice(colon + 1)) as Job | undefined
    if (owner && !owner.job[flag]) {
      owner.job[flag] = true
      this.#records.save(owner)
    }
    return owner !== undefined
  }

  async *#scan(space: string, from: string): AsyncGenerator<Found<Value>> {
    const prefix = prefixOf(space)
    const [start, asked] = [this.#starts.get(space) ?? '', hexOf(from)]
    if (start === NONE) return
    let seeksStart = asked <= start
    const range = { from: prefix + (seeksStart ? start : asked), below: prefix + NONE }
    for await (const [key, text] of this.#table.scan(range)) {
      const hex = key.slice(prefix.length)
      if (seeksStart) this.#noteStart(space, hex)
      seeksStart = false
      const name = Buffer.from(hex, 'hex').toString()
      yield [[name], { space, name, text }]
    }
    if (seeksStart) this.#noteStart(space, NONE)
  }

  #noteStart(space: string, hex: string): void {
    if (this.#starts.size >= PORTION) this.#starts.clear()
    this.#starts.set(space, hex)
  }
}

/** The value that is stored under a key of the table. */
export function valueAt(key: string, text: string): Value {
  const [space = '', hex = ''] = key.split('/')
  return { space: unescapeName(space), name: Buffer.from(hex, 'hex').toString(), text }
}

function prefixOf(space: string): string {
  return `${escapeName(space)}/`
}

/** It sorts as the bytes do, in any storage. */
function hexOf(name: string): string {
  return Buffer.from(name).toString('hex')
}
