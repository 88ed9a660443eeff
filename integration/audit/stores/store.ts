import type { QueueSettings } from '@pool/managed'
import type { OwnClient } from '../processes/own-client.js'
import type { ProcessSpec } from '../processes/protocol.js'
import type { Random } from '../random.js'

/** The faults that some stores have and others lack. */
export const STORE_FAULTS = [
  'cut',
  'lost-reply',
  'restart',
  'planned-failover',
  'failover',
  'slot-move',
  'terminate',
  'pooler-restart',
] as const

/** What a fault of a store has to work with. */
export interface FaultTools {
  readonly random: Random
  /** Puts the queues under full load, by default for a moment. Call it just before the blow. */
  load(duration?: number): Promise<void>
  /** Tells the checks that the store may undo what it answers during `act`, but for pushes. */
  mayRollBack(act: () => Promise<void>): Promise<void>
  /** If that plant was asked for: cuts the replica off, and has a push resolve that it lacks. */
  plantStaleReplica(cutOff: () => Promise<void>): Promise<void>
}

/** Does something to the store itself, and ends with the store there again. */
export type StoreFault = (tools: FaultTools) => Promise<void>

/** A store that is running, for one run of the audit. */
export interface StoreUnderTest {
  readonly settings: QueueSettings
  /** One for each process that runs at a time. */
  readonly processes: readonly ProcessSpec[]
  readonly faults: { readonly [Name in (typeof STORE_FAULTS)[number]]?: StoreFault }
  /** Where one of the processes holds the store for the others: whether it is this one. */
  isHeldBy?(pid: number): boolean
  stop(): Promise<void>
}

/** Two producers and three consumers. One of each brings its own client, and the others a URL. */
export function severalProcesses(settings: QueueSettings, ownClient: OwnClient): ProcessSpec[] {
  const lent = { settings: { type: settings.type }, ownClient }
  return [
    { role: 'producer', settings },
    { role: 'producer', ...lent },
    { role: 'consumer', ...lent },
    { role: 'consumer', settings },
    { role: 'consumer', settings },
  ]
}
