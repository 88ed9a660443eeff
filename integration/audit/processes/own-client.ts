import type { QueueOptions } from '@pool/managed'
import type { ClusterNode, RedisOptions } from 'ioredis'
import type { Pool } from 'pg'

/** Only where the servers are. All else is the library's default: ioredis queues and resends commands. */
export type OwnClient =
  | { readonly redis: RedisOptions }
  | { readonly cluster: ClusterNode[] }
  | { readonly postgres: string }

/** A client that the application has made. */
export interface LentClient {
  /** The option that lends it to a queue. */
  readonly options: Pick<QueueOptions, 'client'> | { readonly pgPool: Pool }
  /** Rejects unless the queues have left it in working order. */
  close(): Promise<void>
}

/** Each library is loaded only by the processes that use it. */
export function createOwnClient(spec: OwnClient): LentClient {
  if ('postgres' in spec) {
    const pg = require('pg') as typeof import('pg')
    const pgPool = new pg.Pool({ connectionString: spec.postgres })
    pgPool.on('error', () => {})
    return {
      options: { pgPool },
      async close() {
        await pgPool.query('select')
        await pgPool.end()
      },
    }
  }
  const { Redis, Cluster } = require('ioredis') as typeof import('ioredis')
  const client = 'cluster' in spec ? new Cluster(spec.cluster) : new Redis(spec.redis as object)
  client.on('error', () => {})
  return {
    options: { client },
    async close() {
      await client.ping()
      client.disconnect()
    },
  }
}
