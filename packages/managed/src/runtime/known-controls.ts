import type { FleetState } from '../drivers/contract/controls.js'
import type { QueueDriver } from '../drivers/contract/queue.js'
import { storedOptionsOf } from '../settings/limits.js'
import type { Config } from '../settings/resolve.js'

/**
 * What this process last heard of a queue's stored controls. The driver enforces them, so this only
 * shapes what the process does on its own side: its batches, its workers and its warnings.
 */
export interface KnownControls {
  ordered: boolean
  hasPerGroup: boolean
  debounces: boolean
  maxWorkersEach: number | undefined
}

/** Those of a queue that has none. */
export function noControls(): KnownControls {
  return { ordered: false, hasPerGroup: false, debounces: false, maxWorkersEach: undefined }
}

/** Picks them out of a driver's answer. */
export function controlsOf({ options, overrides }: FleetState): KnownControls {
  return {
    ordered: options.perGroup?.ordered === true,
    hasPerGroup: options.perGroup !== undefined,
    debounces: options.debounce !== undefined,
    maxWorkersEach: overrides?.maxWorkersEach,
  }
}

/** Stores the options that an open gives, and reads what then holds, in one round trip. */
export async function storeOptions(
  driver: QueueDriver,
  config: Parameters<typeof storedOptionsOf>[0],
  hasHandler: boolean,
): Promise<KnownControls> {
  const options = storedOptionsOf(config, hasHandler)
  const storing = Object.keys(options).length > 0 && driver.control({ kind: 'options', options })
  const [, state] = await Promise.all([storing, driver.fleet()])
  return controlsOf(state)
}

/** An ordered queue has batches of one, unless it was given a size. */
export function batchSizeOf(
  { batchSize, batchSizeGiven }: Pick<Config, 'batchSize' | 'batchSizeGiven'>,
  ordered: boolean,
): number {
  return ordered && !batchSizeGiven ? 1 : batchSize
}
