import type { Server } from '../../../packages/managed/test/support/redis.js'
import type { OwnClient } from '../processes/own-client.js'
import type { Random } from '../random.js'
import { outage } from '../timing.js'
import { type StoreUnderTest, severalProcesses } from './store.js'

/** How long a server may be silent before it counts as failed: during a failover, and otherwise. */
export const HASTY = 2000
export const PATIENT = 60_000

/** What all arrangements of Redis servers have in common. */
export function onRedis(
  url: string,
  ownClient: OwnClient,
): Omit<StoreUnderTest, 'faults' | 'stop'> {
  const settings = { type: 'redis', url } as const
  return { settings, processes: severalProcesses(settings, ownClient) }
}

export async function cut(server: Server): Promise<void> {
  for (const type of ['normal', 'pubsub']) await server.call('CLIENT', 'KILL', 'TYPE', type)
}

/** `kill -9`, and an outage that pushes may or may not outlast. */
export async function restart(server: Server, random: Random): Promise<void> {
  await server.kill()
  await outage(random)
  await server.start()
}

/** A field of `INFO`. */
export async function info(server: Server, field: string): Promise<string | undefined> {
  return new RegExp(`^${field}:(\\S+)`, 'm').exec(String(await server.call('INFO')))?.[1]
}
