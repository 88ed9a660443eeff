import type { Entry } from './journal.js'
import { replaceFile } from './replace-file.js'

export function writeManifest(path: string, entries: Entry[]): Promise<void> {
  return replaceFile(path, entries.map(lineOf), 'latin1')
}

/** The format of GNU sha256sum, where a leading backslash says that the name is escaped. */
function lineOf({ hash, path }: Entry): string {
  // A bare "-" would make it read standard input.
  if (path === '-') return `${hash}  ./-`
  const escaped = path.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r')
  return `${escaped === path ? '' : '\\'}${hash}  ${escaped}`
}
