import { describeSetting } from '../../base/check-value.js'
import { SettingsError } from '../../base/errors.js'
import { files } from './sql/embedded.js'

/** The version of the tables and functions. Any change to a released one needs a migration. */
export const SCHEMA_VERSION = 1

/** A function in SQL, unlike one in PL/pgSQL, needs what it calls to be there already. */
const TOPICS: readonly (keyof typeof files)[] = [
  'tables.sql',
  'basics.sql',
  'rates.sql',
  'groups.sql',
  'lanes.sql',
  'adding.sql',
  'inbox.sql',
  'push.sql',
  'claiming.sql',
  'settling.sql',
  'clearing.sql',
  'dead.sql',
  'controls.sql',
  'pages.sql',
  'jobs.sql',
  'values.sql',
  'upkeep.sql',
  'rounds.sql',
]

/** Gives the name of the schema. PostgreSQL would cut a longer one short, and two might meet. */
export function checkSchemaName(prefix: unknown = 'pool'): string {
  const isName =
    typeof prefix === 'string' &&
    /^(?!pg_|\$user$)[^\0\p{Surrogate}]+$/u.test(prefix) &&
    Buffer.byteLength(prefix) <= 63
  if (isName) return prefix
  throw new SettingsError(
    `prefix (PREFIX) must be the name of a PostgreSQL schema, of 1 to 63 bytes and not beginning with pg_, got ${describeSetting(prefix)}`,
  )
}

/** A name as it must stand in a statement. */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}

/** A text as a constant that has no quote, dollar or backslash of the text's own. */
function quoteText(text: string): string {
  const spell = (sign: string): string => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`
  return `E'${text.replace(/['$\\\n\r]/g, spell)}'`
}

/**
 * The SQL that makes the schema of {@link postgresStore}, for those who run migrations themselves.
 * It is one statement, which does nothing if the schema is made already. `prefix` names the schema,
 * and is `pool` by default.
 *
 * @throws `SettingsError` if no schema can have that name.
 */
export function postgresSchema(options: { readonly prefix?: string | undefined } = {}): string {
  return `do $schema$
declare
  schema_name text := ${quoteText(checkSchemaName(options.prefix))};
  earlier_path text := current_setting('search_path');
begin
perform pg_advisory_xact_lock(hashtextextended('@pool/managed ' || schema_name, 0));
if exists (
  select from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where n.nspname = schema_name and c.relname = 'pool_version'
) then
  return;
end if;
-- "if not exists" would need the right to make schemas even where it makes none.
if not exists (select from pg_namespace where nspname = schema_name) then
  execute format('create schema %I', schema_name);
end if;
perform set_config('search_path', format('%I, pg_temp', schema_name), true);

${TOPICS.map((topic) => files[topic]).join('\n')}
insert into pool_version values (${SCHEMA_VERSION});
perform set_config('search_path', earlier_path, true);
end $schema$;
`
}
