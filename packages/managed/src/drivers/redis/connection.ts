import { startTimer } from '@pool/core/extend'
import { inBackground } from '../../base/background.js'
import { StoreError } from '../../base/errors.js'
import { newId } from '../common/records.js'
import type { RoundTrip } from '../remote/round-trip.js'
import type { RedisAddress } from './address.js'
import { type Client, createClient, masterOf, SILENCE } from './client.js'
import { ServerErrors } from './errors.js'
import { LASTING, NoAnswer, PASSING } from './failures.js'
import type { HintListener } from './hints.js'
import { evictionOf, identityOf, mastersInfo } from './info.js'
import { Link } from './link.js'
import { Replicas } from './replicas.js'
import type { Script } from './script.js'

const RETRY_PAUSE = 50

/** One run of a script. */
export interface Request {
  readonly script: Script
  readonly keys: readonly string[]
  readonly values: readonly string[]
  readonly timeout: number
  /** If it is a round. The script is told its deadline, and does nothing after that. */
  readonly trip?: RoundTrip | undefined
  /** Is told, once for each outage, that a durable round goes on without a replica. */
  readonly onError?: ((error: Error) => void) | undefined
}

/** One command, and how to try it. */
interface Command<R> {
  readonly timeout: number
  readonly urgent?: boolean | undefined
  send(client: Client): Promise<R>
  onFailure?(error: Error): void
}

/** The tries at one command, until its time is up. */
interface Attempts {
  over: boolean
  problem?: string
}

/** A client on which a script runs in bounded time, through any loss of its connection. */
export class Connection {
  readonly errors: ServerErrors
  /** A user's client counts as a server of its own. */
  readonly #server: string
  readonly #link: Link
  /** On a cluster, for each master by its address. */
  readonly #replicas = new Map<string, Replicas>()
  readonly #changeListeners = new Set<() => void>()
  /** Which servers these were at the last look. */
  #identity: string | undefined
  #hasWarned = false

  static to(address: RedisAddress): Promise<Connection> {
    return inBackground(async () => new Connection(await createClient(address), address))
  }

  /** Without an `address`, the client is the user's. */
  constructor(client: Client, address?: RedisAddress) {
    this.errors = new ServerErrors(address)
    this.#server = address ? `${address.label} ${address.masterName ?? ''}` : newId()
    this.#link = new Link(client, address ? 'store' : 'user', () => {
      if (this.#identity !== undefined) inBackground(() => this.#checkIdentity())
    })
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
    this.#changeListeners.add(listener)
    return () => void this.#changeListeners.delete(listener)
  }

  /** Runs a script, again if need be, so the script must be safe to repeat. */
  run(request: Request): Promise<unknown> {
    const { timeout, trip } = request
    return this.#persist(
      {
        timeout,
        urgent: trip?.urgent,
        send: (client) =>
          trip?.durable ? this.#evalDurably(client, request) : this.#eval(client, request),
        onFailure({ name, message }) {
          if (trip && name !== 'ReplyError') trip.isDoubtful = true
          const serverTime = /^POOLLATE (\d+)/.exec(message)?.[1]
          if (serverTime) trip?.refusedAt(Number(serverTime))
        },
      },
      () => {
        if (trip) trip.wasSilent = true
      },
    )
  }

  /**
   * Refuses a server that deletes our keys when it is full. One that will not say is taken on trust.
   *
   * @throws `StoreError`
   */
  async inspect(timeout: number, warn: (message: string) => void): Promise<void> {
    const reports = await this.#persist({ timeout, send: mastersInfo }).catch((error: Error) => {
      const { isCluster, status } = this.#link.client
      // The silent node of a cluster may not be this queue's.
      if (error instanceof NoAnswer && !(isCluster && status === 'ready')) throw error
      return []
    })
    this.#noteIdentity(reports)
    const evictions = reports.flatMap((report) => evictionOf(report) ?? [])
    const worst = evictions.find(({ hasLimit }) => hasLimit) ?? evictions[0]
    if (!worst) return
    const has = `${this.errors.label} has the eviction policy ${worst.policy}`
    if (worst.hasLimit) {
      const message = `${has}, so it deletes queued items when its memory is full. Set maxmemory-policy to noeviction, or give the queues a server of their own`
      throw new StoreError('ERR_STORE_UNAVAILABLE', message)
    }
    if (this.#hasWarned) return
    this.#hasWarned = true
    warn(`${has}, and will be refused once it has a maxmemory. Set maxmemory-policy to noeviction.`)
  }

  /** Names the server and the database, without a password. */
  get place(): string {
    return `${this.#server} ${this.#link.database}`
  }

  close(): void {
    this.#link.close()
  }

  async #eval(client: Client, request: Request): Promise<unknown> {
    const { script, keys, values, trip } = request
    const { database, losses } = this.#link
    const args = keys.concat(`${database || ''}`, `${trip?.deadline() ?? ''}`, values)
    try {
      return await client.evalsha(script.sha, keys.length, args as never)
    } catch (error) {
      if (!(error as Error).message.startsWith('NOSCRIPT')) throw error
      return await client.eval(script.source, keys.length, args as never)
    } finally {
      if (trip && this.#link.losses !== losses) trip.isDoubtful = true
    }
  }

  #evalDurably(client: Client, request: Request): Promise<unknown> {
    const key = request.keys[0] as string
    const node = masterOf(client, key)
    if (!node) {
      this.#link.refreshSlots()
      return Promise.reject(new Error("no node of the cluster serves the queue's slot"))
    }
    const address = client.isCluster ? `${node.options.host}:${node.options.port}` : ''
    const replicas = this.#replicas.get(address) ?? new Replicas(this.errors.label)
    this.#replicas.set(address, replicas)
    const { losses } = this.#link
    return replicas.write({
      client: node,
      timeout: request.timeout,
      onError: request.onError,
      send: () => this.#eval(client, request),
      wasCutOff: () => this.#link.losses !== losses || masterOf(client, key) !== node,
    })
  }

  /** If the connection is lost meanwhile, the next one checks. */
  #checkIdentity(): void {
    // A command would connect a node of a cluster that is about to give it up, and so never get ready.
    if (this.#link.client.status !== 'ready') return
    mastersInfo(this.#link.client).then(
      (reports) => this.#noteIdentity(reports),
      ({ name }: Error) => name === 'ReplyError' && this.#noteIdentity([]),
    )
  }

  /** A server that will not say which it is may be another after each lost connection. */
  #noteIdentity(reports: readonly string[]): void {
    const before = this.#identity
    this.#identity = identityOf(reports) || `unknown ${this.#link.losses}`
    if (before === undefined || before === this.#identity) return
    for (const listener of this.#changeListeners) listener()
  }

  #persist<R>(command: Command<R>, onSilence?: () => void): Promise<R> {
    const { timeout, urgent } = command
    const link = this.#link
    const startedAt = performance.now()
    const attempts: Attempts = { over: false }
    // If this process was the one that stalled, the reply is waiting. Read it before acting.
    const after = (ms: number, act: () => void): { cancel(): void } =>
      startTimer(ms, () => setImmediate(() => attempts.over || act()))

    return new Promise((resolve, reject) => {
      const stall =
        link.borrowed && link.clientFor(urgent ?? false) === link.client
          ? after(Math.min(timeout / 2, SILENCE), () => link.stopBorrowing())
          : undefined
      const end = after(timeout, () => {
        attempts.over = true
        link.changed.notifyAll()
        link.refreshSlots()
        if (urgent) link.replaceRenewalClient()
        onSilence?.()
        const reason = link.trouble ?? link.nodeTroubleSince(startedAt) ?? attempts.problem
        reject(this.errors.unavailable(`did not answer within ${timeout} ms`, reason, NoAnswer))
      })
      this.#repeat(attempts, command)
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
    { send, onFailure, urgent = false }: Command<R>,
  ): Promise<R | undefined> {
    const link = this.#link
    while (!attempts.over) {
      const { trouble } = link
      const client = link.clientFor(urgent)
      if (client === link.client && trouble && LASTING.test(trouble))
        throw this.errors.unavailable('cannot be used', trouble)
      if (link.ended) throw this.errors.unavailable('cannot be used', 'the client has been closed')
      if (client.status !== 'ready') {
        await link.changed.wait()
        continue
      }
      try {
        const reply = await link.send(client, send)
        this.errors.hasAnswered = true
        return reply
      } catch (error) {
        const { name, message } = error as Error
        if (name === 'ReplyError' && !PASSING.test(message)) throw this.errors.refusal(message)
        if (attempts.over) break
        onFailure?.(error as Error)
        attempts.problem = message.startsWith('POOLLATE') ? 'the call reached it too late' : message
        if (urgent && client !== link.client) link.replaceRenewalClient()
        else if (message.startsWith('READONLY') && client === link.client) link.leaveReplica()
        await new Promise((resume) => setTimeout(resume, RETRY_PAUSE))
      }
    }
    return undefined
  }
}
