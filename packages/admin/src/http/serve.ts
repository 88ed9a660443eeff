import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { checkOptions, describeValue } from '@pool/core/extend'
import type { QueueManager } from '@pool/managed'
import { bearsToken, isLoopback, isToken } from './guards.js'
import { type AdminHandler, createHandler } from './handler.js'
import { toNodeHandler } from './node-adapter.js'
import { problem, Refusal } from './responses.js'
import type { Source } from './routes.js'

/** The options of {@link serveAdmin}. */
export interface ServeAdminOptions {
  /** Whose queues to show, those that it gets later included. */
  manager: QueueManager
  /** Default: any that is free. */
  port?: number | undefined
  /** Where to listen. Default `127.0.0.1`. Any but a loopback address needs a `token`. */
  host?: string | undefined
  /**
   * A secret in printable ASCII, which requests must bear as `Authorization: Bearer`. On loopback
   * the default is a new random one, which `/metrics` does not ask for, and `false` turns it off.
   */
  token?: string | false | undefined
  /** Refuses every action, and hides the page's controls. Default false. */
  readOnly?: boolean | undefined
  /** Further origins whose pages may act, for a plain-HTTP proxy that rewrites `Host`. */
  origins?: readonly string[] | undefined
}

const OPTION_NAMES = ['manager', 'port', 'host', 'token', 'readOnly', 'origins']

/** A dashboard that is listening. It keeps the process alive until it is closed. */
export interface AdminServer extends AsyncDisposable {
  /**
   * Where the page is, such as `http://127.0.0.1:7665`. If the server made its token, that follows as
   * `/#token=…`, where the page and `pool --admin` find it.
   */
  readonly url: string
  /** What requests must bear, unless `token` was `false`. */
  readonly token: string | undefined
  /** Stops listening and drops the open connections. The queues go on. It may be called twice. */
  close(): Promise<void>
}

/**
 * Serves the dashboard, its API and the metrics on a port of their own. Unless it is given a `token`,
 * it listens only on loopback, and answers only requests whose `Host` is a loopback name.
 */
export function serveAdmin(options: ServeAdminOptions): Promise<AdminServer> {
  return serve(options, () => [])
}

/** {@link serveAdmin}, for a caller that finds the queues itself, and may fail to. */
export async function serve(
  options: ServeAdminOptions,
  faults: Source['faults'],
): Promise<AdminServer> {
  const { manager, port = 0, host = '127.0.0.1', readOnly, origins } = options
  checkOptions('serveAdmin', options, OPTION_NAMES)
  const given = options.token === false ? undefined : options.token
  checkAddress(host, port, given)
  const made = options.token === undefined ? randomBytes(24).toString('base64url') : undefined
  const token = given ?? made
  // A scraper cannot know a token that is new at each start, and the metrics hold no items.
  const isOpen = ({ url }: Request): boolean =>
    made !== undefined && new URL(url).pathname === '/metrics'
  const watching = new AbortController()
  const handler = createHandler(
    {
      manager,
      readOnly,
      origins,
      authorize: (request) => token === undefined || isOpen(request) || bearsToken(request, token),
      signal: watching.signal,
    },
    faults,
  )
  const server = createServer(toNodeHandler(given === undefined ? localOnly(handler) : handler))
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    watching.abort()
    throw error
  }

  let closed: Promise<void> | undefined
  const close = () => {
    closed ??= new Promise((resolve) => {
      watching.abort()
      server.close(() => resolve())
      server.closeAllConnections()
    })
    return closed
  }
  const url = urlOf(server.address() as AddressInfo) + (made ? `/#token=${made}` : '')
  return { url, token, close, [Symbol.asyncDispose]: close }
}

function checkAddress(host: unknown, port: unknown, token: unknown): void {
  if (typeof host !== 'string') {
    throw new TypeError(`host must be a name or an address, got ${describeValue(host)}`)
  }
  if (typeof port !== 'number' || !Number.isInteger(port) || port < 0 || port > 65_535) {
    const Kind = typeof port === 'number' ? RangeError : TypeError
    throw new Kind(`port must be an integer from 0 to 65535, got ${describeValue(port)}`)
  }
  if (token === undefined && !isLoopback(host)) {
    throw new TypeError(`host ${describeValue(host)} is not loopback, so it needs a token`)
  }
  // The value is a secret, so this one message does not show it.
  if (token !== undefined && !isToken(token)) {
    throw new TypeError('token must be printable ASCII, not empty, with no space at either end')
  }
}

/** A site can point its own name at 127.0.0.1, and so read us as its own origin. Host shows it. */
function localOnly(handler: AdminHandler): AdminHandler {
  return async (request) => {
    if (isLoopback(new URL(request.url).hostname)) return handler(request)
    const message =
      'Unless the dashboard is given a token, the Host must be localhost or a loopback address.'
    return problem(new Refusal('ERR_FOREIGN_HOST', message))
  }
}

function urlOf({ address, family, port }: AddressInfo): string {
  // "Every address" is nothing to connect to.
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}`
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`
}
