interface Due {
  readonly readyAt: number
  readonly id: string
}

function before(a: Due, b: Due): boolean {
  return a.readyAt === b.readyAt ? a.id < b.id : a.readyAt < b.readyAt
}

/** A binary heap of delayed records: the earliest first, and among equals the oldest. */
export class DueHeap<T extends Due> {
  readonly #nodes: T[] = []

  get size(): number {
    return this.#nodes.length
  }

  /** When the first is due, or Infinity. */
  get nextDue(): number {
    return this.#nodes[0]?.readyAt ?? Infinity
  }

  push(node: T): void {
    const nodes = this.#nodes
    let hole = nodes.length
    while (hole > 0) {
      const parent = (hole - 1) >> 1
      if (!before(node, nodes[parent] as T)) break
      nodes[hole] = nodes[parent] as T
      hole = parent
    }
    nodes[hole] = node
  }

  /** Takes the first. There must be one. */
  pop(): T {
    const nodes = this.#nodes
    const first = nodes[0] as T
    const last = nodes.pop() as T
    if (nodes.length === 0) return first
    let hole = 0
    for (let child = 1; child < nodes.length; child = 2 * hole + 1) {
      if (child + 1 < nodes.length && before(nodes[child + 1] as T, nodes[child] as T)) child++
      if (!before(nodes[child] as T, last)) break
      nodes[hole] = nodes[child] as T
      hole = child
    }
    nodes[hole] = last
    return first
  }
}
