import { rejectUnknownOptions } from '../../base/check-options.js'
import { checkObject } from '../../base/check-value.js'
import { UnsupportedError } from '../../base/errors.js'
import { builtInDriver } from '../../custom-store/from-driver.js'
import type { Driver, DriverOpenOptions, QueueDriver } from '../../drivers/contract/queue.js'
import type { QueueInfo } from '../../drivers/contract/records.js'
import type { Transfer } from '../../drivers/contract/transfer.js'
import { freezeSettings, readLayers } from '../../settings/layers.js'
import type { OpenQueueOptions } from '../../settings/options.js'
import { mergeLayers, rejectStoreMistakes } from '../../settings/resolve.js'
import { chooseStore } from '../stores/choose.js'

/** Names a store, as the same options of a queue do. */
export type StoreOptions = Pick<
  OpenQueueOptions,
  'type' | 'dataDir' | 'url' | 'prefix' | 'client' | 'pgPool' | 'migrate' | 'pushTimeout' | 'store'
>

const STORE_OPTIONS = [
  ...['type', 'dataDir', 'url', 'prefix', 'client', 'pgPool'],
  ...['migrate', 'pushTimeout', 'store'],
]

/** A queue that can be dumped and loaded. */
export type TransferDriver = QueueDriver & { readonly transfer: Transfer }

/** One side of a copy, and the queues that have been opened there. */
export class CopyStore {
  readonly #driver: Driver
  readonly #queues = new Map<string, QueueDriver>()

  constructor(side: 'from' | 'to', options: StoreOptions) {
    checkObject(side, options)
    rejectUnknownOptions(`copyQueues' ${side}`, options, STORE_OPTIONS)
    const layers = readLayers(undefined, options, freezeSettings({}))
    const config = mergeLayers(layers)
    rejectStoreMistakes(layers, config)
    // A part of a copy is larger than most pushes, and no user waits for it.
    const store = chooseStore({ ...config, pushTimeout: options.pushTimeout ?? Infinity })
    const driver = store && builtInDriver(store)
    if (!driver || driver.type === 'memory') {
      throw new UnsupportedError(`${side} must be a LevelDB, Redis or PostgreSQL store`)
    }
    this.#driver = driver
  }

  list(): Promise<QueueInfo[]> {
    return this.#driver.list()
  }

  /** It stays open until {@link close}. Without `unique`, the queue stays listed as it is. */
  async open({
    name,
    jobs,
    unique,
  }: DriverOpenOptions & { readonly name: string }): Promise<TransferDriver> {
    const queue = this.#queues.get(name) ?? (await this.#driver.open(name, { jobs, unique }))
    this.#queues.set(name, queue)
    return queue as TransferDriver
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.#queues.values(), (queue) => queue.close()))
  }
}
