import { newId, PORTION, wholeTime } from '../common/records.js'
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
import {
  decodeRecord,
  encodeAddition,
  groupArgument,
  idArgument,
  isLone,
  mapRows,
  type Rows,
} from './codec.js'
import { decodeValues, type ValuesAnswer } from './jobs.js'
import type { HeldRecord } from './outcomes.js'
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
  rows: Rows,
  values: [id: string, page: ValuesAnswer][],
]

/** The calls that change one queue. It turns each into the script's, and the answers back. */
export class RedisQueue {
  readonly #pipeline: CallPipeline
  /** The tokens of the latest claims that failed and were not answered since. */
  readonly #unanswered = new Set<string>()

  constructor(pipeline: CallPipeline) {
    this.#pipeline = pipeline
  }

  async add(
    records: readonly AddedRecord[],
    { capacity, token }: AddOptions,
  ): Promise<Admission[]> {
    const addition = encodeAddition(records)
    const { sections, texts, ids } = addition
    const answer = await this.#pipeline.call<Integer>({
      name: 'add',
      args: [finite(capacity), sections, ids],
      ...this.#carry(texts),
      records: records.length,
      receipt: token,
      lone: isLone(addition) ? [token, `${finite(capacity)}`, ...texts, ...ids] : undefined,
    })
    if (Number(answer) === records.length) return records.map(() => 'added')
    return decodeAdmissions(answer as string)
  }

  async claim(request: ClaimRequest): Promise<ClaimReply> {
    const { token } = request
    const terms = {
      leaseTime: wholeTime(request.leaseTime),
      batches: Math.min(request.batches, PORTION),
      batchSize: Math.min(request.batchSize, PORTION),
      max: Math.min(request.max, PORTION),
      ahead: request.ahead || undefined,
      unanswered: this.#unanswered.has(token) || undefined,
    }
    let answer: ClaimAnswer
    try {
      answer = await this.#pipeline.call({ name: 'claim', args: [token, terms] })
    } catch (error) {
      const [oldest] = this.#unanswered.add(token)
      if (this.#unanswered.size > PORTION) this.#unanswered.delete(oldest as string)
      throw error
    }
    this.#unanswered.delete(token)
    return decodeClaim(answer, token)
  }

  async renew(token: string, leaseTime: number, excuse = false): Promise<Renewal> {
    const cancelled = await this.#pipeline.call<[id: string, reason: string][] | Integer>({
      name: 'renew',
      args: [token, wholeTime(leaseTime), excuse],
    })
    if (!Array.isArray(cancelled)) return { held: false }
    if (cancelled.length === 0) return { held: true }
    return {
      held: true,
      cancelled: cancelled.map(([id]) => id),
      reasons: cancelled.map(([, reason]) => JSON.parse(reason)),
    }
  }

  async clear(group?: string): Promise<number> {
    type From = [state: Integer, last: Integer, cursor: string]
    let total = 0
    let from: From | false = false
    do {
      const [cleared, next]: [Integer, From?] = await this.#pipeline.call({
        name: 'clear',
        args: [groupArgument(group), from, JSON.stringify(CLEARED)],
        receipt: newId(),
      })
      total += Number(cleared)
      from = next ? [Number(next[0]), Number(next[1]), next[2]] : false
    } while (from)
    return total
  }

  /** Revives or removes dead records, a part at a time. It leaves those that die meanwhile. */
  async takeDead(revive: boolean, ids: readonly string[] | undefined): Promise<number> {
    let total = 0
    let last: number | false = false
    for (let from = 0; ; ) {
      const args = [revive, ids?.slice(from, from + PORTION).map(idArgument) ?? false, last]
      const answer: [taken: Integer, last: Integer, reached: Integer, more: Integer] =
        await this.#pipeline.call({ name: 'takeDead', args, receipt: newId() })
      total += Number(answer[0])
      last = Number(answer[1])
      from += Number(answer[2])
      if (ids ? from >= ids.length : Number(answer[3]) === 0) return total
    }
  }

  async control(change: ControlChange): Promise<void> {
    // A copy whose connection broke may arrive after its repeat, and must not undo a later change.
    const once = (call: Call): Promise<void> => this.#pipeline.call({ ...call, receipt: newId() })
    if (change.kind === 'options') {
      const { options, ifAbsent = false } = change
      const { restoring } = this.#pipeline
      await once(setting(undefined, options, ifAbsent))
      for (const [name, option] of Object.entries(options)) {
        if (option === undefined || (ifAbsent && restoring.has(name))) continue
        restoring.set(name, setting(undefined, { [name]: option }, ifAbsent))
      }
    } else if (change.kind === 'overrides') {
      await once(setting(change.group, { overrides: change.overrides }, false))
    } else {
      const ms = change.kind === 'pauseFor' ? wholeTime(change.ms) : 0
      const args = [groupArgument(change.group), change.kind, ms]
      await once({ name: 'control', args })
    }
  }

  /** An add is atomic. If the link may not carry it in time, its texts go ahead in several rounds. */
  #carry(texts: string[]): Pick<Call, 'texts' | 'sentAhead'> {
    const { byteLimit } = this.#pipeline.rounds
    if (texts.length < 2 || sizeOf({ texts }) <= 2 * byteLimit) return { texts }
    const parts: string[][] = []
    let room = 0
    for (const text of texts) {
      if (text.length > room || parts.at(-1)?.length === PORTION) {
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
}

function decodeClaim(answer: ClaimAnswer, token: string): ClaimReply {
  const [time, waiting, startable, nextDue, ordered, maxWorkersEach, sizes, rows, values] = answer
  const now = Number(time)
  const pages = new Map(values)
  let place = 0
  const records = mapRows(rows, (id, { state, group, priority, history }, text): HeldRecord => {
    const { id: inlineId, body, cost, meta, damaged } = decodeRecord(text)
    const page = state.hasValues && decodeValues(`job:${id}`, pages.get(id) ?? [[]])
    return {
      id: state.itemId ?? (id || inlineId || newId()),
      body,
      group,
      priority,
      cost,
      meta,
      history,
      lost: state.lost ?? 0,
      excused: state.excused,
      waited: Math.max(0, now - (state.readyAt || now)),
      damaged,
      values: page && (page.entries.length > 0 || page.cursor) ? page : undefined,
      token,
      place: ++place,
    }
  })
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
    now,
    ordered: Number(ordered) === 1,
    maxWorkersEach: optional(maxWorkersEach),
  }
}

/** The call that replaces each control that is given, and removes each that is `null`. */
function setting(group: string | undefined, controls: object, ifAbsent: boolean): Call {
  // As text, which comes back as it is: the script's JSON would round the numbers.
  const texts = Object.entries(controls).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value !== null && JSON.stringify(value)]],
  )
  const args = [groupArgument(group), 'set', Object.fromEntries(texts), ifAbsent]
  return { name: 'control', args }
}
