// The file that asks the holder to listen, and in which it lists the members that it serves. So the
// next holder knows whose leases to keep. Only one who may write the directory can make it.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const NAME = 'pool.members'

/** How often a holder that does not listen looks for the file. A watch would fire at each write. */
export const POLL_INTERVAL = 100

export function isAskedToShare(path: string): boolean {
  return existsSync(join(path, NAME))
}

export function askToShare(path: string): void {
  try {
    writeFileSync(join(path, NAME), '', { flag: 'wx' })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
  }
}

export function readMembers(path: string): string[] {
  try {
    return readFileSync(join(path, NAME), 'utf8').split('\n').filter(Boolean)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return []
    throw error
  }
}

/** It need not reach the disk: no member outlives a power loss. */
export function writeMembers(path: string, members: Iterable<string>): void {
  const draft = join(path, `${NAME}.tmp`)
  rmSync(draft, { force: true })
  writeFileSync(draft, Array.from(members, (member) => `${member}\n`).join(''))
  renameSync(draft, join(path, NAME))
}

export function removeMembers(path: string): void {
  rmSync(join(path, NAME), { force: true })
}
