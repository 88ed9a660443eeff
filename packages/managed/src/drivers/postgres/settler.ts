import { newId, wholeTime } from '../common/records.js'
import type { Settlement } from '../contract/queue.js'
import type { Settled, SettleFormat } from '../remote/settler.js'
import type { HeldRecord } from './records.js'
import type { Request } from './rounds.js'

/** As sql/settling.sql reads it. */
interface Part {
  readonly token: string
  readonly batch: number
  readonly places: number[]
  readonly results: (string | null)[] | undefined
}

interface Answer {
  /** For each part, the places that were still held, or true if all were. */
  readonly held: (true | number[])[]
  readonly cancelled: string[] | null
}

/** Outcomes as a call of `settle_records`. */
export function settleFormat(hasJobs: boolean): SettleFormat<Request, Answer> {
  return {
    mixesLeases: true,
    newReceipt: newId,
    placeOf(record, token) {
      const held = record as HeldRecord
      return held.token === token ? `${held.batch} ${held.place}` : undefined
    },
    sizeOf: (outcome) => (outcome.kind === 'done' ? (outcome.result?.length ?? 0) : 0),
    encode(settled) {
      const parts: Part[] = []
      const moves: unknown[] = []
      const partOf = partsOf(settled)
      for (const [at, { token, outcome }] of settled.entries()) {
        const { batch, place } = outcome.record as HeldRecord
        const part = partOf[at] as number
        parts[part] ??= { token, batch, places: [], results: hasJobs ? [] : undefined }
        parts[part].places.push(place)
        parts[part].results?.push(outcome.kind === 'done' ? (outcome.result ?? '') : null)
        if (outcome.kind !== 'done') moves.push(encodeMove(outcome, part, place))
      }
      return { call: 'settle', parts, moves }
    },
    decode({ held, cancelled }, settled) {
      if (!cancelled?.length && held.every((places) => places === true)) return undefined
      const partOf = partsOf(settled)
      return settled.map(({ outcome }, at) => {
        const { id, place } = outcome.record as HeldRecord
        const places = held[partOf[at] as number]
        if (places !== true && !places?.includes(place)) return 'stale'
        return cancelled?.includes(id) ? 'cancelled' : 'stored'
      })
    },
  }
}

/** The index of each one's part. A crash of the server can give one serial to the rows of two leases. */
function partsOf(settled: readonly Settled[]): number[] {
  const parts = new Map<string, number>()
  return settled.map(({ token, outcome }) => {
    const row = `${token} ${(outcome.record as HeldRecord).batch}`
    if (!parts.has(row)) parts.set(row, parts.size)
    return parts.get(row) as number
  })
}

function encodeMove(
  outcome: Exclude<Settlement, { kind: 'done' }>,
  part: number,
  place: number,
): unknown {
  const { kind, error } = outcome
  const { attempts, failures, crashes, maxBatch } = outcome.history
  return {
    part,
    place,
    kind,
    history: [attempts, failures, crashes, maxBatch],
    delay: kind === 'dead' ? 0 : wholeTime(outcome.delay),
    counted: kind === 'dead' ? kind : outcome.counted,
    error: error && JSON.stringify(error),
  }
}
