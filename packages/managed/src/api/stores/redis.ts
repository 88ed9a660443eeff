import { checkDuration } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { SettingsError } from '../../base/errors.js'
import { storeFromDriver } from '../../custom-store/from-driver.js'
import type { Store } from '../../custom-store/store.js'
import { type Share, Shared } from '../../drivers/common/shared.js'
import { parseRedisUrl } from '../../drivers/redis/address.js'
import type { Client } from '../../drivers/redis/client.js'
import { Connection } from '../../drivers/redis/connection.js'
import { redisDriver } from '../../drivers/redis/driver.js'
import type { RedisClient } from '../../drivers/redis/users-client.js'

/** The options of {@link redisStore}. Give `url` or `client`. */
export interface RedisStoreOptions {
  /**
   * `redis://[[user:]password@]host[:port][/db]`, or with `rediss://` for TLS;
   * `redis+socket:///path?db=0`; `redis+sentinel://host,host?mastername=NAME`;
   * `redis+cluster://host,host`; the last two also as `rediss+…`; or `addrs=host:port db=0`.
   * `valkey` may stand for `redis`.
   */
  readonly url?: string | undefined
  /** A client of your own, which wins over `url`. The store never closes or reconnects it. */
  readonly client?: RedisClient | undefined
  /** Starts every key, to keep applications apart on one server. Default `pool`. */
  readonly prefix?: string | undefined
  /** How long a call goes on trying before `ERR_STORE_UNAVAILABLE`. Default 5,000 ms. */
  readonly timeout?: number | undefined
  /**
   * Called if the server has a policy that would evict items once `maxmemory` is set. Default
   * `process.emitWarning`.
   */
  readonly onWarning?: ((message: string) => void) | undefined
}

const OPTION_NAMES = ['url', 'client', 'prefix', 'timeout', 'onWarning']

const connections = new Shared<string | RedisClient, Connection>()

/**
 * A store in Redis 7 or later, or Valkey, that any number of processes can share. It needs the
 * package `ioredis`, which is loaded on first use. The queues of one URL or client share a connection,
 * a second one once any is watched, and a third for renewals once any has claimed.
 *
 * @throws `SettingsError` if there is neither a client nor a well-formed URL.
 * @throws `TypeError` for an unknown option.
 */
export function redisStore(options: RedisStoreOptions): Store {
  rejectUnknownOptions('redisStore', options, OPTION_NAMES)
  const { prefix = 'pool', onWarning = (message) => process.emitWarning(message) } = options
  const timeout = checkDuration('timeout', options.timeout ?? 5000)
  return storeFromDriver(redisDriver({ acquire: connector(options), prefix, timeout, onWarning }))
}

function connector({ url, client }: RedisStoreOptions): () => Promise<Share<Connection>> {
  if (client !== undefined) {
    if (typeof client?.evalsha !== 'function' || typeof client.duplicate !== 'function') {
      throw new TypeError('client must be an ioredis Redis or Cluster')
    }
    return () => connections.acquire(client, async () => new Connection(client as Client))
  }
  if (typeof url !== 'string') {
    throw new SettingsError('A Redis queue needs a url (CONN_STR), such as redis://127.0.0.1:6379')
  }
  const address = parseRedisUrl(url)
  return () => connections.acquire(url, () => Connection.to(address))
}
