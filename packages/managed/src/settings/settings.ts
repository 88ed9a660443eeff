import type { Rate } from '@pool/core'
import type { QueueOptions } from './options.js'

/** The built-in kinds of store. */
export type StoreType = 'level' | 'memory' | 'redis' | 'postgres' | 'immediate'

/** Limits that hold over all processes, exactly, by the store's clock. Infinity is no limit. */
export interface Limits {
  /** The most batches under live leases at once. */
  maxWorkers?: number | undefined
  /** The most items that start in any interval. */
  rate?: Rate | undefined
  /** The most cost that starts in any interval. See the option `cost`. */
  costRate?: Rate | undefined
}

/** What holds for each group of a queue. */
export interface PerGroupOptions extends Limits {
  /**
   * Runs one batch of a group at a time, and puts whatever comes again at its head. `batchSize` is
   * then 1 by default, and a push with a priority is a `TypeError`. Default false.
   */
  ordered?: boolean | undefined
  /** The most items of one group that may be waiting or delayed. It holds back only its own pushes. */
  capacity?: number | undefined
}

/** How a unique queue waits for the pushes of one key to end. */
export interface DebounceOptions {
  /** Milliseconds for which the key must be quiet. */
  wait: number
  /** Milliseconds from the first push after which the item runs anyway. By default no limit. */
  maxWait?: number | undefined
}

/** The options of a queue that an operator can set in a file. */
export interface QueueSettings {
  /** Where the items are kept. Default `level`. */
  type?: StoreType | undefined
  /** The LevelDB directory. Its queues share one database. Default `.pool/queues`. */
  dataDir?: string | undefined
  /** The PostgreSQL database, or the Redis: a server, a socket, a Sentinel set or a Cluster. */
  url?: string | undefined
  /** Keeps applications apart on one Redis. On PostgreSQL it is the schema. Default `pool`. */
  prefix?: string | undefined
  /** A direct connection to PostgreSQL to listen on, if `url` is that of a pooler. */
  listenUrl?: string | undefined
  /** Whether the first open makes the schema in PostgreSQL. Default true. */
  migrate?: boolean | undefined
  /**
   * The most items that may be waiting or delayed. A retry is never refused. Default 100,000 for a
   * batch queue, and no limit for a job queue.
   */
  capacity?: number | undefined
  /** The most items in one call of the handler. Default 20. */
  batchSize?: number | undefined
  /** Milliseconds that a batch which is not full waits for more items. Default 0. */
  linger?: number | undefined
  /** The most batches that this process runs at once. Default 10. */
  maxWorkers?: number | undefined
  /** Milliseconds without progress after which a push fails. Default 5,000. */
  pushTimeout?: number | undefined
  /**
   * Milliseconds before an item comes again, or a function of its deliveries so far that gives
   * them. By default 1 s, doubling to 1 min, with jitter.
   */
  retryDelay?: number | ((attempt: number) => number) | undefined
  /** Failures of an item on its own that send it to the dead list. Default 25. */
  maxAttempts?: number | undefined
  /** Milliseconds after which a dead process's items go to others. Default 30,000. */
  leaseTime?: number | undefined
  /** Milliseconds after which a batch is aborted and counts as failed. By default none. */
  timeout?: number | undefined
  /** At most `limit` items start in any `interval` milliseconds, in this process. */
  rate?: { limit: number; interval: number } | undefined
  /**
   * What waits for the disk on LevelDB. By default pushes do, and so survive a power loss. Under `true`
   * claims and outcomes do too, and under `false` nothing does.
   */
  sync?: boolean | undefined
  /** The largest item, in bytes of JSON. Default 1 MiB. */
  maxItemBytes?: number | undefined
  /** Limits for the whole queue, over all processes. They are stored with it, until `null` removes them. */
  fleet?: Limits | null | undefined
  /** Limits, order and capacity for each group, over all processes. They are stored as `fleet` is. */
  perGroup?: PerGroupOptions | null | undefined
  /** On a unique queue, makes a duplicate replace its item and put it off. It is stored as `fleet` is. */
  debounce?: DebounceOptions | null | undefined
  /** Milliseconds for which a job queue keeps a job that is done or cancelled. Default 24 hours. */
  keep?: number | undefined
  /** The most such jobs that it keeps, beyond those that ended in the last minute. Default 100,000. */
  maxKept?: number | undefined
  /** Its weight among the queues that share a manager's `workers`. Default 1. */
  share?: number | undefined
  /** Whether a process with a handler reports itself to the store, for `fleet.status`. Default true. */
  heartbeat?: boolean | undefined
}

/** Settings for many queues. Later wins: defaults, `queue`, the call's options, `queues[name]`. */
export interface Settings {
  /** For every queue: the `[queue]` section. */
  queue?: QueueOptions | undefined
  /** For one queue each, by name: the `[queue.NAME]` sections. */
  queues?: Record<string, QueueOptions> | undefined
}
