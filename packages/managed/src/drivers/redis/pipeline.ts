import { wrongKindError } from '../common/kind.js'
import { newId } from '../common/records.js'
import { DeclaredOptions } from '../remote/declared-options.js'
import { Rounds } from '../remote/rounds.js'
import { AGAIN, Refusal, type Round, type RoundReply } from '../remote/transport.js'
import type { Connection } from './connection.js'
import { controlArguments } from './controls.js'
import { OtherFormat, OtherKind, OutOfMemory, QueueLost } from './failures.js'
import { DRAINING, GROWING, LONE_ADD, LONE_ADD_KEYS, QUEUE_KEYS, type Script } from './script.js'

/** One call of a function of the script. */
export interface Call {
  readonly name: string
  /** Its arguments, which travel as JSON. */
  readonly args?: readonly unknown[]
  /** The bodies or results that it stores. */
  readonly texts?: readonly string[]
  /** In place of `texts`: the names of the parts in which they were sent ahead. */
  readonly sentAhead?: readonly string[]
  /** How many records it has, if not one for each text. */
  readonly records?: number
  /** About how many bytes its arguments take, if that can be much. */
  readonly bytes?: number
  /** If there is one, the script keeps the answer under it, and gives that to a repeat. */
  readonly receipt?: string
  /** For an add that lua/lone-add.lua can do: its arguments there, after the identity. */
  readonly lone?: readonly string[] | undefined
}

/** Which queue a pipeline serves, and on what terms. */
export interface PipelineOptions {
  /** The queue's name, for messages. */
  readonly name: string
  /** Whether it is a job queue. */
  readonly jobs: boolean
  /** Starts each of the queue's keys. */
  readonly base: string
  readonly timeout: number
  /** Stands in for the server's clock in the rules, but not in deadlines. */
  readonly clock: (() => number) | undefined
  /** Brings a queue in another version to the present one. It resolves to false if it cannot. */
  readonly migrate: (version: string) => Promise<boolean>
  /** Is called once the server has turned out to have lost the queue, and it has been made again. */
  readonly onLost: () => Promise<void>
  /** Is told that no replica answers. */
  readonly onError: ((error: Error) => void) | undefined
}

/** An integer in a reply. A user's client may be set to give them as text. */
export type Integer = number | string

/** JSON has no Infinity. */
export const finite = (count: number): number => Math.min(count, 1e15)

/** The script's -1 stands for none. */
export const optional = (value: Integer): number | undefined =>
  Number(value) < 0 ? undefined : Number(value)

/** As lua/round.lua describes it. */
type Reply = [
  now: Integer,
  identity: string,
  bytes: Integer,
  failures: [index: Integer, reason: string][],
  ...answers: unknown[],
]

/** The calls that must outlast a failover once they are answered. */
const DURABLE = new Set(['add', 'write', 'control', 'load'])

/** How often a handle that is in use has the receipts deleted that have run out. */
const TIDY_INTERVAL = 20_000

/** How long lua/lone-add.lua is skipped after it declined an add, since it would likely decline the next. */
const LONE_PAUSE = 1000

/** Sends one queue's calls to Redis in rounds, each a single script. */
export class CallPipeline {
  readonly channel: string
  readonly rounds: Rounds<Call>
  /** Names this handle in the hints that it may ignore. */
  readonly handle: string = newId()
  readonly declared: DeclaredOptions = new DeclaredOptions()
  readonly #connection: Connection
  readonly #options: PipelineOptions
  readonly #keys: string[]
  readonly #loneKeys: string[]
  /** The tokens of claims that were answered, though a copy of them may still be on its way. */
  readonly #claimedTwice: unknown[] = []
  #tidiedAt = -Infinity
  #loneFrom = 0
  #identity: string | undefined
  #wasLost = false

  constructor(connection: Connection, options: PipelineOptions) {
    this.channel = `${options.base}hints`
    this.#connection = connection
    this.#options = options
    this.#keys = QUEUE_KEYS.map((key) => options.base + key)
    this.#loneKeys = LONE_ADD_KEYS.map((key) => options.base + key)
    this.rounds = new Rounds(
      { maxCalls: 250, maxRecords: 2000, send: (round) => this.#send(round) },
      options,
    )
  }

  /** The script refuses a round for any other queue. Undefined: the next round opens the queue. */
  get identity(): string | undefined {
    return this.#identity
  }

  /** Makes a round that does nothing else, but creates or migrates the queue if need be. */
  async open(): Promise<void> {
    await this.call({ name: 'tidy', args: [[]] })
  }

  call<R>(request: Call): Promise<R> {
    const { name, receipt, texts, records = texts?.length ?? 0 } = request
    if (name === 'claim') this.#connection.expectRenewals()
    if (name === 'renew') return this.rounds.callUrgently({ request })
    return this.rounds.call({
      request,
      receipt,
      token: name === 'add' ? receipt : undefined,
      durable: DURABLE.has(name),
      weight: { records, bytes: sizeOf(request) },
    })
  }

  async #send(round: Round<Call>): Promise<RoundReply> {
    const { trip } = round
    const identity = this.#identity
    const opens = identity === undefined && !trip.urgent
    const first = (opens ? this.declared.changes() : []).map(
      (change): Call => ({ name: 'control', args: controlArguments(change) }),
    )
    const calls = first.concat(round.calls.map(({ request }) => request))
    if (!trip.urgent) this.#addHousekeeping(calls, round)
    const { timeout, onError } = this.#options
    const run = (script: Script, keys: string[], values: string[]): Promise<unknown> =>
      this.#connection.run({ script, keys, values, timeout, trip, onError })
    const lone = calls.length === 1 && round.now === undefined && calls[0]?.lone
    let reply: Reply
    try {
      if (lone && identity !== undefined && trip.startedAt >= this.#loneFrom) {
        const time = Number(
          await run(LONE_ADD(), this.#loneKeys, [this.channel, identity, ...lone]),
        )
        if (time > 0) return { answers: [1], time }
        this.#loneFrom = trip.startedAt + LONE_PAUSE
      }
      const script = calls.some(adds) ? GROWING() : DRAINING()
      reply = (await run(script, this.#keys, this.#encode(calls, round, opens))) as Reply
    } catch (error) {
      return this.#recover(round, identity, error)
    }
    const [now, found, bytesReceived, failures, ...answers] = reply
    for (const [at, why] of failures) {
      answers[Number(at)] = new Refusal(this.#connection.errors.refusal(why))
    }
    if (opens) this.#identity = found
    if (opens && this.#wasLost) {
      this.#wasLost = false
      await this.#options.onLost()
    }
    for (const { name, args } of trip.isDoubtful ? calls : []) {
      if (name === 'claim') this.#claimedTwice.push(args?.[0])
    }
    const bytes = calls.reduce((sum, call) => sum + sizeOf(call), Number(bytesReceived))
    return { answers: answers.slice(first.length), time: Number(now), bytes }
  }

  /** Has the calls of a failed round sent again that can still succeed, or throws if none can. */
  async #recover(
    { calls, trip }: Round<Call>,
    identity: string | undefined,
    error: unknown,
  ): Promise<RoundReply> {
    const { name, jobs, migrate } = this.#options
    if (error instanceof OutOfMemory && calls.some(({ request }) => adds(request))) {
      return { answers: calls.map(({ request }) => (adds(request) ? new Refusal(error) : AGAIN)) }
    }
    if (error instanceof QueueLost) {
      if (identity !== undefined && identity === this.#identity) {
        this.#identity = undefined
        this.#wasLost = true
      }
      // Only an ordered round opens the queue. The leases of these renewals went with it.
      if (trip.urgent) this.open().catch(() => {})
      return { answers: calls.map(() => (trip.urgent ? 0 : AGAIN)) }
    }
    try {
      if (!(error instanceof OtherFormat && (await migrate(error.version)))) throw error
      return { answers: calls.map(() => AGAIN) }
    } catch (problem) {
      throw problem instanceof OtherKind ? wrongKindError(name, !jobs) : problem
    }
  }

  /** Adds the calls that nobody waits for. */
  #addHousekeeping(calls: Call[], { forget, trip }: Round<Call>): void {
    const claimed = this.#claimedTwice.splice(0)
    if (claimed.length > 0) calls.push({ name: 'claimed', args: [claimed] })
    if (forget.length === 0 && trip.startedAt - this.#tidiedAt < TIDY_INTERVAL) return
    calls.push({ name: 'tidy', args: [forget] })
    this.#tidiedAt = trip.startedAt
  }

  #encode(calls: readonly Call[], { maxBytes, now, trip }: Round<Call>, opens: boolean): string[] {
    const values = [this.channel, '']
    const encoded = calls.map(({ name, args = [], texts = [], sentAhead, receipt }) => {
      for (const text of texts) values.push(text)
      return [name, receipt ?? false, sentAhead ?? texts.length, ...args]
    })
    values[1] = JSON.stringify({
      calls: encoded,
      bytes: maxBytes,
      jobs: this.#options.jobs || undefined,
      identity: this.#identity,
      opens: opens ? newId() : undefined,
      handle: this.handle,
      durable: trip.durable || undefined,
      now: now && Math.floor(now),
    })
    return values
  }
}

function adds(call: Call): boolean {
  return call.name === 'add' || call.name === 'sendAhead' || call.name === 'load'
}

/** About how many bytes a call takes. */
export function sizeOf({ texts = [], bytes = 0 }: Pick<Call, 'texts' | 'bytes'>): number {
  let size = bytes
  for (const text of texts) size += text.length
  return size
}
