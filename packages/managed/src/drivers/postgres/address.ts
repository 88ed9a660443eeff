import { SettingsError } from '../../base/errors.js'

const ANY = /^/

/** The options that are honoured, by `pg` or by us, and the values with which they are. */
const HONOURED = new Map<string, RegExp>([
  ['user', ANY],
  ['password', ANY],
  ['host', /^[^,]*$/],
  ['port', /^\d*$/],
  ['dbname', ANY],
  ['options', ANY],
  ['ssl', /^(true|1|false|0|no-verify)$/],
  ['sslmode', /^(disable|allow|prefer|require|verify-ca|verify-full|no-verify)$/],
  ['sslrootcert', ANY],
  ['sslcert', ANY],
  ['sslkey', ANY],
  ['sslnegotiation', /^(postgres|direct)$/],
  ['sslsni', /^1$/],
  ['uselibpqcompat', /^(true|false)$/],
  ['channel_binding', /^(disable|prefer|require)$/],
  ['gssencmode', /^(disable|prefer)$/],
  ['target_session_attrs', /^(any|read-write|primary)$/],
  ['client_encoding', /^(utf-?8)$/i],
  ['application_name', ANY],
  ['fallback_application_name', ANY],
  ['statement_timeout', ANY],
  ['lock_timeout', ANY],
  ['query_timeout', ANY],
  ['idle_in_transaction_session_timeout', ANY],
])

/** These tune another client, or name the schema of the application's own tables. */
const IGNORED =
  /^(connect_?timeout|socket_?timeout|login_?timeout|tcp_user_timeout|(tcp)?keepalives?(_\w+)?|pool(_\w+)?|connection_limit|max_(idle_)?connection_lifetime|statement_cache_size|prepare(d_statements|threshold)|pgbouncer|supa|workaround|sslcompression|timezone|applicationname|(current)?schema|search_path)$/i

/** Whether a `url` means PostgreSQL. */
export function isPostgresUrl(url: unknown): url is string {
  return typeof url === 'string' && /^\s*(jdbc:)?postgres(ql)?:\/\//i.test(url)
}

/**
 * Gives the URL as `pg` should get it. An option that bears on safety or place is honoured or
 * refused, where `pg` would skip it. No message shows a value, or anything of a URL that is
 * malformed, since where a password stands in that cannot be known.
 *
 * @throws `SettingsError`
 */
export function checkPostgresUrl(url: unknown, name = 'url'): string {
  const refuse = (problem: string): never => {
    throw new SettingsError(`A PostgreSQL ${name} ${problem}`)
  }
  if (!isPostgresUrl(url)) return refuse('must begin with postgres:// or postgresql://')
  const text = url.trim().replace(/^jdbc:/i, '')
  // A URL may leave its host to the parameter `host`, as for a socket.
  const whole = text.replace('@/', '@localhost/')
  const parsed = URL.canParse(whole) ? new URL(whole) : undefined
  // There, what looks like a host, port and database is the user and the pieces of a password.
  if (
    !parsed ||
    parsed.hash ||
    parsed.hostname.includes(',') ||
    /^[^=]*@/.test(parsed.pathname + parsed.search)
  ) {
    return refuse(
      'must look like postgres://user:password@host:5432/database, with one host. Percent-encode any of / ? # @ in the password',
    )
  }
  checkOptions(parsed, refuse)
  return forPg(text, parsed.searchParams)
}

function checkOptions(url: URL, refuse: (problem: string) => never): void {
  const options = url.searchParams
  let mayBeSecret = false
  for (const [option, value] of options) {
    const allowed = HONOURED.get(option)
    if (!allowed && !IGNORED.test(option)) {
      const which =
        mayBeSecret || !/^[\w.-]{1,40}$/.test(option) || value.includes('@')
          ? 'an unknown option, or a password that needs percent-encoding'
          : `the option ${option}, which the store cannot honour`
      refuse(
        `has ${which}. Remove it, or pass a pgPool. It takes ${[...HONOURED.keys()].join(', ')}`,
      )
    }
    if (allowed && !allowed.test(value)) {
      const values = /^\^\((.*)\)\$$/.exec(allowed.source)?.[1]?.replaceAll('|', ', ')
      refuse(
        `has a value for ${option} that the store cannot honour. It takes ${values ?? `one ${option}`}`,
      )
    }
    if (allowed && value !== options.get(option)) refuse(`gives two different values for ${option}`)
    mayBeSecret ||= option === 'password'
  }
  const mode = options.get('sslmode')
  if (mode === 'disable' && /^(true|1)$/.test(options.get('ssl') ?? '')) {
    refuse('has both ssl=true and sslmode=disable')
  }
  if (options.get('sslrootcert') === 'system' && /^(disable|no-verify)$/.test(mode ?? '')) {
    refuse('has sslrootcert=system, which needs sslmode=verify-full')
  }
}

/** Rewrites what libpq reads and `pg` does not. The rest stays as it was written. */
function forPg(text: string, options: URLSearchParams): string {
  const [, origin = '', path = '', query] = /^(.*?\/\/[^/?]*)([^?]*)(?:\?(.*))?$/s.exec(text) ?? []
  if (query === undefined) return text
  let pairs = query.split('&').map((pair) => (pair === 'ssl=false' ? 'ssl=0' : pair))
  if (options.get('sslrootcert') === 'system') {
    pairs = [...pairs.filter((pair) => !/^ssl(rootcert|mode)=/.test(pair)), 'sslmode=verify-full']
  }
  const database = options.get('dbname')
  return `${origin}${database ? `/${encodeURI(database)}` : path}?${pairs.join('&')}`
}
