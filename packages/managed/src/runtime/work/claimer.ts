import assert from 'node:assert/strict'
import { Alarm } from '../../base/alarm.js'
import { storeBackoff } from '../../base/backoff.js'
import { tokenSource } from '../../base/tokens.js'
import type { ClaimReply, ClaimRequest, QueueDriver } from '../../drivers/contract/queue.js'

/** How long a claim may keep shared slots idle: a few times what the last one took, within bounds. */
const STALL_TIME = { factor: 4, least: 50, most: 1000 }
/** How much of the average time of a claim is due to the latest one. */
const LATEST_WEIGHT = 1 / 4

/** Each state of a {@link Claimer}, and those that may follow it. */
const NEXT_STATES = {
  /** It may claim. */
  ready: ['claiming'],
  /** A claim is in flight. */
  claiming: ['stalled', 'ready', 'resting'],
  /** It has been in flight for too long to keep slots from other queues. */
  stalled: ['ready', 'resting'],
  /** The store failed, and is left alone for a while. */
  resting: ['ready'],
} as const

type State = keyof typeof NEXT_STATES

/** What a claim asks for. */
export type ClaimSize = Omit<ClaimRequest, 'token' | 'leaseTime'>

/** A claim that was answered. */
export interface AnsweredClaim {
  readonly reply: ClaimReply
  readonly token: string
  /** When it was first made. Its lease began no sooner. */
  readonly askedAt: number
  /** Whether it had failed before. Its counts may then be as old as its first try. */
  readonly repeated: boolean
  readonly ahead: boolean | undefined
}

/** What a {@link Claimer} tells its owner. */
export interface ClaimObserver {
  onAnswer(claim: AnsweredClaim): void
  /** Is told only of the first failure in a row. */
  onOutage(error: unknown): void
  /** It has become ready, or should no longer hold slots. */
  onChange(): void
}

/** Makes a queue's claims, one at a time. */
export class Claimer {
  /** How long a claim has been taking, on average. */
  roundTrip = 0
  readonly #driver: QueueDriver
  readonly #leaseTime: number
  readonly #observer: ClaimObserver
  readonly #newToken = tokenSource()
  readonly #stall: Alarm | undefined
  readonly #rest = new Alarm(() => this.#enter('ready'))
  #state: State = 'ready'
  /** A claim that failed may have taken effect, so the next one repeats it. */
  #failed:
    | (Pick<AnsweredClaim, 'token' | 'askedAt' | 'ahead'> & { readonly times: number })
    | undefined
  #stallTime = STALL_TIME.least

  constructor(driver: QueueDriver, leaseTime: number, shares: boolean, observer: ClaimObserver) {
    this.#driver = driver
    this.#leaseTime = leaseTime
    this.#observer = observer
    this.#stall = shares ? new Alarm(() => this.#enter('stalled')) : undefined
  }

  get ready(): boolean {
    return this.#state === 'ready'
  }

  /** Whether a claim is under way. */
  get busy(): boolean {
    return this.#state !== 'ready' && this.#state !== 'resting'
  }

  /** Whether the latest claim failed. */
  get failing(): boolean {
    return this.#failed !== undefined
  }

  /** Whether slots that are held for it are likely to get batches soon. */
  get prompt(): boolean {
    return !this.#failed && this.#state !== 'stalled'
  }

  /** Never rejects. */
  async claim(size: ClaimSize): Promise<void> {
    this.#enter('claiming')
    const failed = this.#failed
    const token = failed?.token ?? this.#newToken()
    const askedAt = failed?.askedAt ?? performance.now()
    const ahead = failed ? failed.ahead : size.ahead
    this.#stall?.set(this.#stallTime)
    const { batches, batchSize, max } = size
    const leaseTime = this.#leaseTime
    let reply: ClaimReply
    try {
      reply = await this.#driver.claim({ token, leaseTime, batches, batchSize, max, ahead })
    } catch (error) {
      this.#failed = { token, askedAt, ahead, times: (failed?.times ?? 0) + 1 }
      this.#rest.set(storeBackoff(this.#failed.times))
      if (!failed) this.#observer.onOutage(error)
      this.#enter('resting')
      return
    }
    this.#failed = undefined
    const took = failed ? 0 : performance.now() - askedAt
    this.#stallTime = Math.min(
      Math.max(STALL_TIME.factor * took, STALL_TIME.least),
      STALL_TIME.most,
    )
    if (!failed) this.roundTrip += (took - this.roundTrip) * LATEST_WEIGHT
    this.#observer.onAnswer({ reply, token, askedAt, repeated: failed !== undefined, ahead })
    this.#enter('ready')
  }

  /** Ends a rest, so that no timer is left. */
  stopResting(): void {
    if (this.#state !== 'resting') return
    this.#rest.clear()
    this.#enter('ready')
  }

  #enter(state: State): void {
    const allowed: readonly State[] = NEXT_STATES[this.#state]
    if (!allowed.includes(state)) assert.fail(`A claimer cannot go from ${this.#state} to ${state}`)
    this.#state = state
    this.#stall?.clear()
    if (state !== 'claiming') this.#observer.onChange()
  }
}
