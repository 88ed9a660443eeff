import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describeValue } from '@pool/core/extend'

/** Reads a URL, or a path from the working directory as it is now. */
export function toModuleUrl(module: URL | string): string {
  if (module instanceof URL) return module.href
  if (typeof module !== 'string' || module === '') {
    throw new TypeError(`module must be a URL or a path, got ${describeValue(module)}`)
  }
  // A Windows path would parse as a URL, with its drive as the scheme.
  return !isAbsolute(module) && URL.canParse(module) ? module : pathToFileURL(module).href
}
