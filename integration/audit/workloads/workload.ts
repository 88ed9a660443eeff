import type { QueueSettings } from '@pool/managed'
import type { Pool } from 'pg'
import type { Journal } from '../journal.js'
import type { Plant } from '../plants.js'
import type { Pace } from '../processes/pace.js'
import type { Role, Session } from '../processes/protocol.js'
import type { StoreUnderTest } from '../stores/store.js'
import type { Tally } from '../tally.js'

/** What a workload is given in a child process. */
export interface SessionContext {
  readonly role: Role
  /** No other process has it. */
  readonly seed: string
  readonly settings: QueueSettings
  /** The application's own connections, if the store is a database with transactions. */
  readonly database?: Pool | undefined
  readonly journal: Journal
  readonly pace: Pace
}

/** A way to use queues, and what must hold of it. All run in the same processes, so no two share a queue's name. */
export interface Workload {
  /** Runs in each child: opens the queues, and pushes or handles until it is stopped. */
  start(context: SessionContext): Session
  /** Runs in the audit, before the first child: does damage that the audit must find. */
  plant(
    plants: readonly Plant[],
    store: StoreUnderTest,
    journal: Journal,
    signal: AbortSignal,
  ): Promise<void>
  /** Runs in the audit, at the end: draws its own counts and violations from the journals. */
  conclude(tally: Tally): void
}
