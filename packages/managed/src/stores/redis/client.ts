import { isIP } from 'node:net'
import type { Cluster, Redis, RedisOptions } from 'ioredis'
import { StoreError } from '../../errors.js'
import type { Endpoint, RedisAddress } from './address.js'

export type Client = Redis | Cluster

/** How long a server may stay silent on a command before its connection is given up for dead. */
const SILENCE = 10_000

const backoff = (tries: number) => Math.min(tries * 50, 1000)

/** Makes an ioredis client, not yet connected, that reconnects for ever but repeats no command. */
export async function createClient(address: RedisAddress): Promise<Client> {
  const { Redis, Cluster } = await import('ioredis').catch((cause: unknown) => {
    const message = 'The Redis store needs the package ioredis. Install it: npm install ioredis'
    throw new StoreError('ERR_STORE_UNAVAILABLE', message, { cause })
  })
  const tls = address.tls && { rejectUnauthorized: address.tls.verify }
  const endpoints = address.endpoints.map((endpoint) => ({ ...endpoint }))
  const common = {
    username: address.username,
    password: address.password,
    connectionName: address.clientName,
    tls,
    connectTimeout: 3000,
    socketTimeout: SILENCE,
    // A closed socket never confirms that it has closed, and the wait keeps the process alive.
    disconnectTimeout: 0,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
  } satisfies RedisOptions
  if (address.kind === 'cluster') {
    return new Cluster(endpoints, {
      lazyConnect: true,
      enableOfflineQueue: false,
      clusterRetryStrategy: backoff,
      // A certificate names the host, so the host must not be replaced by its address.
      dnsLookup: (host, found) => found(null, host),
      redisOptions: common,
    })
  }
  const single = {
    ...common,
    db: address.db,
    lazyConnect: true,
    enableOfflineQueue: false,
    autoResubscribe: false,
    retryStrategy: backoff,
  } satisfies RedisOptions
  if (address.kind === 'socket') return new Redis({ ...single, path: address.socketPath })
  if (address.kind === 'server') {
    const { host, port } = endpoints[0] as Endpoint
    // Node sends no server name unless told to, and a host behind a shared TLS front needs it.
    const servername = isIP(host) ? undefined : host
    return new Redis({ ...single, host, port, tls: tls && { ...tls, servername } })
  }
  return new Redis({
    ...single,
    sentinels: endpoints,
    name: address.masterName,
    sentinelUsername: address.sentinelUsername,
    sentinelPassword: address.sentinelPassword,
    sentinelTLS: tls,
    enableTLSForSentinelMode: tls !== undefined,
    sentinelCommandTimeout: 2000,
    sentinelRetryStrategy: backoff,
    // Leave a deposed master at once: it still accepts writes, and they are lost.
    failoverDetector: true,
  })
}

/** Starts a client that waits to be told. A failure shows in its events. */
export function connect(client: Client): void {
  if (client.status === 'wait') client.connect().catch(() => {})
}
