// Records on their way to the server and back.

import { digestKey, escapeName } from '../common/format.js'
import { BLANK_HISTORY, STEP, STEP_TEXT, wholeTime } from '../common/records.js'
import type { AddedRecord, LeasedRecord, ListedRecord } from '../contract/queue.js'
import type { Weight } from '../remote/transport.js'

/** A record as `show_record` in sql/basics.sql gives it. */
export type ShownRecord = [
  id: string,
  body: string,
  readyAt: number,
  cost?: number | null,
  meta?: string | null,
  history?: [attempts: number, failures: number, crashes: number, maxBatch: number] | null,
  lost?: number | null,
]

/** A claimed record, with where it stands. */
export interface HeldRecord extends LeasedRecord {
  readonly token: string
  /** The serial of its row of batches. */
  readonly batch: number
  /** Its subscript in that row, from 1. */
  readonly place: number
}

/** What a row of batches says of all its records. */
export interface BatchLabels {
  readonly token: string
  readonly batch: number
  readonly group: string
  readonly priority: number
  readonly now: number
}

/** The records of one call. */
export interface Chunk extends Weight {
  readonly encoded: readonly unknown[]
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped.
const UNSTORABLE = /[\0\x01\p{Surrogate}]/gu
// biome-ignore lint/suspicious/noControlCharactersInRegex: it is the escape.
const ESCAPED = /\x01([0-9a-f]{4})/g

/** PostgreSQL's text has no NUL and no lone surrogate. JSON has neither, and so stays as it is. */
export function escapeText(text: string): string {
  return text.replace(UNSTORABLE, (unit) => `\x01${escapeName(unit).slice(1)}`)
}

/** Whether this is a text that can be stored as it is. */
export function isStorable(value: unknown): boolean {
  return typeof value === 'string' && !/[\0\p{Surrogate}]/u.test(value)
}

export function unescapeText(text: string): string {
  if (!text.includes('\x01')) return text
  return text.replace(ESCAPED, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
}

/**
 * Encodes records, in chunks that one step can take. A repeat is cut alike, since each chunk has a
 * receipt of its own. What a queue offers at once is one chunk, so room that appears halfway cannot
 * let later records overtake those that were refused.
 */
export function encodeChunks(records: readonly AddedRecord[]): Chunk[] {
  const chunks: { encoded: unknown[]; records: number; bytes: number }[] = []
  for (const { body, key, delay, group, priority, cost, meta, job } of records) {
    let chunk = chunks.at(-1)
    if (!chunk || chunk.records === STEP || chunk.bytes >= STEP_TEXT) {
      chunk = { encoded: [], records: 0, bytes: 0 }
      chunks.push(chunk)
    }
    chunk.records++
    chunk.bytes += body.length
    const values = job?.values?.length ? job.values : undefined
    for (const { text } of values ?? []) chunk.bytes += text.length
    chunk.encoded.push({
      body: escapeText(body),
      key: key === undefined ? undefined : digestKey(key),
      delay: wholeTime(delay) || undefined,
      group,
      priority,
      cost,
      meta,
      job: job?.id,
      terms: job?.blocked || values ? { blocked: job?.blocked, values } : undefined,
    })
  }
  return chunks
}

export function decodeHeld(shown: ShownRecord, place: number, labels: BatchLabels): HeldRecord {
  const [id, body, readyAt, cost, meta, history, lost] = shown
  return {
    id,
    body: unescapeText(body),
    history: history
      ? { attempts: history[0], failures: history[1], crashes: history[2], maxBatch: history[3] }
      : BLANK_HISTORY,
    lost: lost ?? 0,
    waited: Math.max(0, labels.now - readyAt),
    damaged: false,
    group: labels.group || undefined,
    priority: labels.priority || undefined,
    cost: cost ?? undefined,
    meta: meta ?? undefined,
    token: labels.token,
    batch: labels.batch,
    place,
  }
}

export function decodeListed([group, priority, shown]: [
  string,
  number,
  ShownRecord,
]): ListedRecord {
  const [id, body, readyAt, cost, meta, history] = shown
  return {
    id,
    body: unescapeText(body),
    attempts: history?.[0] ?? 0,
    readyAt,
    group: group || undefined,
    priority: priority || undefined,
    cost: cost ?? undefined,
    meta: meta ?? undefined,
  }
}
