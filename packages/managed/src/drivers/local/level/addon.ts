import type { ClassicLevel } from 'classic-level'
import { StoreError } from '../../../base/errors.js'

/** Loads LevelDB, on first use, so that a program with other stores runs without it. */
export async function loadLevel(): Promise<typeof ClassicLevel> {
  const library = await import('classic-level').catch((cause: Error) => {
    const message = `The LevelDB store needs the package classic-level, a native addon that cannot be bundled. In a bundled program, keep it external (esbuild: --external:classic-level) and install it beside the bundle. It failed to load: ${cause.message}`
    throw new StoreError('ERR_STORE_UNAVAILABLE', message, { cause })
  })
  return library.ClassicLevel
}
