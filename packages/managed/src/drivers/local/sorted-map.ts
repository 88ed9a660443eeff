import type { Range } from './storage.js'

/** A page that grows past this is split in two. */
const PAGE_SIZE = 256

/** A map in the order of its keys: a list of short sorted pages, none of them empty. */
export class SortedMap<V> {
  readonly #pages: [string, V][][] = []
  #size = 0

  get size(): number {
    return this.#size
  }

  first(): [string, V] | undefined {
    return this.#pages[0]?.[0]
  }

  last(): [string, V] | undefined {
    return this.#pages.at(-1)?.at(-1)
  }

  get(key: string): V | undefined {
    const entry = this.seek(key)
    return entry?.[0] === key ? entry[1] : undefined
  }

  set(key: string, value: V): void {
    if (this.#size === 0) this.#pages.push([])
    // Most keys come in order.
    const isLast = key > (this.last()?.[0] ?? '')
    const index = isLast ? this.#pages.length - 1 : this.#pageOf(key)
    const page = this.#pages[index] as [string, V][]
    const at = isLast ? page.length : placeIn(page, key)
    if (page[at]?.[0] === key) {
      page[at] = [key, value]
      return
    }
    page.splice(at, 0, [key, value])
    this.#size++
    if (page.length > PAGE_SIZE) this.#pages.splice(index + 1, 0, page.splice(PAGE_SIZE / 2))
  }

  delete(key: string): void {
    const index = this.#pageOf(key)
    const page = this.#pages[index] ?? []
    const at = placeIn(page, key)
    if (page[at]?.[0] !== key) return
    page.splice(at, 1)
    this.#size--
    if (page.length === 0) this.#pages.splice(index, 1)
  }

  /** The first entry at or after `key`. */
  seek(key: string): [string, V] | undefined {
    const index = this.#pageOf(key)
    const page = this.#pages[index] ?? []
    return page[placeIn(page, key)] ?? this.#pages[index + 1]?.[0]
  }

  /** The map may change while this goes on. */
  async *scan({ from, below, reverse }: Range): AsyncGenerator<[string, V]> {
    let entry = reverse ? this.#before(below) : this.seek(from)
    while (entry && entry[0] >= from && (below === undefined || entry[0] < below)) {
      yield entry
      entry = reverse ? this.#before(entry[0]) : this.seek(`${entry[0]}\0`)
    }
  }

  #before(key: string | undefined): [string, V] | undefined {
    if (key === undefined) return this.last()
    const index = this.#pageOf(key)
    const page = this.#pages[index] ?? []
    return page[placeIn(page, key) - 1] ?? this.#pages[index - 1]?.at(-1)
  }

  /** The last page that starts at or before `key`, or else the first. */
  #pageOf(key: string): number {
    let [low, high] = [0, this.#pages.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if ((this.#pages[middle]?.[0]?.[0] as string) <= key) low = middle
      else high = middle - 1
    }
    return low
  }
}

function placeIn(page: readonly [string, unknown][], key: string): number {
  let [low, high] = [0, page.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((page[middle]?.[0] as string) < key) low = middle + 1
    else high = middle
  }
  return low
}
