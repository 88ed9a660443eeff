import { describeValue } from '@pool/core/extend'
import { warnOfUnknown, warnOnce } from '../base/warn.js'
import { OPTION_NAMES } from './check.js'
import type { OpenQueueOptions, QueueOptions } from './options.js'
import { type Config, type Layers, readLayers, typeOfServer } from './resolve.js'
import type { Settings, StoreType } from './settings.js'

const BATCH_OPTION_NAMES = ['batchSize', 'linger', 'key', 'debounce', 'unique']
const OPEN_OPTION_NAMES = [...OPTION_NAMES, 'unique', 'settings']

/** An option that only some kinds of store read. */
interface StoreOption {
  readonly option: keyof QueueOptions
  readonly label: string
  readonly types: readonly StoreType[]
  /** Whether it is a mistake beside `memory` too, which tests put in place of a real store. */
  readonly namesServer?: true
}

const STORE_OPTIONS: readonly StoreOption[] = [
  { option: 'url', label: 'url (CONN_STR)', types: ['redis', 'postgres'], namesServer: true },
  { option: 'client', label: 'client', types: ['redis'], namesServer: true },
  { option: 'pgPool', label: 'pgPool', types: ['postgres'], namesServer: true },
  { option: 'prefix', label: 'prefix (PREFIX)', types: ['redis', 'postgres'] },
  { option: 'listenUrl', label: 'listenUrl (LISTEN_URL)', types: ['postgres'] },
  { option: 'migrate', label: 'migrate (MIGRATE)', types: ['postgres'] },
  { option: 'dataDir', label: 'dataDir (DATADIR)', types: ['level'] },
  { option: 'sync', label: 'sync (SYNC)', types: ['level'] },
]

/** Warns of the options that will have no effect on the queue `name`, or on any if there is none. */
export function warnOfIgnoredOptions<T>(
  name: string | undefined,
  options: OpenQueueOptions<T, unknown>,
  config: Config<T>,
): void {
  warnOfUnknown('A queue', options, OPEN_OPTION_NAMES)
  const layers = readLayers(options, options.settings)(name)
  warnOfOtherStores(name, layers, config, options.settings)
  // A `key` or `debounce` for all queues is meant for those of them that are unique.
  if (name === undefined || options.unique) return
  if (layers.own.debounce) {
    warnOnce(
      `Queue ${describeValue(name)} is not unique, so the debounce of its settings is ignored. Open it with unique: true, or with createUniqueQueue.`,
    )
  }
  if (layers.call.key ?? layers.own.key) {
    warnOnce(
      `Queue ${describeValue(name)} has a key but is not unique, so it takes duplicates. Open it with unique: true, or with createUniqueQueue.`,
      `key ${String(config.key)}`,
    )
  }
}

/** Warns of the options of `openQueue` that a manager decides by itself. */
export function warnOfOverruledOptions(
  options: Pick<OpenQueueOptions, 'unique' | 'settings' | 'type'>,
  isUnique: boolean,
): void {
  const { unique } = options
  const [call, other] = isUnique ? ['Unique', 'Simple'] : ['Simple', 'Unique']
  if (unique !== undefined && unique !== isUnique) {
    warnOnce(`create${call}Queue ignores the option unique. Call create${other}Queue instead.`)
  }
  warnOfOverruledSettings(`create${call}Queue`, options)
}

/** Warns of `settings` among the options of a manager's `call`. */
export function warnOfOverruledSettings(
  call: string,
  { settings }: Pick<OpenQueueOptions, 'settings' | 'type'>,
): void {
  if (settings === undefined) return
  warnOnce(`${call} ignores the option settings. Give them to the manager's configure.`)
}

/** Warns of the options of a batch queue that were given to a job queue, and gives their names. */
export function warnOfBatchOptions(options: object): string[] {
  const given = BATCH_OPTION_NAMES.filter((option) => Object(options)[option] !== undefined)
  for (const option of given) {
    warnOnce(
      `A job queue ignores the option ${option}. It runs one job at a time in each worker, and a job's id makes it unique.`,
    )
  }
  return given
}

/** Warns of the options of a job queue that were given to a batch queue. */
export function warnOfJobOptions({ keep, maxKept }: Pick<QueueOptions, 'keep' | 'maxKept'>): void {
  if (keep === undefined && maxKept === undefined) return
  warnOnce(
    'Only a job queue keeps what is done, so keep and maxKept are ignored. Use createJobQueue.',
  )
}

/** Warns that a unique queue has been opened as a simple one. */
export function warnOfLostUniqueness(name: string): void {
  warnOnce(
    `Queue ${describeValue(name)} was unique and is opened here as a simple queue, so these pushes are not checked for duplicates. Open it with unique: true, or with createUniqueQueue, in producers too.`,
  )
}

function warnOfOtherStores<T>(
  name: string | undefined,
  { general, call, own }: Layers<T>,
  config: Config<T>,
  settings: Settings = {},
): void {
  const type = config.store ? 'store' : config.type
  const isDurable = type === 'level' || type === 'redis' || type === 'postgres'
  const layers = [general, call, own]
  const places = ['the settings for all queues', 'the options', "the queue's own settings"]
  // What stands before the choice of a store was overruled on purpose.
  const chosenAt = layers.findLastIndex(
    (layer) => layer.type ?? layer.store ?? (layer === call && type === typeOfServer(call)),
  )
  for (const { option, label, types, namesServer } of STORE_OPTIONS) {
    if (types.includes(type as StoreType) || !(namesServer || isDurable)) continue
    const reader = types.find((one) => one === typeOfServer(config)) ?? types[0]
    const setAt = layers.findLastIndex((layer) => layer[option] !== undefined)
    if (!config[option] || setAt < Math.max(chosenAt, 0)) continue
    if (setAt === 0 && types.some((one) => isInherited(option, one, settings))) continue
    const subject = name === undefined ? 'the store' : `the store of ${describeValue(name)}`
    const actual = config.store ? 'the one given as store' : `of type ${type}`
    const value = typeof config[option] === 'string' ? config[option] : ''
    warnOnce(
      `${label} in ${places[setAt]} is ignored, since ${subject} is ${actual}. Set type (TYPE) to ${reader} beside it, or remove it.`,
      JSON.stringify([option, value, setAt, type]),
    )
    // The rest have the same remedy.
    return
  }
}

/** Whether the section of some queue relies on this option of `[queue]`. */
function isInherited(option: keyof QueueOptions, type: StoreType, settings: Settings): boolean {
  const sections = Object.values(settings.queues ?? {})
  return sections.some((section) => section?.type === type && section[option] === undefined)
}
