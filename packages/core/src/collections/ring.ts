const INITIAL_SIZE = 16
const KEPT_SIZE = 1024

/** A FIFO of plain values in a circular array. */
export class Ring<T> {
  size = 0
  #items: (T | undefined)[] = new Array(INITIAL_SIZE)
  #head = 0

  /** The oldest value. The ring must not be empty. */
  get first(): T {
    return this.#items[this.#head] as T
  }

  push(item: T): void {
    let items = this.#items
    if (this.size === items.length) {
      // Two copies side by side hold the old order unwrapped, from the same head.
      items = this.#items = items.concat(items)
      items.fill(undefined, 0, this.#head).fill(undefined, this.#head + this.size)
    }
    items[(this.#head + this.size++) & (items.length - 1)] = item
  }

  /** Removes the oldest value. The ring must not be empty. */
  shift(): T {
    const items = this.#items
    const item = items[this.#head] as T
    items[this.#head] = undefined
    this.#head = (this.#head + 1) & (items.length - 1)
    if (--this.size === 0 && items.length > KEPT_SIZE) {
      this.#items = new Array(INITIAL_SIZE)
      this.#head = 0
    }
    return item
  }
}
