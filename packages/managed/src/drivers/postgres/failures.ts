// What a failure of `pg` means.
import { StoreError } from '../../base/errors.js'
import { SCHEMA_VERSION } from './schema.js'

/** The codes that sql/rounds.sql raises. Their messages are a version, and the server's time. */
export const OTHER_VERSION = 'PQ001'
export const TOO_LATE = 'PQ002'
/** A statement met `statement_timeout`, or someone cancelled it. */
export const CANCELLED = '57014'

/** A lost connection, a conflict, too many clients, a lock, a shutdown or a cancel, a standby. */
const PASSING = /^(08|40|53300|55P03|57|25006|PQ002)/

/** Node's and `pg`'s own failures that no second try would mend. */
const LASTING = /certificate|SSL|SASL|password|ENOENT.*open/i

/** No reply came in time, so the connection may have died in silence. */
export class Silence extends Error {}

/** A failure as `pg` gives it. `severity` is there if the server sent it. */
export type Failure = Error & {
  readonly code?: string
  readonly severity?: string
  readonly routine?: string
}

/** What to do about a failure that reads so. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [
    /self.signed certificate|unable to (verify the first|get local issuer)/,
    "If its certificate is from a private authority, add sslrootcert=/path/ca.pem to the URL, or set your pool's ssl.ca",
  ],
  [/does not match certificate/, 'Use a host name that the certificate has'],
  [/no encryption|SSL (off|required)/, 'If it takes only TLS, add sslmode=verify-full to the URL'],
  [
    /does not support SSL/,
    'Turn on ssl in the server, or if the network is private write sslmode=disable',
  ],
]

/** Whether another try may succeed. */
export function mayPass({ severity, code = '', message, routine }: Failure): boolean {
  if (severity === undefined) return !LASTING.test(message)
  // Supavisor has one code for all that goes wrong. PostgreSQL's own errors name their routine.
  if (code === 'XX000') return !routine && !/not found|password|authentication|SSL/i.test(message)
  // PgBouncer has one code for all that it refuses.
  return PASSING.test(code) && !/authentication failed|no such (user|database)/.test(message)
}

/** For a schema that another release made. */
export function versionError(server: string, version: string): StoreError {
  return new StoreError(
    'ERR_STORE_FORMAT',
    `${server} has the queues' schema in version ${version.slice(0, 20)}, and this release reads version ${SCHEMA_VERSION}. Upgrade @pool/managed.`,
  )
}

/** The cause is a copy: `pg`'s own error may hold its client, the address, or the text of items. */
export function storeError(server: string, what: string, failure: Failure): StoreError {
  if (failure.code === OTHER_VERSION) return versionError(server, failure.message)
  const reason =
    failure.code === TOO_LATE ? 'the call reached it too late' : failure.message || failure.code
  const cause = Object.assign(new Error(reason), { code: failure.code })
  const remedy = REMEDIES.find(([symptom]) => symptom.test(failure.message))?.[1]
  const message = `${server} ${what}: ${reason}${remedy ? `. ${remedy}` : ''}`
  return new StoreError('ERR_STORE_UNAVAILABLE', message, { cause })
}

/** The server's code for the failure behind an error that {@link storeError} made. */
export function codeOf(error: unknown): string | undefined {
  return ((error as Error).cause as Failure | undefined)?.code
}
