import type { DriverHint } from '../contract/queue.js'
import { ByteLimit } from '../remote/byte-limit.js'
import { CallQueue, type PendingCall } from '../remote/call-queue.js'
import { ServerClock } from '../remote/server-clock.js'
import type { Connection } from './connection.js'
import { CANCELLED, Silence, TOO_LATE } from './failures.js'
import { channelOf, ENDS, type Hints, type Stamps } from './hints.js'
import { Receipts } from './receipts.js'
import { quoteName, SCHEMA_VERSION } from './schema.js'

/** A call as `run_call` in sql/rounds.sql reads it. */
export interface Request {
  readonly call: string
  /** If there is one, the server keeps the answer under it, and gives that to a repeat. */
  readonly receipt?: string
  readonly [argument: string]: unknown
}

/** How much a call carries. */
export interface Weight {
  readonly records: number
  readonly bytes: number
}

interface Call {
  /** It may grow until the call is sent. */
  readonly weight: Weight
  readonly request: Request
  /** In a test, the time to act on. */
  readonly now: number | undefined
}

/** Which queue the rounds are for, and on what terms. */
export interface RoundsOptions {
  readonly connection: Connection
  readonly hints: Hints
  readonly schema: string
  /** Escaped. */
  readonly name: string
  readonly timeout: number
  /** Stands in for the server's clock in the rules, but not in deadlines. */
  readonly clock: (() => number) | undefined
}

interface Reply {
  readonly time: number
  readonly flushed: number | null
  readonly hints: Stamps
  readonly answers: readonly unknown[]
}

const WEIGHTLESS: Weight = { records: 0, bytes: 0 }

// A round stops growing at either, so that it does not hold the queue's lock for long.
const MAX_CALLS = 100
const MAX_RECORDS = 2000

/** Sends one queue's calls to the server in rounds, each one statement and one transaction. */
export class Rounds {
  readonly #options: RoundsOptions
  readonly #text: string
  readonly #channel: string
  readonly #limit: ByteLimit
  readonly #serverClock = new ServerClock()
  readonly #receipts = new Receipts()
  readonly #calls = new CallQueue<Call>({
    fit: (calls) => this.#fit(calls),
    send: (round) => this.#send(round),
  })
  #stamps: Stamps = []
  /** The latest version of the queue that is known to be on disk. */
  #flushed = 0
  #watchers = 0
  /** Whether this database's `statement_timeout` has proved too short for a round. */
  #overruns = false

  constructor(options: RoundsOptions) {
    this.#options = options
    this.#text = `call ${quoteName(options.schema)}.run_round($1, $2, $3, $4, null)`
    this.#channel = channelOf(options.schema, options.name)
    this.#limit = new ByteLimit(options.timeout)
  }

  /** The latest request, if it is not yet sent. Its maker may still add to it. */
  get last(): Request | undefined {
    return this.#calls.last?.request
  }

  /** Where the log of ended jobs stood at the latest reply. */
  get endsStamp(): number {
    return this.#stamps[ENDS] ?? 0
  }

  get isWatched(): boolean {
    return this.#watchers > 0
  }

  call<R>(request: Request, weight: Weight = WEIGHTLESS): Promise<R> {
    return this.#calls.add({ request, weight, now: this.#options.clock?.() })
  }

  /** As `call`, but it takes effect only once all that has committed has left the inbox. */
  callDrained<R>(request: Request, weight?: Weight): Promise<R> {
    return this.call({ ...request, drained: true }, weight)
  }

  /** Calls `listener` when jobs may have ended since {@link endsStamp}. */
  watchEnds(listener: () => void): () => void {
    return this.#options.hints.watch(this.#options.name, 'ends', this.#stamps, listener)
  }

  watch(listener: (hint: DriverHint) => void): () => void {
    const stop = this.#options.hints.watch(this.#options.name, 'hints', this.#stamps, listener)
    this.#watchers++
    return () => {
      this.#watchers--
      stop()
    }
  }

  #fit(pending: readonly PendingCall<Call>[]): number {
    let calls = 0
    let records = 0
    let bytes = 0
    for (const { call } of pending) {
      const { weight } = call
      if (bytes > 0 && weight.bytes > 0 && bytes + weight.bytes > this.#limit.bytes) break
      if (call.now !== pending[0]?.call.now) break
      bytes += weight.bytes
      records += weight.records
      if (++calls === MAX_CALLS || records >= MAX_RECORDS) break
    }
    return calls
  }

  /** Gives back the calls that the server put off, as the inbox or the reply was too large. */
  async #send(round: readonly PendingCall<Call>[]): Promise<PendingCall<Call>[]> {
    const { connection, hints, schema, name, timeout } = this.#options
    const startedAt = performance.now()
    const json = JSON.stringify({
      format: SCHEMA_VERSION,
      queue: name,
      channel: this.#channel,
      maxBytes: this.#limit.bytes,
      flushed: this.#flushed,
      forget: this.#receipts.takeSpare(),
      now: round[0]?.call.now,
      calls: round.map(({ call }) => call.request),
    })
    let isDoubtful = false
    const reply = await connection.run({
      text: this.#text,
      // The server refuses a round that arrives after we have given it up.
      values: (endsAt) => [schema, json, this.#serverClock.at(endsAt) ?? null, this.#overruns],
      timeout,
      onFailure: (failure) => {
        isDoubtful = true
        if (failure instanceof Silence) this.#limit.backOff()
        if (failure.code === CANCELLED) this.#overruns = true
        if (failure.code === TOO_LATE) this.#serverClock.observe(Number(failure.message))
      },
    })
    const result = JSON.parse(reply) as Reply
    this.#serverClock.observe(result.time)
    this.#limit.observe(json.length + reply.length, performance.now() - startedAt)
    this.#stamps = result.hints
    hints.observe(this.#channel, result.hints)
    this.#flushed = result.flushed ?? this.#flushed
    const again: PendingCall<Call>[] = []
    for (const [at, pending] of round.entries()) {
      const { request } = pending.call
      const answer = result.answers[at]
      if (answer === undefined || (answer === null && request.drained)) {
        again.push(pending)
        continue
      }
      pending.resolve(answer)
      // A copy of the round that is still on its way must find the receipt.
      if (request.receipt !== undefined && !isDoubtful) {
        this.#receipts.answered(request.receipt, request.call === 'add')
      }
    }
    return again
  }
}
