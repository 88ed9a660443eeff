import { checkFunction, checkOptions, checkSignal, describeValue, onAbort } from '@pool/core/extend'
import type { QueueManager } from '@pool/managed'
import { Monitor } from '../watch/monitor.js'
import { isAsset, serveAsset, servePage } from './assets.js'
import { checkOrigins, isCrossOrigin } from './guards.js'
import { problem, Refusal } from './responses.js'
import { findRoute, type Source } from './routes.js'

/** Answers a request for the page, the API or the metrics. A failure is an answer too. */
export type AdminHandler = (request: Request) => Promise<Response>

/** The options of {@link createAdminHandler}. */
export interface AdminHandlerOptions {
  /** Whose queues to show, those that it gets later included. */
  manager: QueueManager
  /** The path that it is mounted under, as it stands in the request's URL. Default `/`. */
  basePath?: string | undefined
  /**
   * Says whether the sender may see and change the queues. Anything but `true` gives a 401. It is
   * asked about every request but those for the page's scripts, styles and icon.
   */
  authorize(request: Request): boolean | Promise<boolean>
  /** Refuses every action, and hides the page's controls. Default false. */
  readOnly?: boolean | undefined
  /**
   * Further origins whose pages may act, such as `http://ops.example:8080`. It is for a plain-HTTP
   * proxy that rewrites `Host`, behind which the dashboard's own page looks foreign.
   */
  origins?: readonly string[] | undefined
  /** Stops watching the queues, after which it shows none. Without one it lasts as they do. */
  signal?: AbortSignal | undefined
}

const OPTION_NAMES = ['manager', 'basePath', 'authorize', 'readOnly', 'origins', 'signal']

/**
 * Makes the dashboard, its API and the metrics as one Fetch API handler, to mount in a server of your
 * own. Make it once, at start: its charts and counters begin then. It does not keep the process alive.
 */
export function createAdminHandler(options: AdminHandlerOptions): AdminHandler {
  return createHandler(options, () => [])
}

/** {@link createAdminHandler}, for a caller that finds the queues itself, and may fail to. */
export function createHandler(
  options: AdminHandlerOptions,
  faults: Source['faults'],
): AdminHandler {
  const { manager, readOnly = false } = options
  if (typeof manager?.on !== 'function' || !manager.queues) {
    throw new TypeError(`manager must be a QueueManager, got ${describeValue(manager)}`)
  }
  if (typeof readOnly !== 'boolean') {
    throw new TypeError(`readOnly must be true or false, got ${describeValue(readOnly)}`)
  }
  checkOptions('createAdminHandler', options, OPTION_NAMES)
  const authorize = checkFunction('authorize', options.authorize)
  const signal = checkSignal(options.signal)
  const origins = checkOrigins(options.origins)
  const base = normalizeBase(options.basePath ?? '/')
  const monitor = new Monitor(manager)
  if (signal?.aborted) monitor.stop()
  else if (signal) onAbort(signal, () => monitor.stop())

  async function answer(request: Request): Promise<Response> {
    const url = new URL(request.url)
    if (!`${url.pathname}/`.startsWith(`${base}/`)) throw notFound(url, base)
    const path = url.pathname.slice(base.length).replace(/\/$/, '') || '/'
    const method = request.method === 'HEAD' ? 'GET' : request.method

    // A browser cannot send a token when it loads a page, so the page loads without one, and asks.
    if (method === 'GET' && isAsset(path)) return serveAsset(path)
    if ((await authorize(request)) !== true) {
      if (method === 'GET' && path === '/') return servePage(url, 401)
      throw new Refusal('ERR_UNAUTHORIZED', 'The request has no valid credentials.')
    }
    if (method !== 'GET') {
      if (readOnly) throw new Refusal('ERR_READ_ONLY', 'This dashboard is read-only.')
      const origin = request.headers.get('origin') ?? ''
      if (isCrossOrigin(request) && !origins.has(origin)) throw foreignOrigin(origin)
    }

    const route = findRoute(path, url, { monitor, readOnly, faults })
    if (!route) throw notFound(url, base)
    if (route.method === method) return route.answer(request)
    const refusal = problem(new Refusal('ERR_METHOD_NOT_ALLOWED', `Use ${route.method} here.`))
    refusal.headers.set('allow', route.method === 'GET' ? 'GET, HEAD' : route.method)
    return refusal
  }

  return async (request) => {
    const response = await answer(request).catch((error: unknown) =>
      problem(request.signal.aborted ? new Refusal('ERR_BAD_REQUEST', 'It was cut off.') : error),
    )
    return request.method === 'HEAD' ? new Response(null, response) : response
  }
}

/** The base as a URL spells it, with no slash at its end. */
function normalizeBase(basePath: unknown): string {
  if (typeof basePath !== 'string' || /[?#]|\/\//.test(basePath)) {
    throw new TypeError(`basePath must be a path such as "/queues", got ${describeValue(basePath)}`)
  }
  return new URL(`http://localhost/${basePath.replace(/^\//, '')}`).pathname.replace(/\/$/, '')
}

function foreignOrigin(origin: string): Refusal {
  const remedy = ` If ${describeValue(origin)} is this dashboard's own address, behind a proxy, allow it with the option origins, or with --origin.`
  const message = `An action from another origin is refused.${URL.canParse(origin) ? remedy : ''}`
  return new Refusal('ERR_FOREIGN_ORIGIN', message)
}

function notFound({ pathname }: URL, base: string): Refusal {
  return new Refusal('ERR_NOT_FOUND', `There is no ${pathname}. The basePath is ${base || '/'}.`)
}
