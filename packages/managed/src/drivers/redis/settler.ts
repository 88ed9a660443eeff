import type { HeldEntry } from '../common/format.js'
import { wholeTime } from '../common/records.js'
import type { Settlement } from '../contract/queue.js'
import type { Settled, SettleFormat } from '../remote/settler.js'
import type { Codec } from './codec.js'
import type { Call, Integer } from './pipeline.js'

/** An outcome that has a text. Its place counts from 1 within the lease. */
type Move = [
  place: number,
  kind: Settlement['kind'],
  delay: number,
  total: string | false,
  id: string | false,
]

/** As `calls.settle` in lua/leases.lua gives it. */
type Answer = Integer[] | Integer

const placeOf = ({ outcome }: Settled): number => (outcome.record as HeldEntry).index + 1

/** Outcomes as a call of the script's `settle`. */
export function settleFormat(codec: Codec): SettleFormat<Call, Answer> {
  const hasText = ({ kind }: Settlement): boolean => kind !== 'done' || codec.keepsDone
  return {
    mixesLeases: false,
    placeOf: (record, token) =>
      (record as HeldEntry).token === token ? (record as HeldEntry).index : undefined,
    sizeOf: (outcome) => (hasText(outcome) ? codec.outcome(outcome).length : 0),
    encode(settled, lastFailure) {
      const done: number[] = []
      const moves: Move[] = []
      const texts: string[] = []
      for (const one of settled) {
        const { outcome } = one
        if (!hasText(outcome)) {
          done.push(placeOf(one))
          continue
        }
        const delay = 'delay' in outcome ? wholeTime(outcome.delay) : 0
        const ends = outcome.kind === 'done' || outcome.kind === 'dead'
        const total = ends ? outcome.kind : ('counted' in outcome && outcome.counted) || false
        const id = codec.moveId(outcome.record as HeldEntry)
        moves.push([placeOf(one), outcome.kind, delay, total, id])
        texts.push(codec.outcome(outcome))
      }
      const failure = lastFailure &&
        'error' in lastFailure.outcome && [
          placeOf(lastFailure),
          JSON.stringify(lastFailure.outcome.error),
        ]
      const token = settled[0]?.token ?? ''
      return { name: 'settle', args: [token, done, moves, failure ?? false], texts }
    },
    decode(answer, settled) {
      if (!Array.isArray(answer)) return settled.map(() => 'stale')
      if (answer.length === 0) return undefined
      const told = new Set(answer.map(Number))
      return settled.map((one) => {
        if (told.has(placeOf(one))) return 'stale'
        return told.has(-placeOf(one)) ? 'cancelled' : 'stored'
      })
    },
  }
}
