// The text forms that the LevelDB and Redis stores share. docs/reference/formats.md describes them.
import { hash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import { StoreError } from '../../base/errors.js'
import type { AddedRecord, DeadEntry, ErrorRecord, RecordLabels } from '../contract/queue.js'
import type { ClaimedRecord, History } from '../contract/records.js'
import { BLANK_HISTORY, newId } from './records.js'

/** Stands in an entry in place of the digest of a key. */
export const NO_KEY = '-'

/** A record as it is stored. */
export interface Entry extends RecordLabels {
  readonly id: string
  /** The digest of its key, or {@link NO_KEY}. */
  readonly key: string
  readonly history: History
  readonly lost: number
  readonly body: string
}

/** A claimed record, with what its store needs when it comes back in an outcome. */
export interface HeldEntry extends Entry, ClaimedRecord {
  /** When it began to wait or will be due. 0 if it is damaged. */
  readonly readyAt: number
  /** The lease that holds it. */
  readonly token: string
  /** Where it stands in that lease, from 0. */
  readonly index: number
}

export function formatError(where: string, version: string): StoreError {
  return new StoreError(
    'ERR_STORE_FORMAT',
    `${where} is stored in format ${JSON.stringify(version.slice(0, 20))}, and this release reads formats 1 to 3. Upgrade @pool/managed.`,
  )
}

const UNSAFE = /[^\w.-]/g

/** Escapes by code unit, so that even names with lone surrogates stay apart. */
export function escapeName(name: string, unsafe = UNSAFE): string {
  // Most names need nothing, and a search is several times cheaper than a replacement.
  if (name.search(unsafe) < 0) return name
  return name.replace(unsafe, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function unescapeName(escaped: string): string {
  if (!escaped.includes('%')) return escaped
  return escaped.replace(/%([0-9a-f]{4})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
}

/** A key may be as long as its item. JSON escapes the lone surrogates that UTF-8 would merge. */
export function digestKey(key: string): string {
  return hash('sha256', JSON.stringify(key), 'base64url')
}

export function newEntry({ key, body, group, priority, cost, meta }: AddedRecord): Entry {
  const digest = key === undefined ? NO_KEY : digestKey(key)
  return {
    id: newId(),
    key: digest,
    history: BLANK_HISTORY,
    lost: 0,
    body,
    group,
    priority,
    cost,
    meta,
  }
}

/** The middle of the header of an item with no key that was never delivered, as most are. */
const PLAIN_FIELDS = ' - 0 0 0 0 0 c='

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))

/**
 * Eight hexadecimal digits. It covers the body alone, since a process that knows nothing of it may
 * rewrite the rest of the header and keep this field.
 */
function checksum(body: string): string {
  const sum = crc32(body)
  return `${HEX[sum >>> 24]}${HEX[(sum >>> 16) & 255]}${HEX[(sum >>> 8) & 255]}${HEX[sum & 255]}`
}

/** An entry's text, but for the time that starts it: only the store knows that. */
export function encodeEntry(entry: Entry): string {
  const { id, key, history, lost, body } = entry
  const further = checksum(body) + encodeLabels(entry)
  if (history === BLANK_HISTORY && key === NO_KEY && lost === 0) {
    return ` ${id}${PLAIN_FIELDS}${further}\n${body}`
  }
  const { maxBatch, attempts, failures, crashes } = history
  return ` ${id} ${key} ${maxBatch} ${lost} ${attempts} ${failures} ${crashes} c=${further}\n${body}`
}

function encodeLabels({ group, priority, cost = 1, meta }: RecordLabels): string {
  let fields = ''
  if (group) fields += ` g=${escapeName(group)}`
  if (priority) fields += ` p=${priority}`
  if (cost !== 1) fields += ` w=${cost}`
  if (meta) fields += ` m=${meta}`
  return fields
}

// The Redis script has this pattern too. They must agree on which headers can be read.
const HEADER = /^(\d+) ([\w-]+) ([\w-]+) (\d+) (\d+) (\d+) (\d+) (\d+)([^\n]*)\n/

/** Those of its matches that can be read by position, in half the time. */
const PLAIN_HEADER = /^\d{13} \w{20} - 0 0 0 0 0 c=[0-9a-f]{8}\n/
const PLAIN_CHECKSUM_AT = 34 + PLAIN_FIELDS.length

/** The value of a further field. `name` is a space, its letter and `=`. */
function fieldOf(further: string, name: string): string | undefined {
  const at = further.indexOf(name)
  if (at < 0) return undefined
  const end = further.indexOf(' ', at + 1)
  return further.slice(at + name.length, end < 0 ? undefined : end)
}

function numberOf(further: string, name: string): number | undefined {
  const value = Number(fieldOf(further, name))
  return Number.isFinite(value) ? value : undefined
}

/**
 * Reads an entry. The body of a damaged one is its whole text, header included: that is not JSON, so
 * it cannot pass for an item even after a retry has stored it under a new checksum.
 */
export function decodeEntry(text: string, now: number, token = '', index = 0): HeldEntry {
  if (PLAIN_HEADER.test(text)) {
    const body = text.slice(PLAIN_CHECKSUM_AT + 9)
    if (crc32(body) !== hexAt(text, PLAIN_CHECKSUM_AT)) return damagedEntry(text, token, index)
    const readyAt = leadingTime(text)
    return {
      id: text.slice(14, 34),
      key: NO_KEY,
      history: BLANK_HISTORY,
      lost: 0,
      body,
      group: undefined,
      priority: undefined,
      cost: undefined,
      meta: undefined,
      readyAt,
      waited: Math.max(0, now - readyAt),
      damaged: false,
      token,
      index,
    }
  }
  const header = HEADER.exec(text)
  if (!header) return damagedEntry(text, token, index)
  const body = text.slice(header[0].length)
  const further = header[9] as string
  const stated = fieldOf(further, ' c=')
  const group = fieldOf(further, ' g=')
  if (stated && crc32(body) !== hexAt(stated, 0)) return damagedEntry(text, token, index)
  return {
    id: header[2] as string,
    key: header[3] as string,
    history: {
      attempts: Number(header[6]),
      failures: Number(header[7]),
      crashes: Number(header[8]),
      maxBatch: Number(header[4]),
    },
    lost: Number(header[5]),
    body,
    group: group && unescapeName(group),
    priority: numberOf(further, ' p='),
    cost: numberOf(further, ' w='),
    meta: fieldOf(further, ' m='),
    readyAt: Number(header[1]),
    waited: Math.max(0, now - Number(header[1])),
    damaged: false,
    token,
    index,
  }
}

function damagedEntry(text: string, token: string, index: number): HeldEntry {
  return {
    id: newId(),
    key: NO_KEY,
    history: BLANK_HISTORY,
    lost: 0,
    body: text,
    readyAt: 0,
    waited: 0,
    damaged: true,
    token,
    index,
  }
}

function hexAt(text: string, from: number): number {
  let value = 0
  for (let at = from; at < from + 8; at++) {
    const code = text.charCodeAt(at)
    value = (value << 4) | (code - (code > 57 ? 87 : 48))
  }
  return value >>> 0
}

function leadingTime(text: string): number {
  let time = 0
  for (let at = 0; at < 13; at++) time = time * 10 + text.charCodeAt(at) - 48
  return time
}

/** A dead record's text, again without its time: the error on one line, then a blank entry. */
export function encodeDead(entry: Entry, attempts: number, error: ErrorRecord): string {
  const { name, message, stack, code, cause } = error
  const revived = encodeEntry({ ...entry, history: BLANK_HISTORY, lost: 0 })
  return ` ${JSON.stringify({ attempts, name, message, stack, code, cause })}\n${revived}`
}

export function decodeDeadEntry(id: string, text: string): DeadEntry {
  const [, failedAt, details = '', entry] = /^(\d+) ([^\n]*)\n(.*)$/s.exec(text) ?? []
  try {
    const { attempts, ...error } = JSON.parse(details) as ErrorRecord & { attempts: number }
    const { id: claimedAs, body, damaged } = decodeEntry(`0${entry}`, 0)
    const itemId = damaged ? undefined : claimedAs
    return { id, body, error, attempts, failedAt: Number(failedAt), itemId }
  } catch {
    const error = { name: 'StoreError', message: 'The stored record is damaged' }
    return { id, body: text, error, attempts: 0, failedAt: 0 }
  }
}
