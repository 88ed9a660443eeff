import { cluster } from './cluster.js'
import { level, levelAlone } from './level.js'
import { pgbouncer, postgres } from './postgres.js'
import { redis } from './redis.js'
import { sentinel } from './sentinel.js'
import type { StoreUnderTest } from './store.js'

/** Each starts a store, given a directory that it may use. */
export const STORES = {
  level,
  redis,
  sentinel,
  cluster,
  postgres,
  pgbouncer,
  'level-alone': levelAlone,
} satisfies Record<string, (directory: string) => Promise<StoreUnderTest>>

export type StoreName = keyof typeof STORES
