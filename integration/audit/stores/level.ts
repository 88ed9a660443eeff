import { join } from 'node:path'
import type { StoreUnderTest } from './store.js'

/** One process at a time, on one directory. */
export async function level(directory: string): Promise<StoreUnderTest> {
  const settings = { type: 'level', dataDir: join(directory, 'queues') } as const
  return { settings, processes: [{ role: 'both', settings }], faults: {}, stop: async () => {} }
}
