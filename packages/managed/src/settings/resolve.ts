import { isPostgresUrl } from '../drivers/postgres/address.js'
import { checkOptions, checkSettings, NESTED_OPTIONS } from './check.js'
import type { OpenQueueOptions, QueueOptions } from './options.js'
import type { QueueSettings, Settings } from './settings.js'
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
  sync: false,
  maxItemBytes: 1024 * 1024,
} satisfies QueueSettings

/** A queue's options, checked and with every default filled in. */
export type Config<T = unknown> = QueueOptions<T, unknown> &
  Required<Pick<QueueSettings, keyof typeof DEFAULTS>> & {
    /** False if `batchSize` is the default, which is 1 once the store says that the queue is ordered. */
    batchSizeGiven: boolean
    telemetry?: Tracing | undefined
  }

/** What is said of one queue: by `[queue]`, by the call, and by `[queue.NAME]`. */
export interface Layers<T> {
  readonly general: QueueOptions
  readonly call: QueueOptions<T, unknown>
  readonly own: QueueOptions
}

/** Checks the options and the settings once. The function picks those that bear on one queue. */
export function readLayers<T>(
  options: QueueOptions<T, unknown>,
  settings: Settings = {},
): (name: string | undefined) => Layers<T> {
  const { queue: general, queues } = checkSettings(settings)
  const call = checkOptions(options)
  const exact = new Map(Object.entries(queues))
  // Files are written in any letter case, so `[QUEUE.MAIL]` serves `mail` unless it has its own.
  const anyCase = new Map([...exact].reverse().map(([name, own]) => [name.toLowerCase(), own]))
  return (name) => {
    const own =
      name === undefined ? undefined : (exact.get(name) ?? anyCase.get(name.toLowerCase()))
    return { general, call, own: own ?? {} }
  }
}

/** The options of the queue `name`, with the settings applied. */
export function resolveConfig<T>(
  name: string | undefined,
  options: OpenQueueOptions<T, unknown>,
  settings: Settings = {},
): Config<T> {
  return mergeLayers(readLayers(options, settings)(name), options.unique)
}

/** Later wins: the defaults, `[queue]`, the call's options, `[queue.NAME]`. */
export function mergeLayers<T>({ general, call, own }: Layers<T>, unique = false): Config<T> {
  const config: Config<T> = {
    ...DEFAULTS,
    batchSizeGiven: [general, call, own].some(({ batchSize }) => batchSize),
  }
  for (const layer of [general, call, own]) {
    // A later choice of store or server also wins over an object that was given before it.
    if (layer.type) config.store = undefined
    if (layer.url) config.client = config.pgPool = undefined
    const nested = NESTED_OPTIONS.filter((option) => layer[option])
    const merged = nested.map((option) => [option, { ...config[option], ...layer[option] }])
    Object.assign(config, layer, Object.fromEntries(merged))
  }
  if (!unique && config.debounce) {
    if (call.debounce) {
      throw new TypeError(
        'debounce needs a unique queue: give unique: true, or call createUniqueQueue',
      )
    }
    config.debounce = undefined
  }
  // Who names a server and no kind of store does not mean the local disk.
  if (!(general.type ?? call.type ?? own.type)) config.type = typeOfServer(call) ?? config.type
  return config
}

/** The kind of store at the server that these options name, if they name one. */
export function typeOfServer({
  url,
  client,
  pgPool,
}: Pick<QueueOptions, 'url' | 'client' | 'pgPool'>): 'redis' | 'postgres' | undefined {
  if (client) return 'redis'
  if (pgPool || isPostgresUrl(url)) return 'postgres'
  return url ? 'redis' : undefined
}
