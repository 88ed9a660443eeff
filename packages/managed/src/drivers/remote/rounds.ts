import { inBackground } from '../../base/background.js'
import { ByteLimit } from './byte-limit.js'
import { RECEIPT_LIFE, Receipts } from './receipts.js'
import { RoundTrip } from './round-trip.js'
import { ServerClock } from './server-clock.js'
import { AGAIN, type Call, Refusal, type RoundReply, type Transport } from './transport.js'

/** The terms of {@link Rounds}. */
export interface RoundsOptions {
  /** How long a round goes on trying. */
  readonly timeout: number
  /** Stands in for the server's clock in the rules, but not in deadlines. */
  readonly clock?: (() => number) | undefined
}

/** A call that waits for its answer. */
interface Pending<Q> {
  readonly call: Call<Q>
  readonly now: number | undefined
  resolve(answer: unknown): void
  reject(error: unknown): void
}

/**
 * Gathers one queue's calls into rounds. One round is in flight at a time, and the calls that are
 * made meanwhile, or in one tick, form the next. So calls share round trips, and keep their order
 * even when a round has to be sent again. Renewals have rounds of their own, which wait for none.
 */
export class Rounds<Q> {
  readonly #transport: Transport<Q>
  readonly #options: RoundsOptions
  readonly #limit: ByteLimit
  /** Each node of a cluster has its own, so it belongs to the queue and not to the connection. */
  readonly #serverClock = new ServerClock()
  readonly #receipts = new Receipts()
  readonly #ordered: Pending<Q>[] = []
  readonly #urgent: Pending<Q>[] = []
  #isRunning = false

  constructor(transport: Transport<Q>, options: RoundsOptions) {
    this.#transport = transport
    this.#options = options
    this.#limit = new ByteLimit(options.timeout)
  }

  /** How many bytes of records a call should carry at most. */
  get byteLimit(): number {
    return this.#limit.bytes
  }

  /** The latest ordered call, if it is not yet sent. Its maker may still add to it. */
  get last(): Call<Q> | undefined {
    return this.#ordered.at(-1)?.call
  }

  /** Takes effect after the calls that were made before it. */
  call<R>(call: Call<Q>): Promise<R> {
    const sentAt = this.#receipts.firstSentAt(call.token)
    const now = sentAt === undefined ? undefined : this.#serverClock.at(performance.now())
    if (sentAt !== undefined && now !== undefined && now >= sentAt + RECEIPT_LIFE) {
      // Not a StoreError, which would be repeated.
      const message =
        'The store has not answered this push for an hour, and can no longer tell whether it has it. It was not sent again, since it could be stored twice'
      return Promise.reject(new Error(message))
    }
    if (!this.#isRunning) void inBackground(() => this.#runOrdered())
    return this.#join(this.#ordered, call)
  }

  /**
   * For a renewal: it overtakes the ordered calls, on a connection that they never take. It leaves in
   * the next tick even if an earlier one has no answer, since handlers that compute keep us from reading.
   */
  callUrgently<R>(call: Call<Q>): Promise<R> {
    if (this.#urgent.length === 0) inBackground(() => process.nextTick(() => this.#runUrgent()))
    return this.#join(this.#urgent, call)
  }

  #join<R>(line: Pending<Q>[], call: Call<Q>): Promise<R> {
    return new Promise<R>((resolve, reject) => {
      line.push({ call, now: this.#options.clock?.(), resolve, reject })
    })
  }

  async #runOrdered(): Promise<void> {
    const line = this.#ordered
    this.#isRunning = true
    do {
      // Every promise callback that is queued gets its turn first, and may add a call.
      await new Promise((resume) => process.nextTick(resume))
      try {
        line.unshift(...(await this.#send(line.splice(0, this.#fit(line)), false)))
      } catch (error) {
        // Those that waited behind it fail too, or each would wait out a timeout of its own.
        for (const pending of line.splice(0)) this.#fail(pending, error, undefined)
      }
    } while (line.length > 0)
    this.#isRunning = false
  }

  #runUrgent(): void {
    const sendAll = async (round: Pending<Q>[]): Promise<void> => {
      for (let left = round; left.length > 0; ) left = await this.#send(left, true)
    }
    const line = this.#urgent
    // Its calls have been told of a failure.
    while (line.length > 0) sendAll(line.splice(0, this.#fit(line))).catch(() => {})
  }

  /** Gives the calls that are to be sent again. If it rejects, it has rejected the round's calls. */
  async #send(round: readonly Pending<Q>[], urgent: boolean): Promise<Pending<Q>[]> {
    const calls = round.map(({ call }) => call)
    const trip = this.#tripFor(calls, urgent)
    try {
      const reply = await this.#transport.send({
        calls,
        trip,
        maxBytes: this.#limit.bytes,
        forget: urgent ? [] : this.#receipts.takeSpare(),
        now: round[0]?.now,
      })
      return this.#answer(round, trip, reply)
    } catch (error) {
      if (trip.wasSilent) this.#limit.backOff()
      for (const pending of round) this.#fail(pending, error, trip.sentAt)
      throw error
    }
  }

  /** How many of these calls, from the first, go in one round. At least one. */
  #fit(waiting: readonly Pending<Q>[]): number {
    const { maxCalls, maxRecords } = this.#transport
    let calls = 0
    let records = 0
    let bytes = 0
    for (const { call, now } of waiting) {
      const size = call.weight?.bytes ?? 0
      if (bytes > 0 && size > 0 && bytes + size > this.#limit.bytes) break
      if (now !== waiting[0]?.now) break
      bytes += size
      records += call.weight?.records ?? 0
      if (++calls === maxCalls || records >= maxRecords) break
    }
    return calls
  }

  #tripFor(calls: readonly Call<Q>[], urgent: boolean): RoundTrip {
    let repeatsFrom: number | undefined
    for (const { token } of calls) {
      const sentAt = this.#receipts.firstSentAt(token)
      if (sentAt !== undefined) repeatsFrom = Math.min(sentAt, repeatsFrom ?? sentAt)
    }
    const durable = calls.some((call) => call.durable)
    const { timeout } = this.#options
    return new RoundTrip({ timeout, durable, urgent, clock: this.#serverClock, repeatsFrom })
  }

  #answer(round: readonly Pending<Q>[], trip: RoundTrip, reply: RoundReply): Pending<Q>[] {
    if (reply.time !== undefined) this.#serverClock.observe(reply.time)
    if (reply.bytes) this.#limit.observe(reply.bytes, performance.now() - trip.startedAt)
    const again: Pending<Q>[] = []
    for (const [at, pending] of round.entries()) {
      const answer = reply.answers[at]
      if (answer === AGAIN) {
        again.push(pending)
      } else if (answer instanceof Refusal) {
        this.#fail(pending, answer.error, trip.isDoubtful ? trip.sentAt : undefined)
      } else {
        pending.resolve(answer)
        // A copy of the round that is still on its way must find the receipt.
        if (trip.isDoubtful) this.#receipts.failed(pending.call, trip.sentAt)
        else this.#receipts.answered(pending.call, trip.sentAt)
      }
    }
    return again
  }

  #fail({ call, reject }: Pending<Q>, error: unknown, sentAt: number | undefined): void {
    this.#receipts.failed(call, sentAt)
    reject(error)
  }
}
