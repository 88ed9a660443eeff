import type { StoredRecord } from './record.js'
import type { Records } from './records.js'
import type { Group, Lane, QueueState } from './state.js'
import type { Storage } from './storage.js'

/** The ids in a page. A lone push writes its page again, and a bulk push writes each page once. */
export const PAGE = 32

/** Stands in a page for a record that was taken out of turn. */
const GAP = ''

/** A longer stride would leave a virtual clock too coarse to tell other groups' turns apart. */
const MAX_STRIDE = 1e9

interface Page {
  readonly lane: Lane
  readonly number: number
  readonly key: string
  readonly ids: string[]
}

/** Puts records in lanes and takes them out, and gives each lane its turn. */
export class Lanes {
  readonly #storage: Storage
  readonly #state: QueueState
  readonly #records: Records
  /** The page that was used last, which is nearly always the next one too. */
  #latest: Page | undefined

  constructor(storage: Storage, records: Records) {
    this.#storage = storage
    this.#state = storage.state
    this.#records = records
  }

  /** The lane that records are about to join. A new one takes its place in line. */
  join(group: Group, priority: number): Lane {
    const { lanes } = group
    let at = 0
    while (at < lanes.length && (lanes[at] as Lane).priority > priority) at++
    if (lanes[at]?.priority === priority) return lanes[at] as Lane
    const lane = { priority, head: 0, tail: 0, size: 0, firstPage: [], turn: 0, serial: 0 }
    lanes.splice(at, 0, lane)
    this.#giveTurn(group, lane)
    return lane
  }

  /** Puts a record last in its lane, or first. */
  add(group: Group, record: StoredRecord, first: boolean): void {
    const lane = this.join(group, record.priority)
    record.position = first && lane.size > 0 ? --lane.head : lane.tail++
    lane.size++
    this.#state.waiting++
    this.#write(group, lane, record.position, record.id)
  }

  /** Takes a record out. A lane goes with its last one. */
  remove(group: Group, { priority, position }: StoredRecord): void {
    const lane = this.join(group, priority)
    lane.size--
    this.#state.waiting--
    if (position === lane.head) this.#advance(group, lane)
    else this.#write(group, lane, position, GAP)
    if (lane.size === 0) group.lanes.splice(group.lanes.indexOf(lane), 1)
  }

  /** The record at a position, unless it was taken out of turn. */
  at(group: Group, lane: Lane, position: number): StoredRecord | undefined {
    const id = this.#idAt(group, lane, position)
    if (id === GAP) return undefined
    return (
      this.#records.whole(id) ??
      this.#records.damaged({ id, group: group.name, priority: lane.priority, position })
    )
  }

  first(group: Group, lane: Lane): StoredRecord {
    return this.at(group, lane, lane.head) as StoredRecord
  }

  /** A batch was taken from it, so the clock reaches its turn, and it goes to the end of the line. */
  endTurn(group: Group, lane: Lane): void {
    const { clocks } = this.#state
    clocks[lane.priority] = Math.max(clocks[lane.priority] ?? 0, lane.turn)
    if (lane.size > 0) this.#giveTurn(group, lane)
  }

  /** A new lane starts a stride past the clock too, or newcomers would starve a backlog. */
  #giveTurn({ overrides }: Group, lane: Lane): void {
    const stride = Math.min(1 / (overrides?.share ?? 1), MAX_STRIDE)
    lane.turn = (this.#state.clocks[lane.priority] ?? 0) + stride
    lane.serial = this.#state.turns++
  }

  /** Moves the head to the next record. A page is not written for that, only deleted once it is left. */
  #advance(group: Group, lane: Lane): void {
    do {
      const left = lane.head++
      if (lane.head % PAGE === 0 || lane.head === lane.tail) this.#drop(group, lane, left)
    } while (lane.head < lane.tail && this.#idAt(group, lane, lane.head) === GAP)
  }

  #idAt(group: Group, lane: Lane, position: number): string {
    const { ids, number, key } = this.#pageOf(group, lane, position)
    const id = ids[position - number * PAGE]
    if (id === undefined) throw this.#storage.damage(`page/${key}`)
    return id
  }

  #write(group: Group, lane: Lane, position: number, id: string): void {
    const { ids, number, key } = this.#pageOf(group, lane, position)
    const slot = position - number * PAGE
    while (ids.length < slot) ids.push(GAP)
    ids[slot] = id
    if (number !== 0) this.#storage.pages.set(key, ids)
  }

  #drop(group: Group, lane: Lane, position: number): void {
    const { number, key } = this.#pageOf(group, lane, position)
    if (number === 0) lane.firstPage = []
    else this.#storage.pages.delete(key)
    this.#latest = undefined
  }

  #pageOf(group: Group, lane: Lane, position: number): Page {
    const number = Math.floor(position / PAGE)
    if (this.#latest?.lane === lane && this.#latest.number === number) return this.#latest
    const key = `${group.name}/${lane.priority}/${number}`
    const ids = number === 0 ? lane.firstPage : (this.#storage.pages.get(key) ?? [])
    this.#latest = { lane, number, key, ids }
    return this.#latest
  }
}
