import { StoreError } from '../../base/errors.js'
import type { Connection } from './connection.js'
import { codeOf, versionError } from './failures.js'
import {
  FUNCTIONS_REVISION,
  functionsHash,
  postgresSchema,
  quoteName,
  SCHEMA_VERSION,
} from './schema.js'

const OLDEST_SERVER = 140000
const NOT_ALLOWED = '42501'

/** A migration takes as long as the backlog is large, so no call's timeout applies to it. */
const MIGRATION = { timeout: 24 * 3_600_000, tries: 8 }

/** It reads no table of ours, which a migration may have locked. */
const INSPECTION = `select json_build_array(
  current_setting('server_version_num')::integer,
  current_setting('server_encoding'),
  (select c.relkind from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
    where n.nspname = $1 and c.relname = 'pool_version'))::text`

/** What a schema holds. */
export interface Installed {
  /** 0 if it has not been made. */
  readonly version: number
  /** Whether it needs nothing of this build. */
  readonly isCurrent: boolean
}

/**
 * Looks at a schema, and changes nothing.
 *
 * @throws `StoreError` if this release cannot use the server, or the schema is newer.
 */
export async function inspectSchema(
  connection: Connection,
  schema: string,
  timeout: number,
): Promise<Installed> {
  const found = await connection.run({ text: INSPECTION, values: () => [schema], timeout })
  const [server, encoding, kind] = JSON.parse(found) as [number, string, string | null]
  const refuse = (why: string): never => {
    throw new StoreError('ERR_STORE_UNAVAILABLE', `${connection.name} ${why}`)
  }
  if (server < OLDEST_SERVER) {
    refuse(`is version ${Math.floor(server / 1e4)}, and 14 is the oldest that works`)
  }
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    refuse(`has the encoding ${encoding}, which cannot hold every item. Use a database in UTF8`)
  }
  // Only in version 1 is it a table.
  if (kind !== 'v') return { version: kind === null ? 0 : 1, isCurrent: false }
  const text = `select to_json(v)::text from ${quoteName(schema)}.pool_version v`
  const { version, revision, hash } = JSON.parse(await connection.run({ text, timeout })) as {
    version: number
    revision: number
    hash: string
  }
  if (version > SCHEMA_VERSION) throw versionError(connection.name, `${version}`)
  const hasFunctions = revision > FUNCTIONS_REVISION || hash === functionsHash()
  return { version, isCurrent: version === SCHEMA_VERSION && hasFunctions }
}

/** Makes the schema or brings it up to date, if `migrate` allows that. Any number of processes may at once. */
export async function ensureSchema(
  connection: Connection,
  { schema, timeout, migrate }: { schema: string; timeout: number; migrate: boolean },
): Promise<void> {
  const { version, isCurrent } = await inspectSchema(connection, schema, timeout)
  if (isCurrent) return
  const behind = (why: string, cause?: unknown): StoreError =>
    new StoreError('ERR_STORE_FORMAT', describeBehind(connection, schema, version, why), { cause })
  if (!migrate) throw behind('migrate is false')
  // Whoever waited for the lock must see what its holder made, whatever the default isolation is.
  const text = `begin isolation level read committed;
set local statement_timeout = 0; set local lock_timeout = 0;
${postgresSchema({ prefix: schema })}
commit`
  const movesData = version > 0 && version < SCHEMA_VERSION
  let tries = 1
  try {
    await connection.run({
      text,
      timeout: movesData ? MIGRATION.timeout : Math.max(timeout, 10_000),
      isWanted: () => !movesData || tries++ < MIGRATION.tries,
    })
  } catch (error) {
    if (version > 0 && codeOf(error) === NOT_ALLOWED)
      throw behind('this role does not own it', error)
    throw error
  }
}

function describeBehind(
  connection: Connection,
  schema: string,
  version: number,
  why: string,
): string {
  const name = JSON.stringify(schema)
  if (version === 0) {
    return `${connection.name} has no queues' tables in the schema ${name}, and ${why}. Run the SQL that "pool schema" prints.`
  }
  const lack =
    version < SCHEMA_VERSION
      ? `in version ${version}, this release needs version ${SCHEMA_VERSION}`
      : 'with the functions of an earlier release'
  return `${connection.name} has the queues' schema ${name} ${lack}, and ${why}. As its owner, run the SQL that "pool schema --from ${version}" prints.`
}
