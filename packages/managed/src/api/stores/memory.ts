import { storeFromDriver } from '../../custom-store/from-driver.js'
import type { Store } from '../../custom-store/store.js'
import { memoryDriver } from '../../drivers/local/memory.js'

/**
 * A store in this process's memory. Its records last as long as the store object does, through any
 * closing and opening of its queues. Two such stores share nothing.
 */
export function memoryStore(): Store {
  return storeFromDriver(memoryDriver())
}
