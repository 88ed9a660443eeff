import type { RedisAddress } from './address.js'

/** What to do about a connection that fails for this reason, as a sentence, if that is known. */
export function remedyFor(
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
