import type { Cluster, ClusterOptions, Redis, RedisOptions } from 'ioredis'
import { loadError } from '../remote/load-error.js'
import type { Endpoint, RedisAddress } from './address.js'
import { mendReconnect } from './reconnect.js'
import { tlsOptions } from './tls.js'

/** An ioredis `Redis` or `Cluster`. It is described by shape, so that our types need no ioredis. */
export interface RedisClient {
  /** The state of its connection. */
  readonly status: string
  /** Runs a cached script. */
  evalsha(...args: never[]): Promise<unknown>
  /** Makes a second client like it, on which the store listens for new work or recovers. */
  duplicate(...args: never[]): unknown
}

export type Client = Redis | Cluster

type Library = Omit<typeof import('ioredis'), 'default'>

/** How long a server may stay silent on a command before its connection is given up for dead. */
export const SILENCE = 10_000

const backoff = (tries: number): number => Math.min(tries * 50, 1000)

/** Every connection of ours notices silence, and repeats no command. */
export const NODE_OPTIONS = {
  lazyConnect: true,
  socketTimeout: SILENCE,
  // A closed socket never confirms that it has closed, and the wait keeps the process alive.
  disconnectTimeout: 0,
  maxRetriesPerRequest: 0,
  autoResendUnfulfilledCommands: false,
  autoResubscribe: false,
  // The check needs INFO, which a host may have removed. A server that is not ready says so anyway.
  enableReadyCheck: false,
} satisfies RedisOptions

const SERVER_OPTIONS = {
  ...NODE_OPTIONS,
  enableOfflineQueue: false,
  retryStrategy: backoff,
  sentinelCommandTimeout: 2000,
  sentinelRetryStrategy: backoff,
  // Leave a deposed master at once: it still accepts writes, and they are lost.
  failoverDetector: true,
} satisfies RedisOptions

const CLUSTER_OPTIONS = {
  lazyConnect: true,
  enableOfflineQueue: false,
  clusterRetryStrategy: backoff,
} satisfies ClusterOptions

/** Makes an ioredis client, not yet connected, that reconnects for ever. */
export async function createClient(address: RedisAddress, db: number): Promise<Client> {
  const library = await import('ioredis').catch((cause: unknown) => {
    throw loadError('Redis', 'ioredis', cause)
  })
  const login = {
    username: address.username,
    password: address.password,
    connectionName: address.clientName,
    connectTimeout: 3000,
  } satisfies RedisOptions
  if (address.kind === 'cluster') return createCluster(library, address, login)
  const options = { ...SERVER_OPTIONS, ...login, db }
  const create = (own: RedisOptions): Redis =>
    mendReconnect(new library.Redis({ ...options, ...own }))
  if (address.kind === 'socket') return create({ path: address.socketPath })
  if (address.kind === 'server') {
    const { host, port } = address.endpoints[0] as Endpoint
    const tls = address.tls && tlsOptions(address, host)
    return create({ host, port, tls })
  }
  const client: Redis = create({
    sentinels: address.endpoints.map((endpoint) => ({ ...endpoint })),
    name: address.masterName,
    sentinelUsername: address.sentinelUsername,
    sentinelPassword: address.sentinelPassword,
    ...(address.tls && sentinelTls(library, address, () => client)),
  })
  return client
}

/** Makes a client, not yet connected, that goes where this one goes and recovers as ours do. */
export function duplicateClient(client: Client, db?: number): Client {
  if (!client.isCluster) {
    const options = { ...SERVER_OPTIONS, ...(db !== undefined && { db }) }
    return mendReconnect((client as Redis).duplicate(options))
  }
  const cluster = client as Cluster
  const redisOptions = { ...cluster.options.redisOptions, ...NODE_OPTIONS }
  return withRefreshErrors(cluster.duplicate([], { ...CLUSTER_OPTIONS, redisOptions }))
}

/** Starts a client that waits to be told. A failure shows in its events. */
export function connect(client: Client): void {
  if (client.status === 'wait') client.connect().catch(() => {})
}

function createCluster(library: Library, address: RedisAddress, login: RedisOptions): Cluster {
  const seeds = address.endpoints.map((endpoint) => ({ ...endpoint }))
  const cluster = new library.Cluster(seeds, {
    ...CLUSTER_OPTIONS,
    // A certificate names the host, so the host must not be replaced by its address.
    dnsLookup: (host, found) => found(null, host),
    redisOptions: { ...NODE_OPTIONS, ...login, tls: address.tls && {} },
  })
  if (address.tls) {
    // A node is announced before it connects, and its duplicates take its options.
    cluster.on('+node', ({ options }: Redis) => {
      options.tls = tlsOptions(address, options.host as string)
    })
  }
  return withRefreshErrors(cluster)
}

/** ioredis asks for the slots on a duplicate of a node, and drops the reason if that cannot connect. */
function withRefreshErrors(cluster: Cluster): Cluster {
  return cluster.on('+node', (node: Redis) => {
    const duplicate = node.duplicate.bind(node) as (options?: RedisOptions) => Redis
    node.duplicate = ((options?: RedisOptions) =>
      forwardErrors(duplicate(options), () => cluster)) as Redis['duplicate']
  })
}

function forwardErrors(node: Redis, to: () => Client): Redis {
  const { host, port } = node.options
  return node.on('error', (error) => to().emit('node error', error, `${host}:${port}`))
}

/** ioredis has one set of TLS options for all sentinels, but each needs its own server name. */
function sentinelTls(library: Library, address: RedisAddress, owner: () => Client): RedisOptions {
  const tls = { rejectUnauthorized: address.tls?.verify }
  // ioredis keeps this method private. Without it the sentinels get `sentinelTLS`, and no name.
  const Base = library.SentinelConnector as unknown as new (
    options: unknown,
  ) => { connectToSentinel(endpoint: Endpoint, options?: RedisOptions): Redis }
  class Connector extends Base {
    override connectToSentinel(endpoint: Endpoint, options?: RedisOptions): Redis {
      const named = { ...options, tls: tlsOptions(address, endpoint.host) }
      return forwardErrors(super.connectToSentinel(endpoint, named), owner)
    }
  }
  return {
    Connector: Connector as unknown as RedisOptions['Connector'],
    sentinelTLS: tls,
    enableTLSForSentinelMode: true,
    tls,
    // What this gives for the master goes to `tls.connect` whole.
    natMap(hostAndPort: string) {
      const colon = hostAndPort.lastIndexOf(':')
      const host = hostAndPort.slice(0, colon)
      return { ...tlsOptions(address, host), host, port: Number(hostAndPort.slice(colon + 1)) }
    },
  }
}
