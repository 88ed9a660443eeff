import type { HeldEntry } from '../common/format.js'
import { wholeTime } from '../common/records.js'
import type { Settlement, SettleReply } from '../contract/queue.js'
import type { Codec } from './codec.js'
import type { CallPipeline, Integer } from './pipeline.js'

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

/** A call of the script's `settle`. */
interface SettleCall {
  readonly args: [token: string, done: number[], moves: Move[], failure: [number, string] | false]
  readonly texts: string[]
  readonly answer: Promise<Answer>
  /** The outcome that it has for each place. */
  readonly outcomes: (Settlement | undefined)[]
  bytes: number
}

const ALL_STORED: SettleReply = { stale: [] }

/**
 * Turns outcomes into calls of the script. The workers that one claim fed tend to finish together,
 * so their outcomes share a call, up to the pipeline's limit of bytes.
 */
export class Settler {
  readonly #pipeline: CallPipeline
  readonly #codec: Codec
  #latest: SettleCall | undefined

  constructor(pipeline: CallPipeline, codec: Codec) {
    this.#pipeline = pipeline
    this.#codec = codec
  }

  async settle(token: string, outcomes: readonly Settlement[]): Promise<SettleReply> {
    const first = this.#join(token)
    const calls = [first]
    let releases: Settlement[] | undefined
    let skipped = false
    for (const outcome of outcomes) {
      const { token: heldUnder, index } = outcome.record as HeldEntry
      // A place means something only within the lease that it came from.
      if (heldUnder !== token || first.outcomes[index + 1]) {
        skipped = true
      } else if (outcome.kind === 'done' && !this.#codec.keepsDone) {
        first.outcomes[index + 1] = outcome
        first.args[1].push(index + 1)
      } else if (outcome.kind === 'release') {
        releases ??= []
        releases.push(outcome)
      } else {
        this.#addMove(calls, outcome)
      }
    }
    // A call puts its releases ahead of those of earlier calls. So the last are sent first, and each
    // joins its call at the front.
    if (releases) for (const outcome of releases.reverse()) this.#addMove(calls, outcome)
    noteLastError(calls, outcomes)

    const answers =
      calls.length === 1
        ? [await first.answer]
        : await Promise.all(calls.map((call) => call.answer))
    if (this.#latest === calls.at(-1)) this.#latest = undefined
    const allStored =
      !skipped && answers.every((places) => Array.isArray(places) && places.length === 0)
    return allStored ? ALL_STORED : replyOf(outcomes, calls, answers)
  }

  /** Adds it to the last of the calls, or to a new one if that is full. */
  #addMove(calls: SettleCall[], outcome: Settlement): void {
    const { kind } = outcome
    const record = outcome.record as HeldEntry
    const text = this.#codec.outcome(outcome)
    let call = calls.at(-1) as SettleCall
    if (call.bytes > 0 && call.bytes + text.length > this.#pipeline.byteLimit) {
      call = this.#start(record.token)
      calls.push(call)
    }
    const ends = outcome.kind === 'done' || outcome.kind === 'dead'
    const delay = ends ? 0 : wholeTime(outcome.delay)
    const total = ends ? kind : (outcome.counted ?? false)
    const move: Move = [record.index + 1, kind, delay, total, this.#codec.moveId(record)]
    if (kind === 'release') {
      call.args[2].unshift(move)
      call.texts.unshift(text)
    } else {
      call.args[2].push(move)
      call.texts.push(text)
    }
    call.outcomes[record.index + 1] = outcome
    call.bytes += text.length
  }

  #join(token: string): SettleCall {
    const latest = this.#latest
    const open = latest?.args[0] === token && this.#pipeline.endsWith(latest.args)
    return open ? latest : this.#start(token)
  }

  #start(token: string): SettleCall {
    const args: SettleCall['args'] = [token, [], [], false]
    const texts: string[] = []
    const answer = this.#pipeline.call<Answer>({ name: 'settle', args, texts })
    this.#latest = { args, texts, answer, outcomes: [], bytes: 0 }
    return this.#latest
  }
}

function placeOf({ record }: Settlement): number {
  return (record as HeldEntry).index + 1
}

function noteLastError(calls: readonly SettleCall[], outcomes: readonly Settlement[]): void {
  const failed = outcomes.findLast((outcome) => outcome.kind !== 'done' && outcome.error)
  if (!failed || failed.kind === 'done') return
  const call = calls.find((one) => one.outcomes[placeOf(failed)] === failed)
  if (call) call.args[3] = [placeOf(failed), JSON.stringify(failed.error)]
}

function replyOf(
  outcomes: readonly Settlement[],
  calls: readonly SettleCall[],
  answers: readonly Answer[],
): SettleReply {
  const told = answers.map((places) => Array.isArray(places) && new Set(places.map(Number)))
  const stale: string[] = []
  const cancelled: string[] = []
  for (const outcome of outcomes) {
    const place = placeOf(outcome)
    const places = told[calls.findIndex((call) => call.outcomes[place] === outcome)]
    if (!places || places.has(place)) stale.push(outcome.record.id)
    else if (places.has(-place)) cancelled.push(outcome.record.id)
  }
  return cancelled.length > 0 ? { stale, cancelled } : { stale }
}
