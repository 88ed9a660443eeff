import { Condition, startTimer } from '@pool/core/extend'
import type { Cluster, Redis } from 'ioredis'
import { StoreError } from '../../errors.js'
import { formatError } from '../format.js'
import type { RedisAddress } from './address.js'
import { type Client, connect, createClient } from './client.js'
import { HintListener } from './hints.js'
import type { Script } from './script.js'

/** Answers that mean "not now", from a server that is starting, busy or being replaced. */
const PASSING = /^(LOADING|BUSY|TRYAGAIN|CLUSTERDOWN|MASTERDOWN|READONLY|MOVED|ASK|NOREPLICAS)\b/

/** Reasons for which a connection will fail again, however long one waits. */
const LASTING = /^(WRONGPASS|NOAUTH)\b|DB index is out of range|certificate/

const RETRY_PAUSE = 50

/** The server would not run a script because it is out of memory. */
export class OutOfMemory extends StoreError {}

/** A client on which a script runs in bounded time, through any loss of its connection. */
export class Connection {
  readonly hints: HintListener
  readonly #client: Client
  /** Undefined if the client is the user's, and so not ours to close or reconnect. */
  readonly #address: RedisAddress | undefined
  readonly #changed = new Condition()
  readonly #onReady = () => {
    // ioredis goes on in database 0 when it cannot select the right one.
    if (!this.#trouble?.includes('DB index')) this.#trouble = undefined
    this.#changed.notifyAll()
  }
  /** Why the client is not connected, if it has said. */
  #trouble: string | undefined
  #inspected: Promise<void> | undefined

  static async to(address: RedisAddress): Promise<Connection> {
    return new Connection(await createClient(address), address)
  }

  constructor(client: Client, address?: RedisAddress) {
    this.#client = client
    this.#address = address
    this.hints = new HintListener(client)
    client.on('ready', this.#onReady)
    if (address) {
      client.on('error', (error: Error & { lastNodeError?: Error }) => {
        this.#trouble = (error.lastNodeError ?? error).message
        this.#changed.notifyAll()
      })
    }
    connect(client)
  }

  /** Runs a script, again if need be, so the script must be safe to repeat. */
  run(script: Script, keys: string[], values: string[], timeout: number): Promise<unknown> {
    const args = keys.concat(values)
    return this.#persist(timeout, async () => {
      try {
        return await this.#client.evalsha(script.sha, keys.length, args as never)
      } catch (error) {
        if (!(error as Error).message.startsWith('NOSCRIPT')) throw error
        return await this.#client.eval(script.source, keys.length, args as never)
      }
    })
  }

  /** Warns, once, if a server may delete our keys. One that will not say is taken on trust. */
  inspect(timeout: number, warn: (message: string) => void): Promise<void> {
    this.#inspected ??= this.#persist(timeout, () => {
      const client = this.#client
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

  close(): void {
    this.hints.close()
    this.#client.off('ready', this.#onReady)
    if (this.#address) this.#client.disconnect()
  }

  get #label(): string {
    return this.#address?.label ?? 'Redis'
  }

  #persist<R>(timeout: number, send: () => Promise<R>): Promise<R> {
    return new Promise((resolve, reject) => {
      const attempt = { late: false, problem: undefined as string | undefined }
      // If this process was the one that stalled, the reply is waiting. Read it before giving up.
      const timer = startTimer(timeout, () => setImmediate(giveUp))
      const giveUp = () => {
        attempt.late = true
        this.#changed.notifyAll()
        const reason = this.#trouble ?? attempt.problem
        reject(this.#unavailable(`did not answer within ${timeout} ms`, reason))
      }
      this.#repeat(attempt, send)
        .then(resolve as (result: R | undefined) => void, reject)
        .finally(() => timer.cancel())
    })
  }

  async #repeat<R>(attempt: { late: boolean; problem?: string }, send: () => Promise<R>) {
    const client = this.#client
    while (!attempt.late) {
      if (this.#trouble && LASTING.test(this.#trouble)) {
        throw this.#unavailable('cannot be used', this.#trouble)
      }
      if (client.status === 'end' && !this.#address) {
        throw this.#unavailable('cannot be used', 'the client has been closed')
      }
      if (client.status !== 'ready') {
        await this.#changed.wait()
        continue
      }
      try {
        return await send()
      } catch (error) {
        const { name, message } = error as Error
        if (name === 'ReplyError' && !PASSING.test(message)) throw this.#refusal(message)
        attempt.problem = message
        // It has become a replica. Connecting again finds the new master, by Sentinel or by name.
        if (message.startsWith('READONLY') && this.#address && !client.isCluster) {
          client.disconnect(true)
        }
        await new Promise((resume) => setTimeout(resume, RETRY_PAUSE))
      }
    }
    return undefined
  }

  #refusal(message: string): StoreError {
    const version = /^POOLFORMAT (\S+)/.exec(message)?.[1]
    if (version) return formatError(`The queue in ${this.#label}`, version)
    if (message.startsWith('OOM')) {
      const full = `${this.#label} is out of memory, and takes no items until some are handled or its maxmemory is raised`
      return new OutOfMemory('ERR_STORE_UNAVAILABLE', full)
    }
    const tooOld = /unexpected symbol near '#'/.test(message)
    return this.#unavailable(tooOld ? 'is older than version 7' : 'refused a command', message)
  }

  // The client's error is not passed on as the cause: it holds the command, which may be AUTH.
  #unavailable(what: string, reason: string | undefined): StoreError {
    let detail = reason ? `: ${reason}` : ''
    for (const secret of [this.#address?.password, this.#address?.sentinelPassword]) {
      if (secret) detail = detail.replaceAll(secret, '***')
    }
    return new StoreError('ERR_STORE_UNAVAILABLE', `${this.#label} ${what}${detail}`)
  }
}
