import { resolve } from 'node:path'
import { checkDuration } from '@pool/core/extend'
import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkFlag } from '../../base/check-value.js'
import { storeFromDriver } from '../../custom-store/from-driver.js'
import type { Store } from '../../custom-store/store.js'
import { levelDriver } from '../../drivers/local/level/driver.js'

/** The options of {@link levelStore}. */
export interface LevelStoreOptions {
  /** The database's directory, made private to its user if it is missing. A relative one is resolved at once. */
  readonly dataDir: string
  /**
   * Which writes wait for the disk, to survive a power loss too. By default pushes do. With `true`
   * every write does, and with `false` none.
   */
  readonly sync?: boolean | undefined
  /** A call fails if the process that holds the directory is silent for this long. Default: 5,000 ms. */
  readonly timeout?: number | undefined
}

/**
 * A store in an embedded LevelDB database, which is loaded on first use. All queues of a directory
 * share one database, however its path is spelled, and any number of processes on one machine may
 * have it open.
 */
export function levelStore(options: LevelStoreOptions): Store {
  rejectUnknownOptions('levelStore', options, ['dataDir', 'sync', 'timeout'])
  const { dataDir, sync } = options
  if (sync !== undefined) checkFlag('sync', sync)
  if (typeof dataDir !== 'string' || dataDir === '') {
    throw new TypeError(`dataDir must be the path of a directory, got ${JSON.stringify(dataDir)}`)
  }
  const timeout = checkDuration('timeout', options.timeout ?? 5000)
  return storeFromDriver(levelDriver(resolve(dataDir), sync, timeout))
}
