import { SettingsError } from '../../base/errors.js'

/** A server's host and port. */
export interface Endpoint {
  readonly host: string
  readonly port: number
}

/** Where Redis is, and how to get in. */
export interface RedisAddress {
  readonly kind: 'server' | 'socket' | 'sentinel' | 'cluster'
  /** The server, the sentinels or the first nodes of the cluster. Empty for a socket. */
  readonly endpoints: readonly Endpoint[]
  readonly socketPath?: string
  readonly masterName?: string
  readonly db: number
  /** Whether `database=` named it. Version 0.1 skips that option, and keeps its queues in 0. */
  readonly dbFromAlias: boolean
  readonly username?: string
  readonly password?: string
  readonly sentinelUsername?: string
  readonly sentinelPassword?: string
  readonly clientName?: string
  /** Present for TLS. */
  readonly tls?: { readonly verify: boolean }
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
  readonly options: ReadonlyMap<string, string>
}

// No message quotes the text: in a URL that is malformed, any part may be the password.
function refuse(problem: string): never {
  throw new SettingsError(`The Redis URL (url, CONN_STR) ${problem}`)
}

/**
 * Reads a Redis URL, or the older `addrs=host:port db=0`. Options that only tune another client's
 * connection pool are ignored.
 *
 * @throws `SettingsError`, which never holds any part of the text.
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
  const masterName = options.get('mastername') ?? options.get('sentinelmasterid')
  if (kind === 'sentinel' && !masterName) refuse('needs the name of the master: ?mastername=NAME')
  const named = (kind !== 'socket' && path.replaceAll('/', '')) || options.get('db')
  const db = named || (kind !== 'cluster' && options.get('database')) || '0'
  if (!/^\d{1,9}$/.test(db)) refuse('has a database that is not a whole number')
  if (kind === 'cluster' && Number(db) !== 0) refuse('names a database, but a cluster has only 0')

  const skipVerify = options.get('skipverify') ?? options.get('insecureskipverify') ?? ''
  const secure = scheme.split('+').some((word) => /^(rediss|sentinels|clusters)$/.test(word))
  const where = socketPath ?? endpoints.map(({ host, port }) => `${host}:${port}`).join(',')
  return {
    kind,
    endpoints,
    socketPath,
    masterName,
    db: Number(db),
    dbFromAlias: !named && Number(db) !== 0,
    username: options.get('username') || undefined,
    password: options.get('password') || undefined,
    sentinelUsername: options.get('sentinelusername') || undefined,
    sentinelPassword: options.get('sentinelpassword') || undefined,
    clientName: options.get('clientname') || undefined,
    tls: secure ? { verify: !/^(1|t|true|yes|on)$/i.test(skipVerify) } : undefined,
    label: `Redis ${kind === 'sentinel' ? 'behind Sentinel ' : ''}at ${where}`,
  }
}

function splitUrl(url: string): Parts {
  const [, scheme = '', rest = ''] = /^([\w+]+):\/\/(.*)$/s.exec(url) ?? []
  const at = endOfCredentials(rest)
  const [, hosts = '', path = '', search = ''] =
    /^([^/?]*)([^?]*)\??(.*)$/s.exec(rest.slice(at + 1)) ?? []
  const options = readOptions(search.split('&'), decode)
  if (at >= 0) {
    const credentials = rest.slice(0, at)
    const colon = credentials.indexOf(':')
    // A lone word is a password, as redis-cli and Gitea read it.
    if (colon > 0) options.set('username', decode(credentials.slice(0, colon)))
    options.set('password', decode(credentials.slice(colon + 1)))
  }
  return { scheme: scheme.toLowerCase(), hosts, path: decode(path), options }
}

/** People leave @, / and ? unescaped in passwords, so it is the last @ that is part of nothing else. */
function endOfCredentials(rest: string): number {
  if (rest.startsWith('/')) return -1
  const secretOption = rest.search(/[?&](sentinel[-_]?)?(password|username)=/i)
  return rest.lastIndexOf('@', secretOption < 0 ? rest.length : secretOption)
}

function splitPairs(text: string): Parts {
  // Pairs are set apart by spaces or commas, but a comma also sets apart the hosts of `addrs`.
  // Where there are spaces, a password runs up to the next one, whatever it holds.
  const words = text.split(/\s+/)
  const pairs = words.flatMap((word) =>
    words.length > 1 && /^[\w-]*password=/i.test(word) ? word : word.split(/,(?=\w+=)/),
  )
  const options = readOptions(pairs, (value) => value)
  const hosts = options.get('addrs') ?? options.get('addr')
  if (!hosts) refuse('must look like redis://host:6379/0, or addrs=host:6379 db=0')
  let scheme = hosts.includes(',') ? 'redis+cluster' : 'redis'
  if (options.has('mastername') || options.has('sentinelmasterid')) scheme = 'redis+sentinel'
  if (options.get('network') === 'unix') scheme = 'unix'
  return { scheme, hosts, path: '', options }
}

/** `master_name`, `master-name` and `MasterName` are one option. */
function readOptions(pairs: string[], read: (value: string) => string): Map<string, string> {
  const options = new Map<string, string>()
  for (const pair of pairs) {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? []
    if (name) options.set(name.toLowerCase().replace(/[-_]/g, ''), read(value))
  }
  return options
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
