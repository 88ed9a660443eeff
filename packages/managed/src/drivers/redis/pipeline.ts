import { UnsupportedError } from '../../base/errors.js'
import { wrongKindError } from '../common/kind.js'
import { Rounds } from '../remote/rounds.js'
import { AGAIN, Refusal, type Round, type RoundReply } from '../remote/transport.js'
import type { Connection } from './connection.js'
import { NotUpgradable, OtherFormat, OtherKind, OutOfMemory } from './failures.js'
import {
  GET_JOBS,
  LONE_PUSH,
  QUEUE_KEYS,
  QUEUE_SCRIPTS,
  type QueueKind,
  type QueueScript,
  TIDY_INTERVAL,
} from './script.js'

/** One call of a function of the script. */
export interface Call {
  readonly name: string
  /** Its arguments, which travel as JSON. */
  readonly args?: readonly unknown[]
  /** The entries that it stores. */
  readonly texts?: readonly string[]
  /** In place of `texts`: the names of the parts in which they were sent ahead. */
  readonly sentAhead?: readonly string[]
  /** If there is one, the script keeps the answer under it, and gives that to a repeat. */
  readonly receipt?: string
  /** What it uses that needs format 2, if anything, in words. */
  readonly needs?: string | undefined
  /** Set on an add of one record with no key and no delay: the capacity. */
  readonly loneUpTo?: number | undefined
}

/** Which queue a pipeline serves, and on what terms. */
export interface PipelineOptions {
  /** The queue's name, for messages. */
  readonly name: string
  /** Whether it is a job queue. */
  readonly jobs: boolean
  /** Starts each of the queue's keys. */
  readonly base: string
  /** Undefined: the one that the client is meant to be in. */
  readonly database: number | undefined
  readonly timeout: number
  /** Stands in for the server's clock in the rules, but not in deadlines. */
  readonly clock: (() => number) | undefined
  /** Is called when the server turns out not to know the queue. */
  readonly onCreated: () => Promise<unknown>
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
  created: Integer,
  bytes: Integer,
  failures: [index: Integer, reason: string][],
  ...answers: unknown[],
]

/** Sends one queue's calls to Redis in rounds, each a single script of the queue's format. */
export class CallPipeline {
  readonly channel: string
  readonly rounds: Rounds<Call>
  readonly #connection: Connection
  readonly #options: PipelineOptions
  readonly #keys: string[]
  /** The tokens of claims that were answered, though a copy of them may still be on its way. */
  readonly #claimedTwice: unknown[] = []
  #tidiedAt = -Infinity
  /** As of the last reply. A script that meets another does nothing, and says which. */
  #kind: QueueKind

  constructor(connection: Connection, options: PipelineOptions) {
    this.channel = `${options.base}hints`
    this.#connection = connection
    this.#options = options
    this.#kind = options.jobs ? 'jobs' : 'plain'
    this.#keys = QUEUE_KEYS.map((key) => options.base + key)
    this.rounds = new Rounds(
      {
        maxCalls: 250,
        maxRecords: 2000,
        send: (round) => this.#send(round).catch((error) => this.#recover(round, error)),
      },
      options,
    )
  }

  /** How many bytes of entries a call should carry at most. */
  get byteLimit(): number {
    return this.rounds.byteLimit
  }

  call<R>(request: Call): Promise<R> {
    const { name, receipt, texts } = request
    if (name === 'claim') this.#connection.expectRenewals()
    if (name === 'renew') return this.rounds.callUrgently({ request })
    return this.rounds.call({
      request,
      receipt,
      token: name === 'add' ? receipt : undefined,
      durable: name === 'add' || name === 'write',
      weight: texts && { records: texts.length, bytes: sizeOf(request) },
    })
  }

  async #send(round: Round<Call>): Promise<RoundReply> {
    const { trip } = round
    const calls = round.calls.map(({ request }) => request)
    const tidies = !trip.urgent && this.#addHousekeeping(calls, round)
    const raise = this.#kind !== 'jobs' && calls.some((call) => call.needs)
    const { database, timeout, onCreated, onError } = this.#options
    const run = (script: QueueScript, values: string[]): Promise<unknown> => {
      const keys = this.#keys.slice(0, script.keys)
      return this.#connection.run({ script, keys, values, database, timeout, trip, onError })
    }

    const lone = this.#kind === 'plain' && !raise && this.#encodeLonePush(calls, round)
    const pushedAt = lone ? Number(await run(LONE_PUSH(), lone)) : 0
    const reply: Reply = pushedAt
      ? [pushedAt, 0, 0, [], 1]
      : ((await run(
          chooseScript(raise ? 'grouped' : this.#kind, calls),
          this.#encode(calls, round, raise),
        )) as Reply)
    const [now, created, bytesReceived, failures, ...answers] = reply
    if (raise) this.#kind = 'grouped'
    if (tidies) this.#tidiedAt = trip.startedAt
    if (Number(created) === 1) {
      this.#tidiedAt = -Infinity
      await onCreated()
    }
    for (const [at, why] of failures)
      answers[Number(at)] = new Refusal(this.#connection.refusal(why))
    for (const { name, args } of trip.isDoubtful ? calls : []) {
      if (name === 'claim') this.#claimedTwice.push(args?.[0])
    }
    const bytes = calls.reduce((sum, call) => sum + sizeOf(call), Number(bytesReceived))
    return { answers, time: Number(now), bytes }
  }

  /** Has the calls of a failed round sent again that can still succeed, or throws if none can. */
  #recover({ calls }: Round<Call>, error: unknown): RoundReply {
    const refuseSome = (fails: (call: Call) => boolean, reason: (call: Call) => unknown) => {
      if (!calls.some(({ request }) => fails(request))) throw error
      const answers = calls.map(({ request }) =>
        fails(request) ? new Refusal(reason(request)) : AGAIN,
      )
      return { answers }
    }
    if (error instanceof OutOfMemory) return refuseSome(adds, () => error)
    if (error instanceof NotUpgradable) {
      return refuseSome(
        (call) => !!call.needs,
        (call) => upgradeError(this.#options.name, call),
      )
    }
    if (error instanceof OtherFormat && (error.version === '1' || error.version === '2')) {
      this.#kind = error.version === '1' ? 'plain' : 'grouped'
      return { answers: calls.map(() => AGAIN) }
    }
    if (error instanceof OtherKind) throw wrongKindError(this.#options.name, !this.#options.jobs)
    throw error
  }

  /** Adds the calls that nobody waits for. Gives whether one of them tidies the receipts. */
  #addHousekeeping(calls: Call[], { forget, trip }: Round<Call>): boolean {
    const claimed = this.#claimedTwice.splice(0)
    if (claimed.length > 0) calls.push({ name: 'claimed', args: [claimed] })
    const makesReceipts =
      claimed.length > 0 || calls.some((call) => call.receipt !== undefined || adds(call))
    const tidies =
      forget.length > 0 || (makesReceipts && trip.startedAt - this.#tidiedAt >= TIDY_INTERVAL)
    if (tidies) calls.push({ name: 'tidy', args: [forget] })
    return tidies
  }

  #encodeLonePush(calls: readonly Call[], { now }: Round<Call>): string[] | undefined {
    const { loneUpTo, receipt, texts } = calls[0] as Call
    if (calls.length > 1 || loneUpTo === undefined || now !== undefined) return undefined
    return [this.channel, receipt as string, `${loneUpTo}`, texts?.[0] as string]
  }

  #encode(calls: readonly Call[], { maxBytes, now }: Round<Call>, raise: boolean): string[] {
    const values = [this.channel, '']
    const encoded = calls.map(({ name, args = [], texts = [], sentAhead, receipt }) => {
      for (const text of texts) values.push(text)
      return [name, receipt ?? false, sentAhead ?? texts.length, ...args]
    })
    values[1] = JSON.stringify({
      calls: encoded,
      bytes: maxBytes,
      raise: raise || undefined,
      now: now && Math.floor(now),
    })
    return values
  }
}

function adds(call: Call): boolean {
  return call.name === 'add' || call.name === 'sendAhead'
}

/** About how many bytes a call's texts take. */
export function sizeOf({ texts = [] }: Pick<Call, 'texts'>): number {
  let size = 0
  for (const text of texts) size += text.length
  return size
}

function chooseScript(kind: QueueKind, calls: readonly Call[]): QueueScript {
  const { adding, growing, draining } = QUEUE_SCRIPTS[kind]
  if (calls.every(({ name }) => name === 'get')) return GET_JOBS()
  if (!calls.some(adds)) return draining()
  return calls.every((call) => adds(call) || call.name === 'tidy') ? adding() : growing()
}

function upgradeError(name: string, { needs }: Call): UnsupportedError {
  return new UnsupportedError(
    `Queue ${JSON.stringify(name)} needs format 2 for ${needs}. But @pool/managed 0.1 created it in Redis, and cannot read that format. Once no process of that version uses the queue, open it with upgrade: true, or run: pool upgrade ${/^[\w.-]+$/.test(name) ? name : 'NAME'}`,
  )
}
