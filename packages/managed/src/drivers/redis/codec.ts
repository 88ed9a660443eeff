// How records travel to the script and back.
import { crc32 } from 'node:zlib'
import { digestKey, escapeName, unescapeName } from '../common/format.js'
import { BLANK_HISTORY, newId, wholeTime } from '../common/records.js'
import type { Keying } from '../contract/controls.js'
import type { NewJob, StoredJobState } from '../contract/jobs.js'
import type { AddedRecord, RecordLabels } from '../contract/queue.js'
import type { History } from '../contract/records.js'
import type { Integer } from './pipeline.js'
import { RUN, RUN_TEXT, SMALL } from './script.js'

/** A record's state as it is stored, in JSON. A number that is absent is 0. Times are the server's. */
export interface State extends Partial<History> {
  readonly state: StoredJobState
  /** Escaped. */
  readonly group?: string
  readonly priority?: number
  /** That of its run, while it is in a list. */
  readonly serial?: number
  /** At most how long its record is. */
  readonly size?: number
  /** The same of its result or error, and of its progress, if it has one. */
  readonly detail?: number
  readonly progress?: number
  readonly addedAt?: number
  readonly readyAt?: number
  readonly startedAt?: number
  readonly endedAt?: number
  /** The history as JSON, if a number of it has more than the 14 digits that Lua writes. */
  readonly exactHistory?: string
  readonly lost?: number
  readonly excused?: true
  /** Its group waits for it. */
  readonly holdsGroup?: true

  /** Of an item: the digest of its key. */
  readonly digest?: string
  /** Of an item that a push of its key replaces: when it was added. */
  readonly debouncedAt?: number
  /** Of an item that was migrated while it was dead: the id that it is claimed under. */
  readonly itemId?: string

  /** Of a job: its key. */
  readonly key?: string
  /** Of an active job: its lease, and if it has been cancelled the reason, as JSON. */
  readonly token?: string
  readonly cancel?: string
  readonly parked?: true
  readonly resumable?: true
  /** Whether it has followers, and whether anything was ever put in its own spaces. */
  readonly followed?: true
  readonly hasValues?: true
}

/** The terms of records in a row that are added alike. */
export interface Section extends Omit<NewJob, 'id'> {
  count: number
  /** Escaped. */
  readonly group: string | undefined
  readonly priority: number | undefined
  readonly delay: number | undefined
  readonly keyedBy: Keying | undefined
  readonly digest: string | undefined
  /** See lua/cohorts.lua. They travel as one text, with NUL between, in which each has its key and its id. */
  readonly inline: true | undefined
}

/** What inline records have for a state. */
type InlineState = [state: StoredJobState, group: string, priority: Integer, readyAt: Integer]

/**
 * Records in a reply: the ids of those that are not inline, with NUL between; a count and a state by
 * turns; the text of each, or one for all those of an inline state; and the detail and then the
 * progress of each whose state says that it has one.
 */
export type Rows = [
  ids: string,
  states: (Integer | InlineState)[],
  records: (string | null)[],
  details: (string | null)[],
]

/** What a record's text holds. */
export interface Content extends Pick<RecordLabels, 'cost' | 'meta'> {
  /** If it is damaged, the whole text. That is not JSON, so it cannot pass for an item. */
  readonly body: string
  readonly damaged: boolean
  /** Only an item that was added inline has its id here. */
  readonly id?: string | undefined
}

/** A state, with what all of its records share made ready. */
export interface Cohort {
  readonly state: State
  readonly group: string | undefined
  readonly priority: number | undefined
  readonly history: History
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))

/** A record's text: a line with the checksum of its body, its cost and its meta, and then the body. */
export function encodeRecord(body: string, { cost = 1, meta }: RecordLabels): string {
  const sum = crc32(body)
  let header = ` c=${HEX[sum >>> 24]}${HEX[(sum >>> 16) & 255]}${HEX[(sum >>> 8) & 255]}${HEX[sum & 255]}`
  if (cost !== 1) header += ` w=${cost}`
  if (meta) header += ` m=${meta}`
  return `${header}\n${body}`
}

const HEADER = /^(?: k=[\w-]+)?(?: i=([\w-]+))?(?: c=([0-9a-f]{8}))?(?: w=(\S+))?(?: m=(\S+))?\n/

/** `isWhole` is false if the body was left out. */
export function decodeRecord(text: string, isWhole = true): Content {
  const header = HEADER.exec(text)
  if (header) {
    const [line, id, checksum, cost, meta] = header
    const body = text.slice(line.length)
    if (!isWhole || checksum === undefined || crc32(body) === parseInt(checksum, 16)) {
      return { id, body, cost: cost === undefined ? undefined : Number(cost), meta, damaged: false }
    }
  }
  return { id: header?.[1], body: text, cost: undefined, meta: undefined, damaged: true }
}

/** The section of one record. */
export function sectionOf(record: AddedRecord, isInline = false): Section {
  const { group, priority, delay, keyedBy, key, job } = record
  return {
    count: 1,
    group: group ? escapeName(group) : undefined,
    priority: priority || undefined,
    delay: wholeTime(delay) || undefined,
    keyedBy,
    inline: isInline || undefined,
    digest: key === undefined || isInline ? undefined : digestKey(key),
    blocked: job?.blocked || undefined,
    key: job?.key,
    values: job?.values?.length ? job.values : undefined,
    follower: job?.follower,
  }
}

/** Records as the script's `add` takes them. */
export interface Addition {
  readonly sections: Section[]
  readonly texts: string[]
  /** Those of the records that are not inline. */
  readonly ids: string[]
}

export function encodeAddition(records: readonly AddedRecord[]): Addition {
  const { sections, texts, ids }: Addition = { sections: [], texts: [], ids: [] }
  /** The last record of the last section, if more may join it. */
  let open: AddedRecord | undefined
  for (const record of records) {
    const [id, text] = [record.job?.id ?? newId(), encodeRecord(record.body, record)]
    const isSmall = text.length <= SMALL
    const isInline = isSmall && !record.job && !record.delay && !text.includes('\0')
    const mayShare = isInline || (isSmall && !hasItsOwn(record))
    const last = sections.at(-1) as Section
    const joins = mayShare && open && !!last.inline === isInline && areAlike(open, record)
    if (joins) last.count++
    else sections.push(sectionOf(record, isInline))
    if (isInline) {
      const inline = `${record.key === undefined ? '' : ` k=${digestKey(record.key)}`} i=${id}${text}`
      texts.push(joins ? `${texts.pop()}\0${inline}` : inline)
    } else {
      texts.push(text)
      ids.push(id)
    }
    const isFull = (joins && last.count === RUN) || (texts.at(-1) as string).length >= RUN_TEXT
    open = mayShare && !isFull ? record : undefined
  }
  return { sections, texts, ids }
}

/** Whether lua/lone-add.lua can add it. */
export function isLone({ sections: [section], texts }: Addition): boolean {
  if (texts[0]?.startsWith(' k=')) return false
  if (texts.length !== 1 || section?.count !== 1 || (texts[0] as string).length > SMALL)
    return false
  const { group, priority, delay, digest, blocked, key, values, follower } = section
  return (
    !(group || priority || delay || digest || blocked || values || follower) && key === undefined
  )
}

function hasItsOwn({ key, job }: AddedRecord): boolean {
  return key !== undefined || job?.key !== undefined || !!job?.follower || !!job?.values?.length
}

function areAlike(a: AddedRecord, b: AddedRecord): boolean {
  const samePlace = a.group === b.group && a.priority === b.priority && a.delay === b.delay
  const sameKeying = a.keyedBy === b.keyedBy && (a.key === undefined) === (b.key === undefined)
  return samePlace && sameKeying && a.job?.blocked === b.job?.blocked
}

/** A group as the script knows it, or false for all. */
export function groupArgument(group: string | undefined): string | false {
  return group !== undefined && escapeName(group)
}

/** The script cannot read a text that is not well-formed. No record has such an id, or an empty one. */
export function idArgument(id: string): string {
  return /\p{Surrogate}/u.test(id) ? '' : id
}

function decodeInlineState([state, group, priority, readyAt]: InlineState): State {
  return { state, group, priority: Number(priority), readyAt: Number(readyAt) }
}

function decodeCohort(state: State): Cohort {
  const history: Partial<History> = state.exactHistory ? JSON.parse(state.exactHistory) : state
  const { attempts = 0, failures = 0, crashes = 0, maxBatch = 0 } = history
  const isBlank = attempts + failures + crashes + maxBatch === 0
  return {
    state,
    group: state.group ? unescapeName(state.group) : undefined,
    priority: state.priority || undefined,
    history: isBlank ? BLANK_HISTORY : { attempts, failures, crashes, maxBatch },
  }
}

/** Makes something of each of the rows. The id of an inline one is empty: its text has it. */
export function mapRows<R>(
  [joined, states, records, details]: Rows,
  make: (id: string, cohort: Cohort, text: string, detail?: string, progress?: string) => R,
): R[] {
  const ids = joined.split('\0')
  const rows: R[] = []
  let [nextId, nextRecord, nextDetail] = [0, 0, 0]
  for (let at = 0; at < states.length; at += 2) {
    const stored = states[at + 1] as string | InlineState
    if (typeof stored !== 'string') {
      const cohort = decodeCohort(decodeInlineState(stored))
      for (const text of (records[nextRecord++] as string).split('\0'))
        rows.push(make('', cohort, text))
      continue
    }
    const cohort = decodeCohort(JSON.parse(stored))
    const hasDetail = details.length > 0 && cohort.state.detail !== undefined
    const hasProgress = details.length > 0 && cohort.state.progress !== undefined
    for (let left = Number(states[at]); left > 0; left--) {
      const detail = (hasDetail && details[nextDetail++]) || undefined
      const progress = (hasProgress && details[nextDetail++]) || undefined
      const text = records[nextRecord++] || ''
      rows.push(make(ids[nextId++] as string, cohort, text, detail, progress))
    }
  }
  return rows
}
