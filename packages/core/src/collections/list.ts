/** A member of at most one {@link List}. `prev` is `undefined` while it is in none. */
export interface Link<T> {
  prev: T | null | undefined
  next: T | null | undefined
}

/** A FIFO whose members carry their own links, so joining and leaving allocate nothing. */
export class List<T extends Link<T>> {
  first: T | null = null
  #last: T | null = null

  push(item: T): void {
    const last = this.#last
    item.prev = last
    item.next = null
    if (last === null) this.first = item
    else last.next = item
    this.#last = item
  }

  remove(item: T): void {
    const prev = item.prev as T | null
    const next = item.next as T | null
    if (prev === null) this.first = next
    else prev.next = next
    if (next === null) this.#last = prev
    else next.prev = prev
    item.prev = item.next = undefined
  }

  /** A snapshot, for walks that change the list. */
  toArray(): T[] {
    const items: T[] = []
    for (let item = this.first; item; item = item.next as T | null) items.push(item)
    return items
  }
}
