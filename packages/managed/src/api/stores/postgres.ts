import { checkDuration } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkFlag } from '../../base/check-value.js'
import { SettingsError } from '../../base/errors.js'
import { storeFromDriver } from '../../custom-store/from-driver.js'
import type { Store } from '../../custom-store/store.js'
import { checkPostgresUrl } from '../../drivers/postgres/address.js'
import { postgresDriver } from '../../drivers/postgres/driver.js'
import type { ClientPool } from '../../drivers/postgres/pool.js'
import { checkSchemaName } from '../../drivers/postgres/schema.js'
import { isPostgresPool, type PostgresPool } from '../../drivers/postgres/users-pool.js'

/** The options of {@link postgresStore}. Give `url` or `pgPool`. */
export interface PostgresStoreOptions {
  /** `postgres://[user[:password]@]host[:port]/database[?sslmode=verify-full]`, as `pg` reads it. */
  readonly url?: string | undefined
  /** A pool of your own, which wins over `url`. The store never ends it. */
  readonly pgPool?: PostgresPool | undefined
  /** The schema. Default `pool`. */
  readonly prefix?: string | undefined
  /**
   * A direct connection for `LISTEN`, if the others go through a pooler such as PgBouncer. Behind a
   * pooler without this, the store polls for new work.
   */
  readonly listenUrl?: string | undefined
  /** Whether the first open makes the schema. Default true. See {@link postgresSchema}. */
  readonly migrate?: boolean | undefined
  /** How long a call goes on trying before `ERR_STORE_UNAVAILABLE`. Default 5,000 ms. */
  readonly timeout?: number | undefined
}

const OPTION_NAMES = ['url', 'pgPool', 'prefix', 'listenUrl', 'migrate', 'timeout']

/**
 * A store in PostgreSQL 14 or later, that any number of processes can share. It needs the package
 * `pg`, which is loaded on first use, and no extension or superuser. The queues of one URL share up
 * to five connections and one for renewals, and those of one schema another once any is watched.
 *
 * @throws `SettingsError` if there is neither a pool nor a well-formed URL, or `prefix` cannot name a schema.
 * @throws `TypeError` for an unknown option.
 */
export function postgresStore(options: PostgresStoreOptions): Store {
  const { listenUrl, migrate = true } = options
  rejectUnknownOptions('postgresStore', options, OPTION_NAMES)
  checkFlag('migrate', migrate)
  return storeFromDriver(
    postgresDriver({
      server: serverOf(options),
      listenUrl: listenUrl === undefined ? undefined : checkPostgresUrl(listenUrl, 'listenUrl'),
      schema: checkSchemaName(options.prefix),
      migrate,
      timeout: checkDuration('timeout', options.timeout ?? 5000),
    }),
  )
}

function serverOf({ url, pgPool }: PostgresStoreOptions): string | ClientPool {
  if (pgPool !== undefined) {
    if (!isPostgresPool(pgPool)) throw new TypeError('pgPool must be a Pool of the package pg')
    return pgPool as ClientPool
  }
  if (url !== undefined) return checkPostgresUrl(url)
  throw new SettingsError(
    'A postgres queue needs a url (CONN_STR), such as postgres://user@127.0.0.1/database, or a pgPool',
  )
}
