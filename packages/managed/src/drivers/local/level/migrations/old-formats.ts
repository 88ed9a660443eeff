// Reads what versions 0.1 (format 1) and 0.2 (formats 1 and 2) stored under `data/NAME/`.
import { crc32 } from 'node:zlib'
import { escapeName, unescapeName } from '../../../common/format.js'
import { BLANK_HISTORY, newId } from '../../../common/records.js'
import type { ErrorRecord, RecordLabels } from '../../../contract/queue.js'
import { blankRecord, type JobDetails, type StoredRecord } from '../../record.js'
import { type QueueState, type Scope, sortable } from '../../state.js'
import { TEXTS } from '../codecs.js'

interface Span {
  readonly head: number
  readonly tail: number
}

type Carried = 'options' | 'outcomes' | 'clocks' | 'turns' | 'skew' | 'time'

/** Format 1 has `front` and `back`, and format 2 `waiting`. */
export interface OldState extends Scope, Partial<Pick<QueueState, Carried>> {
  readonly front?: Span
  readonly back?: Span
  readonly waiting?: number
  readonly delayed: { readonly count: number }
  readonly dead: { readonly count: number }
  readonly serial: number
  readonly jobs?: { done: Span; cancelled: Span; blocked: { count: number }; notices: number }
}

export interface OldGroup extends Scope {
  readonly name: string
  readonly lanes: readonly { priority: number; turn: number; serial: number }[]
}

/** Only one that is done or cancelled has `remains` and a body. Any other has an entry. */
export interface OldJob extends JobDetails {
  readonly id: string
  readonly state: string
  readonly endedAt?: number
  readonly error?: ErrorRecord
  readonly remains?: RecordLabels & { readonly attempts: number }
  body?: string
}

/** The records that a lease held, with the keys of their entries. */
export interface OldLease {
  readonly token: string
  readonly order: number
  readonly claimedAt: number
  readonly lanes: { group: string; priority: number; keys: string[] }[]
}

export function readJson<V>(text: string, isValid: (value: V) => boolean): V | undefined {
  try {
    const value = JSON.parse(text) as V
    return isValid(value) ? value : undefined
  } catch {
    return undefined
  }
}

export function readState(text = ''): OldState | undefined {
  return readJson<OldState>(text.replace(/^format 2\n/, ''), (state) =>
    [state.serial, countOf(state), state.skew ?? 0, state.time ?? 0].every(Number.isSafeInteger),
  )
}

/** How many records the state counts. Those under a lease are not among them. */
export function countOf({ waiting, front, back, delayed, dead, jobs }: OldState): number {
  const length = (span: Span | undefined): number => (span ? span.tail - span.head : NaN)
  const ofJobs = jobs ? jobs.blocked.count + length(jobs.done) + length(jobs.cancelled) : 0
  return (waiting ?? length(front) + length(back)) + delayed.count + dead.count + ofJobs
}

export function readGroup(text: string): OldGroup | undefined {
  return readJson<OldGroup>(text, ({ name, lanes }) => typeof name === 'string' && !!lanes.map)
}

/** A line of JSON, and for a kept job its result and its input on two more. */
export function readJob(stored: string): OldJob | undefined {
  const [, line = '', result, body] =
    /^([^\n]*)(?:\n([^\n]*)\n(.*))?$/s.exec(TEXTS.decode(stored) ?? '') ?? []
  const job = readJson<OldJob>(line, ({ id }) => typeof id === 'string')
  return job && Object.assign(job, { body, result: result || undefined })
}

type Run = { group?: string; priority?: number } & Record<'front' | 'back', [number, number]>
type StoredLease = Run & Partial<OldLease> & { token: string; more?: Run[]; unsettled: string }

/** A lease has a stretch of each side of its lanes, and a digit for each position: 1 if it is held. */
export function readLease(text: string): OldLease | undefined {
  const runsOf = (lease: StoredLease): Run[] => [lease, ...(lease.more ?? [])]
  const lengthOf = ({ front, back }: Run): number => front[1] - front[0] + back[1] - back[0]
  const stored = readJson<StoredLease>(
    text,
    (lease) =>
      runsOf(lease).reduce((sum, run) => sum + lengthOf(run), 0) === lease.unsettled.length,
  )
  if (!stored) return undefined
  let index = 0
  const lanes = runsOf(stored).map(({ group = '', priority = 0, ...sides }) => {
    const lane = group || priority ? `lane/${escapeName(group)}/${priority}/` : ''
    const keys: string[] = []
    for (const side of ['front', 'back'] as const) {
      for (let at = sides[side][0]; at < sides[side][1]; at++) {
        if (stored.unsettled[index++] === '1') keys.push(`${lane}${side}/${sortable(at)}`)
      }
    }
    return { group, priority, keys }
  })
  const { token, order = stored.front[0] + stored.back[0], claimedAt = 0 } = stored
  return { token, order, claimedAt, lanes }
}

const HEADER = /^(\d+) ([\w-]+) ([\w-]+) (\d+) (\d+) (\d+) (\d+) (\d+)([^\n]*)\n/

/**
 * An entry: `READY_AT ID KEY MAX_BATCH LOST ATTEMPTS FAILURES CRASHES`, fields such as `g=GROUP`, and
 * on the next line the body. The body of a damaged one is its whole text.
 */
export function readEntry(text: string, isJob: boolean): StoredRecord {
  // The header of a damaged job mostly still says whose it was, and that job must learn its end.
  const named = /^\d+ ([\w-]+) /.exec(text)?.[1]
  const jobId = isJob && named ? unescapeName(named.replaceAll('_', '%')) : undefined
  const [header, time, id = '', key, ...numbers] = HEADER.exec(text) ?? []
  const fields = new Map(
    numbers
      .pop()
      ?.split(' ')
      .map((field) => [field[0], field.slice(2)]),
  )
  const body = text.slice(header?.length)
  const checksum = fields.get('c')
  if (!header || (checksum && Number.parseInt(checksum, 16) !== crc32(body))) {
    return Object.assign(blankRecord(jobId ?? newId()), { body: text, damaged: true })
  }
  const [maxBatch = 0, lost = 0, attempts = 0, failures = 0, crashes = 0] = numbers.map(Number)
  const isBlank = maxBatch + attempts + failures + crashes === 0
  return Object.assign(blankRecord(jobId ?? id), {
    time: Number(time),
    key,
    history: isBlank ? BLANK_HISTORY : { attempts, failures, crashes, maxBatch },
    lost,
    group: unescapeName(fields.get('g') ?? ''),
    priority: Number(fields.get('p') ?? 0),
    cost: fields.has('w') ? Number(fields.get('w')) : undefined,
    meta: fields.get('m'),
    body,
  })
}

/** `FAILED_AT`, the attempts and the error as JSON, and on the next line an entry without its time. */
export function readDead(text: string, isJob: boolean): StoredRecord {
  const [, failedAt = 0, details = '', entry] = /^(\d+) ([^\n]*)\n(.*)$/s.exec(text) ?? []
  const failure = readJson<ErrorRecord & { attempts: number }>(
    details,
    ({ attempts }) => attempts >= 0,
  )
  const record = readEntry(entry === undefined ? text : `0${entry}`, isJob)
  record.time = Number(failedAt)
  if (!failure) return record
  const { attempts, ...error } = failure
  return Object.assign(record, { error, history: { ...BLANK_HISTORY, attempts } })
}
