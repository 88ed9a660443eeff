import { newId, wholeTime } from '../common/records.js'
import type { Settlement } from '../contract/queue.js'
import { type Settled, type SettleFormat, totalOf } from '../remote/settler.js'
import { type HeldRecord, sizeOfValues } from './records.js'
import type { Request } from './rounds.js'

/** The outcomes for one row of a lease. Each array has an entry for each record of the row. */
interface Part {
  readonly token: string
  readonly serial: number
  readonly settled: number[]
  readonly done: number[]
  readonly results: (string | undefined)[]
}

interface Answer {
  /** For each part, a bit for each record that was settled. */
  readonly held: string[]
  readonly cancelled: string[]
}

/** Outcomes as a call of `settle_records` in sql/settling.sql. */
export const settleFormat: SettleFormat<Request, Answer> = {
  mixesLeases: true,
  newReceipt: newId,
  placeOf(record, token) {
    const { row, place } = record as HeldRecord
    return row?.token === token ? `${row.serial} ${place}` : undefined
  },
  sizeOf: (outcome) =>
    (outcome.kind === 'done' ? (outcome.result?.length ?? 0) : 0) + sizeOfValues(outcome.put),
  encode(settled, lastFailure) {
    const parts: Part[] = []
    const moves: object[] = []
    const partOf = partsOf(settled)
    for (const [at, one] of settled.entries()) {
      const { token, outcome } = one
      const { row, place } = outcome.record as HeldRecord
      const index = partOf[at] as number
      const blank = (): number[] => Array(row.size).fill(0)
      parts[index] ??= { token, serial: row.serial, settled: blank(), done: blank(), results: [] }
      const part = parts[index]
      part.settled[place] = 1
      if (outcome.kind === 'done') {
        part.done[place] = 1
        if (outcome.result !== undefined) part.results[place] = outcome.result
        if (!outcome.put?.length && !outcome.refund) continue
      }
      moves.push({
        ...encodeMove(outcome),
        part: index,
        place,
        isLatest: one === lastFailure || undefined,
      })
    }
    return {
      call: 'settle',
      parts: parts.map((part) => ({
        ...part,
        settled: part.settled.join(''),
        done: part.done.join(''),
      })),
      moves: moves.length > 0 ? moves : undefined,
    }
  },
  decode({ held, cancelled }, settled) {
    const stored = held.reduce((sum, bits) => sum + bits.replaceAll('0', '').length, 0)
    if (stored === settled.length && cancelled.length === 0) return undefined
    const partOf = partsOf(settled)
    return settled.map(({ outcome }, at) => {
      const { id, place } = outcome.record as HeldRecord
      if (held[partOf[at] as number]?.[place] !== '1') return 'stale'
      return cancelled.includes(id) ? 'cancelled' : 'stored'
    })
  },
}

/** The index of each one's part. A crash of the server can give one serial to the rows of two leases. */
function partsOf(settled: readonly Settled[]): number[] {
  const parts = new Map<string, number>()
  let latest: HeldRecord['row'] | undefined
  let index = 0
  return settled.map(({ outcome }) => {
    const { row } = outcome.record as HeldRecord
    if (row === latest) return index
    const name = `${row.token} ${row.serial}`
    latest = row
    index = parts.get(name) ?? parts.size
    parts.set(name, index)
    return index
  })
}

function encodeMove(outcome: Settlement): object {
  const { kind, put, labels } = outcome
  const terms = { kind, put, refund: outcome.refund || undefined }
  if (kind === 'done') return terms
  const { attempts, failures, crashes, maxBatch } = outcome.history
  const move = {
    ...terms,
    history: `{${attempts},${failures},${crashes},${maxBatch}}`,
    counted: totalOf(outcome),
    error: outcome.error && JSON.stringify(outcome.error),
    labels: kind === 'cancel' ? undefined : labels,
  }
  switch (outcome.kind) {
    case 'retry':
    case 'release':
      return { ...move, delay: wholeTime(outcome.delay), toFront: kind === 'release' || undefined }
    case 'park': {
      const { state, delay, expect, holdsGroup } = outcome
      const wait = delay === undefined ? { state: 'blocked' } : { state, delay: wholeTime(delay) }
      return { ...move, ...wait, expect, toFront: holdsGroup || undefined }
    }
    default:
      return move
  }
}
