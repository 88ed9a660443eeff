// How the records of each kind of queue travel to its scripts and back.

import {
  decodeDeadEntry,
  decodeEntry,
  encodeDead,
  encodeEntry,
  type HeldEntry,
  newEntry,
} from '../common/format.js'
import type { AddedRecord, DeadEntry, Settlement } from '../contract/queue.js'

/** What differs between a batch queue and a job queue in the calls that both have. */
export interface Codec {
  /** The text of a record to add. */
  added(record: AddedRecord): string
  /** The script's third argument for an add of these. */
  addTerms(records: readonly AddedRecord[]): unknown
  decode(text: string, now: number, token?: string, index?: number): HeldEntry
  /** Whether a `done` outcome has a text too. */
  readonly keepsDone: boolean
  outcome(outcome: Settlement): string
  /** How a move names its record, besides by its place. */
  moveId(record: HeldEntry): string | false
  dead(answer: never): DeadEntry
  /** Those of these ids that a dead record may have, as the script knows them. */
  deadIds(ids: readonly string[]): string[]
}

/** For a batch queue, whose script stores entries as they come. */
export const ENTRIES: Codec = {
  added: (record) => encodeEntry(newEntry(record)),
  addTerms: (records) => records.some((record) => record.key !== undefined),
  decode: decodeEntry,
  keepsDone: false,
  outcome(outcome) {
    if (outcome.kind === 'done') return ''
    const { history } = outcome
    const held = outcome.record as HeldEntry
    if (outcome.kind === 'dead') return encodeDead(held, history.attempts, outcome.error)
    return encodeEntry({ ...held, history, lost: 0 })
  },
  moveId: () => false,
  dead: ([id, text]: [string, string]) => decodeDeadEntry(id, text),
  deadIds: (ids) => ids.filter((id) => /^\d+$/.test(id)),
}
