import { StoreError } from '../../base/errors.js'
import { newId } from '../common/records.js'
import type { DriverOpenOptions } from '../contract/queue.js'
import { DeclaredOptions, type OptionsChange } from '../remote/declared-options.js'
import { RECEIPT_LIFE } from '../remote/receipts.js'
import { Rounds } from '../remote/rounds.js'
import { AGAIN, type Round, type RoundReply, type Weight } from '../remote/transport.js'
import type { Connection } from './connection.js'
import { CANCELLED, codeOf } from './failures.js'
import type { Hints, Message } from './hints.js'
import { quoteName, SCHEMA_VERSION } from './schema.js'
import { escapeText } from './text.js'
import { QueueWatch } from './watch.js'

const NO_SUCH_SCHEMA = '3F000'

/** A call as `run_call` in sql/rounds.sql reads it. */
export interface Request {
  readonly call: string
  /** If there is one, the server keeps the answer under it, and gives that to a repeat. */
  readonly receipt?: string | undefined
  readonly [argument: string]: unknown
}

/** Which queue the rounds are for, and on what terms. */
export interface QueueTerms extends DriverOpenOptions {
  readonly connection: Connection
  readonly hints: Hints
  readonly schema: string
  readonly name: string
  readonly timeout: number
  /** Makes the schema again, if that is allowed. */
  ensureSchema(): Promise<void>
}

interface Reply extends Message {
  /** With nothing else: the queue, or the options that this handle set, are gone. No call was run. */
  readonly lost?: true
  readonly time: number
  readonly queueId: string
  readonly channel: string
  readonly flushed: number | null
  readonly isClaimed: boolean
  readonly answers: readonly unknown[]
}

/** Sends one queue's calls to the server in rounds, each one statement and one transaction. */
export class QueueRounds {
  readonly calls: Rounds<Request>
  readonly watch: QueueWatch
  readonly #terms: QueueTerms
  readonly #name: string
  readonly #options = new DeclaredOptions()
  /** What the server makes of the name. It is the same in every database. */
  #queueId: string | undefined
  /** The queue's first version. */
  #created: number | undefined
  /** The version of its controls when this handle last set an option. */
  #declared = 0
  /** The latest version of the queue that is known to be on disk. */
  #flushed = 0
  /** Whether this database's `statement_timeout` has proved too short for a round. */
  #overruns = false
  #isProbing = false

  constructor(terms: QueueTerms) {
    this.#terms = terms
    this.#name = escapeText(terms.name)
    this.calls = new Rounds(
      { maxCalls: 100, maxRecords: 2000, send: (round) => this.#send(round) },
      terms,
    )
    this.watch = new QueueWatch({
      hints: terms.hints,
      name: this.#name,
      readNews: (after) => this.call({ call: 'ends', after }),
      probe: () => void this.#probe(),
    })
  }

  /** Makes the queue if it is new, and says whether it is a job queue. */
  open(): Promise<boolean> {
    return this.call(this.#opening())
  }

  /** `token` is that of the add which this is a chunk of. */
  call<R>(request: Request, weight?: Weight, token?: string): Promise<R> {
    return this.calls.call({ request, weight, receipt: request.receipt, token })
  }

  /** As `call`, but it takes effect only once all that has committed has left the inbox. */
  callDrained<R>(request: Request, weight?: Weight, token?: string): Promise<R> {
    return this.call({ ...request, drained: true }, weight, token)
  }

  #opening(): Request {
    return { call: 'open', unique: this.#terms.unique, jobs: this.#terms.jobs ?? false }
  }

  async #probe(): Promise<void> {
    if (this.#isProbing) return
    this.#isProbing = true
    // The next poll tries again.
    await this.call({ call: 'counts' }).catch(() => {})
    this.#isProbing = false
  }

  async #send(round: Round<Request>): Promise<RoundReply> {
    const requests = round.calls.map(({ request, receipt }) => ({ ...request, receipt }))
    if (round.trip.urgent) {
      // It overtakes other rounds, so hints are taken only from their replies.
      const { reply } = await this.#exchange(round, requests, { urgent: true })
      return {
        answers: reply.lost
          ? requests.map(() => ({ held: false }))
          : answersTo(requests, reply.answers),
        time: reply.time,
      }
    }
    const claims = requests.some(({ call }) => call === 'claim')
    let claimed: number | undefined
    if (claims) this.watch.holdWork()
    try {
      const { reply, bytes } = await this.#sendOrdered(round, requests)
      if (reply.isClaimed) claimed = reply.versions.work
      return { answers: answersTo(requests, reply.answers), time: reply.time, bytes }
    } finally {
      if (claims) this.watch.releaseWork(claimed)
    }
  }

  /** If the queue was lost, it is opened and declared again in the same statement as the calls. */
  async #sendOrdered(round: Round<Request>, requests: readonly Request[]): Promise<Exchange> {
    const terms = {
      created: this.#created,
      declared: this.#declared,
      opens: this.#created === undefined || undefined,
    }
    let exchange = await this.#exchange(round, requests, terms).catch(async (error: unknown) => {
      if (codeOf(error) !== NO_SUCH_SCHEMA) throw error
      await this.#terms.ensureSchema()
      return undefined
    })
    const wasLost = exchange === undefined || exchange.reply.lost === true
    if (!exchange || wasLost) {
      const declarations = this.#options.changes().map((change) => ({ call: 'control', ...change }))
      const first = [this.#opening(), ...declarations]
      const { reply, bytes } = await this.#exchange(round, [...first, ...requests], { opens: true })
      exchange = { reply: { ...reply, answers: reply.answers.slice(first.length) }, bytes }
      this.#declared = reply.versions.controls as number
      this.#reportLoss()
    }
    const { reply } = exchange
    this.#queueId = reply.queueId
    this.#created = reply.versions.created
    this.#flushed = reply.flushed ?? this.#flushed
    for (const request of requests.slice(0, reply.answers.length)) {
      if (request.call !== 'control' || request.kind !== 'options') continue
      this.#options.remember(request as Request & OptionsChange)
      this.#declared = reply.versions.controls as number
    }
    this.watch.hearReply(reply.channel, reply, wasLost)
    return exchange
  }

  #reportLoss(): void {
    const { connection, name, onError } = this.#terms
    const message = `${connection.name} has lost data of queue ${JSON.stringify(name)}: its tables were emptied, or a standby that was behind took over. The queue's options have been stored again`
    queueMicrotask(() => onError?.(new StoreError('ERR_STORE_UNAVAILABLE', message)))
  }

  async #exchange(
    { trip, maxBytes, forget, now }: Round<Request>,
    calls: readonly Request[],
    terms: object,
  ): Promise<Exchange> {
    const { connection, hints, schema, timeout } = this.#terms
    const round = {
      id: newId(),
      try: 0,
      format: SCHEMA_VERSION,
      queue: this.#name,
      queueId: this.#queueId,
      wantsNews: hints.wantsEnds(this.watch.channel) || undefined,
      maxBytes,
      flushed: this.#flushed,
      receiptLife: RECEIPT_LIFE,
      forget: forget.length > 0 ? forget : undefined,
      now,
      calls,
      ...terms,
    }
    let json = ''
    const text = await connection.run({
      text: `call ${quoteName(schema)}.run_round($1, $2, $3, $4, null)`,
      values: () => {
        json = JSON.stringify(round)
        round.try++
        return [schema, json, trip.deadline() ?? null, this.#overruns]
      },
      timeout,
      trip,
      onFailure: (failure) => {
        if (failure.code === CANCELLED) this.#overruns = true
      },
    })
    return { reply: JSON.parse(text) as Reply, bytes: json.length + text.length }
  }
}

/** A reply, and how many bytes went both ways. */
interface Exchange {
  readonly reply: Reply
  readonly bytes: number
}

/** The server puts a call off if the inbox or the reply is too large. */
function answersTo(requests: readonly Request[], answers: readonly unknown[]): unknown[] {
  return requests.map(({ drained }, at) => {
    const answer = answers[at]
    return answer === undefined || (answer === null && drained) ? AGAIN : answer
  })
}
