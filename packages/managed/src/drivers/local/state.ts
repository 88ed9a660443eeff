// The bookkeeping of a queue. It is all plain JSON data, which a storage may write out as it is.

import type { OutcomeTotals, Overrides, StoredOptions } from '../contract/controls.js'
import { emptyJobsState, type JobsState } from './jobs/tables.js'

/** Positions from `head` up to `tail`. */
export interface Span {
  head: number
  tail: number
}

/** The two parts of a lane. Records that were put back are in `front`, which is served first. */
export type Side = 'front' | 'back'

export interface LaneName {
  readonly group: string
  readonly priority: number
}

/** The waiting records of one group and one priority. A leased record keeps its position. */
export interface Lane extends LaneName {
  readonly front: Span
  readonly back: Span
  /** When it is next, by its priority's virtual clock. */
  turn: number
  /** Breaks ties between turns. {@link NO_TURN} while nothing waits in it. */
  serial: number
  /** How many of its positions hold no record. */
  gaps?: number | undefined
}

export const NO_TURN = -1

/** What was leased lately, oldest first, and the interval that it was last counted for. */
export interface RateWindow {
  interval: number
  readonly leased: [at: number, amount: number][]
}

/** What the whole queue has in common with a group. */
export interface Scope {
  overrides?: Overrides | undefined
  pausedUntil?: number | undefined
  rate?: RateWindow | undefined
  costRate?: RateWindow | undefined
}

/** The end of a pause that only a resume ends. JSON has no Infinity. */
export const FOREVER = Number.MAX_SAFE_INTEGER

export interface Group extends Scope {
  readonly name: string
  /** Those with a waiting or a leased record, the highest priority first. */
  lanes: Lane[]
  delayed: number
  /** How many of its delayed records it waits for. */
  awaited: number
  /** How many of its jobs wait for others. */
  blocked?: number | undefined
  /** Its key in the index of groups that may start, and in that of groups that wait for a time. */
  rank?: string | undefined
  wake?: string | undefined
}

/** A table's size, and a key that none comes before, so that no scan crosses deleted ones. */
export interface Extent {
  count: number
  from: string
}

export interface QueueState extends Scope {
  /** In format 1, the only lane. Undefined in format 2, where each group has its own. */
  plain?: { readonly front: Span; readonly back: Span } | undefined
  waiting: number
  readonly delayed: Extent
  readonly dead: Extent
  /** Numbers the delayed and dead records. */
  serial: number
  /** A damaged record may have left its key taken. */
  strayKeys: boolean
  /** How far its times are ahead of the wall clock, after a step of that. */
  skew?: number | undefined
  /** Its time at its last call. The next owner's clock starts no earlier. */
  time?: number | undefined
  readonly outcomes: { -readonly [K in keyof OutcomeTotals]: number }
  options: StoredOptions
  /** The virtual clock of each priority. */
  readonly clocks: Record<number, number>
  /** The next `serial` of a lane. */
  turns: number
  /** How many records a later push of their key would replace. */
  debounced: number
  /** Whether the groups have yet to be indexed again, since the options changed. */
  reindex: boolean
  /** Present on a job queue. */
  readonly jobs?: JobsState | undefined
}

export function emptyState(jobs = false): QueueState {
  return {
    jobs: jobs ? emptyJobsState() : undefined,
    plain: jobs ? undefined : { front: { head: 0, tail: 0 }, back: { head: 0, tail: 0 } },
    waiting: 0,
    delayed: { count: 0, from: '' },
    dead: { count: 0, from: '' },
    serial: 0,
    strayKeys: false,
    outcomes: { done: 0, retried: 0, failed: 0, dead: 0, released: 0 },
    options: {},
    clocks: {},
    turns: 0,
    debounced: 0,
    reindex: false,
  }
}

export function emptyGroup(name: string): Group {
  return { name, lanes: [], delayed: 0, awaited: 0 }
}

/** The group's lane of this priority, which is made if it has none. */
export function laneOf(group: Group, priority: number): Lane {
  const { lanes } = group
  let at = 0
  while (at < lanes.length && (lanes[at] as Lane).priority > priority) at++
  if (lanes[at]?.priority !== priority) {
    const [front, back] = [
      { head: 0, tail: 0 },
      { head: 0, tail: 0 },
    ]
    lanes.splice(at, 0, { group: group.name, priority, front, back, turn: 0, serial: NO_TURN })
  }
  return lanes[at] as Lane
}

export function lengthOf({ front, back, gaps = 0 }: Pick<Lane, Side | 'gaps'>): number {
  return front.tail - front.head + back.tail - back.head - gaps
}

export function waitingIn(group: Group): number {
  let waiting = 0
  for (const lane of group.lanes) waiting += lengthOf(lane)
  return waiting
}

/** The side that the lane's next record is on. */
export function nextSide({ front }: Lane): Side {
  return front.head < front.tail ? 'front' : 'back'
}

/** Counts a record that is put in a table under `key`. */
export function extend(extent: Extent, key: string): void {
  if (extent.count++ === 0 || key < extent.from) extent.from = key
}

/** Where a scan that has reached `key` goes on. */
export function resumeAt({ from }: Extent, key: string): string {
  if (key > from) return key
  return from
}

/** A whole number that sorts as text. */
export function sortable(value: number): string {
  return String(value).padStart(16, '0')
}
