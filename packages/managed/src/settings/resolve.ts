import { isPostgresUrl } from '../drivers/postgres/address.js'
import { NESTED_OPTIONS, type NestedOption } from './check.js'
import { JOB_OPTION_NAMES } from './job-options.js'
import { type Layers, readLayers } from './layers.js'
import {
  errorUnlessUnique,
  type QueueKind,
  rejectForeignOptions,
  rejectLocalFallback,
  rejectOtherStores,
} from './mistakes.js'
import type { OpenQueueOptions, QueueOptions } from './options.js'
import { origins } from './origins.js'
import type { QueueSettings, Settings, StoreType } from './settings.js'
import type { Tracing } from './telemetry.js'

/** What holds where nothing else is said. */
export const DEFAULTS = {
  type: 'level',
  dataDir: '.pool/queues',
  prefix: 'pool',
  capacity: 100_000,
  batchSize: 20,
  linger: 0,
  maxWorkers: 10,
  pushTimeout: 5000,
  maxAttempts: 25,
  leaseTime: 30_000,
  timeout: Infinity,
  maxItemBytes: 1024 * 1024,
} satisfies QueueSettings

/** A queue's options, checked and with every default filled in. */
export type Config<T = unknown> = QueueOptions<T, unknown> &
  Required<Pick<QueueSettings, keyof typeof DEFAULTS>> & {
    /** False if `batchSize` is the default, which is 1 once the store says that the queue is ordered. */
    batchSizeGiven: boolean
    telemetry?: Tracing | undefined
    /** Absent: the queue stays as it is stored. */
    unique?: boolean | undefined
    /** What the open must throw unless the queue is stored as unique. */
    unlessUnique?: Error | undefined
    /** For how long an add that got no answer may be repeated. Absent: the driver ends that itself. */
    repeatsFor?: number
    /** The stored options that the settings name and the call does not. */
    fromSettings?: readonly NestedOption[]
  }

/**
 * The options of the queue `name`, with the settings applied.
 *
 * @throws `TypeError` for an option that is unknown or cannot apply, or `SettingsError` if a file set it.
 */
export function resolveConfig<T>(
  name: string,
  options: OpenQueueOptions<T, unknown>,
  settings?: Settings,
  kind: QueueKind = 'batch',
): Config<T> {
  const layers = readLayers(name, options, settings, kind === 'job' ? JOB_OPTION_NAMES : [])
  const { unique } = options
  rejectForeignOptions(name, layers, kind, unique)
  const config = mergeLayers(layers)
  rejectStoreMistakes(layers, config)
  if (kind === 'job') return forJobs(config, layers)
  if (unique) return { ...config, unique }
  const unlessUnique = errorUnlessUnique(name, layers)
  if (unlessUnique && unique === false) throw unlessUnique
  // A `debounce` for all queues is meant for those that are opened as unique.
  const debounce = unlessUnique || config.debounce === null ? config.debounce : undefined
  return { ...config, unique, unlessUnique, debounce }
}

/** Later wins: the defaults, `[queue]`, the call's options, `[queue.NAME]`. */
export function mergeLayers<T>({ general, call, own }: Layers<T>): Config<T> {
  const config: Config<T> = {
    ...DEFAULTS,
    batchSizeGiven: [general, call, own].some(({ batchSize }) => batchSize),
    fromSettings: NESTED_OPTIONS.filter(
      (option) => call[option] === undefined && (own[option] ?? general[option]),
    ),
  }
  for (const { url, ...layer } of [general, call, own]) {
    // A later choice of store or server also wins over an object that was given before it.
    if (layer.type) config.store = undefined
    if (url) Object.assign(config, { url, client: undefined, pgPool: undefined })
    const nested = NESTED_OPTIONS.filter((option) => layer[option])
    const merged = nested.map((option) => [option, { ...config[option], ...layer[option] }])
    Object.assign(config, layer, Object.fromEntries(merged))
  }
  // Who names a server and no kind of store does not mean the local disk.
  if (!(general.type ?? call.type ?? own.type)) config.type = typeOfServer(call) ?? config.type
  return config
}

/** Refuses the options that say of the store what will not be so. */
export function rejectStoreMistakes<T>(layers: Layers<T>, config: Config<T>): void {
  const { general, call, own } = layers
  const type = config.store ? 'store' : config.type
  const chosenBy = [general, call, own].findLast(
    (layer) => layer.type ?? layer.store ?? (layer === call && type === typeOfServer(call)),
  )
  if (!chosenBy) rejectLocalFallback(layers)
  rejectOtherStores(layers, type, chosenBy)
}

/** Jobs run as batches of one, and their number has no limit unless it is given one. */
function forJobs<T>(config: Config<T>, { general, call, own }: Layers<T>): Config<T> {
  const last = [general, call, own].findLast(({ capacity }) => capacity !== undefined)
  const isGiven = last && !origins.get(last)?.get('capacity')?.meansDefault
  return {
    ...config,
    capacity: isGiven ? config.capacity : Infinity,
    batchSize: 1,
    batchSizeGiven: true,
    linger: 0,
    // A `key` for all queues is meant for the unique batch queues.
    key: own.key === undefined ? call.key : own.key,
    debounce: undefined,
  }
}

/** The kind of store at the server that these options name, if they name one. */
function typeOfServer({
  url,
  client,
  pgPool,
}: Pick<QueueOptions, 'url' | 'client' | 'pgPool'>): StoreType | undefined {
  if (client) return 'redis'
  if (pgPool || isPostgresUrl(url)) return 'postgres'
  return url ? 'redis' : undefined
}
