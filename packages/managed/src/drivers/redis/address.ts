import { type Options, readFlag, readOptions, refuse, setOption } from './url-options.js'

/** A server's host and port. */
export interface Endpoint {
  readonly host: string
  readonly port: number
}

/** How a connection is secured. */
export interface TlsSettings {
  readonly verify: boolean
  /** The name that the certificate must have, in place of the host's. */
  readonly serverName?: string
  readonly caFile?: string
  readonly certFile?: string
  readonly keyFile?: string
}

/** Where Redis is, and how to get in. */
export interface RedisAddress {
  readonly kind: 'server' | 'socket' | 'sentinel' | 'cluster'
  /** The server, the sentinels or the first nodes of the cluster. Empty for a socket. */
  readonly endpoints: readonly Endpoint[]
  readonly socketPath?: string
  readonly masterName?: string
  readonly db: number
  /** The IP version of the host's address, or 0 for either. */
  readonly family?: number
  readonly username?: string
  readonly password?: string
  readonly sentinelUsername?: string
  readonly sentinelPassword?: string
  readonly clientName?: string
  /** Present for TLS. */
  readonly tls?: TlsSettings
  /** Names the server in messages. It holds no credentials. */
  readonly label: string
}

const SCHEMES = new Map<string, RedisAddress['kind']>([
  ['redis', 'server'],
  ['rediss', 'server'],
  ['redis+socket', 'socket'],
  ['redis+unix', 'socket'],
  ['unix', 'socket'],
  ['redis+sentinel', 'sentinel'],
  ['rediss+sentinel', 'sentinel'],
  ['redis+sentinels', 'sentinel'],
  ['redis+cluster', 'cluster'],
  ['rediss+cluster', 'cluster'],
  ['redis+clusters', 'cluster'],
])

/** What either notation comes down to. */
interface Parts {
  readonly scheme: string
  readonly hosts: string
  readonly path: string
  readonly options: Options
}

/**
 * Reads a Redis URL, or the older `addrs=host:port db=0`. `valkey` may stand for `redis`.
 *
 * @throws `SettingsError`, which holds no part of the text but an option's name.
 */
export function parseRedisUrl(url: string): RedisAddress {
  const text = url.trim()
  const { scheme, hosts, path, options } = /^[\w+]+:\/\//.test(text)
    ? splitUrl(text)
    : splitPairs(text)
  const kind = SCHEMES.get(scheme)
  if (!kind) refuse(`must start with one of ${[...SCHEMES.keys()].join('://, ')}://`)

  const socketPath = kind === 'socket' ? hosts + path : undefined
  if (socketPath === '') refuse('needs the path of the socket: redis+socket:///run/redis.sock')
  const endpoints = kind === 'socket' ? [] : hosts.split(',').map((host) => endpoint(host, kind))
  if (kind === 'server' && endpoints.length > 1) {
    refuse('has several hosts, so it must start with redis+cluster:// or redis+sentinel://')
  }
  const masterName = options.get('mastername')
  if (kind === 'sentinel' && !masterName) refuse('needs the name of the master: ?mastername=NAME')
  if (kind !== 'sentinel' && masterName)
    refuse('names a master, so it must start with redis+sentinel://')
  const db = (kind !== 'socket' && path.replaceAll('/', '')) || options.get('db') || '0'
  if (!/^\d{1,9}$/.test(db)) refuse('has a database that is not a whole number')
  if (kind === 'cluster' && Number(db) !== 0) refuse('names a database, but a cluster has only 0')
  const family = options.get('family')
  if (family !== undefined && !/^[046]$/.test(family)) refuse('must have 0, 4 or 6 for family')
  const tls = readTls(scheme, options)
  if (tls && kind === 'socket') refuse('asks for TLS, which a socket does not have')

  const where = socketPath ?? endpoints.map(({ host, port }) => `${host}:${port}`).join(',')
  return {
    kind,
    endpoints,
    socketPath,
    masterName,
    db: Number(db),
    family: family === undefined ? undefined : Number(family),
    username: options.get('username') || undefined,
    password: options.get('password') || undefined,
    sentinelUsername: options.get('sentinelusername') || undefined,
    sentinelPassword: options.get('sentinelpassword') || undefined,
    clientName: options.get('clientname') || undefined,
    tls,
    label: `Redis ${kind === 'sentinel' ? 'behind Sentinel ' : ''}at ${where}`,
  }
}

function readTls(scheme: string, options: Options): TlsSettings | undefined {
  const byScheme = scheme.split('+').some((word) => /^(rediss|sentinels|clusters)$/.test(word))
  const byOption = readFlag(options, 'tls')
  if (byScheme && byOption === false) refuse('asks for TLS by its scheme, and has tls=false')
  if (!byScheme && !byOption) {
    const names = ['cacert', 'cert', 'key', 'servername', 'sslcertreqs'] as const
    const needless = names.find((name) => options.has(name))
    return needless && refuse(`has the option ${needless}, so it must start with rediss://`)
  }
  if (options.has('cert') !== options.has('key')) refuse('must have both cert and key, or neither')
  const demand = options.get('sslcertreqs')?.toLowerCase().replace('cert_', '') ?? 'required'
  if (demand !== 'none' && demand !== 'required')
    refuse('must have required or none for ssl_cert_reqs')
  return {
    verify: !(readFlag(options, 'skipverify') ?? demand === 'none'),
    serverName: options.get('servername') || undefined,
    caFile: options.get('cacert'),
    certFile: options.get('cert'),
    keyFile: options.get('key'),
  }
}

function splitUrl(url: string): Parts {
  const [, scheme = '', rest = ''] = /^([\w+]+):\/\/(.*)$/s.exec(url) ?? []
  const at = endOfCredentials(rest)
  const [, hosts = '', path = '', search = ''] =
    /^([^/?]*)([^?]*)\??(.*)$/s.exec(rest.slice(at + 1)) ?? []
  const options = readOptions(search.split('&'), decode)
  if (options.has('addrs') || options.has('network')) {
    refuse('must have its hosts before the path, with commas between, and not in addr or network')
  }
  if (at >= 0) {
    const credentials = rest.slice(0, at)
    const colon = credentials.indexOf(':')
    // A lone word is a password, as redis-cli and Gitea read it.
    if (colon > 0) setOption(options, 'username', decode(credentials.slice(0, colon)))
    const password = decode(credentials.slice(colon + 1))
    if (password) setOption(options, 'password', password)
  }
  return {
    scheme: scheme.toLowerCase().replace(/^valkey/, 'redis'),
    hosts,
    path: decode(path),
    options,
  }
}

/** People leave @, / and ? unescaped in passwords, so it is the last @ that is part of nothing else. */
function endOfCredentials(rest: string): number {
  if (rest.startsWith('/')) return -1
  const secretOption = rest.search(/[?&](sentinel[-_]?)?(password|user(name)?)=/i)
  return rest.lastIndexOf('@', secretOption < 0 ? rest.length : secretOption)
}

function splitPairs(text: string): Parts {
  // Pairs are set apart by spaces or commas, but a comma also sets apart the hosts of `addrs`.
  // Where there are spaces, a password runs up to the next one, whatever it holds.
  const words = text.split(/\s+/)
  const pairs = words.flatMap((word) =>
    words.length > 1 && /^[\w-]*password=/i.test(word) ? word : word.split(/,(?=\w+=)/),
  )
  if (!pairs.some((pair) => /^addrs?=./i.test(pair))) {
    refuse('must look like redis://host:6379/0, or addrs=host:6379 db=0')
  }
  const options = readOptions(pairs, (value) => value)
  const hosts = options.get('addrs') as string
  const network = options.get('network') ?? 'tcp'
  if (network !== 'tcp' && network !== 'unix') refuse('must have tcp or unix for network')
  let scheme = hosts.includes(',') ? 'redis+cluster' : 'redis'
  if (options.has('mastername')) scheme = 'redis+sentinel'
  if (network === 'unix') scheme = 'unix'
  return { scheme, hosts, path: '', options }
}

function endpoint(text: string, kind: RedisAddress['kind']): Endpoint {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]*))(?::(\d{1,5}))?$/i.exec(text.trim())
  const port = Number(match?.[3] ?? (kind === 'sentinel' ? 26379 : 6379))
  if (!match?.[0] || port < 1 || port > 65535) {
    refuse('has a host that is not HOST or HOST:PORT, with a port from 1 to 65535')
  }
  return { host: match[1] ?? (match[2] || '127.0.0.1'), port }
}

/** A % that starts no escape stands for itself. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
