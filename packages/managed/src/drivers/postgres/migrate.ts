import { StoreError } from '../../base/errors.js'
import type { Connection } from './connection.js'
import { versionError } from './failures.js'
import { postgresSchema, quoteName, SCHEMA_VERSION } from './schema.js'

const OLDEST_SERVER = 140000

const INSPECTION = `select json_build_array(
  current_setting('server_version_num')::integer,
  current_setting('server_encoding'),
  exists (
    select from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
    where n.nspname = $1 and c.relname = 'pool_version'
  ))::text`

/**
 * Whether the schema has been made. It changes nothing.
 *
 * @throws `StoreError` if this release cannot use the server, or the schema that is there.
 */
export async function hasSchema(
  connection: Connection,
  schema: string,
  timeout: number,
): Promise<boolean> {
  const found = await connection.run({ text: INSPECTION, values: () => [schema], timeout })
  const [server, encoding, exists] = JSON.parse(found) as [number, string, boolean]
  const refuse = (why: string): never => {
    throw new StoreError('ERR_STORE_UNAVAILABLE', `${connection.name} ${why}`)
  }
  if (server < OLDEST_SERVER)
    refuse(`is version ${Math.floor(server / 1e4)}, and 14 is the oldest that works`)
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    refuse(`has the encoding ${encoding}, which cannot hold every item. Use a database in UTF8`)
  }
  if (!exists) return false
  const text = `select coalesce(max(version)::text, 'unknown') from ${quoteName(schema)}.pool_version`
  const version = await connection.run({ text, timeout })
  if (version !== `${SCHEMA_VERSION}`) throw versionError(connection.name, version)
  return true
}

/** Makes the schema if it is missing and `migrate` allows that. Any number of processes may at once. */
export async function ensureSchema(
  connection: Connection,
  { schema, timeout, migrate }: { schema: string; timeout: number; migrate: boolean },
): Promise<void> {
  if (await hasSchema(connection, schema, timeout)) return
  if (!migrate) {
    throw new StoreError(
      'ERR_STORE_FORMAT',
      `${connection.name} has no queues' tables in the schema ${JSON.stringify(schema)}, and migrate is false. Run the SQL that "pool schema" prints.`,
    )
  }
  // Whoever waited for the lock must see what its holder made, whatever the default isolation is.
  const text = `begin isolation level read committed;
set local statement_timeout = 0; set local lock_timeout = 0;
${postgresSchema({ prefix: schema })}
commit`
  await connection.run({ text, timeout: Math.max(timeout, 10_000) })
}
