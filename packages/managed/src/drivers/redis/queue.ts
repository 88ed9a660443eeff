import { escapeName, unescapeName } from '../common/format.js'
import { newId, STEP, wholeTime } from '../common/records.js'
import type { ControlChange } from '../contract/controls.js'
import { CLEARED } from '../contract/jobs.js'
import type {
  AddedRecord,
  Admission,
  ClaimReply,
  ClaimRequest,
  LeasedBatch,
  Renewal,
} from '../contract/queue.js'
import type { AddOptions } from '../contract/records.js'
import { decodeAdmissions } from '../remote/admissions.js'
import type { Codec } from './codec.js'
import { groupArgument } from './inspector.js'
import { type Call, type CallPipeline, finite, type Integer, optional, sizeOf } from './pipeline.js'

/** A time or a limit is -1 where there is none. The size of a batch that is too costly is negative. */
type ClaimAnswer = [
  now: Integer,
  waiting: Integer,
  startable: Integer,
  nextDue: Integer,
  ordered: Integer,
  maxWorkersEach: Integer,
  sizes: Integer[],
  entries: string[],
]

/** The calls that change one queue. It turns each into the script's, and the answers back. */
export class RedisQueue {
  readonly #pipeline: CallPipeline
  readonly #codec: Codec
  /** The tokens of the latest claims that failed and were not answered since. */
  readonly #unanswered = new Set<string>()

  constructor(pipeline: CallPipeline, codec: Codec) {
    this.#codec = codec
    this.#pipeline = pipeline
  }

  async add(
    records: readonly AddedRecord[],
    { capacity, token }: AddOptions,
  ): Promise<Admission[]> {
    const delays =
      records.some((record) => record.delay) && records.map((record) => wholeTime(record.delay))
    const labelled = records.find((record) => record.group || record.priority)
    const terms = this.#codec.addTerms(records)
    const answer = await this.#pipeline.call<Integer>({
      name: 'add',
      loneUpTo: records.length === 1 && !terms && !delays ? finite(capacity) : undefined,
      args: [records.length, finite(capacity), terms, delays, labelled ? runsOf(records) : false],
      ...this.#carry(records.map(this.#codec.added)),
      receipt: token,
      needs: labelled && (labelled.group ? 'a group' : 'a priority'),
    })
    if (Number(answer) === records.length) return records.map(() => 'added')
    return decodeAdmissions(answer as string)
  }

  async claim({ token, leaseTime, batches, batchSize, max }: ClaimRequest): Promise<ClaimReply> {
    const bounds = [batches, batchSize, max].map((bound) => Math.min(bound, STEP))
    const args = [token, wholeTime(leaseTime), ...bounds, this.#unanswered.has(token)]
    let answer: ClaimAnswer
    try {
      answer = await this.#pipeline.call({ name: 'claim', args })
    } catch (error) {
      const [oldest] = this.#unanswered.add(token)
      if (this.#unanswered.size > STEP) this.#unanswered.delete(oldest as string)
      throw error
    }
    this.#unanswered.delete(token)
    const [now, waiting, startable, nextDue, ordered, maxWorkersEach, sizes, entries] = answer
    const [time, { decode }] = [Number(now), this.#codec]
    const records = entries.map((text, index) => decode(text, time, token, index))
    let from = 0
    return {
      batches: sizes.map(Number).map((size): LeasedBatch => {
        const start = from
        from += Math.abs(size)
        return { records: records.slice(start, from), tooCostly: size < 0 || undefined }
      }),
      startable: Number(startable),
      waiting: Number(waiting),
      nextDue: optional(nextDue),
      ordered: Number(ordered) === 1,
      maxWorkersEach: optional(maxWorkersEach),
    }
  }

  async renew(token: string, leaseTime: number): Promise<Renewal> {
    const args = [token, wholeTime(leaseTime)]
    const marks = await this.#pipeline.call<[id: string, error: string][] | Integer>({
      name: 'renew',
      args,
    })
    if (!Array.isArray(marks)) return { held: false }
    if (marks.length === 0) return { held: true }
    return {
      held: true,
      cancelled: marks.map(([id]) => unescapeName(id)),
      reasons: marks.map(([, error]) => JSON.parse(error)),
    }
  }

  async clear(group?: string): Promise<number> {
    let total = 0
    let cursor: number[] | false = false
    do {
      const args: unknown[] = [groupArgument(group), cursor, JSON.stringify(CLEARED)]
      const [cleared, next]: [Integer, (Integer[] | 'review')?] = await this.#pipeline.call({
        name: 'clear',
        args,
        receipt: newId(),
      })
      total += Number(cleared)
      // The records are gone. If this fails, later claims remove what is left of their groups.
      if (next === 'review') await this.#review().catch(() => {})
      cursor = Array.isArray(next) && next.map(Number)
    } while (cursor)
    return total
  }

  /** Works a step at a time, and leaves alone the records that die meanwhile. */
  async takeDead(revive: boolean, ids: readonly string[] | undefined): Promise<number> {
    const known = ids && this.#codec.deadIds(ids)
    let total = 0
    let last: string | false = false
    for (let from = 0; ; ) {
      const args = [revive, known?.slice(from, from + STEP) ?? false, last]
      const answer: [taken: Integer, last: string, reached: Integer, more: Integer] =
        await this.#pipeline.call({ name: 'takeDead', args, receipt: newId() })
      total += Number(answer[0])
      last = answer[1]
      from += Number(answer[2])
      if (known ? from >= known.length : Number(answer[3]) === 0) return total
    }
  }

  async control(change: ControlChange): Promise<void> {
    if (Number(await this.#pipeline.call(controlCall(change))) === 1) await this.#review()
  }

  /** An add is one step. If the link may not carry it in time, its texts go ahead in several rounds. */
  #carry(texts: string[]): Pick<Call, 'texts' | 'sentAhead'> {
    const { byteLimit } = this.#pipeline
    if (texts.length < 2 || sizeOf({ texts }) <= 2 * byteLimit) return { texts }
    const parts: string[][] = []
    let room = 0
    for (const text of texts) {
      if (text.length > room || parts.at(-1)?.length === STEP) {
        parts.push([])
        room = byteLimit
      }
      parts.at(-1)?.push(text)
      room -= text.length
    }
    const sentAhead = parts.map((part) => {
      const name = newId()
      // If it fails, so does the add.
      this.#pipeline
        .call({ name: 'sendAhead', args: [name, part.length], texts: part })
        .catch(() => {})
      return name
    })
    return { sentAhead }
  }

  /** Has all groups checked against the controls, a step at a time. */
  async #review(): Promise<void> {
    while (Number(await this.#pipeline.call({ name: 'review' })) === 1);
  }
}

/** How many records in a row go to which lane: a group, a priority and a count by turns. */
function runsOf(records: readonly AddedRecord[]): (string | number)[] {
  const runs: (string | number)[] = []
  let start = 0
  for (const [at, { group, priority }] of records.entries()) {
    const next = records[at + 1]
    if (next && next.group === group && next.priority === priority) continue
    runs.push(escapeName(group ?? ''), priority ?? 0, at + 1 - start)
    start = at + 1
  }
  return runs
}

function controlCall(change: ControlChange): Call {
  const name = 'control'
  if (change.kind === 'options' || change.kind === 'overrides') {
    const given = Object.entries(
      change.kind === 'options' ? change.options : { overrides: change.overrides },
    )
    // As text, which comes back as it is: the script's JSON would round the numbers.
    const texts = given.flatMap(([control, value]) =>
      value === undefined ? [] : [[control, value !== null && JSON.stringify(value)] as const],
    )
    const set = texts.find(([, text]) => text && text !== '{}')?.[0]
    const group = change.kind === 'overrides' && groupArgument(change.group)
    const needs = set && (set === 'overrides' ? 'limits' : `the option ${set}`)
    return { name, args: [group, 'set', Object.fromEntries(texts)], needs }
  }
  const ms = change.kind === 'pauseFor' ? wholeTime(change.ms) : 0
  const needs = change.kind === 'pause' || ms > 0 ? 'a pause' : undefined
  return { name, args: [groupArgument(change.group), change.kind, ms], needs }
}
