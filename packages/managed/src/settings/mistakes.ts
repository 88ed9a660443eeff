// Options that cannot apply. Each would leave its author believing in something that is not so.
// What stands in `[queue]` is for whichever queues can use it, and so is seldom a mistake.
import { describeValue } from '@pool/core/extend'
import { SettingsError } from '../base/errors.js'
import type { Layers } from './layers.js'
import type { QueueOptions } from './options.js'
import { optionError, origins } from './origins.js'
import type { StoreType } from './settings.js'

type Option = keyof QueueOptions

/** The two kinds of queue. */
export type QueueKind = 'batch' | 'job'

const FOREIGN_OPTIONS: Record<QueueKind, readonly Option[]> = {
  batch: ['keep', 'maxKept'],
  job: ['batchSize', 'linger', 'debounce'],
}

const WHY_FOREIGN: Record<QueueKind, string> = {
  batch: 'Only a job queue keeps what is done',
  job: "It runs one job at a time in each worker, and a job's id or key makes it unique",
}

/** The options that only some kinds of store read. */
const STORE_OPTIONS: readonly [Option, readonly StoreType[]][] = [
  ['url', ['redis', 'postgres']],
  ['client', ['redis']],
  ['pgPool', ['postgres']],
  ['dataDir', ['level']],
  ['prefix', ['redis', 'postgres']],
  ['listenUrl', ['postgres']],
  ['migrate', ['postgres']],
  ['sync', ['level']],
]

const SERVERS: readonly Option[] = ['url', 'client', 'pgPool']

/** Refuses the options that only the other kind of queue has. */
export function rejectForeignOptions<T>(
  name: string,
  { call, own }: Layers<T>,
  kind: QueueKind,
  unique: boolean | undefined,
): void {
  const fault = `cannot apply to the ${kind} queue ${describeValue(name)}. ${WHY_FOREIGN[kind]}.`
  if (kind === 'job' && unique) throw optionError(call, 'unique', fault)
  for (const layer of [call, own]) {
    const option = FOREIGN_OPTIONS[kind].find((each) => (layer[each] ?? undefined) !== undefined)
    if (option) throw optionError(layer, option, fault)
  }
}

/** The error for a `key` or a `debounce` of this very queue, should it turn out not to be unique. */
export function errorUnlessUnique<T>(name: string, { call, own }: Layers<T>): Error | undefined {
  for (const layer of [call, own]) {
    const option = (['debounce', 'key'] as const).find((each) => layer[each])
    if (!option) continue
    const remedy = 'give unique: true, or call createUniqueQueue'
    const fault = `needs a unique queue, and ${describeValue(name)} is not one: ${remedy}`
    return optionError(layer, option, fault)
  }
  return undefined
}

/** Refuses to keep on the local disk what was meant for a server. No layer has chosen a store. */
export function rejectLocalFallback<T>({ general, call, own, sections }: Layers<T>): void {
  for (const layer of [own, call, general]) {
    const server = SERVERS.find((option) => layer[option])
    if (server && layer === general && isUsedBySection(server, sections)) continue
    if (server) {
      const fault =
        'names a server, but no type (TYPE) is set. Set it to redis or postgres, or to level for the local disk.'
      throw origins.has(layer)
        ? optionError(layer, server, fault)
        : new SettingsError(`${server} in the settings ${fault}`)
    }
    if (!('url' in layer)) continue
    const fault =
      'is unset, and no type (TYPE) is named. Give the address of the server, or set type to level for the local disk.'
    throw optionError(layer, 'url', fault)
  }
}

/**
 * Refuses the options of other kinds of store than `type`. `chosenBy` is the last layer that chose
 * it, and what stands before that one was overruled on purpose.
 */
export function rejectOtherStores<T>(
  { general, call, own }: Layers<T>,
  type: StoreType | 'store',
  chosenBy: object | undefined,
): void {
  const all = [general, call, own]
  const isNamed = type !== 'store' && all.some((layer) => layer.type)
  const hasSpareServer =
    isNamed && all.some((layer) => 'url' in layer || layer.client || layer.pgPool)
  const isDurable = type === 'level' || type === 'redis' || type === 'postgres'
  for (const layer of chosenBy === own ? [own] : [call, own]) {
    for (const [option, types] of STORE_OPTIONS) {
      if (!layer[option] || types.includes(type as StoreType)) continue
      const isServer = SERVERS.includes(option)
      // One set of options may serve several types, of which the environment names one.
      if (isNamed && (isServer || option === 'dataDir')) continue
      if (hasSpareServer && type === 'level') continue
      // Tests put memory, or a store of their own, in place of a real one.
      if (!isDurable && !isServer) continue
      const actual = type === 'store' ? 'the one given as store' : `of type ${type}`
      const remedy = `Set type (TYPE) to ${types.join(' or ')}, or remove it.`
      throw optionError(layer, option, `cannot apply, since the store is ${actual}. ${remedy}`)
    }
  }
}

/** Whether the section of some queue relies on this address of `[queue]`. */
function isUsedBySection(option: Option, sections: Layers<unknown>['sections']): boolean {
  for (const name in sections) {
    const { type, [option]: address } = sections[name] ?? {}
    if ((type === 'redis' || type === 'postgres') && address === undefined) return true
  }
  return false
}
