import { escapeName } from '../common/format.js'
import type { Lane, Side } from './state.js'
import type { Table } from './storage.js'

/**
 * The positions in lanes whose records were taken out of turn, as a cancelled job's is. Each end of
 * a run of them holds the position of the other end, so a run of any length is skipped at once.
 * No run starts at the head of a side.
 */
export class Gaps {
  readonly #ends: Table<number>

  constructor(ends: Table<number>) {
    this.#ends = ends
  }

  open(lane: Lane, side: Side, position: number): void {
    const first = this.#take(lane, side, position - 1) ?? position
    const last = this.#take(lane, side, position + 1) ?? position
    this.#ends.set(keyOf(lane, side, first), last)
    this.#ends.set(keyOf(lane, side, last), first)
    lane.gaps = (lane.gaps ?? 0) + 1
    lane[side].head = this.close(lane, side, lane[side].head)
  }

  /** Forgets the run that starts at `position`, if one does, and gives the position after it. */
  close(lane: Lane, side: Side, position: number): number {
    const last = this.#take(lane, side, position)
    if (last === undefined) return position
    this.#ends.delete(keyOf(lane, side, last))
    lane.gaps = (lane.gaps as number) - (last + 1 - position) || undefined
    return last + 1
  }

  #take(lane: Lane, side: Side, position: number): number | undefined {
    if (!lane.gaps) return undefined
    const key = keyOf(lane, side, position)
    const other = this.#ends.get(key)
    if (other !== undefined) this.#ends.delete(key)
    return other
  }
}

function keyOf({ group, priority }: Lane, side: Side, position: number): string {
  return `${escapeName(group)}/${priority}/${side}/${position}`
}
