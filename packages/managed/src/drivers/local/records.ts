import { blankRecord, type Job, type Place, type StoredRecord } from './record.js'
import type { Storage } from './storage.js'

/** A longer body is stored apart, so that no change to its record writes it again. */
const SMALL_BODY = 2048

/** Reads and writes records by their ids. */
export class Records {
  /** The active jobs, as their leases have them. A change to one must be made to that object. */
  readonly activeJobs = new Map<string, Job>()
  readonly #storage: Storage

  constructor(storage: Storage) {
    this.#storage = storage
  }

  has(id: string): boolean {
    return this.#storage.records.get(id) !== undefined
  }

  /** The record, unless it is missing or cannot be read. */
  whole(id: string): StoredRecord | undefined {
    const record = this.activeJobs.get(id) ?? this.#storage.records.get(id)
    return record && !Number.isNaN(record.position) ? record : undefined
  }

  /** @throws `StoreError` if it cannot be read. It can again once its lane or list has moved it. */
  job(id: string): Job | undefined {
    const record = this.whole(id)
    if (!record && this.has(id)) throw this.#storage.unreadable(`record/${id}`)
    return record as Job | undefined
  }

  /** Stands in for a record that its lane or list has, and that is missing or cannot be read. */
  damaged(place: Partial<StoredRecord> & Pick<Place, 'id'>): StoredRecord {
    const { body = '' } = this.#storage.records.get(place.id) ?? {}
    const job = this.#storage.state.jobs ? { addedAt: this.#storage.state.time } : undefined
    return Object.assign(blankRecord(place.id), place, { body, damaged: true, job })
  }

  at(place: Place): StoredRecord {
    return this.whole(place.id) ?? this.damaged(place)
  }

  save(record: StoredRecord): void {
    this.#storage.records.set(record.id, record)
  }

  delete({ id, body }: StoredRecord): void {
    this.#storage.records.delete(id)
    if (body === undefined) this.#storage.bodies.delete(id)
  }

  /** It marks the record as damaged if its body is. */
  bodyOf(record: StoredRecord): string {
    if (record.body !== undefined) return record.body
    const found = this.#storage.bodies.get(record.id)
    if (!found || found.damaged) record.damaged = true
    return found?.text ?? ''
  }

  setBody(record: StoredRecord, text: string): void {
    const { bodies } = this.#storage
    const isLarge = text.length > SMALL_BODY
    if (isLarge) bodies.set(record.id, { text, damaged: false })
    else if (record.body === undefined) bodies.delete(record.id)
    record.body = isLarge ? undefined : text
  }
}
