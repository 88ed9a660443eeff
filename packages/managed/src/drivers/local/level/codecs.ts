// The text of each kind of value. docs/reference/formats.md describes them.
import { crc32 } from 'node:zlib'
import { NO_KEY } from '../../common/format.js'
import { BLANK_HISTORY } from '../../common/records.js'
import type { Batch, Lease } from '../leases.js'
import type { Receipt } from '../receipts.js'
import { blankRecord, type Place, type RecordState, type StoredRecord } from '../record.js'

export interface Codec<V> {
  encode(value: V): string
  /** Undefined if the text is damaged. */
  decode(text: string, key: string): V | undefined
}

/** A checksum, a space and the text. The sum is cut to 30 bits, which V8 keeps as a small integer. */
export const TEXTS = {
  encode: (text: string): string => `${crc32(text) >>> 2} ${text}`,
  decode(stored: string): string | undefined {
    const space = stored.indexOf(' ')
    const text = stored.slice(space + 1)
    return space > 0 && crc32(text) >>> 2 === Number(stored.slice(0, space)) ? text : undefined
  },
}

export function json<V>(): Codec<V> {
  return jsonOf<V, V>(
    (value) => value,
    (value) => value,
  )
}

function jsonOf<V, Stored>(pack: (value: V) => Stored, unpack: (stored: Stored) => V): Codec<V> {
  return {
    encode: (value) => TEXTS.encode(JSON.stringify(pack(value))),
    decode(stored) {
      const text = TEXTS.decode(stored)
      return text === undefined ? undefined : unpack(JSON.parse(text))
    },
  }
}

/** A count that cannot be read still says that its key is taken. */
export const COUNTS: Codec<number> = { encode: String, decode: (text) => Number(text) || 1 }

const ANY_RECEIPT = json<Receipt>()

/** One that cannot be read is no reason to refuse its queue. */
export const RECEIPTS: Codec<Receipt> = {
  encode: ANY_RECEIPT.encode,
  decode: (text, slot) => ANY_RECEIPT.decode(text, slot) ?? ['', 0],
}

export const BODIES: Codec<{ text: string; damaged: boolean }> = {
  encode: ({ text }) => TEXTS.encode(text),
  decode(stored) {
    const text = TEXTS.decode(stored)
    return { text: text ?? stored, damaged: text === undefined }
  },
}

export const PLACES: Codec<Place> = jsonOf(
  ({ id, state, position, time, group, awaited, parked }: Place) =>
    [id, state, position, time, group, Number(awaited), Number(parked)] as const,
  ([id, state, position, time, group, awaited, parked]) => {
    return { id, state, position, time, group, awaited: awaited === 1, parked: parked === 1 }
  },
)

/** It is read with a blank record for each id. */
export const LEASES: Codec<Lease> = jsonOf(
  (lease: Lease) => ({ ...lease, batches: lease.batches.map(packBatch) }),
  (stored) => ({ ...stored, batches: stored.batches.map(unpackBatch) }),
)

type PackedBatch = [string, number, number, Batch['counted'], string[]]

function packBatch({ group, priority, tooCostly, counted, records }: Batch): PackedBatch {
  return [group, priority, Number(tooCostly), counted, records.map((record) => record?.id ?? '')]
}

function unpackBatch([group, priority, tooCostly, counted, ids]: PackedBatch): Batch {
  const records = ids.map((id) => (id ? blankRecord(id) : undefined))
  const held = ids.filter(Boolean).length
  return { group, priority, tooCostly: tooCostly === 1, counted, records, held }
}

/** A line with its state, position, time and any further fields, and then its body if that is small. */
export const RECORDS = {
  encode(record: StoredRecord): string {
    const { state, position, time, body = '' } = record
    const fields = isBare(record) ? '' : JSON.stringify(fieldsOf(record))
    return TEXTS.encode(`${state} ${position} ${time} ${fields}\n${body}`)
  },
  decode(stored: string, id: string): StoredRecord {
    const record = blankRecord(id)
    const text = TEXTS.decode(stored)
    if (text === undefined) return Object.assign(record, { position: NaN, body: stored })
    const afterState = text.indexOf(' ')
    const afterPosition = text.indexOf(' ', afterState + 1)
    const afterTime = text.indexOf(' ', afterPosition + 1)
    const lineEnd = text.indexOf('\n', afterTime)
    record.state = text.startsWith('waiting')
      ? 'waiting'
      : (text.slice(0, afterState) as RecordState)
    record.position = Number(text.slice(afterState + 1, afterPosition))
    record.time = Number(text.slice(afterPosition + 1, afterTime))
    record.body = text.slice(lineEnd + 1)
    if (lineEnd > afterTime + 1)
      Object.assign(record, JSON.parse(text.slice(afterTime + 1, lineEnd)))
    record.body ??= undefined
    return record
  },
}

/** Waiting records with small bodies, by the code of the last character of their ids. */
export type Pack = Map<number, StoredRecord>

/** A line of JSON with five entries for each record, and then their bodies with nothing between. */
export const PACKS: Codec<Pack> = {
  encode(pack) {
    const entries: unknown[] = []
    let [bodies, before] = ['', 0]
    for (const [slot, record] of pack) {
      const { position, time, body = '' } = record
      entries.push(
        slot,
        position,
        time - before,
        body.length,
        isBare(record) ? 0 : fieldsOf(record),
      )
      bodies += body
      before = time
    }
    return TEXTS.encode(`${JSON.stringify(entries)}\n${bodies}`)
  },
  decode(stored, key) {
    const text = TEXTS.decode(stored)
    if (text === undefined) return undefined
    const pack: Pack = new Map()
    let [start, time] = [text.indexOf('\n') + 1, 0]
    const entries = JSON.parse(text.slice(0, start))
    for (let at = 0; at < entries.length; at += 5) {
      const record = blankRecord(key + String.fromCharCode(entries[at]))
      const end = start + entries[at + 3]
      time += entries[at + 2]
      record.position = entries[at + 1]
      record.time = time
      record.body = text.slice(start, end)
      if (entries[at + 4]) Object.assign(record, entries[at + 4])
      pack.set(entries[at], record)
      start = end
    }
    return pack
  },
}

/** Whether it is an item with no label and no past, as most are. */
function isBare(record: StoredRecord): boolean {
  const { job, group, priority, cost, meta, key, history, lost, error, body } = record
  if (job || group || priority || cost !== undefined || meta || key !== NO_KEY) return false
  const hasPast = history !== BLANK_HISTORY || lost > 0 || error || record.awaited || record.damaged
  return !hasPast && body !== undefined
}

/** Those that differ from a blank record's. */
function fieldsOf(record: StoredRecord): Record<string, unknown> {
  return {
    group: record.group || undefined,
    priority: record.priority || undefined,
    cost: record.cost,
    meta: record.meta,
    key: record.key === NO_KEY ? undefined : record.key,
    history: record.history === BLANK_HISTORY ? undefined : record.history,
    lost: record.lost || undefined,
    excused: record.excused || undefined,
    awaited: record.awaited || undefined,
    parked: record.parked || undefined,
    damaged: record.damaged || undefined,
    error: record.error,
    body: record.body === undefined ? null : undefined,
    job: record.job,
  } satisfies Record<Exclude<keyof StoredRecord, 'id' | 'state' | 'position' | 'time'>, unknown>
}
