import { SettingsError } from '../../base/errors.js'

/** Whether a `url` means PostgreSQL. */
export function isPostgresUrl(url: unknown): url is string {
  return typeof url === 'string' && /^\s*postgres(ql)?:\/\//i.test(url)
}

/**
 * Gives the URL as `pg` should get it. No message shows any of it, since where a password stands in
 * one that is malformed cannot be known.
 */
export function checkPostgresUrl(url: unknown, name = 'url'): string {
  if (!isPostgresUrl(url)) {
    throw new SettingsError(`A PostgreSQL ${name} must begin with postgres:// or postgresql://`)
  }
  // A URL may leave its host to the parameter `host`, as for a socket.
  const whole = url.trim().replace('@/', '@localhost/')
  const parsed = URL.canParse(whole) ? new URL(whole) : undefined
  // There, what looks like a host, port and database is the user and the pieces of a password.
  if (!parsed || parsed.hash || /^[^=]*@/.test(parsed.pathname + parsed.search)) {
    throw new SettingsError(
      `A PostgreSQL ${name} must look like postgres://user:password@host:5432/database, with one host. Percent-encode any of / ? # @ in the password`,
    )
  }
  return url.trim()
}
