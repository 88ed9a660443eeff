import type { QueueSettings } from '@pool/managed'
import type { KeySnapshot } from '../keys.js'
import type { Role } from '../protocol.js'
import type { Random } from '../random.js'

/** A store that is under audit. */
export interface Stage {
  readonly settings: QueueSettings
  /** One for each process that runs at a time. */
  readonly roles: readonly Role[]
  /** What can be done to the store itself, by name. Each ends with the store there again. */
  readonly disturbances: Readonly<Record<string, (random: Random) => Promise<void>>>
  readKeys(): Promise<KeySnapshot>
  /** Marks a key of the unique queue as taken, with no item. */
  takeKey(key: string): Promise<void>
  stop(): Promise<void>
}
