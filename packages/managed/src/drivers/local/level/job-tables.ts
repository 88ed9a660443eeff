import { crc32 } from 'node:zlib'
import { escapeName, unescapeName } from '../../common/format.js'
import type { Job, JobTables } from '../jobs/tables.js'
import type { DeadRecord, StoredRecord, Table } from '../storage.js'
import { type Codec, DEAD_RECORDS, json, RECORDS } from './codecs.js'
import type { Section } from './section.js'
import { LevelTable } from './tables.js'

/** A checksum, a space and the text. The sum is cut to 30 bits, which V8 keeps as a small integer. */
export const TEXTS: Codec<string> = {
  encode: (text) => `${crc32(text) >>> 2} ${text}`,
  decode(stored) {
    const space = stored.indexOf(' ')
    const text = stored.slice(space + 1)
    return space > 0 && crc32(text) >>> 2 === Number(stored.slice(0, space)) ? text : undefined
  },
}

const IDS: Codec<string> = { encode: (id) => id, decode: (id) => id }

/** The id of an entry has only letters, digits, `-` and `_`, so `_` stands for the `%` of an escape. */
export function escapeId(id: string): string {
  return /^[a-z\d-]+$/i.test(id) ? id : escapeName(id, /[^a-zA-Z\d-]/g).replaceAll('%', '_')
}

function withJobId(record: StoredRecord): StoredRecord {
  // The header of a damaged entry mostly still says whose it was, and that job must learn its end.
  const id = record.damaged ? (/^\d+ ([\w-]+) /.exec(record.body)?.[1] ?? record.id) : record.id
  return id === record.id && !id.includes('_')
    ? record
    : { ...record, id: unescapeName(id.replaceAll('_', '%')) }
}

function withEntryId(record: StoredRecord): StoredRecord {
  const id = escapeId(record.id)
  return id === record.id ? record : { ...record, id }
}

export const JOB_RECORDS = {
  encode: (record) => RECORDS.encode(withEntryId(record)),
  decode: (text) => withJobId(RECORDS.decode(text)),
} satisfies Codec<StoredRecord>

export const DEAD_JOBS = {
  encode: ({ record, listed }) => DEAD_RECORDS.encode({ record: withEntryId(record), listed }),
  decode(text) {
    const dead = DEAD_RECORDS.decode(text)
    const record = withJobId(dead.record)
    return { record, listed: { ...dead.listed, itemId: record.id } }
  },
} satisfies Codec<DeadRecord>

const ANY_JOB = json<Job>(({ id }) => typeof id === 'string')

/** A checksum and JSON on one line, and for a kept job its result and its input on two more. */
export const JOBS: Codec<Job> = {
  encode(job) {
    const { body, result = '', id, state, at, addedAt, startedAt, endedAt, remains } = job
    const { progress, error, cancel, followers, ownsValues } = job
    // One shape, whatever fields the job has gained and in which order, which is quicker to write.
    const fields = {
      id,
      state,
      at,
      addedAt,
      startedAt,
      endedAt,
      remains,
      progress,
      error,
      cancel,
      followers,
      ownsValues,
    } satisfies Record<Exclude<keyof Job, 'body' | 'result'>, unknown>
    const line = JSON.stringify(fields)
    const text = body === undefined ? line : `${line}\n${result}\n${body}`
    return TEXTS.encode(text)
  },
  decode(stored) {
    const text = TEXTS.decode(stored)
    if (text === undefined) return undefined
    const first = text.indexOf('\n')
    const job = ANY_JOB.decode(first < 0 ? text : text.slice(0, first))
    if (!job || first < 0) return job
    const second = text.indexOf('\n', first + 1)
    job.result = text.slice(first + 1, second) || undefined
    job.body = text.slice(second + 1)
    return job
  },
}

/** The most waiting jobs that stay in memory after their write. Workers that keep up read none. */
const KEPT_JOBS = 8192

/** A job that changes several times in one write is encoded once. */
class JobTable implements Table<Job> {
  readonly #section: Section
  readonly #stored: LevelTable<Job>
  readonly #known = new Map<string, Job>()
  readonly #unsaved = new Set<Job>()

  constructor(section: Section, damage: (place: string) => Error) {
    this.#section = section
    this.#stored = new LevelTable(section, 'job', JOBS, damage)
  }

  get(id: string): Job | undefined {
    return this.#known.get(id) ?? this.#stored.get(escapeName(id))
  }

  set(id: string, job: Job): void {
    this.#known.set(id, job)
    this.#unsaved.add(job)
    this.#section.changed()
  }

  delete(id: string): void {
    this.#unsaved.delete(this.#known.get(id) as Job)
    this.#known.delete(id)
    this.#stored.delete(escapeName(id))
  }

  save(): void {
    for (const job of this.#unsaved) {
      this.#stored.set(escapeName(job.id), job)
      // Progress and errors can be large.
      const isSmall = job.state === 'waiting' && !job.progress && !job.error
      if (!isSmall || this.#known.size > KEPT_JOBS) this.#known.delete(job.id)
    }
    this.#unsaved.clear()
  }
}

export class LevelJobTables implements JobTables {
  readonly jobs: JobTable
  readonly blocked: LevelTable<StoredRecord>
  readonly kept: LevelTable<string>
  readonly followers: LevelTable<string>
  readonly values: LevelTable<string>

  constructor(section: Section, damage: (place: string) => Error) {
    this.jobs = new JobTable(section, damage)
    this.blocked = new LevelTable<StoredRecord>(section, 'blocked', JOB_RECORDS, damage)
    this.kept = new LevelTable(section, 'kept', IDS, damage)
    this.followers = new LevelTable(section, 'follower', TEXTS, damage)
    this.values = new LevelTable(section, 'value', TEXTS, damage)
  }
}
