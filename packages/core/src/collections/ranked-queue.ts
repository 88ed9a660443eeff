import { heapPop, heapPush } from './heap.js'
import { type Link, List } from './list.js'

/**
 * Lowest rank first, and first come, first served within a rank. Its cost depends on the number
 * of distinct ranks, not of items, and with rank 0 alone it is a plain list.
 */
export class RankedQueue<T extends Link<T>> {
  readonly #unranked = new List<T>()
  /** The lists of the other ranks. None is empty. */
  #lists: Map<number, List<T>> | undefined = undefined
  /** A heap of the keys of `#lists`, and of some that have gone. Its top is always a key. */
  #ranks: number[] = []

  get first(): T | null {
    const unranked = this.#unranked.first
    if (this.#ranks.length === 0) return unranked
    const rank = this.#ranks[0] as number
    return unranked && rank > 0 ? unranked : this.#listOf(rank).first
  }

  push(item: T, rank: number): void {
    this.#listOf(rank).push(item)
  }

  remove(item: T, rank: number): void {
    const list = this.#listOf(rank)
    list.remove(item)
    if (rank !== 0 && !list.first) this.#forget(rank)
  }

  /** A snapshot, in order within each rank. */
  toArray(): T[] {
    return [this.#unranked, ...(this.#lists?.values() ?? [])].flatMap((list) => list.toArray())
  }

  #listOf(rank: number): List<T> {
    if (rank === 0) return this.#unranked
    this.#lists ??= new Map()
    let list = this.#lists.get(rank)
    if (!list) {
      list = new List()
      this.#lists.set(rank, list)
      heapPush(this.#ranks, rank)
    }
    return list
  }

  #forget(rank: number): void {
    const lists = this.#lists as Map<number, List<T>>
    const ranks = this.#ranks
    lists.delete(rank)
    while (ranks.length > 0 && !lists.has(ranks[0] as number)) heapPop(ranks)
    // Ranks that emptied below a lasting top would pile up. A sorted array is a heap.
    if (ranks.length > 2 * lists.size + 16) this.#ranks = [...lists.keys()].sort((a, b) => a - b)
  }
}
