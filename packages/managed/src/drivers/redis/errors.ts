import { StoreError } from '../../base/errors.js'
import type { RedisAddress } from './address.js'
import { OtherFormat, OtherKind, OutOfMemory, QueueLost } from './failures.js'

/** Makes the errors about one server. They name it and any remedy, and never hold its password. */
export class ServerErrors {
  readonly label: string
  /** Once it has, a failure is not blamed on its URL. */
  hasAnswered = false
  /** Undefined if the client is the user's. */
  readonly #address: RedisAddress | undefined

  constructor(address: RedisAddress | undefined) {
    this.label = address?.label ?? 'Redis'
    this.#address = address
  }

  /** The error for what the server, or the script, said in place of an answer. */
  refusal(message: string): Error {
    const version = /^POOLFORMAT (\S+)/.exec(message)?.[1]
    if (version) return new OtherFormat(`The queue in ${this.label}`, version)
    if (message.startsWith('POOLLOST')) return new QueueLost()
    if (message.startsWith('POOLKIND')) return new OtherKind()
    if (message.startsWith('OOM')) {
      const full = `${this.label} is out of memory, and takes no items until some are handled or its maxmemory is raised`
      return new OutOfMemory('ERR_STORE_UNAVAILABLE', full)
    }
    // ioredis 5 may send a script before it has learnt that it is not logged in.
    if (message.includes('Protocol error: unauthenticated')) {
      const why = this.#address?.password
        ? 'WRONGPASS The login was refused.'
        : 'NOAUTH Authentication required.'
      return this.unavailable('cannot be used', why)
    }
    const [, command, reason] = /^POOLCOMMAND (\S+) (.*)/s.exec(message) ?? []
    if (command) return this.unavailable(`refused the command ${command}`, reason)
    const tooOld = /unexpected symbol near '#'/.test(message)
    return this.unavailable(tooOld ? 'is older than version 7' : 'refused a command', message)
  }

  /** The client's error is not passed on as the cause: it holds the command, which may be AUTH. */
  unavailable(what: string, reason: string | undefined, Kind = StoreError): StoreError {
    const remedy = remedyFor(reason ?? '', this.#address, this.hasAnswered)
    let detail =
      (reason ? `: ${remedy ? reason.replace(/\.?\s*$/, '') : reason}` : '') +
      (remedy ? `. ${remedy}` : '')
    for (const secret of [this.#address?.password, this.#address?.sentinelPassword]) {
      if (secret) detail = detail.replaceAll(secret, '***')
    }
    return new Kind('ERR_STORE_UNAVAILABLE', `${this.label} ${what}${detail}`)
  }
}

/** What to do about a connection that fails for this reason, as a sentence, if that is known. */
function remedyFor(
  reason: string,
  address: RedisAddress | undefined,
  hasAnswered: boolean,
): string | undefined {
  if (/self.signed certificate|unable to (verify the first|get local issuer)/.test(reason)) {
    const where = address ? 'add cacert=/path/ca.pem to the URL' : "set the client's tls.ca"
    return `If its certificate is from a private authority, ${where}`
  }
  if (!address || hasAnswered || address.kind === 'socket') return undefined
  if (/does not match certificate/.test(reason)) {
    return 'Use a host name that the certificate has, or add servername=NAME to the URL'
  }
  if (/certificate required/.test(reason)) {
    return 'It wants a client certificate: add cert=/path/cert.pem&key=/path/key.pem to the URL'
  }
  if (
    address.tls &&
    /wrong version number|packet length|ETIMEDOUT|before secure TLS/.test(reason)
  ) {
    return 'If that port does not speak TLS, start the URL with redis://'
  }
  // A port that expects TLS hangs up on anything else, or says nothing.
  if (!address.tls && /^$|ECONNRESET|EPIPE|Protocol error|is closed|max retries/.test(reason)) {
    return 'If that port expects TLS, start the URL with rediss://'
  }
  return undefined
}
