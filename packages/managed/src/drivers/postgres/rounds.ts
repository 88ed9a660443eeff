import type { DriverHint } from '../contract/queue.js'
import { Rounds as RemoteRounds } from '../remote/rounds.js'
import { AGAIN, type Round, type RoundReply, type Weight } from '../remote/transport.js'
import type { Connection } from './connection.js'
import { CANCELLED } from './failures.js'
import { channelOf, ENDS, type Hints, type Stamps } from './hints.js'
import { quoteName, SCHEMA_VERSION } from './schema.js'

/** A call as `run_call` in sql/rounds.sql reads it. */
export interface Request {
  readonly call: string
  /** If there is one, the server keeps the answer under it, and gives that to a repeat. */
  readonly receipt?: string
  readonly [argument: string]: unknown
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

/** Sends one queue's calls to the server in rounds, each one statement and one transaction. */
export class Rounds {
  readonly calls: RemoteRounds<Request>
  readonly #options: RoundsOptions
  readonly #text: string
  readonly #channel: string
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
    this.calls = new RemoteRounds(
      { maxCalls: 100, maxRecords: 2000, send: (round) => this.#send(round) },
      options,
    )
  }

  /** Where the log of ended jobs stood at the latest reply. */
  get endsStamp(): number {
    return this.#stamps[ENDS] ?? 0
  }

  get isWatched(): boolean {
    return this.#watchers > 0
  }

  /** `token` is that of the add which this is a chunk of. */
  call<R>(request: Request, weight?: Weight, token?: string): Promise<R> {
    const { call, receipt } = request
    if (call === 'claim') this.#options.connection.expectRenewals()
    if (call === 'renew') return this.calls.callUrgently({ request })
    const durable = call === 'add' || call === 'write'
    return this.calls.call({ request, weight, receipt, token, durable })
  }

  /** As `call`, but it takes effect only once all that has committed has left the inbox. */
  callDrained<R>(request: Request, weight?: Weight, token?: string): Promise<R> {
    return this.call({ ...request, drained: true }, weight, token)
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

  async #send({ calls, trip, maxBytes, forget, now }: Round<Request>): Promise<RoundReply> {
    const { connection, hints, schema, name, timeout } = this.#options
    const json = JSON.stringify({
      format: SCHEMA_VERSION,
      queue: name,
      channel: this.#channel,
      maxBytes,
      flushed: this.#flushed,
      forget: forget.length > 0 ? forget : undefined,
      now,
      calls: calls.map(({ request, receipt }) => ({ ...request, receipt })),
    })
    const reply = await connection.run({
      text: this.#text,
      values: () => [schema, json, trip.deadline() ?? null, this.#overruns],
      timeout,
      trip,
      onFailure: (failure) => {
        if (failure.code === CANCELLED) this.#overruns = true
      },
    })
    const result = JSON.parse(reply) as Reply
    // An urgent round overtakes others, so what it saw may be older or newer than their stamps.
    if (!trip.urgent) {
      this.#stamps = result.hints
      hints.observe(this.#channel, result.hints)
      this.#flushed = result.flushed ?? this.#flushed
    }
    // The server puts a call off if the inbox or the reply is too large.
    const answers = calls.map(({ request }, at) => {
      const answer = result.answers[at]
      return answer === undefined || (answer === null && request.drained) ? AGAIN : answer
    })
    return { answers, time: result.time, bytes: json.length + reply.length }
  }
}
