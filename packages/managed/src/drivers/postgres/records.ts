// Records on their way to the server and back.

import { digestKey } from '../common/format.js'
import { BLANK_HISTORY, PORTION, PORTION_TEXT, wholeTime } from '../common/records.js'
import type { JobRecord, StoredJobState, Value, ValueChange } from '../contract/jobs.js'
import type {
  AddedRecord,
  DriverPage,
  ErrorRecord,
  LeasedBatch,
  LeasedRecord,
  ListedRecord,
} from '../contract/queue.js'
import type { History } from '../contract/records.js'
import type { Weight } from '../remote/transport.js'
import { nextCursor } from './cursors.js'
import { escapeText, unescapeText } from './text.js'

/** A page as the server gives it. `next` is where the one after it begins. */
export interface Page<Entry> {
  readonly entries: readonly Entry[]
  readonly next?: unknown
}

export type ValuesPage = Page<[name: string, text: string]>

export type HistoryRow = [attempts: number, failures: number, crashes: number, maxBatch: number]

/** As `show_claimed` in sql/claiming.sql gives it. */
type ClaimedRow = [
  id: string,
  body: string,
  readyAt: number,
  cost?: number | null,
  meta?: string | null,
  history?: HistoryRow | null,
  lost?: number | null,
  excused?: boolean | null,
]

/** As `lease_batches` in sql/claiming.sql gives it. */
export type LeaseRow = [
  serial: number,
  group: string,
  priority: number,
  batchSize: number,
  tooCostly: boolean,
  records: (ClaimedRow | null)[],
  values: Record<string, ValuesPage> | null,
]

/** As `show_record` in sql/listing.sql gives it. */
export interface ShownRecord {
  readonly id: string
  readonly body: string
  readonly state: StoredJobState
  readonly attempts: number
  readonly readyAt: number
  readonly addedAt: number
  readonly group?: string
  readonly priority?: number
  readonly cost?: number
  readonly meta?: string
  readonly timed?: boolean
  readonly parked?: boolean
  readonly resumable?: boolean
  readonly cancelling?: boolean
  readonly key?: string
  readonly progress?: string
  readonly result?: string
  readonly error?: string
  readonly startedAt?: number
  readonly endedAt?: number
  readonly endSerial?: number
}

/** A claimed record, with where it stands in its lease. */
export interface HeldRecord extends LeasedRecord {
  readonly row: { readonly token: string; readonly serial: number; readonly size: number }
  /** Its index in that row. */
  readonly place: number
}

/** The records of one call. */
export interface Chunk extends Weight {
  readonly encoded: readonly unknown[]
}

/**
 * Encodes records, in chunks that one call can take. A repeat is cut alike, since each chunk has a
 * receipt of its own. What a queue offers at once is one chunk, so room that appears halfway cannot
 * let later records overtake those that were refused.
 */
export function encodeChunks(records: readonly AddedRecord[]): Chunk[] {
  const chunks: { encoded: unknown[]; records: number; bytes: number }[] = []
  for (const { body, key, keyedBy, delay, group, priority, cost, meta, job } of records) {
    let chunk = chunks.at(-1)
    if (!chunk || chunk.records === PORTION || chunk.bytes >= PORTION_TEXT) {
      chunk = { encoded: [], records: 0, bytes: 0 }
      chunks.push(chunk)
    }
    chunk.records++
    chunk.bytes += body.length + sizeOfValues(job?.values)
    chunk.encoded.push({
      body: escapeText(body),
      key: key === undefined ? undefined : digestKey(key),
      keyedBy,
      delay: wholeTime(delay) || undefined,
      group,
      priority,
      cost,
      meta,
      job: job?.id,
      blocked: job?.blocked || undefined,
      jobKey: job?.key,
      values: job?.values?.length ? job.values : undefined,
      follower: job?.follower,
    })
  }
  return chunks
}

export function sizeOfValues(values: readonly ValueChange[] | undefined): number {
  return values?.reduce((sum, { text = '' }) => sum + text.length, 0) ?? 0
}

export function decodeBatches(
  rows: readonly LeaseRow[],
  token: string,
  now: number,
): LeasedBatch[] {
  const batches: LeasedBatch[] = []
  for (const [serial, group, priority, batchSize, tooCostly, claimed, pages] of rows) {
    const row = { token, serial, size: claimed.length }
    const pageOf = pages && new Map(Object.entries(pages))
    for (let first = 0; first < claimed.length; first += batchSize) {
      const records: HeldRecord[] = []
      for (let place = first; place < Math.min(first + batchSize, claimed.length); place++) {
        const shown = claimed[place]
        if (!shown) continue
        const [id, body, readyAt, cost, meta, history, lost, excused] = shown
        const page = pageOf?.get(id)
        records.push({
          id,
          body: unescapeText(body),
          history: decodeHistory(history),
          lost: lost ?? 0,
          excused: excused || undefined,
          waited: Math.max(0, now - readyAt),
          damaged: false,
          group: group || undefined,
          priority: priority || undefined,
          cost: cost ?? undefined,
          meta: meta ?? undefined,
          values: page?.entries.length ? decodeValues(`job:${id}`, page) : undefined,
          row,
          place,
        })
      }
      if (records.length > 0) batches.push({ records, tooCostly })
    }
  }
  return batches
}

export function decodeHistory(row: HistoryRow | null | undefined): History {
  return row
    ? { attempts: row[0], failures: row[1], crashes: row[2], maxBatch: row[3] }
    : BLANK_HISTORY
}

export function decodeValues(space: string, { entries, next }: ValuesPage): DriverPage<Value> {
  return {
    entries: entries.map(([name, text]) => ({ space, name, text })),
    cursor: nextCursor('values', next),
  }
}

export function decodeListed(shown: ShownRecord): ListedRecord {
  const { id, body, attempts, readyAt, group, priority, cost, meta } = shown
  return { id, body: unescapeText(body), attempts, readyAt, group, priority, cost, meta }
}

export function decodeJob(shown: ShownRecord): JobRecord {
  const { state, key, progress, result, error, addedAt, startedAt, endedAt } = shown
  return {
    ...decodeListed(shown),
    state,
    key,
    parked: shown.parked,
    resumable: shown.resumable,
    cancelling: shown.cancelling || undefined,
    progress,
    result,
    error: error === undefined ? undefined : (JSON.parse(error) as ErrorRecord),
    addedAt,
    readyAt: state === 'waiting' || shown.timed ? shown.readyAt : undefined,
    startedAt,
    endedAt,
  }
}

/** What SQL gives as null is undefined here. */
export function withoutNulls<T extends object>(row: T): T {
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, value ?? undefined]),
  ) as T
}
