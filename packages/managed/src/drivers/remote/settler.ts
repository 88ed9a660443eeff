import type { OutcomeTotals } from '../contract/controls.js'
import type { LeasedRecord, Settlement, SettleReply } from '../contract/queue.js'
import type { Rounds } from './rounds.js'
import type { Call } from './transport.js'

/** An outcome, with the lease that it is given under. */
export interface Settled {
  readonly token: string
  readonly outcome: Settlement
}

/** What the server made of one outcome. */
export type Verdict = 'stored' | 'stale' | 'cancelled'

/** How a driver writes outcomes as a request `Q`, and reads the answer `A`. */
export interface SettleFormat<Q, A> {
  /** Whether one call can have the outcomes of several leases. */
  readonly mixesLeases: boolean
  /** Makes a call's receipt. Without one, a repeat calls stale what its first try stored. */
  readonly newReceipt?: (() => string) | undefined
  /** Tells a record from the others of its lease. Undefined if it came from another lease. */
  placeOf(record: LeasedRecord, token: string): string | number | undefined
  /** About how many bytes it adds to a request. */
  sizeOf(outcome: Settlement): number
  /**
   * Is called once, as the call is sent. No record comes twice. The releases come last, in the order
   * in which they are to stand at the front of their lanes. `lastFailure` has the queue's last error.
   */
  encode(settled: readonly Settled[], lastFailure: Settled | undefined): Q
  /** A verdict for each, in order. Undefined if all were stored. */
  decode(answer: A, settled: readonly Settled[]): readonly Verdict[] | undefined
}

const TOTALS = { done: 'done', dead: 'dead', cancel: 'released', park: 'parked' } as const

/** The queue's total that an outcome adds to, if any. */
export function totalOf(outcome: Settlement): keyof OutcomeTotals | undefined {
  const { kind } = outcome
  return kind === 'retry' || kind === 'release' ? outcome.counted : TOTALS[kind]
}

const ALL_STORED: SettleReply = { stale: [] }

/** A call that outcomes can join until it is sent. */
class Gathering<Q, A> implements Call<Q> {
  readonly weight = { records: 0, bytes: 0 }
  readonly receipt: string | undefined
  /** The places that it has, by lease. */
  readonly places = new Map<string, Set<string | number>>()
  /** The outcomes that were not simply stored. */
  readonly exceptions: Promise<Map<Settled, Verdict> | undefined>
  lastFailure: Settled | undefined
  readonly #format: SettleFormat<Q, A>
  readonly #settled: Settled[] = []
  readonly #releases: Settled[] = []
  #request: Q | undefined

  constructor(rounds: Rounds<Q>, format: SettleFormat<Q, A>) {
    this.#format = format
    this.receipt = format.newReceipt?.()
    this.exceptions = rounds.call<A>(this).then((answer) => {
      const verdicts = format.decode(answer, this.#settled)
      return verdicts && new Map(this.#settled.map((one, at) => [one, verdicts[at] as Verdict]))
    })
  }

  get request(): Q {
    if (this.#request === undefined) {
      for (const release of this.#releases.reverse()) this.#settled.push(release)
      this.#request = this.#format.encode(this.#settled, this.lastFailure)
    }
    return this.#request
  }

  /** False once it has been encoded, even if the server put it off and it waits again. */
  get isOpen(): boolean {
    return this.#request === undefined
  }

  /** A release goes ahead of those that were added before it. */
  add(settled: Settled, bytes: number): void {
    if (settled.outcome.kind === 'release') this.#releases.push(settled)
    else this.#settled.push(settled)
    this.weight.bytes += bytes
    if (bytes > 0) this.weight.records++
  }
}

/**
 * Turns outcomes into calls. Workers tend to finish together, so their outcomes share a call, up to
 * the rounds' limit of bytes.
 */
export class Settler<Q, A> {
  readonly #rounds: Rounds<Q>
  readonly #format: SettleFormat<Q, A>

  constructor(rounds: Rounds<Q>, format: SettleFormat<Q, A>) {
    this.#rounds = rounds
    this.#format = format
  }

  /** As `QueueDriver.settle`. */
  async settle(token: string, outcomes: readonly Settlement[]): Promise<SettleReply> {
    let call = this.#join(token)
    const calls = [call]
    const places = call.places.get(token) ?? new Set()
    call.places.set(token, places)
    const own: Settled[] = []
    const stale: string[] = []
    for (const outcome of outcomes) {
      const place = this.#format.placeOf(outcome.record, token)
      if (place === undefined || places.has(place)) {
        stale.push(outcome.record.id)
      } else {
        places.add(place)
        own.push({ token, outcome })
      }
    }

    const lastFailure = own.findLast(({ outcome }) => 'error' in outcome && outcome.error)
    for (const settled of inSendingOrder(own)) {
      const bytes = this.#format.sizeOf(settled.outcome)
      if (call.weight.bytes > 0 && call.weight.bytes + bytes > this.#rounds.byteLimit) {
        call = new Gathering(this.#rounds, this.#format)
        call.places.set(token, places)
        calls.push(call)
      }
      call.add(settled, bytes)
      if (settled === lastFailure) call.lastFailure = settled
    }

    const answers =
      calls.length === 1
        ? [await call.exceptions]
        : await Promise.all(calls.map(({ exceptions }) => exceptions))
    if (stale.length === 0 && answers.every((exceptions) => !exceptions)) return ALL_STORED
    const cancelled: string[] = []
    for (const settled of own) {
      const verdict = answers.find((exceptions) => exceptions?.has(settled))?.get(settled)
      if (verdict === 'stale') stale.push(settled.outcome.record.id)
      else if (verdict === 'cancelled') cancelled.push(settled.outcome.record.id)
    }
    return cancelled.length > 0 ? { stale, cancelled } : { stale }
  }

  #join(token: string): Gathering<Q, A> {
    const { last } = this.#rounds
    const canJoin =
      last instanceof Gathering &&
      last.isOpen &&
      (this.#format.mixesLeases || last.places.has(token))
    return canJoin ? last : new Gathering(this.#rounds, this.#format)
  }
}

/** What is released later goes ahead of what was released before, so the last are sent first. */
function inSendingOrder(settled: readonly Settled[]): readonly Settled[] {
  const isRelease = ({ outcome }: Settled): boolean => outcome.kind === 'release'
  if (!settled.some(isRelease)) return settled
  return [...settled.filter((one) => !isRelease(one)), ...settled.filter(isRelease).reverse()]
}
