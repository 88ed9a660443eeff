// Where the connections to one database come from.
import type { Client, ClientConfig, Pool, PoolClient, PoolConfig } from 'pg'
import { newId } from '../common/records.js'
import { type ClientClass, clientClassFor } from './channel-binding.js'

/** A `pg.Pool`, with the class from which it makes its clients. */
export type ClientPool = Pool & { readonly Client: ClientClass }

/** Whoever next uses the connection learns of its failure. Unheard, it would end the process. */
export function ignoreError(): void {}

/** Closes a client's socket at once: a peer that is gone never confirms the end. */
export function cutOff(client: Client | PoolClient): void {
  ;(client as Client).connection?.stream.destroy()
}

/** Lets the process end though this client is connected. */
export function unref(client: Client | PoolClient): void {
  ;(client as { unref?: () => void }).unref?.()
}

/** How long a connection may take to be made. */
export const CONNECT_TIMEOUT = 10_000

const OWN_CLIENTS = {
  connectionTimeoutMillis: CONNECT_TIMEOUT,
  keepAlive: true,
  keepAliveInitialDelayMillis: 30_000,
  fallback_application_name: '@pool/managed',
}

const OWN_POOLS = {
  min: 0,
  connectionTimeoutMillis: CONNECT_TIMEOUT,
  idleTimeoutMillis: 60_000,
  allowExitOnIdle: true,
}

/** A queue has one round in flight at a time, so few are needed. */
const MAX_CONNECTIONS = { byUrl: 5, besideUsersPool: 2 }

/** How soon the connection for renewals is opened again, if it could not be. */
const RESERVE_INTERVAL = 10_000

/**
 * A renewal that takes longer may wait for its own queue's lock, or on a dead connection. Those after
 * it then go with the other calls, if there is room.
 */
const SLOW_RENEWAL = 100

/** A client that is lent, and how to give it back. */
export interface Loan {
  readonly client: PoolClient
  /** One that has failed is closed: it may be on a standby, or in the middle of a transaction. */
  release(hasFailed: boolean): void
}

/**
 * A pool for calls, and a connection for renewals that no other call takes.
 *
 * A user's pool serves the calls while it has room, and we hold at most half of it. Otherwise they
 * go through a small pool of ours. So the user's handlers cannot starve us, nor we them.
 */
export class Pools {
  readonly #source: ClientPool
  readonly #isUsers: boolean
  readonly #calls: Pool
  readonly #renewals: Pool
  #borrowed = 0
  #reservedAt = -Infinity
  #renewalSentAt = -Infinity

  /** Pools of our own, to a URL. */
  static to(pg: { Pool: typeof Pool; Client: ClientClass }, url: string): Pools {
    const Client = clientClassFor(pg.Client, url)
    const config = {
      ...OWN_CLIENTS,
      ...OWN_POOLS,
      max: MAX_CONNECTIONS.byUrl,
      Client: Client as typeof pg.Client & (new () => Client),
    }
    return new Pools(new pg.Pool({ ...config, connectionString: url }) as ClientPool, 'store')
  }

  constructor(source: ClientPool, owner: 'store' | 'user') {
    this.#source = source.on('error', ignoreError) as ClientPool
    this.#isUsers = owner === 'user'
    this.#calls = this.#isUsers
      ? poolLike(source, { max: MAX_CONNECTIONS.besideUsersPool })
      : source
    this.#renewals = poolLike(source, { max: 1, idleTimeoutMillis: 0 })
  }

  /**
   * Where it leads: a name for messages, and a text that tells it from other databases. A pooler may
   * choose the database by the user or the options, and a `stream` may lead anywhere.
   */
  describe(): { address: string; place: string } {
    const { Client, options } = this.#source
    // A client calls its `stream` as it is made, which dials.
    const client = new Client({ ...options, stream: undefined })
    const { host, port, database, user } = client
    const startup = (client as { connectionParameters?: ClientConfig }).connectionParameters
      ?.options
    const address = `${host}:${port}/${database}`
    return { address, place: JSON.stringify([address, user, startup, options.stream && newId()]) }
  }

  /** A client that is of no pool and not yet connected, like the pools' or to `url`. */
  newClient(url?: string): Client {
    const { Client, options } = this.#source
    if (url === undefined) return new Client(options)
    return new (clientClassFor(Client, url))({ ...OWN_CLIENTS, connectionString: url })
  }

  async lend(urgent: boolean): Promise<Loan> {
    const pool = this.#poolFor(urgent)
    const borrowed = this.#isUsers && pool === this.#source ? 1 : 0
    this.#borrowed += borrowed
    const client = await borrow(pool).catch((error: unknown) => {
      this.#borrowed -= borrowed
      throw error
    })
    if (pool === this.#renewals) this.#renewalSentAt = performance.now()
    const release = (hasFailed: boolean): void => {
      this.#borrowed -= borrowed
      if (!hasFailed) client.off('error', ignoreError)
      client.release(hasFailed)
    }
    return { client, release }
  }

  /** Opens the connection for renewals before it is needed, when the server may have none left. */
  reserve(): void {
    const renewals = this.#renewals
    if (renewals.totalCount > 0 || performance.now() - this.#reservedAt < RESERVE_INTERVAL) return
    this.#reservedAt = performance.now()
    borrow(renewals).then((client) => client.release(), ignoreError)
  }

  /** What silenced one connection has probably silenced the idle ones, and each would cost a timeout. */
  dropIdle(): void {
    for (const pool of [this.#calls, this.#renewals]) {
      for (let idle = pool.idleCount - pool.waitingCount; idle > 0; idle--) {
        borrow(pool).then((client) => {
          client.release(true)
          cutOff(client)
        }, ignoreError)
      }
    }
  }

  close(): void {
    if (this.#isUsers) this.#source.off('error', ignoreError)
    for (const pool of [this.#calls, this.#renewals]) pool.end().catch(ignoreError)
  }

  #poolFor(urgent: boolean): Pool {
    const source = this.#source
    // A user who has ended their pool counts on our calls to fail.
    if (this.#isUsers && source.ending) return source
    const share = Math.max(1, Math.floor((source.options.max ?? 10) / 2))
    const forCalls = hasRoom(source) && this.#borrowed < share ? source : this.#calls
    if (!urgent) return forCalls
    const isHeldUp =
      !hasRoom(this.#renewals) && performance.now() - this.#renewalSentAt > SLOW_RENEWAL
    return isHeldUp && hasRoom(forCalls) ? forCalls : this.#renewals
  }
}

/**
 * A client whose errors are heard from the start. The server's greeting and its notice of a shutdown
 * can come in one packet, and a promise of the client would resolve only after both were handled.
 */
function borrow(pool: Pool): Promise<PoolClient> {
  return new Promise((resolve, reject) => {
    pool.connect((error, client) => {
      if (client && !error) resolve(client.on('error', ignoreError))
      else reject(error)
    })
  })
}

/** Whether it would lend a client without waiting for another's. */
function hasRoom({ options, totalCount, idleCount, waitingCount }: Pool): boolean {
  return idleCount + (options.max ?? 10) - totalCount > waitingCount
}

/** A pool whose clients are made, and set up, as those of `source` are at that moment. */
function poolLike(source: ClientPool, limits: PoolConfig): Pool {
  class Client extends source.Client {
    constructor() {
      super(source.options)
    }
  }
  const { options } = source
  const config = { ...options, password: options.password, ...OWN_POOLS, ...limits, Client }
  return new (source.constructor as typeof Pool)(config as PoolConfig)
    .on('error', ignoreError)
    .on('connect', (client) => source.emit('connect', client))
}
