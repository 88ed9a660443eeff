import { readFileSync } from 'node:fs'
import { isIP } from 'node:net'
import { type ConnectionOptions, checkServerIdentity } from 'node:tls'
import { SettingsError } from '../../base/errors.js'
import type { RedisAddress } from './address.js'

/**
 * The TLS options for one host, which the URL names or which a node or a sentinel announced.
 *
 * Node sends no server name unless told to, and a host behind a shared TLS front needs it. Hosted
 * nodes often announce an IP address while their certificate has only the name in the URL. So a
 * certificate may be for either.
 */
export function tlsOptions({ endpoints, tls }: RedisAddress, host: string): ConnectionOptions {
  const names = endpoints.map((endpoint) => endpoint.host).filter((name) => !isIP(name))
  return {
    rejectUnauthorized: tls?.verify,
    servername: tls?.serverName ?? (isIP(host) ? names[0] : host),
    checkServerIdentity(_, certificate) {
      if (tls?.serverName) return checkServerIdentity(tls.serverName, certificate)
      const mismatch = checkServerIdentity(host, certificate)
      const named = mismatch && names.some((name) => !checkServerIdentity(name, certificate))
      return named ? undefined : mismatch
    },
  }
}

/**
 * The certificates and the key that the URL names.
 *
 * @throws `SettingsError` if one cannot be read.
 */
export function readTlsFiles({ tls }: RedisAddress): ConnectionOptions {
  const read = (option: string, path: string | undefined): Buffer | undefined => {
    try {
      return path === undefined ? undefined : readFileSync(path)
    } catch (error) {
      const { message } = error as Error
      throw new SettingsError(
        `The file that the Redis URL gives as ${option} cannot be read: ${message}`,
      )
    }
  }
  return {
    ca: read('cacert', tls?.caFile),
    cert: read('cert', tls?.certFile),
    key: read('key', tls?.keyFile),
  }
}
