// Where a file set each option of a section. It is kept beside the settings, which stay plain data.
import type { SettingsLocation } from '../base/errors.js'
import { settingsError } from './document.js'

/** How a file set one option. */
export interface Origin {
  readonly location: SettingsLocation
  /** It wrote 0, which stands for the default of whichever kind of queue reads it. */
  readonly meansDefault: boolean
}

/** By section, and then by option. A section that was written in code has none. */
export const origins = new WeakMap<object, ReadonlyMap<string, Origin>>()

/** The error for an option of `layer`: a `SettingsError` with its line if a file set it. */
export function optionError(layer: object, option: string, fault: string): Error {
  const location = origins.get(layer)?.get(option)?.location
  return location ? settingsError(location, fault) : new TypeError(`${option} ${fault}`)
}
