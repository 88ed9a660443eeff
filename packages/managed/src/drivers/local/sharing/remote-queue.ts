import { newId, PORTION } from '../../common/records.js'
import { Watchers } from '../../common/watchers.js'
import type { EndWatch } from '../../contract/jobs.js'
import type {
  AddedRecord,
  DriverHint,
  DriverOpenOptions,
  Settlement,
  SettleReply,
} from '../../contract/queue.js'
import type { AddOptions } from '../../contract/records.js'
import { Rounds } from '../../remote/rounds.js'
import { Settler } from '../../remote/settler.js'
import { AGAIN, Refusal, type Round, type RoundReply } from '../../remote/transport.js'
import type { SyncLevel } from '../level/transactions.js'
import type { EndsListener } from '../runner.js'
import type { Channel, Link } from './link.js'
import { SETTLE_FORMAT } from './outcomes.js'
import {
  type HolderEvent,
  type Invocation,
  type Method,
  type OpenRequest,
  type Request,
  type RoundAnswer,
  unpackError,
} from './protocol.js'

/** What a handle is opened with. */
export interface QueueTerms {
  readonly name: string
  readonly options: DriverOpenOptions
  readonly sync: SyncLevel
  readonly timeout: number
}

/** The calls, besides `add` and `settle`, whose repeat would have another effect or another answer. */
const NEEDS_RECEIPT: ReadonlySet<Method> = new Set<Method>([
  'clear',
  'retryDead',
  'clearDead',
  'control',
  'cancel',
  'follow',
  'write',
  'load',
])

/** A handle on a queue that the holder serves. */
export class RemoteQueue implements Channel {
  readonly id: number
  readonly #link: Link
  readonly #terms: QueueTerms
  readonly #rounds: Rounds<Invocation>
  readonly #settler: Settler<Invocation, SettleReply>
  readonly #watchers = new Watchers()
  readonly #endsListeners = new Set<EndsListener>()

  constructor(link: Link, terms: QueueTerms) {
    this.id = link.newId()
    this.#link = link
    this.#terms = terms
    this.#rounds = new Rounds<Invocation>(
      { maxCalls: PORTION, maxRecords: 10 * PORTION, send: (round) => this.#send(round) },
      { timeout: terms.timeout, clock: terms.options.clock },
    )
    this.#settler = new Settler(this.#rounds, SETTLE_FORMAT)
  }

  async open(): Promise<void> {
    const { options, timeout } = this.#terms
    // Already now, since the holder may change before it answers.
    this.#link.channels.set(this.id, this)
    await this.#link.request(this.#opening(options.unique), timeout)
  }

  /** For a queue that was opened while its member was alone. */
  attach(): void {
    this.#link.channels.set(this.id, this)
    this.#link.notify(this.#opening(undefined))
  }

  detach(): void {
    this.#link.channels.delete(this.id)
    this.#link.notify({ type: 'close', channel: this.id })
  }

  restore(): void {
    this.#link.notify(this.#opening(undefined))
    this.#link.notify(this.#watching())
    // Whatever a watcher does about it follows those two, so nothing falls between.
    this.#watchers.tell('work', 'room', 'idle', 'controls', 'cancel', 'values')
    for (const listener of this.#endsListeners) listener(undefined)
  }

  hear(event: Exclude<HolderEvent, { type: 'reply' }>): void {
    if (event.type === 'error') {
      this.#terms.options.onError?.(unpackError(event.error))
      return
    }
    const { hints, ends } = event
    if (hints.size > 0) this.#watchers.tell(...hints)
    if (ends.length === 0) return
    for (const listener of this.#endsListeners) listener(ends === 'missed' ? undefined : ends)
  }

  call(method: Method, args: readonly unknown[]): Promise<unknown> {
    const request = { method, args }
    if (method === 'renew') return this.#rounds.callUrgently({ request })
    if (method === 'settle') return this.#settler.settle(...(args as [string, Settlement[]]))
    if (method !== 'add') {
      return this.#rounds.call({
        request,
        receipt: NEEDS_RECEIPT.has(method) ? newId() : undefined,
      })
    }
    const [records, { token }] = args as [AddedRecord[], AddOptions]
    const bytes = records.reduce((sum, { body }) => sum + body.length, 0)
    const weight = { records: records.length, bytes }
    return this.#rounds.call({ request, weight, receipt: token, token })
  }

  watch(listener: (hint: DriverHint) => void): () => void {
    const stop = this.#watchers.add(listener)
    this.#link.notify(this.#watching())
    return () => {
      stop()
      this.#link.notify(this.#watching())
    }
  }

  /** With `isServed`, it is ready once the holder knows of it. */
  watchEnds(listener: EndsListener, isServed: boolean): EndWatch {
    this.#endsListeners.add(listener)
    const told = isServed
      ? this.#link.request<void>(this.#watching(), this.#terms.timeout)
      : Promise.resolve(this.#link.notify(this.#watching()))
    return {
      // It is in the holder's socket, or the next holder is told by `restore`.
      ready: told.catch(() => {}),
      stop: () => {
        this.#endsListeners.delete(listener)
        this.#link.notify(this.#watching())
      },
    }
  }

  #opening(unique: boolean | undefined): OpenRequest {
    const { name, options, sync } = this.#terms
    const { jobs, clock } = options
    return { type: 'open', channel: this.id, name, unique, jobs, sync, now: clock?.() }
  }

  #watching(): Request {
    const [hints, ends] = [this.#watchers.size > 0, this.#endsListeners.size > 0]
    return { type: 'watch', channel: this.id, hints, ends }
  }

  async #send({ calls, trip, forget, now }: Round<Invocation>): Promise<RoundReply> {
    const invocations = calls.map(({ request, receipt }) => ({ ...request, receipt }))
    const deadline = trip.deadline()
    const { time, answers } = await this.#link.request<RoundAnswer>(
      { type: 'round', channel: this.id, calls: invocations, forget, deadline, now },
      trip.timeout,
    )
    // It came late, but we still wait: a new round gets a new deadline.
    if (!answers) return { time, answers: calls.map(() => AGAIN) }
    return {
      time,
      answers: answers.map(({ value, error }) => (error ? new Refusal(unpackError(error)) : value)),
    }
  }
}
