import { postgresSchema } from '@pool/managed'
import type { CommonFlags } from '../connect.js'
import { Failure } from '../failure.js'
import { Stores } from '../stores.js'
import { sayJson } from '../terminal.js'

/** Prints the SQL that makes the schema, or brings it up to date. It connects to nothing. */
export async function schema(flags: CommonFlags & { from?: number }): Promise<void> {
  if (flags.admin !== undefined || flags.data !== undefined) {
    throw new Failure('usage', 'A schema is for PostgreSQL. Name it with --prefix or --config.')
  }
  const prefixes = (await Stores.from(flags)).schemas()
  const sql = prefixes.map((prefix) => postgresSchema({ prefix, from: flags.from })).join('\n')
  if (flags.json) sayJson({ sql })
  // Not through `say`, whose escapes would make it another program.
  else process.stdout.write(sql)
}
