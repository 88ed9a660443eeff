// How outcomes travel to the script's `settle`, and its answer back.
import { escapeName } from '../common/format.js'
import { wholeTime } from '../common/records.js'
import type { ValueChange } from '../contract/jobs.js'
import type { LeasedRecord, Settlement } from '../contract/queue.js'
import { type Settled, type SettleFormat, totalOf } from '../remote/settler.js'
import { encodeRecord } from './codec.js'
import type { Call, Integer } from './pipeline.js'
import { SMALL } from './script.js'

/** A claimed record, with what the script needs when it comes back in an outcome. */
export interface HeldRecord extends LeasedRecord {
  readonly token: string
  /** Where it stands in that lease, from 1. */
  readonly place: number
}

/** Outcomes in a row that are alike. */
interface Move {
  /** A kind of outcome, with each end named as its state. */
  readonly kind: string
  /** The total that each adds to. */
  total?: string | undefined
  /** Each has a result among the call's texts. */
  hasResults?: true
  history?: [attempts: number, failures: number, crashes: number, maxBatch: number]
  exactHistory?: string
  delay?: number
  /** As JSON. */
  error?: string
  isLastFailure?: true
  state?: string
  holdsGroup?: true
  expect?: readonly ValueChange[]
  put?: readonly ValueChange[]
  /** The cost that it was claimed at. */
  refund?: number
  group?: string
  priority?: number
  /** Its text, with new labels. */
  record?: string
}

/** 0 if the lease is gone. */
type Answer = [stale: Integer[], cancelled: Integer[]] | Integer

const DONE: Move = { kind: 'done', total: 'done' }
const DONE_WITH_RESULT: Move = { ...DONE, hasResults: true }

const placeOf = ({ outcome }: Settled): number => (outcome.record as HeldRecord).place

function moveOf(outcome: Settlement): Move {
  const { kind, record, put, refund } = outcome
  const done = kind === 'done' && (outcome.result === undefined ? DONE : DONE_WITH_RESULT)
  if (done && !put?.length && !refund) return done
  const move: Move = done ? { ...done } : { kind: kind === 'cancel' ? 'cancelled' : kind }
  if (put?.length) move.put = put
  if (refund) move.refund = record.cost ?? 1
  if (kind === 'done') return move

  const { attempts, failures, crashes, maxBatch } = outcome.history
  move.history = [attempts, failures, crashes, maxBatch]
  if (Math.max(...move.history) >= 1e14) move.exactHistory = JSON.stringify(outcome.history)
  move.total = totalOf(outcome)
  if (outcome.error) move.error = JSON.stringify(outcome.error)
  if ('delay' in outcome && outcome.delay !== undefined) move.delay = wholeTime(outcome.delay)
  if (kind === 'park') {
    move.state = outcome.state
    if (outcome.holdsGroup) move.holdsGroup = true
    if (outcome.expect?.length) move.expect = outcome.expect
  }
  if (outcome.labels && kind !== 'cancel') {
    const { group, priority, cost = record.cost, meta = record.meta } = outcome.labels
    if (group !== undefined) move.group = escapeName(group)
    if (priority !== undefined) move.priority = priority
    const differs = (cost ?? 1) !== (record.cost ?? 1) || meta !== record.meta
    if (differs && !record.damaged) move.record = encodeRecord(record.body, { cost, meta })
  }
  return move
}

function encode(settled: readonly Settled[], lastFailure: Settled | undefined): Call {
  /** `spans` has the first and the last of each series of places, by turns. */
  const moves: (Move & { spans: number[] })[] = []
  const texts: string[] = []
  let open: Move | string | undefined
  for (const one of settled) {
    const move = moveOf(one.outcome)
    const result = one.outcome.kind === 'done' ? one.outcome.result : undefined
    if (result !== undefined) texts.push(result)
    if (one === lastFailure) move.isLastFailure = true
    const standsAlone = move.put || move.expect || move.record || (result?.length ?? 0) > SMALL
    const isShared = move === DONE || move === DONE_WITH_RESULT
    const terms = standsAlone ? undefined : isShared ? move : JSON.stringify(move)
    const place = placeOf(one)
    const spans = terms !== undefined && terms === open ? moves.at(-1)?.spans : undefined
    if (!spans) moves.push({ ...move, spans: [place, place] })
    else if (spans.at(-1) === place - 1) spans[spans.length - 1] = place
    else spans.push(place, place)
    open = terms
  }
  return { name: 'settle', args: [settled[0]?.token ?? '', moves], texts }
}

/** Outcomes as a call of the script's `settle`. */
export const OUTCOMES: SettleFormat<Call, Answer> = {
  mixesLeases: false,
  placeOf: (record, token) =>
    (record as HeldRecord).token === token ? (record as HeldRecord).place : undefined,
  sizeOf(outcome) {
    let size = outcome.labels ? outcome.record.body.length : 0
    if (outcome.put) for (const { text } of outcome.put) size += text?.length ?? 0
    if (outcome.kind === 'done') return size + (outcome.result?.length ?? 0)
    return size + (outcome.error ? JSON.stringify(outcome.error).length : 1)
  },
  encode,
  decode(answer, settled) {
    if (!Array.isArray(answer)) return settled.map(() => 'stale')
    if (answer[0].length + answer[1].length === 0) return undefined
    const [stale, cancelled] = answer.map((places) => new Set(places.map(Number)))
    return settled.map((one) => {
      if (stale?.has(placeOf(one))) return 'stale'
      return cancelled?.has(placeOf(one)) ? 'cancelled' : 'stored'
    })
  },
}
