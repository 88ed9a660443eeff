import { hash } from 'node:crypto'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { describeSetting } from '../../base/check-value.js'
import { SettingsError } from '../../base/errors.js'
import { files as migrations } from './migrations/embedded.js'
import { files as topics } from './sql/embedded.js'

/**
 * The version of the tables. Once it is released, a change to them needs a migration, and so does
 * one that removes a function, or changes its arguments or its result.
 */
export const SCHEMA_VERSION = 2

/**
 * Raise it with each change to the functions, so that an older build never puts its own back. They
 * must go on serving the older builds of their version.
 */
export const FUNCTIONS_REVISION = 1

/** In order. Each runs on a schema whose version is in its range, where 0 stands for none. */
const MIGRATIONS = [
  { file: '1-set-aside.sql', from: 1, to: 1 },
  { file: '2-tables.sql', from: 0, to: 1 },
  { file: '1-copy.sql', from: 1, to: 1 },
] as const

const CREATION = /^create (function|procedure) (\w+)/gm

/** Tells these functions from those of any other build. */
export function functionsHash(): string {
  return hash('sha256', Object.values(topics).join('\n')).slice(0, 16)
}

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

/** The options of {@link postgresSchema}. */
export interface PostgresSchemaOptions {
  /** The schema. Default `pool`. */
  readonly prefix?: string | undefined
  /**
   * The version that the schema has now, which `select version from pool.pool_version` gives. The
   * SQL then has only what that version still needs. By default it serves any version, or none.
   */
  readonly from?: number | undefined
}

/**
 * The SQL that makes the schema of {@link postgresStore} or brings it up to date, for those who run
 * migrations themselves. It is one statement, which does nothing if the schema is up to date.
 *
 * @throws `SettingsError` if no schema can have that name, or there is no such version.
 */
export function postgresSchema(options: PostgresSchemaOptions = {}): string {
  rejectUnknownOptions('postgresSchema', options, ['prefix', 'from'])
  const { from: oldest = 0 } = options
  if (!Number.isInteger(oldest) || oldest < 0 || oldest > SCHEMA_VERSION) {
    throw new SettingsError(
      `from must be a version of the schema, from 0 to ${SCHEMA_VERSION}, got ${describeSetting(oldest)}`,
    )
  }
  const functions = Object.values(topics).join('\n')
  const names = new Set(Array.from(functions.matchAll(CREATION), ([, , name]) => name))
  const fields: Record<string, string | number> = {
    schemaName: quoteText(checkSchemaName(options.prefix)),
    version: SCHEMA_VERSION,
    revision: FUNCTIONS_REVISION,
    hash: `'${functionsHash()}'`,
    oldest,
    migrations: MIGRATIONS.filter(({ to }) => to >= oldest)
      .map(
        ({ file, from, to }) =>
          `if installed between ${from} and ${to} then\n${migrations[file]}end if;`,
      )
      .join('\n\n'),
    // Replacing one in place keeps its grants, and fails no transaction that is calling it.
    functions: functions.replace(CREATION, 'create or replace $1 $2'),
    functionNames: `'{${[...names].join(', ')}}'`,
  }
  const template = migrations['install.sql']
  return template
    .slice(template.indexOf('do $schema$'))
    .replace(/\{\{(\w+)\}\}/g, (_, field: string) => `${fields[field]}`)
}
