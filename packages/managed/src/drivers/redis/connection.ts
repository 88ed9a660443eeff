import { startTimer } from '@pool/core/extend'
import type { Cluster, Redis } from 'ioredis'
import { StoreError } from '../../base/errors.js'
import { newId } from '../common/records.js'
import type { RoundTrip } from '../remote/round-trip.js'
import type { RedisAddress } from './address.js'
import { type Client, createClient, SILENCE } from './client.js'
import {
  LASTING,
  NoAnswer,
  NotUpgradable,
  OtherFormat,
  OtherKind,
  OutOfMemory,
  PASSING,
} from './failures.js'
import type { HintListener } from './hints.js'
import { Link } from './link.js'
import type { Script } from './script.js'

const RETRY_PAUSE = 50

/** One run of a script. */
export interface Request {
  readonly script: Script
  readonly keys: readonly string[]
  readonly values: readonly string[]
  readonly timeout: number
  /** Undefined: the one that the client is meant to be in. */
  readonly database: number | undefined
  /** If it is a round. The script is told its deadline, and does nothing after that. */
  readonly trip?: RoundTrip | undefined
  /** Is told, once for each outage, that a durable round goes on without a replica. */
  readonly onError?: ((error: Error) => void) | undefined
}

/** The tries at one command, until its time is up. */
interface Attempts {
  over: boolean
  problem?: string
}

/** A client on which a script runs in bounded time, through any loss of its connection. */
export class Connection {
  /** Undefined if the client is the user's. */
  readonly address: RedisAddress | undefined
  readonly #id = newId()
  readonly #link: Link
  readonly #warned = new Set<string>()
  #inspected: Promise<void> | undefined

  static async to(address: RedisAddress): Promise<Connection> {
    const client = await createClient(address, address.dbFromAlias ? 0 : address.db)
    return new Connection(client, address)
  }

  constructor(client: Client, address?: RedisAddress) {
    this.address = address
    this.#link = new Link(client, address ? 'store' : 'user')
  }

  get hints(): HintListener {
    return this.#link.hints
  }

  /** Call it at each claim: it opens the connection that is kept for renewals, if there is none. */
  expectRenewals(): void {
    this.#link.expectRenewals()
  }

  /** Calls `listener` when the server may be another than before, or may have restarted. */
  onServerChange(listener: () => void): () => void {
    return this.#link.onServerChange(listener)
  }

  /** Runs a script, again if need be, so the script must be safe to repeat. */
  run(request: Request): Promise<unknown> {
    const { script, keys, values, timeout, trip } = request
    const send = async (client: Client): Promise<unknown> => {
      const { database: selected, losses } = this.#link
      const database = request.database ?? selected
      const args = keys.concat(
        database === 0 && selected === 0 ? '' : `${database}`,
        `${trip?.deadline() ?? ''}`,
        values,
      )
      try {
        return await client.evalsha(script.sha, keys.length, args as never)
      } catch (error) {
        if (!(error as Error).message.startsWith('NOSCRIPT')) throw error
        return await client.eval(script.source, keys.length, args as never)
      } finally {
        if (trip && this.#link.losses !== losses) trip.isDoubtful = true
      }
    }
    return this.#persist(timeout, send, ({ name, message }) => {
      if (trip && name !== 'ReplyError') trip.isDoubtful = true
      // If we still have time, the server's clock has stepped, or another server has taken over.
      const serverTime = /^POOLLATE (\d+)/.exec(message)?.[1]
      if (serverTime) trip?.refusedAt(Number(serverTime))
    }).catch((error: unknown) => {
      if (trip && error instanceof NoAnswer) trip.wasSilent = true
      throw error
    })
  }

  /** Warns, once, if a server may delete our keys. One that will not say is taken on trust. */
  inspect(timeout: number, warn: (message: string) => void): Promise<void> {
    this.#inspected ??= this.#persist(timeout, (client) => {
      const servers = client.isCluster ? (client as Cluster).nodes('master') : [client as Redis]
      return Promise.all(servers.map((server) => server.info('memory')))
    }).then(
      (reports) => {
        const policy = /^maxmemory_policy:(?!noeviction)(\S+)/m.exec(reports.join('\n'))?.[1]
        if (!policy) return
        warn(
          `${this.#label} has the eviction policy ${policy}, so it may delete a queue's data when its memory is full. Set maxmemory-policy to noeviction.`,
        )
      },
      () => {},
    )
    return this.#inspected
  }

  /** Names a database of this server, without a password. A user's client counts as a server of its own. */
  placeOf(database: number | undefined): string {
    const server = this.address
      ? `${this.address.label} ${this.address.masterName ?? ''}`
      : this.#id
    return `${server} ${database ?? this.#link.database}`
  }

  warnOnce(warn: (message: string) => void, message: string): void {
    if (this.#warned.has(message)) return
    this.#warned.add(message)
    warn(message)
  }

  /** The error for what the server, or the script, said in place of an answer. */
  refusal(message: string): Error {
    const version = /^POOLFORMAT (\S+)/.exec(message)?.[1]
    if (version) return new OtherFormat(`The queue in ${this.#label}`, version)
    if (message.startsWith('POOLUPGRADE')) return new NotUpgradable()
    if (message.startsWith('POOLKIND')) return new OtherKind()
    if (message.startsWith('OOM')) {
      const full = `${this.#label} is out of memory, and takes no items until some are handled or its maxmemory is raised`
      return new OutOfMemory('ERR_STORE_UNAVAILABLE', full)
    }
    // ioredis 5 may send a script before it has learnt that it is not logged in.
    if (message.includes('Protocol error: unauthenticated')) {
      const why = this.address?.password
        ? 'WRONGPASS The login was refused.'
        : 'NOAUTH Authentication required.'
      return this.#unavailable('cannot be used', why)
    }
    const [, command, reason] = /^POOLCOMMAND (\S+) (.*)/s.exec(message) ?? []
    if (command) return this.#unavailable(`refused the command ${command}`, reason)
    const tooOld = /unexpected symbol near '#'/.test(message)
    return this.#unavailable(tooOld ? 'is older than version 7' : 'refused a command', message)
  }

  close(): void {
    this.#link.close()
  }

  get #label(): string {
    return this.address?.label ?? 'Redis'
  }

  #persist<R>(
    timeout: number,
    send: (client: Client) => Promise<R>,
    onFailure?: (error: Error) => void,
  ): Promise<R> {
    const link = this.#link
    const startedAt = performance.now()
    const attempts: Attempts = { over: false }
    // If this process was the one that stalled, the reply is waiting. Read it before acting.
    const after = (ms: number, act: () => void): { cancel(): void } =>
      startTimer(ms, () => setImmediate(() => attempts.over || act()))

    return new Promise((resolve, reject) => {
      const stall = link.borrowed
        ? after(Math.min(timeout / 2, SILENCE), () => link.stopBorrowing())
        : undefined
      const end = after(timeout, () => {
        attempts.over = true
        link.changed.notifyAll()
        link.refreshSlots()
        const reason = link.trouble ?? link.nodeTroubleSince(startedAt) ?? attempts.problem
        reject(this.#unavailable(`did not answer within ${timeout} ms`, reason, NoAnswer))
      })
      this.#repeat(attempts, send, onFailure)
        .then(resolve as (result: R | undefined) => void, reject)
        .finally(() => {
          attempts.over = true
          stall?.cancel()
          end.cancel()
        })
    })
  }

  async #repeat<R>(
    attempts: Attempts,
    send: (client: Client) => Promise<R>,
    onFailure: ((error: Error) => void) | undefined,
  ): Promise<R | undefined> {
    const link = this.#link
    while (!attempts.over) {
      const { client, trouble } = link
      if (trouble && LASTING.test(trouble)) throw this.#unavailable('cannot be used', trouble)
      if (link.ended) throw this.#unavailable('cannot be used', 'the client has been closed')
      if (client.status !== 'ready') {
        await link.changed.wait()
        continue
      }
      try {
        return await link.send(send)
      } catch (error) {
        const { name, message } = error as Error
        if (name === 'ReplyError' && !PASSING.test(message)) throw this.refusal(message)
        if (attempts.over) break
        onFailure?.(error as Error)
        attempts.problem = message.startsWith('POOLLATE') ? 'the call reached it too late' : message
        if (message.startsWith('READONLY') && client === link.client) link.leaveReplica()
        await new Promise((resume) => setTimeout(resume, RETRY_PAUSE))
      }
    }
    return undefined
  }

  // The client's error is not passed on as the cause: it holds the command, which may be AUTH.
  #unavailable(what: string, reason: string | undefined, Kind = StoreError): StoreError {
    let detail = reason ? `: ${reason}` : ''
    for (const secret of [this.address?.password, this.address?.sentinelPassword]) {
      if (secret) detail = detail.replaceAll(secret, '***')
    }
    return new Kind('ERR_STORE_UNAVAILABLE', `${this.#label} ${what}${detail}`)
  }
}
