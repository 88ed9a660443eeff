import assert from 'node:assert/strict'

/** About 100 bytes of JSON. */
export interface Item {
  readonly id: number
  readonly to: string
  readonly subject: string
}

export function itemOf(id: number): Item {
  return {
    id,
    to: `customer-${id}@example.com`,
    subject: `Your order number ${id} has left our warehouse`,
  }
}

/** The items from `from` up to `to`, made as they are read. */
export function* itemsOf(from: number, to: number): Generator<Item> {
  for (let id = from; id < to; id++) yield itemOf(id)
}

/** A queue, reduced to what every contender has. */
export interface Driver {
  push(item: Item): Promise<unknown>
  pushMany(items: Item[]): Promise<unknown>
  /** Resolves once the store has confirmed so many acknowledgements, counted from the start. */
  acknowledged(count: number): Promise<void>
  /** How many items the store has that are not yet acknowledged. */
  left(): Promise<number>
}

/** Opens a queue on an empty store. Without a handler it only pushes. */
export type Open = (handle?: (item: Item) => void) => Promise<Driver>

/** Opens a queue on an empty store, only to push to it. */
export type OpenProducer = () => Promise<Pick<Driver, 'push' | 'left'>>

/** Checks that each item is handled exactly once. Its memory is outside the heap. */
export class Checklist {
  readonly #seen: Uint8Array

  constructor(count: number) {
    this.#seen = new Uint8Array(count)
  }

  readonly tick = (item: Item): void => {
    this.#seen[item.id] = (this.#seen[item.id] as number) + (item.subject ? 1 : 0)
  }

  check(): void {
    const wrong = this.#seen.findIndex((times) => times !== 1)
    assert.equal(wrong, -1, `item ${wrong} was handled ${this.#seen[wrong]} times`)
  }
}

/** Counts a peer's acknowledgements, for one waiter at a time. */
export class Counter {
  #count = 0
  #goal = Infinity
  #reached = (): void => {}

  readonly add = (): void => {
    if (++this.#count === this.#goal) this.#reached()
  }

  readonly reach = (goal: number): Promise<void> =>
    new Promise((resolve) => {
      this.#goal = goal
      this.#reached = resolve
      if (this.#count >= goal) resolve()
    })
}
