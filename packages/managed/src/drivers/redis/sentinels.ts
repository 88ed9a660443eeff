import type { Redis, RedisOptions } from 'ioredis'
import type { Endpoint } from './address.js'
import type { Client } from './client.js'

/** What ioredis keeps private of a client that finds its master through Sentinel. */
export interface SentinelConnector {
  readonly sentinelIterator: { readonly sentinels: readonly Endpoint[] }
  connectToSentinel(endpoint: Endpoint, options?: RedisOptions): Redis
}

const ANSWER_TIME = 500

/** Undefined unless the client finds its master through Sentinel. */
export function sentinelConnectorOf(client: Client): SentinelConnector | undefined {
  const { connector } = client as unknown as { connector?: Partial<SentinelConnector> }
  return connector?.connectToSentinel ? (connector as SentinelConnector) : undefined
}

/**
 * What the sentinels make of the server with this run id. All are asked, since only the one that
 * leads a failover knows of it at first. With no answer at all, none can be failing it over for us.
 */
export async function askSentinels(
  client: Client,
  runId: string | undefined,
): Promise<'master' | 'failing over' | 'deposed'> {
  const connector = sentinelConnectorOf(client)
  if (!connector) return 'master'
  const name = (client as Redis).options.name as string
  const asked = connector.sentinelIterator.sentinels.map((at) => viewOf(connector, at, name))
  const views = (await Promise.all(asked)).filter((view) => view !== undefined)
  if (views.some((view) => view.get('flags')?.includes('failover_in_progress'))) {
    return 'failing over'
  }
  const epoch = (view: Map<string, string>): number => Number(view.get('config-epoch'))
  const latest = Math.max(...views.map(epoch))
  const masters = views.filter((view) => epoch(view) === latest).map((view) => view.get('runid'))
  if (masters.length === 0 || runId === undefined || masters.includes(runId)) return 'master'
  // Just after a switch, a sentinel has yet to learn its new master's id.
  return masters.some(Boolean) ? 'deposed' : 'failing over'
}

async function viewOf(
  connector: SentinelConnector,
  endpoint: Endpoint,
  name: string,
): Promise<Map<string, string> | undefined> {
  const options = { commandTimeout: ANSWER_TIME, disconnectTimeout: 0, protocol: 2 } as const
  const sentinel = connector.connectToSentinel(endpoint, options).on('error', () => {})
  try {
    const fields = (await sentinel.call('SENTINEL', 'MASTER', name)) as string[]
    const view = new Map<string, string>()
    for (let at = 0; at < fields.length; at += 2) {
      view.set(fields[at] as string, fields[at + 1] as string)
    }
    return view
  } catch {
    return undefined
  } finally {
    sentinel.disconnect()
  }
}
