import { NO_GROUP } from '../../contract/queue.js'
import type { LaneName, Side, Span } from '../state.js'
import type { LaneRecords, StoredRecord } from '../storage.js'
import type { RecordCodec } from './codecs.js'
import { lanePlace } from './places.js'
import type { Section } from './section.js'

export const PLAIN_LANE: LaneName = { group: NO_GROUP, priority: 0 }

/** How much of the plain lane is kept in memory as it is written, and how much more is read ahead. */
const KEPT_TEXT = 1024 * 1024
const READ_AHEAD_TEXT = 256 * 1024

/** The most records that are kept. Two positions that differ by a multiple of it share a slot. */
const SLOTS = 4096

export class LevelLanes implements LaneRecords {
  readonly #section: Section
  readonly #codec: RecordCodec
  /** Records at the back of the plain lane, and their positions. Workers that keep up read none. */
  readonly #known: (StoredRecord | undefined)[] = []
  readonly #positions: number[] = []
  #knownText = 0

  constructor(section: Section, codec: RecordCodec) {
    this.#codec = codec
    this.#section = section
  }

  read(lane: LaneName, side: Side, position: number): StoredRecord {
    const known = isPlainBack(lane, side) ? this.#find(position) : undefined
    return known ?? this.#codec.decode(this.#section.read(lanePlace(lane, side, position)) ?? '')
  }

  write(lane: LaneName, side: Side, position: number, record: StoredRecord): void {
    this.#section.write(lanePlace(lane, side, position), this.#codec.encode(record))
    if (!isPlainBack(lane, side)) return
    this.#forget(position)
    // What holds the slot already is needed sooner.
    if (this.#known[position % SLOTS]) return
    if (this.#knownText + record.body.length < KEPT_TEXT) this.#keep(position, record)
  }

  erase(lane: LaneName, side: Side, position: number): void {
    this.#section.erase(lanePlace(lane, side, position))
    if (isPlainBack(lane, side)) this.#forget(position)
  }

  /** For format 1 only, where the write in flight cannot change a waiting record. Never throws. */
  readAhead({ head, tail }: Span, count: number): void {
    try {
      for (let at = head; at < Math.min(tail, head + count); at++) {
        if (this.#knownText >= KEPT_TEXT + READ_AHEAD_TEXT) return
        if (this.#find(at)) continue
        // It is not found if it is part of the write in flight.
        const text = this.#section.read(lanePlace(PLAIN_LANE, 'back', at))
        if (text === undefined) return
        this.#keep(at, this.#codec.decode(text))
      }
    } catch {
      // The claim that needs this record will read it again, and report the failure.
    }
  }

  #find(position: number): StoredRecord | undefined {
    const slot = position % SLOTS
    return this.#positions[slot] === position ? this.#known[slot] : undefined
  }

  #keep(position: number, record: StoredRecord): void {
    const slot = position % SLOTS
    this.#knownText += record.body.length - (this.#known[slot]?.body.length ?? 0)
    this.#known[slot] = record
    this.#positions[slot] = position
  }

  #forget(position: number): void {
    const record = this.#find(position)
    if (!record) return
    this.#known[position % SLOTS] = undefined
    this.#knownText -= record.body.length
  }
}

function isPlainBack({ group, priority }: LaneName, side: Side): boolean {
  return side === 'back' && group === NO_GROUP && priority === 0
}
