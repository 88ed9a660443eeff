import { StoreError } from '../../errors.js'
import { escapeName, NO_KEY } from '../format.js'
import type { Cached, Database } from './database.js'
import { Lease, type StoredLease } from './lease.js'
import { type Lane, lanePlace, sortable } from './places.js'

/** The most text that is read before a claim asks for it. */
const MAX_READ_AHEAD = 256 * 1024

/** How many positions are left free before the front lane when it has to move. */
const FRONT_ROOM = 100_000

/** Where everything is, so that no read has to cross the keys that were deleted before it. */
interface State {
  /** A lane's records are numbered from `head` up to `tail`, without gaps. */
  readonly front: { head: number; tail: number }
  readonly back: { head: number; tail: number }
  /** None is at a place before `from`. */
  readonly delayed: { count: number; from: string }
  readonly dead: { count: number; from: string }
  /** Numbers the delayed and dead records. */
  serial: number
  /** Leases are stored in slots below this one. */
  leaseSlots: number
  /** A damaged record may have left its key taken. */
  strayKeys: boolean
}

/** One queue's part of the database, as places that hold text, and the bookkeeping beside them. */
export class Ledger implements Cached {
  readonly generation: number
  readonly state: State
  readonly leases = new Map<string, Lease>()
  readonly #database: Database
  readonly #prefix: string
  readonly #freeSlots: number[] = []
  readonly #changedLeases = new Set<Lease>()
  /** Texts of the back lane, by position. A waiting record never changes, so they stay true. */
  #ahead = { from: 0, texts: [] as string[] }
  /** How many records were claimed since the last write. As many are likely to be claimed next. */
  #claimed = 0

  /** Reads it. A lease that `previous` did not know was left by a former owner, and has run out. */
  constructor(database: Database, name: string, previous: Ledger | undefined) {
    this.#database = database
    this.#prefix = `data/${escapeName(name)}/`
    this.generation = database.generation
    this.state = this.#readJson<State>('state', name) ?? this.#create()
    for (let slot = 0; slot < this.state.leaseSlots; slot++) {
      const stored = this.#readJson<StoredLease>(`lease/${slot}`, name)
      if (stored === undefined) {
        this.#freeSlots.push(slot)
        continue
      }
      const deadline = previous?.leases.get(stored.token)?.deadline ?? 0
      this.leases.set(stored.token, new Lease(stored, slot, deadline))
    }
  }

  get waiting(): number {
    const { front, back } = this.state
    return front.tail - front.head + back.tail - back.head
  }

  get size(): number {
    return this.waiting + this.state.delayed.count
  }

  /** When the first delayed record may be due, or Infinity. */
  get nextDue(): number {
    const { count, from } = this.state.delayed
    return count === 0 ? Infinity : Number(from.split('/')[1])
  }

  /** The lane that the next waiting record is in. */
  get nextLane(): Lane {
    return this.state.front.head < this.state.front.tail ? 'front' : 'back'
  }

  read(place: string): string | undefined {
    return this.#database.get(this.#prefix + place)
  }

  write(place: string, text: string): void {
    this.#database.put(this.#prefix + place, text)
    this.#database.saveOnCommit(this)
  }

  erase(place: string): void {
    this.#database.delete(this.#prefix + place)
    this.#database.saveOnCommit(this)
  }

  /** The places and texts of a range, in order, from the first that may be there. */
  async *scan(range: 'delayed' | 'dead' | 'key'): AsyncGenerator<[string, string]> {
    if (range !== 'key' && this.state[range].count === 0) return
    const prefix = this.#prefix
    const from = range === 'key' ? 'key/' : this.state[range].from
    const entries = this.#database.scan(prefix + from, `${prefix}${range}0`)
    for await (const [key, text] of entries) yield [key.slice(prefix.length), text]
  }

  append(text: string): void {
    this.write(lanePlace('back', this.state.back.tail++), text)
  }

  /** Puts records ahead of all that wait, in this order. */
  prepend(texts: readonly string[]): void {
    if (texts.length === 0) return
    const { front } = this.state
    // A leased record keeps its position, so the lane cannot grow back over the claim of a lease.
    let floor = 0
    for (const lease of this.leases.values()) floor = Math.max(floor, lease.frontEnd)
    if (front.head - texts.length < floor) this.#moveFront(front.tail + texts.length + FRONT_ROOM)
    front.head -= texts.length
    for (const [at, text] of texts.entries()) this.write(lanePlace('front', front.head + at), text)
  }

  headOf(lane: Lane): string {
    return lanePlace(lane, this.state[lane].head)
  }

  readHead(lane: Lane): string | undefined {
    const { from, texts } = this.#ahead
    const known = lane === 'back' ? texts[this.state.back.head - from] : undefined
    return known ?? this.read(this.headOf(lane))
  }

  readAhead(): void {
    if (this.#claimed === 0) return
    const { head, tail } = this.state.back
    const end = Math.min(tail, head + this.#claimed)
    const texts: string[] = []
    this.#claimed = 0
    this.#ahead = { from: head, texts }
    try {
      for (let at = head, length = 0; at < end && length < MAX_READ_AHEAD; at++) {
        // It is not found if it is part of the write in flight.
        const text = this.read(lanePlace('back', at))
        if (text === undefined) return
        texts.push(text)
        length += text.length
      }
    } catch {
      // The claim that needs this record will read it again, and report the failure.
    }
  }

  /** Stores a delayed or dead record. `order` comes before the serial number in its place. */
  insert(range: 'delayed' | 'dead', order: string, text: string): void {
    const place = `${range}/${order}${sortable(this.state.serial++)}`
    const bounds = this.state[range]
    if (bounds.count++ === 0 || place < bounds.from) bounds.from = place
    this.write(place, text)
  }

  remove(range: 'delayed' | 'dead', place: string): void {
    this.state[range].count--
    this.erase(place)
  }

  hasKey(key: string): boolean {
    return key !== NO_KEY && this.read(`key/${key}`) !== undefined
  }

  countKey(key: string, change: number): void {
    if (key === NO_KEY) return
    const count = Number(this.read(`key/${key}`) ?? 0) + change
    if (count > 0) this.write(`key/${key}`, String(count))
    else this.erase(`key/${key}`)
  }

  openLease(stored: StoredLease, deadline: number): void {
    const lease = new Lease(stored, this.#freeSlots.pop() ?? this.state.leaseSlots++, deadline)
    this.leases.set(lease.token, lease)
    this.#claimed += lease.size
    this.leaseChanged(lease)
  }

  /** Notes a change to what it holds. Once that is nothing, it ends. */
  leaseChanged(lease: Lease): void {
    if (lease.size > 0) {
      this.#changedLeases.add(lease)
      this.#database.saveOnCommit(this)
      return
    }
    this.#changedLeases.delete(lease)
    this.leases.delete(lease.token)
    this.#freeSlots.push(lease.slot)
    this.erase(`lease/${lease.slot}`)
    // If this write fails, the lease is read again, and must not look like a former owner's.
    this.#database.undoOnFailure(() => this.leases.set(lease.token, lease))
  }

  save(): void {
    for (const lease of this.#changedLeases)
      this.write(`lease/${lease.slot}`, JSON.stringify(lease))
    this.#changedLeases.clear()
    this.write('state', JSON.stringify(this.state))
  }

  #moveFront(head: number): void {
    const { front } = this.state
    let tail = head
    for (let at = front.head; at < front.tail; at++) {
      this.write(lanePlace('front', tail++), this.read(lanePlace('front', at)) ?? '')
      this.erase(lanePlace('front', at))
    }
    Object.assign(front, { head, tail })
  }

  #create(): State {
    // An iterator stops at the first live key past its range, however many deleted ones come first.
    for (const fence of ['dead0', 'delayed0', 'key0']) this.write(fence, '')
    return {
      front: { head: 0, tail: 0 },
      back: { head: 0, tail: 0 },
      delayed: { count: 0, from: '' },
      dead: { count: 0, from: '' },
      serial: 0,
      leaseSlots: 0,
      strayKeys: false,
    }
  }

  #readJson<T>(place: string, name: string): T | undefined {
    const text = this.read(place)
    try {
      return text === undefined ? undefined : (JSON.parse(text) as T)
    } catch (cause) {
      throw new StoreError(
        'ERR_STORE_FORMAT',
        `The "${place}" record of queue ${JSON.stringify(name)} in ${this.#database.path} is damaged`,
        { cause },
      )
    }
  }
}
