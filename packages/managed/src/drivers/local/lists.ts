import { escapeName } from '../common/format.js'
import { numbering } from '../common/numbering.js'
import { NO_GROUP } from '../contract/queue.js'
import type { Groups } from './groups.js'
import type { Place } from './record.js'
import { FOREVER, type ListName, type QueueState, sortable } from './state.js'
import type { Range, Storage } from './storage.js'

/** Sorts after every key of a list, which begins with a digit. */
const END = ':'

type Entry = [key: string, place: Place]

/** Lists the records that are not in a lane, for the whole queue and for each group. */
export class Lists {
  /** Where the last page of the dead ended, so that the next need not count from the start. */
  deadBookmark: { group: string | undefined; offset: number; key: string } | undefined
  readonly #storage: Storage
  readonly #state: QueueState
  readonly #groups: Groups

  constructor(storage: Storage, groups: Groups) {
    this.#storage = storage
    this.#state = storage.state
    this.#groups = groups
  }

  /** When the first delayed record or timeout may be due, or Infinity. */
  get nextDue(): number {
    return Math.min(this.#firstTime('delayed'), this.#firstTime('timeout'))
  }

  add(place: Place): void {
    this.#change(place, 1)
  }

  remove(place: Place): void {
    this.#change(place, -1)
  }

  /** How many records a scan may find. For a group's done and cancelled jobs it is only a bound. */
  count(name: ListName, group: string | undefined): number {
    const isCounted = name === 'delayed' || name === 'blocked' || name === 'dead'
    if (group !== undefined && isCounted) return this.#groups.find(group)[name]
    return this.#state.lists[name].count
  }

  /**
   * A list, or one group's part of it. `NO_GROUP` has no list of its own, which would double the
   * writes of most queues: for it, the records of the others come as `undefined`.
   */
  async *scan(
    name: ListName,
    group: string | undefined,
    { from, below = END, reverse }: Range,
  ): AsyncGenerator<[key: string, place: Place | undefined]> {
    if (this.count(name, group) === 0) return
    const extent = this.#state.lists[name]
    const prefix = group ? prefixOf(name, group) : ''
    const table = group ? this.#storage.groupLists : this.#storage.lists[name]
    let isFirst = !group && !reverse && from <= extent.from
    const start = from > extent.from ? from : extent.from
    const range = { from: prefix + start, below: prefix + below, reverse }
    for await (const [key, place] of table.scan(range)) {
      if (isFirst) extent.from = key
      isFirst = false
      yield [
        key.slice(prefix.length),
        group === undefined || place.group === group ? place : undefined,
      ]
    }
    if (isFirst && below === END) throw this.#storage.damage(`${name}/${start}`)
  }

  /** Two lists as one, the earliest first. Each entry must be removed before the next is asked for. */
  async *drain(...names: [ListName, ListName]): AsyncGenerator<Place> {
    const scans = names.map((name) => this.#drainOne(name))
    const next = async (side: number): Promise<Entry | undefined> =>
      (await (scans[side] as AsyncGenerator<Entry>).next()).value
    try {
      const heads = [await next(0), await next(1)]
      while (heads[0] || heads[1]) {
        const side = (heads[0]?.[0] ?? END) < (heads[1]?.[0] ?? END) ? 0 : 1
        yield (heads[side] as Entry)[1]
        heads[side] = await next(side)
      }
    } finally {
      for (const scan of scans) await scan.return(undefined)
    }
  }

  async *#drainOne(name: ListName): AsyncGenerator<Entry> {
    const extent = this.#state.lists[name]
    for await (const entry of this.scan(name, undefined, { from: '' })) {
      extent.from = entry[0]
      yield entry as Entry
      if (extent.count === 0) return
    }
  }

  #firstTime(name: ListName): number {
    const { count, from } = this.#state.lists[name]
    return count === 0 ? Infinity : Number(from.slice(0, 16))
  }

  #change(place: Place, change: 1 | -1): void {
    const name = place.state as Exclude<ListName, 'timeout'>
    const key = keyOf(name, place)
    this.#list(name, key, place, change)
    if (name === 'blocked' && place.parked && place.time < FOREVER) {
      this.#list('timeout', keyOf('timeout', place), place, change)
    }
    if (place.group !== NO_GROUP) {
      const groupKey = prefixOf(name, place.group) + key
      if (change > 0) this.#storage.groupLists.set(groupKey, place)
      else this.#storage.groupLists.delete(groupKey)
    }
    if (name === 'done' || name === 'cancelled') return
    if (name === 'dead' && key < (this.deadBookmark?.key ?? '')) this.deadBookmark = undefined
    const group = this.#groups.edit(place.group)
    group[name] += change
    if (place.awaited) group.awaited += change
    if (place.parked) {
      group.parked += change
      this.#state.parked += change
    }
  }

  #list(name: ListName, key: string, place: Place, change: 1 | -1): void {
    const extent = this.#state.lists[name]
    if (change < 0) this.#storage.lists[name].delete(key)
    else {
      this.#storage.lists[name].set(key, place)
      if (extent.count === 0 || key < extent.from) extent.from = key
    }
    extent.count += change
  }
}

/** The dead and the blocked are in the order of their coming, and the others in that of their time. */
function keyOf(name: ListName, { time, position }: Place): string {
  if (name === 'dead' || name === 'blocked') return sortable(position)
  return `${sortableTime(time)}/${sortable(position)}`
}

/** As `sortable`, but of its own, since each keeps the leading digits of its last number ready. */
const sortableTime = numbering('', 16)

function prefixOf(name: ListName, group: string): string {
  return `${name}/${escapeName(group)}/`
}
