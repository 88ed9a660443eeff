import { newId, PORTION, wholeTime } from '../common/records.js'
import { CLEARED } from '../contract/jobs.js'
import type { ClaimReply, LeasedBatch, QueueDriver } from '../contract/queue.js'
import { decodeAdmissions } from '../remote/admissions.js'
import { type Cancellation, claimWith, heldRenewal } from '../remote/leasing.js'
import { Settler } from '../remote/settler.js'
import {
  decodeRecord,
  encodeAddition,
  groupArgument,
  idArgument,
  isLone,
  mapRows,
  type Rows,
} from './codec.js'
import { controlArguments } from './controls.js'
import { decodeValues, type ValuesAnswer } from './jobs.js'
import { type HeldRecord, OUTCOMES } from './outcomes.js'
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

type Changes =
  'add' | 'claim' | 'renew' | 'settle' | 'clear' | 'retryDead' | 'clearDead' | 'control'

/** The calls that change one queue, each turned into the script's and its answer back. */
export function redisQueue(pipeline: CallPipeline): Pick<QueueDriver, Changes> {
  const settler = new Settler(pipeline.rounds, OUTCOMES)
  const claim = claimWith((token, terms) =>
    pipeline.call<ClaimAnswer>({ name: 'claim', args: [token, terms] }),
  )

  /** Revives or removes dead records, a part at a time. It leaves those that die meanwhile. */
  async function takeDead(revive: boolean, ids: readonly string[] | undefined): Promise<number> {
    let total = 0
    let last: number | false = false
    for (let from = 0; ; ) {
      const args = [revive, ids?.slice(from, from + PORTION).map(idArgument) ?? false, last]
      const answer: [taken: Integer, last: Integer, reached: Integer, more: Integer] =
        await pipeline.call({ name: 'takeDead', args, receipt: newId() })
      total += Number(answer[0])
      last = Number(answer[1])
      from += Number(answer[2])
      if (ids ? from >= ids.length : Number(answer[3]) === 0) return total
    }
  }

  return {
    async add(records, { capacity, token }) {
      const addition = encodeAddition(records)
      const { sections, texts, ids } = addition
      const answer = await pipeline.call<Integer>({
        name: 'add',
        args: [finite(capacity), sections, ids],
        ...sendAheadIfLarge(pipeline, texts),
        records: records.length,
        receipt: token,
        lone: isLone(addition) ? [token, `${finite(capacity)}`, ...texts, ...ids] : undefined,
      })
      if (Number(answer) === records.length) return records.map(() => 'added')
      return decodeAdmissions(answer as string)
    },
    claim: async (request) => decodeClaim(await claim(request), request.token),
    async renew(token, leaseTime, excuse = false) {
      const args = [token, wholeTime(leaseTime), excuse]
      const answer = await pipeline.call<Cancellation[] | Integer>({ name: 'renew', args })
      return Array.isArray(answer) ? heldRenewal(answer) : { held: false }
    },
    settle: (token, outcomes) => settler.settle(token, outcomes),
    async clear(group) {
      type From = [state: Integer, last: Integer, cursor: string]
      let total = 0
      let from: From | false = false
      do {
        const [cleared, next]: [Integer, From?] = await pipeline.call({
          name: 'clear',
          args: [groupArgument(group), from, JSON.stringify(CLEARED)],
          receipt: newId(),
        })
        total += Number(cleared)
        from = next ? [Number(next[0]), Number(next[1]), next[2]] : false
      } while (from)
      return total
    },
    retryDead: (ids) => takeDead(true, ids),
    clearDead: (ids) => takeDead(false, ids),
    async control(change) {
      // A copy whose connection broke may arrive after its repeat, and must not undo a later change.
      await pipeline.call({ name: 'control', args: controlArguments(change), receipt: newId() })
      if (change.kind === 'options') pipeline.declared.remember(change)
    },
  }
}

/** An add is atomic. If the link may not carry it in time, its texts go ahead in several rounds. */
function sendAheadIfLarge(
  pipeline: CallPipeline,
  texts: string[],
): Pick<Call, 'texts' | 'sentAhead'> {
  const { byteLimit } = pipeline.rounds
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
    pipeline.call({ name: 'sendAhead', args: [name, part.length], texts: part }).catch(() => {})
    return name
  })
  return { sentAhead }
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
