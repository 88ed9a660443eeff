import type { QueueHandle } from '@pool/managed'
import type { DeadPage, QueueView } from '../shared/wire.js'
import { METRICS_CONTENT_TYPE } from '../watch/metrics.js'
import type { Monitor } from '../watch/monitor.js'
import type { WatchedQueue } from '../watch/watched-queue.js'
import { ACTIONS, badField, perform } from './actions.js'
import { servePage } from './assets.js'
import { json, Refusal, respond } from './responses.js'

export const MAX_DEAD_PAGE = 100

export interface Route {
  readonly method: 'GET' | 'POST'
  answer(request: Request, url: URL): Promise<Response>
}

/** What answers a path below the base. It trusts its caller to have checked who is asking. */
export function findRoute(path: string, monitor: Monitor, readOnly: boolean): Route | undefined {
  const get = (answer: (url: URL) => Promise<Response>): Route => ({
    method: 'GET',
    answer: (_, url) => answer(url),
  })
  const view = async (watched: WatchedQueue, url: URL): Promise<QueueView> => ({
    ...(await watched.view()),
    readOnly,
    history: url.searchParams.has('history') ? watched.history() : undefined,
  })

  if (path === '/') return get((url) => servePage(url, 200))
  if (path === '/metrics') {
    return get(async () => respond(await monitor.scrape(), METRICS_CONTENT_TYPE))
  }
  if (path === '/api/queues') {
    return get(async (url) => json(await Promise.all(monitor.queues.map((q) => view(q, url)))))
  }

  const [, id, rest] = /^\/api\/queues\/(\d+)(?:\/(.+))?$/.exec(path) ?? []
  if (id === undefined) return undefined
  const watched = monitor.get(Number(id))
  if (!watched) throw new Refusal('ERR_NOT_FOUND', `No queue has the id ${id}.`)
  if (rest === undefined) return get(async (url) => json(await view(watched, url)))
  if (rest === 'dead') return get(async (url) => json(await deadPage(watched.queue, url)))
  const action = ACTIONS.get(rest)
  if (!action) return undefined
  return {
    method: 'POST',
    answer: async (request) => json(await perform(action, watched.queue, request)),
  }
}

async function deadPage(queue: QueueHandle, { searchParams }: URL): Promise<DeadPage> {
  const parameter = (name: string, fallback: number, min: number, max: number): number => {
    const text = searchParams.get(name) ?? String(fallback)
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    throw badField(name, `a whole number from ${min} to ${max}`, text)
  }
  const offset = parameter('offset', 0, 0, Number.MAX_SAFE_INTEGER)
  const limit = parameter('limit', MAX_DEAD_PAGE, 1, MAX_DEAD_PAGE)
  const [{ dead }, items] = await Promise.all([queue.stats(), queue.deadItems({ offset, limit })])
  return {
    total: dead,
    items: items.map((item) => ({ ...item, failedAt: item.failedAt.toISOString() })),
  }
}
