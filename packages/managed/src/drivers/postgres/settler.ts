import { newId, wholeTime } from '../common/records.js'
import type { Settlement, SettleReply } from '../contract/queue.js'
import type { HeldRecord } from './records.js'
import type { Request, Rounds } from './rounds.js'

/** As sql/settling.sql reads it. */
interface Part {
  readonly token: string
  readonly batch: number
  readonly places: number[]
  readonly results: (string | null)[] | undefined
}

/** A call that outcomes can join until it is sent. */
interface Gathering {
  readonly request: Request & { readonly parts: Part[]; readonly moves: unknown[] }
  readonly weight: { records: number; bytes: number }
  readonly partOfRow: Map<number, number>
  /** For each part, the places that were still held, or true if all were. */
  readonly answer: Promise<{ held: (true | number[])[]; cancelled: string[] | null }>
}

/** No more outcomes join a call whose results have reached this size. */
const MAX_BYTES = 256 * 1024

/**
 * Turns outcomes into calls. Workers tend to finish together, so their outcomes share a call. But
 * none joins one that puts records back, since what a later call releases must go ahead.
 */
export class Settler {
  readonly #rounds: Rounds
  readonly #hasJobs: boolean
  #latest: Gathering | undefined

  constructor(rounds: Rounds, hasJobs: boolean) {
    this.#rounds = rounds
    this.#hasJobs = hasJobs
  }

  async settle(token: string, outcomes: readonly Settlement[]): Promise<SettleReply> {
    const { request, weight, partOfRow, answer } = this.#join()
    const sent: [HeldRecord, part: number][] = []
    const stale: string[] = []
    for (const outcome of outcomes) {
      const record = outcome.record as HeldRecord
      if (record.token !== token) {
        stale.push(record.id)
        continue
      }
      const { batch, place } = record
      let at = partOfRow.get(batch)
      // A crash of the server can give one serial to the rows of two leases.
      if (at === undefined || request.parts[at]?.token !== token) {
        at =
          request.parts.push({
            token,
            batch,
            places: [],
            results: this.#hasJobs ? [] : undefined,
          }) - 1
        partOfRow.set(batch, at)
      }
      const { places, results } = request.parts[at] as Part
      if (places.includes(place)) {
        stale.push(record.id)
        continue
      }
      const result = outcome.kind === 'done' ? (outcome.result ?? '') : null
      sent.push([record, at])
      places.push(place)
      results?.push(result)
      weight.bytes += result?.length ?? 0
      if (outcome.kind !== 'done') request.moves.push(encodeMove(outcome, at, place))
    }
    const reply = await answer
    const cancelled: string[] = []
    for (const [{ id, place }, at] of sent) {
      const places = reply.held[at]
      if (places !== true && !places?.includes(place)) stale.push(id)
      else if (reply.cancelled?.includes(id)) cancelled.push(id)
    }
    return this.#hasJobs ? { stale, cancelled } : { stale }
  }

  #join(): Gathering {
    const latest = this.#latest
    const isOpen = latest && latest.request === this.#rounds.last
    if (isOpen && latest.request.moves.length === 0 && latest.weight.bytes < MAX_BYTES)
      return latest
    // Without a receipt, a repeat would call stale what the first try stored.
    const request: Gathering['request'] = { call: 'settle', receipt: newId(), parts: [], moves: [] }
    const weight = { records: 0, bytes: 0 }
    this.#latest = {
      request,
      weight,
      partOfRow: new Map(),
      answer: this.#rounds.call(request, weight),
    }
    return this.#latest
  }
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
