import type { QueueSettings, QueueStats } from '@pool/managed'

/** A LevelDB directory has one owner, so there one process is `both`. */
export type Role = 'producer' | 'consumer' | 'both'

/** What an actor is started with. */
export interface Part {
  /** No other process of the audit has it. */
  readonly name: string
  readonly role: Role
  readonly seed: string
  readonly journal: string
  readonly settings: QueueSettings
}

/** What the audit can ask of an actor, and the answer to each. */
export interface Answers {
  /** Answers as it is about to open its queues. */
  hello: true
  /** Stops the next batch inside its handler, and answers with the ids of its items. */
  hold: string[]
  /** Lets that batch go on. */
  release: true
  /** Answers once its last push has settled. */
  stopPushing: true
  /** Adds up the counts of both queues. */
  stats: QueueStats
  /** Answers with the unique keys that `has` says are taken. */
  takenKeys: string[]
  /** Shuts its queues down with no time for handlers to finish. The process must then end. */
  shutdown: true
}

export type Request = keyof Answers
