// The text of records, groups and other small values. docs/reference/formats.md describes them.
import { decodeDeadEntry, decodeEntry, encodeDead, encodeEntry } from '../../common/format.js'
import type { Group, Span } from '../state.js'
import type { DeadRecord, Debounced, StoredRecord } from '../storage.js'

export interface Codec<V> {
  encode(value: V): string
  /** Undefined if the text is damaged. */
  decode(text: string): V | undefined
}

/** A damaged entry is still a record. */
export interface RecordCodec extends Codec<StoredRecord> {
  decode(text: string): StoredRecord
}

export const RECORDS: RecordCodec = {
  // A damaged record stays as it was found, so that it cannot pass for a whole one.
  encode: (record) => (record.damaged ? record.body : record.readyAt + encodeEntry(record)),
  decode: (text) => decodeEntry(text, 0),
}

export const DEAD_RECORDS = {
  encode: ({ record, listed }) =>
    listed.failedAt + encodeDead(record, listed.attempts, listed.error),
  decode(text) {
    const { id: _, ...listed } = decodeDeadEntry('', text)
    return { listed, record: decodeEntry(`0${text.slice(text.indexOf('\n') + 1)}`, 0) }
  },
} satisfies Codec<DeadRecord>

export const POSITIONS = json<number>(isCount)

export const KEY_COUNTS: Codec<number> = { encode: String, decode: (text) => Number(text) || 1 }

export const DEBOUNCED = json<Debounced>(
  ({ id, addedAt }) => typeof id === 'string' && isCount(addedAt),
)

export const GROUPS = json<Group>(
  ({ name, lanes, delayed, awaited }) =>
    typeof name === 'string' &&
    isCount(delayed) &&
    isCount(awaited) &&
    lanes.every(({ front, back, turn }) => isSpan(front) && isSpan(back) && turn >= 0),
)

export function json<V>(isValid: (value: V) => boolean): Codec<V> {
  return {
    encode: (value) => JSON.stringify(value),
    decode(text) {
      try {
        const value = JSON.parse(text) as V
        return isValid(value) ? value : undefined
      } catch {
        return undefined
      }
    },
  }
}

export function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0
}

export function isSpan({ head, tail }: Span): boolean {
  return isCount(head) && isCount(tail) && head <= tail
}
