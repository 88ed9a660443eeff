import { resolve } from 'node:path'
import { checkObject } from '../base/check-value.js'
import type { QueueInfo } from '../custom-store/store.js'
import { isOnServer } from '../drivers/common/on-server.js'
import { sortByName } from '../drivers/common/records.js'
import { freezeSettings, readLayers } from '../settings/layers.js'
import type { OpenQueueOptions } from '../settings/options.js'
import { type Config, mergeLayers, rejectStoreMistakes } from '../settings/resolve.js'
import { chooseStore } from './stores/choose.js'

/** Where {@link listQueues} looks. The same options open what it finds. */
export type ListQueuesOptions = Pick<
  OpenQueueOptions,
  'settings' | 'type' | 'dataDir' | 'url' | 'prefix' | 'client' | 'pgPool' | 'store'
>

/** A queue that was found in a store. */
export interface ListedQueue extends QueueInfo {
  /** The kind of store that it is in. */
  readonly type: string
}

/**
 * Lists the queues in a store, sorted by name. It needs no application code, and creates nothing.
 * With `settings` it looks in every store that they name, and lists a queue only from the store
 * that they assign to it.
 *
 * To open a listed queue, call `openQueue(name, undefined, options)`, or `openJobQueue` if it has
 * `jobs`.
 */
export async function listQueues(options: ListQueuesOptions = {}): Promise<ListedQueue[]> {
  checkObject('options', options)
  const settings = freezeSettings(options.settings ?? {})
  const configOf = (name?: string): Config => {
    const layers = readLayers(name, options, settings)
    const config = mergeLayers(layers)
    rejectStoreMistakes(layers, config)
    return config
  }
  const configs = [undefined, ...Object.keys(settings.queues ?? {})].map(configOf)
  const found: ListedQueue[] = []
  const clients = [...new Set(configs.flatMap(({ client, pgPool }) => [client, pgPool]))]
  const places = new Map(configs.map((config) => [placeOf(config, clients), config]))
  for (const [place, config] of places) {
    const store = chooseStore(config)
    if (!store) continue
    for (const { name, unique, jobs } of await store.list()) {
      if (placeOf(configOf(name), clients) !== place) continue
      found.push({ name, unique, ...(jobs && { jobs }), type: store.type })
    }
  }
  return sortByName(found)
}

/** Equal for two queues if they are in one store. `clients` are all that the settings name. */
function placeOf(config: Config, clients: readonly unknown[]): unknown {
  const { store, type, dataDir, client, pgPool, url, prefix } = config
  if (store) return store
  if (isOnServer(type)) {
    const own = type === 'redis' ? client : pgPool
    return JSON.stringify([type, own ? clients.indexOf(own) : url, prefix])
  }
  return type === 'level' ? resolve(dataDir) : type
}
