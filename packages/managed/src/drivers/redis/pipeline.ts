import { UnsupportedError } from '../../base/errors.js'
import { wrongKindError } from '../common/kind.js'
import { ByteLimit } from '../remote/byte-limit.js'
import { CallQueue, type PendingCall } from '../remote/call-queue.js'
import { ServerClock } from '../remote/server-clock.js'
import type { Connection } from './connection.js'
import { NoAnswer, NotUpgradable, OtherFormat, OtherKind, OutOfMemory } from './failures.js'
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
  /** In a test, the time to act on. */
  readonly now?: number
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

type Round = readonly PendingCall<Call>[]

// A round stops growing at any of these, so that one script does not hold up the server.
const MAX_CALLS = 250
const MAX_TEXTS = 2000

/** How many answers with a receipt gather before the script is told that they arrived. */
const ANSWERED_AT_ONCE = 32

/** Sends one queue's calls to Redis in rounds, each a single script of the queue's format. */
export class CallPipeline {
  readonly channel: string
  readonly #connection: Connection
  readonly #options: PipelineOptions
  readonly #keys: string[]
  readonly #limit: ByteLimit
  /** Each node of a cluster has its own, so it belongs to the queue and not to the connection. */
  readonly #clock = new ServerClock()
  readonly #calls = new CallQueue<Call>({
    fit: (calls) => this.#fit(calls),
    send: (round) =>
      this.#send(round).then(
        () => undefined,
        (error) => this.#recover(round, error),
      ),
  })
  readonly #answered: string[] = []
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
    this.#limit = new ByteLimit(options.timeout)
  }

  /** How many bytes of entries a call should carry at most. */
  get byteLimit(): number {
    return this.#limit.bytes
  }

  /** Whether the latest call has these very arguments, and is not yet sent. They can still grow. */
  endsWith(args: readonly unknown[]): boolean {
    return this.#calls.last?.args === args
  }

  call<R>(call: Call): Promise<R> {
    const { clock } = this.#options
    return this.#calls.add(clock ? { ...call, now: Math.floor(clock()) } : call)
  }

  #fit(pending: Round): number {
    let calls = 0
    let texts = 0
    let bytes = 0
    for (const { call } of pending) {
      const size = sizeOf(call)
      if (bytes > 0 && size > 0 && bytes + size > this.#limit.bytes) break
      if (call.now !== pending[0]?.call.now) break
      bytes += size
      texts += call.texts?.length ?? 0
      if (++calls === MAX_CALLS || texts >= MAX_TEXTS) break
    }
    return calls
  }

  async #send(round: Round): Promise<void> {
    const startedAt = performance.now()
    const calls = round.map(({ call }) => call)
    const tidies = this.#addHousekeeping(calls, startedAt)
    const raise = this.#kind !== 'jobs' && calls.some((call) => call.needs)
    let doubtful = false
    const { database, timeout, onCreated } = this.#options
    const run = (script: QueueScript, values: string[]): Promise<unknown> =>
      this.#connection.run({
        script,
        keys: this.#keys.slice(0, script.keys),
        values,
        database,
        timeout,
        clock: this.#clock,
        onDoubt: () => {
          doubtful = true
        },
      })

    const lone = this.#kind === 'plain' && !raise && this.#encodeLonePush(calls)
    const pushedAt = lone ? Number(await run(LONE_PUSH(), lone)) : 0
    const reply: Reply = pushedAt
      ? [pushedAt, 0, 0, [], 1]
      : ((await run(
          chooseScript(raise ? 'grouped' : this.#kind, calls),
          this.#encode(calls, raise),
        )) as Reply)
    const [now, created, bytesReceived, failures, ...answers] = reply
    if (raise) this.#kind = 'grouped'
    if (tidies) this.#tidiedAt = startedAt
    this.#clock.observe(Number(now))
    const bytes = calls.reduce((sum, call) => sum + sizeOf(call), Number(bytesReceived))
    this.#limit.observe(bytes, performance.now() - startedAt)
    if (Number(created) === 1) {
      this.#tidiedAt = -Infinity
      await onCreated()
    }
    for (const [index, why] of failures) round[Number(index)]?.reject(this.#connection.refusal(why))
    for (const [index, { call, resolve }] of round.entries()) {
      resolve(answers[index])
      // A copy of the round that is still on its way must find the receipt.
      if (call.receipt !== undefined && !doubtful) this.#answered.push(call.receipt)
      if (doubtful && call.name === 'claim') this.#claimedTwice.push(call.args?.[0])
    }
  }

  /** Gives the calls of a failed round that can still succeed, or throws if none can. */
  #recover(round: Round, error: unknown): Round {
    const rejectSome = (fails: (call: Call) => boolean, reason: (call: Call) => unknown): Round => {
      if (!round.some(({ call }) => fails(call))) throw error
      for (const { call, reject } of round) if (fails(call)) reject(reason(call))
      return round.filter(({ call }) => !fails(call))
    }
    if (error instanceof OutOfMemory) return rejectSome(adds, () => error)
    if (error instanceof NotUpgradable) {
      return rejectSome(
        (call) => !!call.needs,
        (call) => upgradeError(this.#options.name, call),
      )
    }
    if (error instanceof OtherFormat && (error.version === '1' || error.version === '2')) {
      this.#kind = error.version === '1' ? 'plain' : 'grouped'
      return round
    }
    if (error instanceof OtherKind) throw wrongKindError(this.#options.name, !this.#options.jobs)
    if (error instanceof NoAnswer) this.#limit.backOff()
    throw error
  }

  /** Adds the calls that nobody waits for. Gives whether one of them tidies the receipts. */
  #addHousekeeping(calls: Call[], at: number): boolean {
    const claimed = this.#claimedTwice.splice(0)
    if (claimed.length > 0) calls.push({ name: 'claimed', args: [claimed] })
    const makesReceipts =
      claimed.length > 0 || calls.some((call) => call.receipt !== undefined || adds(call))
    const tidies =
      this.#answered.length >= ANSWERED_AT_ONCE ||
      (makesReceipts && at - this.#tidiedAt >= TIDY_INTERVAL)
    if (tidies) calls.push({ name: 'tidy', args: [this.#answered.splice(0)] })
    return tidies
  }

  #encodeLonePush(round: readonly Call[]): string[] | undefined {
    const { loneUpTo, receipt, texts, now } = round[0] as Call
    if (round.length > 1 || loneUpTo === undefined || now !== undefined) return undefined
    return [this.channel, receipt as string, `${loneUpTo}`, texts?.[0] as string]
  }

  #encode(round: readonly Call[], raise: boolean): string[] {
    const values = [this.channel, '']
    const calls = round.map(({ name, args = [], texts = [], sentAhead, receipt }) => {
      for (const text of texts) values.push(text)
      return [name, receipt ?? false, sentAhead ?? texts.length, ...args]
    })
    const now = round[0]?.now
    values[1] = JSON.stringify({ calls, bytes: this.#limit.bytes, raise: raise || undefined, now })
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
