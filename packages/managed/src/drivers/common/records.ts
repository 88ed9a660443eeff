import { randomBytes } from 'node:crypto'
import type { StoreTime } from '../contract/jobs.js'
import type { ErrorRecord } from '../contract/queue.js'
import type { History } from '../contract/records.js'
import { numbering } from './numbering.js'

/** The history of a record that was never delivered. */
export const BLANK_HISTORY: History = Object.freeze({
  attempts: 0,
  failures: 0,
  crashes: 0,
  maxBatch: 0,
})

/** The error of a record that could not be read. */
export const DAMAGED: ErrorRecord = {
  name: 'StoreError',
  message: 'The stored record is damaged',
  code: 'ERR_STORE_FORMAT',
}

/** The most records that are moved at a time, so that no call holds a store for long. */
export const PORTION = 1000

/** A portion of a store in this process ends once it has this much text, in UTF-16 code units. */
export const PORTION_TEXT = 8 * 1024 * 1024

/** Whole milliseconds, capped at 30,000 years so that adding the present time stays exact. */
export function wholeTime(ms: number | undefined): number {
  return ms !== undefined && ms > 0 ? Math.min(Math.ceil(ms), 1e15) : 0
}

/** Sorts by code unit, which is the same in every locale. */
export function sortByName<T extends { readonly name: string }>(queues: T[]): T[] {
  return queues.sort((a, b) => (a.name < b.name ? -1 : 1))
}

const IDS_PER_PREFIX = 36 ** 7
let idOf: (serial: number) => string
let issued = IDS_PER_PREFIX

/** An id that no other process makes. Those of one process sort in the order of their making. */
export function newId(): string {
  if (issued === IDS_PER_PREFIX) {
    idOf = numbering(randomBytes(8).readBigUInt64BE().toString(36).padStart(13, '0'), 7, 36)
    issued = 0
  }
  return idOf(issued++)
}

/**
 * The time to compare with those of jobs and claims. A local store takes them from its steady clock,
 * which may be up to a second off its `now`.
 */
export function recordTime({ now, steady }: StoreTime): number {
  return steady ? steady.now - steady.skew : now
}
