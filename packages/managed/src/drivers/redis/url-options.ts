// The options of a Redis URL. One that bears on safety or place is honoured or refused, never skipped.
import { SettingsError } from '../../base/errors.js'

/** Each option that is honoured, with the names that other clients have for it. */
const HONOURED = {
  db: ['database'],
  username: ['user'],
  password: [],
  mastername: ['sentinelmasterid'],
  sentinelusername: [],
  sentinelpassword: [],
  clientname: ['connectionname'],
  family: [],
  tls: ['ssl'],
  skipverify: ['insecureskipverify'],
  sslcertreqs: [],
  cacert: ['sslcacerts'],
  cert: ['sslcertfile'],
  key: ['sslkeyfile'],
  servername: ['sni'],
  addrs: ['addr'],
  network: [],
} as const

/** The name of an option that is honoured. */
export type OptionName = keyof typeof HONOURED

/** The values of a URL's options. */
export type Options = Map<OptionName, string>

const NAMES = new Map(
  Object.entries(HONOURED).flatMap(([name, aliases]) =>
    [name, ...aliases].map((alias) => [alias, name as OptionName] as const),
  ),
)

/** These tune the connections of go-redis, ioredis or redis-py, and mean nothing to ours. */
const TUNING = new Set([
  ...['timeout', 'dialtimeout', 'readtimeout', 'writetimeout', 'connecttimeout', 'commandtimeout'],
  ...['sockettimeout', 'socketconnecttimeout', 'socketkeepalive', 'keepalive', 'nodelay'],
  ...['maxretries', 'minretrybackoff', 'maxretrybackoff', 'maxretriesperrequest', 'retryontimeout'],
  ...['poolsize', 'poolfifo', 'pooltimeout', 'minidleconns', 'maxidleconns', 'maxactiveconns'],
  ...['maxconnections', 'maxconnage', 'connmaxidletime', 'connmaxlifetime', 'idletimeout'],
  ...['idlecheckfrequency', 'healthcheckinterval', 'maxredirects', 'readonly', 'routebylatency'],
  ...['routerandomly', 'protocol', 'decoderesponses', 'lazyconnect', 'enablereadycheck'],
  'enableofflinequeue',
])

/** No message quotes the text: in a URL that is malformed, any part may be the password. */
export function refuse(problem: string): never {
  throw new SettingsError(`The Redis URL (url, CONN_STR) ${problem}`)
}

/** Reads `name=value` pairs. `master_name`, `master-name` and `MasterName` are one option. */
export function readOptions(pairs: readonly string[], read: (value: string) => string): Options {
  const options: Options = new Map()
  for (const pair of pairs.filter(Boolean)) {
    const [, written = pair, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? []
    const plain = written.toLowerCase().replace(/[-_]/g, '')
    const name = NAMES.get(plain)
    if (name && value !== undefined) setOption(options, name, read(value))
    else if (name) refuse(`gives no value to the option ${name}`)
    else if (!TUNING.has(plain)) refuseUnknown(written, options)
  }
  return options
}

/** Two values for one option are refused, since either may be the one that was meant. */
export function setOption(options: Options, name: OptionName, value: string): void {
  if ((options.get(name) || value) !== value) refuse(`gives two different values for ${name}`)
  options.set(name, value)
}

/** An option that is true or false, if it is given. */
export function readFlag(options: Options, name: OptionName): boolean | undefined {
  const value = options.get(name)
  if (value === undefined) return undefined
  if (/^(1|t|true|yes|on)$/i.test(value)) return true
  if (/^(0|f|false|no|off)$/i.test(value)) return false
  return refuse(`must have true or false for ${name}`)
}

function refuseUnknown(written: string, before: Options): never {
  const mayBeSecret = before.has('password') || before.has('sentinelpassword')
  const which =
    mayBeSecret || !/^[\w.-]{1,40}$/.test(written)
      ? 'an unknown option, or a password that needs percent-encoding'
      : `the unknown option ${written}`
  const known = Object.keys(HONOURED).filter((name) => name !== 'addrs' && name !== 'network')
  return refuse(`has ${which}. It takes ${known.join(', ')}. For anything else, pass a client`)
}
