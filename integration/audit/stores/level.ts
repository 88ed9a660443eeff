import { readdirSync, readlinkSync } from 'node:fs'
import { join } from 'node:path'
import type { Role } from '../processes/protocol.js'
import type { StoreUnderTest } from './store.js'

const ROLES: Role[] = ['producer', 'producer', 'consumer', 'consumer', 'consumer']

/** Two producers and three consumers on one directory. Whichever holds it serves the others. */
export async function level(directory: string): Promise<StoreUnderTest> {
  const alone = await levelAlone(directory)
  const processes = ROLES.map((role) => ({ role, settings: alone.settings }))
  return { ...alone, processes, ...(process.platform === 'linux' && { isHeldBy: hasLevelOpen }) }
}

/** One process at a time, on one directory. */
export async function levelAlone(directory: string): Promise<StoreUnderTest> {
  const settings = { type: 'level', dataDir: join(directory, 'queues') } as const
  return { settings, processes: [{ role: 'both', settings }], faults: {}, stop: async () => {} }
}

/** Asks the kernel, so that the audit need not believe what the product says of its holder. */
function hasLevelOpen(pid: number): boolean {
  const descriptors = `/proc/${pid}/fd`
  const targetOf = (name: string): string =>
    unlessGone(() => readlinkSync(join(descriptors, name)), '')
  return unlessGone(() => readdirSync(descriptors), []).some((name) =>
    targetOf(name).endsWith('/LOCK'),
  )
}

function unlessGone<T>(read: () => T, otherwise: T): T {
  try {
    return read()
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return otherwise
    throw error
  }
}
