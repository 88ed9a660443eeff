import type { ConnectionOptions } from 'node:tls'
import type { Cluster, ClusterOptions, Command, Redis, RedisOptions } from 'ioredis'
import { loadError } from '../remote/load-error.js'
import type { Endpoint, RedisAddress } from './address.js'
import { mendReconnect } from './reconnect.js'
import { type SentinelConnector, sentinelConnectorOf } from './sentinels.js'
import { readTlsFiles, tlsOptions } from './tls.js'

export type Client = Redis | Cluster

/** Gives the TLS options for a host. */
type TlsFor = (host: string) => ConnectionOptions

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
export async function createClient(address: RedisAddress): Promise<Client> {
  const library = await import('ioredis').catch((cause: unknown) => {
    throw loadError('Redis', 'ioredis', cause)
  })
  const login = {
    username: address.username,
    password: address.password,
    connectionName: address.clientName,
    connectTimeout: 3000,
    family: address.family ?? 0,
  } satisfies RedisOptions
  const files = readTlsFiles(address)
  const tlsFor: TlsFor | undefined =
    address.tls && ((host) => ({ ...files, ...tlsOptions(address, host) }))
  if (address.kind === 'cluster') return createCluster(library, address, login, tlsFor)
  const options = { ...SERVER_OPTIONS, ...login, db: address.db }
  const create = (own: RedisOptions): Redis => asOurs(new library.Redis({ ...options, ...own }))
  if (address.kind === 'socket') return create({ path: address.socketPath })
  if (address.kind === 'server') {
    const { host, port } = address.endpoints[0] as Endpoint
    return create({ host, port, tls: tlsFor?.(host) })
  }
  const client: Redis = create({
    sentinels: address.endpoints.map((endpoint) => ({ ...endpoint })),
    name: address.masterName,
    sentinelUsername: address.sentinelUsername,
    sentinelPassword: address.sentinelPassword,
    ...(tlsFor && sentinelTls(library, address, tlsFor, () => client)),
  })
  return client
}

/** Makes a client, not yet connected, that goes where this one goes and recovers as ours do. */
export function duplicateClient(client: Client, db?: number): Client {
  if (!client.isCluster) {
    const options = { ...SERVER_OPTIONS, ...(db !== undefined && { db }) }
    const duplicate = (client as Redis).duplicate(options)
    followLogin(duplicate.options, () => (client as Redis).options)
    return asOurs(duplicate)
  }
  const cluster = client as Cluster
  const redisOptions = { ...cluster.options.redisOptions, ...NODE_OPTIONS }
  const duplicate = cluster.duplicate([], { ...CLUSTER_OPTIONS, redisOptions })
  followLogin(duplicate.options.redisOptions ?? {}, () => cluster.options.redisOptions)
  // A node takes the cluster's options, and what `createCluster` adds to each is not among them.
  const tlsFor = tlsOfCluster.get(cluster)
  return asOurCluster(duplicate, tlsFor)
}

/** A user may give their client a new password at any time, which its next connection uses. */
function followLogin(options: object, source: () => RedisOptions | undefined): void {
  for (const name of ['username', 'password', 'sentinelUsername', 'sentinelPassword'] as const) {
    Object.defineProperty(options, name, {
      get: () => source()?.[name],
      set() {},
      enumerable: true,
    })
  }
}

/** Mends a client of ours, and lets the process end while it is idle: a call holds a timer. */
export function asOurs(client: Redis): Redis {
  const connector = sentinelConnectorOf(client)
  if (connector) {
    const connectToSentinel = connector.connectToSentinel.bind(connector)
    connector.connectToSentinel = (...args) => unrefSockets(connectToSentinel(...args))
  }
  return unrefSockets(mendReconnect(client))
}

function unrefSockets(client: Redis): Redis {
  return unrefReconnect(client).on('connect', () => client.stream.unref())
}

function unrefReconnect<C extends Client>(client: C): C {
  const timed = client as unknown as { reconnectTimeout?: NodeJS.Timeout | null }
  client.on('reconnecting', () => timed.reconnectTimeout?.unref())
  return client
}

/** The connection on which a client sends a write to this key, as far as it knows the slots. */
export function masterOf(client: Client, key: string): Redis | undefined {
  if (!client.isCluster) return client as Redis
  const cluster = client as Cluster
  // A pipeline that is never run, for its command: that knows its slot, with any `keyPrefix`.
  const { _queue } = cluster.pipeline().exists(key) as unknown as { _queue: Command[] }
  const slot = _queue[0]?.getSlot()
  const address = cluster.slots[slot ?? -1]?.[0]
  return cluster
    .nodes('master')
    .find(({ options }) => `${options.host}:${options.port}` === address)
}

/** Starts a client that waits to be told. A failure shows in its events. */
export function connect(client: Client): void {
  if (client.status === 'wait') client.connect().catch(() => {})
}

function createCluster(
  library: Library,
  address: RedisAddress,
  login: RedisOptions,
  tlsFor: TlsFor | undefined,
): Cluster {
  const seeds = address.endpoints.map((endpoint) => ({ ...endpoint }))
  const cluster = new library.Cluster(seeds, {
    ...CLUSTER_OPTIONS,
    // A certificate names the host, so the host must not be replaced by its address.
    dnsLookup: (host, found) => found(null, host),
    redisOptions: { ...NODE_OPTIONS, ...login, tls: address.tls && {} },
  })
  return asOurCluster(cluster, tlsFor)
}

const tlsOfCluster = new WeakMap<Cluster, TlsFor | undefined>()

function asOurCluster(cluster: Cluster, tlsFor: TlsFor | undefined): Cluster {
  tlsOfCluster.set(cluster, tlsFor)
  // A node is announced before it connects, and its duplicates take its options.
  cluster.on('+node', (node: Redis) => {
    if (tlsFor) node.options.tls = tlsFor(node.options.host as string)
    unrefSockets(node)
  })
  return withRefreshErrors(unrefReconnect(cluster))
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
function sentinelTls(
  library: Library,
  address: RedisAddress,
  tlsFor: TlsFor,
  owner: () => Client,
): RedisOptions {
  const tls = { rejectUnauthorized: address.tls?.verify }
  // ioredis keeps this method private. Without it the sentinels get `sentinelTLS`, and no name.
  const Base = library.SentinelConnector as unknown as new (options: unknown) => SentinelConnector
  class Connector extends Base {
    override connectToSentinel(endpoint: Endpoint, options?: RedisOptions): Redis {
      const named = { ...options, tls: tlsFor(endpoint.host) }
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
      return { ...tlsFor(host), host, port: Number(hostAndPort.slice(colon + 1)) }
    },
  }
}
