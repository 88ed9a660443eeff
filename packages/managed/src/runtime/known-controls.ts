import type { FleetState, Keying } from '../drivers/contract/controls.js'
import type { Config } from '../settings/resolve.js'

/**
 * What this process last heard of a queue's stored controls. The driver enforces them, so this only
 * shapes what the process does on its own side: its keys, its batches and its workers.
 */
export interface KnownControls {
  ordered: boolean
  debounces: boolean
  unique: Keying | undefined
  maxWorkersEach: number | undefined
}

/** Those of a queue that has none. */
export function noControls(): KnownControls {
  return {
    ordered: false,
    debounces: false,
    unique: undefined,
    maxWorkersEach: undefined,
  }
}

/** Picks them out of a driver's answer. */
export function controlsOf({ options, overrides }: FleetState): KnownControls {
  return {
    ordered: options.perGroup?.ordered === true,
    debounces: options.debounce !== undefined,
    unique: options.unique,
    maxWorkersEach: overrides?.maxWorkersEach,
  }
}

/** An ordered queue has batches of one, unless it was given a size. */
export function batchSizeOf(
  { batchSize, batchSizeGiven }: Pick<Config, 'batchSize' | 'batchSizeGiven'>,
  ordered: boolean,
): number {
  return ordered && !batchSizeGiven ? 1 : batchSize
}
