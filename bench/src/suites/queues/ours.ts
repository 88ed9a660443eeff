import type { QueueOptions, QueueSettings, QueueStats } from '@pool/managed'
import { trialDirectory } from '../../harness/directory.js'
import { emptyRedis } from './redis.js'
import type { Item, Open } from './work.js'

export const OURS = '@pool/managed'

/** Gives the settings of an empty store. */
export type Place = () => Promise<QueueSettings>

/** Gives a build of the package. */
export type Load = () => Promise<typeof import('@pool/managed')>

export const loadCheckout: Load = () => import('@pool/managed')

export const onLevel: Place = async () => ({ type: 'level', dataDir: trialDirectory() })

export const onRedis: Place = async () => {
  const { host, port } = await emptyRedis()
  return { type: 'redis', url: `redis://${host}:${port}` }
}

/** Another URL means another connection, as if the producer were another process. */
export function asProducer<S extends Pick<QueueSettings, 'type' | 'url'>>(settings: S): S {
  const name = settings.type === 'postgres' ? 'application_name' : 'clientname'
  return settings.url ? { ...settings, url: `${settings.url}?${name}=producer` } : settings
}

export function totalOf(stats: QueueStats): number {
  return Object.values(stats).reduce((sum, count) => sum + count)
}

export function ourBatches(
  place: Place,
  options: QueueOptions<Item> = {},
  load = loadCheckout,
): Open {
  return async (handle) => {
    const { openQueue } = await load()
    const settings = { ...(await place()), ...options }
    const handler = async (items: Item[]): Promise<void> => {
      for (const item of items) handle?.(item)
    }
    const consumer = handle && (await openQueue<Item>('bench', handler, settings))
    const producer = await openQueue<Item>('bench', undefined, asProducer(settings))
    return {
      push: (item) => producer.push(item),
      pushMany: (items) => producer.pushMany(items),
      acknowledged: async () => consumer?.flush(),
      left: async () => totalOf(await producer.stats()),
    }
  }
}
