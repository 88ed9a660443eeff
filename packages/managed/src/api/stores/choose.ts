import { SettingsError } from '../../base/errors.js'
import type { Store } from '../../custom-store/store.js'
import type { Config } from '../../settings/resolve.js'
import { levelStore } from './level.js'
import { memoryStore } from './memory.js'
import { postgresStore } from './postgres.js'
import { redisStore } from './redis.js'

/** The store that a queue's options name. An `immediate` queue has none. */
export function chooseStore<T>(config: Config<T>): Store | undefined {
  if (config.store) return config.store
  // `pushTimeout: 0` means not to wait for room. It must not fail every round trip.
  const timeout = Math.min(Math.max(config.pushTimeout, 1000), 30_000)
  switch (config.type) {
    case 'immediate':
      return undefined
    case 'memory':
      return memoryStore()
    case 'level':
      return levelStore({ dataDir: config.dataDir, sync: config.sync, timeout })
    case 'postgres': {
      const { url, pgPool, prefix, listenUrl, migrate } = config
      return postgresStore({ url, pgPool, prefix, listenUrl, migrate, timeout })
    }
    case 'redis': {
      const { url, client, prefix } = config
      if (!url && !client)
        throw new SettingsError('A redis queue needs a url (CONN_STR) or a client')
      return redisStore({ ...(client ? { client } : { url }), prefix, timeout })
    }
  }
}
