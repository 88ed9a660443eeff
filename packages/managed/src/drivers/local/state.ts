// The bookkeeping of a queue. It is all plain JSON data, which a storage may write out as it is.

import { numbering } from '../common/numbering.js'
import type { OutcomeTotals, Overrides, StoredOptions } from '../contract/controls.js'
import { NO_GROUP } from '../contract/queue.js'

/** The ids of the waiting records of one group and one priority, in pages. */
export interface Lane {
  readonly priority: number
  /** Its records have positions from `head` up to `tail`. Either may be negative. */
  head: number
  tail: number
  /** Less than `tail - head` if some were taken out of turn. */
  size: number
  /** Page 0. Most lanes of groups are short, and need no other. */
  firstPage: string[]
  /** When it is next, by its priority's virtual clock. */
  turn: number
  /** Breaks ties between turns. */
  serial: number
}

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

/** The end of a pause or a wait that time does not end. JSON has no Infinity. */
export const FOREVER = Number.MAX_SAFE_INTEGER

export interface Group extends Scope {
  readonly name: string
  /** Those with a waiting record, the highest priority first. */
  readonly lanes: Lane[]
  delayed: number
  blocked: number
  dead: number
  /** How many of its delayed and blocked records it waits for, and how many are parked. */
  awaited: number
  parked: number
  /** Its key in the index of groups that may start, and in that of groups that wait for a time. */
  rank?: string | undefined
  wake?: string | undefined
}

/** One for each state but `waiting`. `timeout` has the blocked jobs that a time wakes too. */
export const LISTS = ['delayed', 'blocked', 'timeout', 'dead', 'done', 'cancelled'] as const

export type ListName = (typeof LISTS)[number]

/** A list's size, and a key that none comes before, so that no scan crosses deleted ones. */
export interface Extent {
  count: number
  from: string
}

export interface QueueState extends Scope {
  /** Whether it is a job queue, which keeps its records after their end and finds them by id. */
  readonly jobs: boolean
  options: StoredOptions
  /** The group of the records that have none. Many queues need no other. */
  readonly ungrouped: Group
  waiting: number
  parked: number
  readonly lists: Record<ListName, Extent>
  readonly outcomes: { -readonly [K in keyof OutcomeTotals]: number }
  /** The virtual clock of each priority. */
  readonly clocks: Record<number, number>
  /** The next number of a record in a list, a lane's turn, a notice and a receipt. */
  serial: number
  turns: number
  notices: number
  receipts: number
  /** How many leases there are, in slots below `leaseSlots`. */
  leases: number
  leaseSlots: number
  /** How many records a later push of their key would replace. */
  debounced: number
  /** A damaged record may have left its key taken. */
  strayKeys: boolean
  /** The first group that has yet to be indexed again, since the options changed. */
  reindexFrom?: string | undefined
  /** How far its times are ahead of the wall clock, after a step of that. */
  skew: number
  /** Its time at its last call. The next owner's clock starts no earlier. */
  time: number
}

export function emptyState(jobs: boolean): QueueState {
  const lists = Object.fromEntries(LISTS.map((name) => [name, { count: 0, from: '' }]))
  return {
    jobs,
    options: {},
    ungrouped: emptyGroup(NO_GROUP),
    waiting: 0,
    parked: 0,
    lists: lists as QueueState['lists'],
    outcomes: { done: 0, retried: 0, failed: 0, dead: 0, released: 0, parked: 0 },
    clocks: {},
    serial: 0,
    turns: 0,
    notices: 0,
    receipts: 0,
    leases: 0,
    leaseSlots: 0,
    debounced: 0,
    strayKeys: false,
    skew: 0,
    time: 0,
  }
}

export function emptyGroup(name: string): Group {
  return { name, lanes: [], delayed: 0, blocked: 0, dead: 0, awaited: 0, parked: 0 }
}

export function waitingIn(group: Group): number {
  let waiting = 0
  for (const lane of group.lanes) waiting += lane.size
  return waiting
}

/** How many records are waiting, delayed or blocked. */
export function backlogOf({ waiting, lists }: QueueState): number {
  return waiting + lists.delayed.count + lists.blocked.count
}

/** How many records there are, apart from those under a lease. */
export function countRecords({ waiting, lists }: QueueState): number {
  const { delayed, blocked, dead, done, cancelled } = lists
  return waiting + delayed.count + blocked.count + dead.count + done.count + cancelled.count
}

/** The limits, pause and rates of the queue or of a group, and nothing else of it. */
export function controlsOf({ overrides, pausedUntil, rate, costRate }: Scope): Scope {
  return { overrides, pausedUntil, rate, costRate }
}

/** A whole number that sorts as text. */
export const sortable: (value: number) => string = numbering('', 16)
