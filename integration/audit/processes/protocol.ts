import type { QueueSettings, QueueStats } from '@pool/managed'
import type { WorkloadName } from '../workloads/index.js'
import type { Computing } from './computing.js'
import type { OwnClient } from './own-client.js'

/** A process that has a store to itself is `both`. */
export type Role = 'producer' | 'consumer' | 'both'

/** One place in the fleet. When its process ends, another takes it. */
export interface ProcessSpec {
  readonly role: Role
  readonly settings: QueueSettings
  /** The process makes this client itself, as an application would, and lends it to its queues. */
  readonly ownClient?: OwnClient
}

/** What a child process is started with. */
export interface ChildConfig extends ProcessSpec {
  /** No other process of the run has it. */
  readonly name: string
  readonly workloads: readonly WorkloadName[]
  readonly seed: string
  readonly journal: string
}

/** A workload as it runs in one child process. */
export interface Session {
  /** Stops the next batch inside its handler, and answers with the ids of its items. */
  hold(): Promise<string[]>
  /** Lets that batch go on. */
  release(): void
  /** Pushes one item with this delay, and answers with its id once it is stored. */
  pushDelayed(delay: number): Promise<string>
  /** Pushes items of the largest size in bulk, and one that is too large. */
  pushLarge(): Promise<void>
  /** Answers once its last push has settled. */
  stopPushing(): Promise<void>
  /** The counts of each of its queues. */
  stats(): Promise<QueueStats[]>
  /** What the queues, once empty, still hold and should not, by kind of violation. */
  leftovers(): Promise<Record<string, string[]>>
  /** Shuts its queues down with no time for handlers to finish. The process must then end. */
  shutdown(): Promise<void>
}

/** What the audit can ask of a child process. */
export interface Requests extends Session, Computing {
  /** Answers as it is about to open its queues. */
  hello(): void
  /** Pushes at full speed for so many milliseconds. */
  burst(duration: number): void
  /** Sets the wall clock of the process so many milliseconds off the true time. */
  setClock(offset: number): void
}

export type Request = keyof Requests
export type Answer<R extends Request> = Awaited<ReturnType<Requests[R]>>
