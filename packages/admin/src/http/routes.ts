import { describeValue } from '@pool/core/extend'
import type { Overview, QueueView } from '../shared/wire.js'
import { METRICS_CONTENT_TYPE } from '../watch/metrics.js'
import type { Monitor } from '../watch/monitor.js'
import { type Sampled, sweep } from '../watch/sweep.js'
import type { WatchedQueue } from '../watch/watched-queue.js'
import { ACTIONS, perform } from './actions.js'
import { servePage } from './assets.js'
import { requiredText } from './fields.js'
import { checkGroupApplies, READS, searchJobs } from './reads.js'
import { json, Refusal, respond } from './responses.js'

/** The one method that a path takes, and its answer. */
export interface Route {
  readonly method: 'GET' | 'POST'
  answer(request: Request): Promise<Response>
}

/** What the routes answer from. */
export interface Source {
  readonly monitor: Monitor
  readonly readOnly: boolean
  /** Why the manager may lack queues that there are. */
  faults(): readonly string[]
}

/** What answers a path below the base. It trusts its caller to have checked who is asking. */
export function findRoute(path: string, url: URL, source: Source): Route | undefined {
  const { monitor, readOnly } = source
  const query = url.searchParams
  const get = (read: () => Promise<object>): Route => ({
    method: 'GET',
    answer: async () => json(await read()),
  })
  const view = ({ watched, reading }: Sampled): QueueView => ({
    ...watched.view(reading),
    readOnly,
    history: query.has('history') ? watched.history() : undefined,
  })

  if (path === '/') return { method: 'GET', answer: async () => servePage(url, 200) }
  if (path === '/metrics') {
    return {
      method: 'GET',
      answer: async () => respond(await monitor.scrape(), METRICS_CONTENT_TYPE),
    }
  }
  if (path === '/api/overview') return get(() => overview(source))
  if (path === '/api/jobs') return get(() => searchJobs(monitor.queues, query))
  if (path === '/api/queues') return get(async () => (await sweep(monitor.queues)).map(view))

  const [matched, id, rest] = /^\/api\/queue(?:s\/(\d+))?(?:\/(.+))?$/.exec(path) ?? []
  if (!matched) return undefined
  const watched = findQueue(monitor, id, query)
  if (rest === undefined || READS.has(rest)) checkGroupApplies(rest, query)
  if (rest === undefined) return get(async () => view({ watched, reading: await watched.sample() }))
  const read = READS.get(rest)
  if (read) return get(() => read(watched.queue, query))
  const action = ACTIONS.get(rest)
  if (!action) return undefined
  return {
    method: 'POST',
    answer: async (request) => json(await perform(action, watched.queue, request)),
  }
}

/** A name travels in the query: in a path, a proxy or a URL parser would act on its `/` or `..`. */
function findQueue(monitor: Monitor, id: string | undefined, query: URLSearchParams): WatchedQueue {
  const name = id === undefined ? requiredText('queue', query.get('queue')) : undefined
  const watched = name === undefined ? monitor.get(Number(id)) : monitor.named(name)
  if (watched) return watched
  const what = name === undefined ? `has the id ${id}` : `is named ${describeValue(name)}`
  throw new Refusal('ERR_NOT_FOUND', `No queue ${what}.`)
}

async function overview({ monitor, readOnly, faults }: Source): Promise<Overview> {
  await monitor.freshen()
  const all = monitor.queues
  const queues = all.flatMap((watched) => (watched.latest ? [watched.row(watched.latest)] : []))
  return { readOnly, queues, unread: all.length - queues.length, faults: faults() }
}
