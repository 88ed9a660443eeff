import type { Rate } from '@pool/core'
import type { QueueOptions } from './options.js'

/** The built-in kinds of store. */
export type StoreType = 'level' | 'memory' | 'redis' | 'postgres' | 'immediate'

/**
 * Global limits: they are enforced exactly over all processes, by the store's clock. Infinity means
 * no limit.
 */
export interface Limits {
  /** The most jobs or batches that run at once. */
  maxWorkers?: number | undefined
  /** The most items that start in any interval. */
  rate?: Rate | undefined
  /** The highest total cost of the items that start in any interval. See the `cost` option. */
  costRate?: Rate | undefined
}

/** What holds for each group of a queue. */
export interface PerGroupOptions extends Limits {
  /**
   * Handles each group's items in order: one batch runs at a time, and a retry goes to the front of
   * its group. `batchSize` is then 1 by default, and a push with a priority is a `TypeError`.
   * Default false.
   */
  ordered?: boolean | undefined
  /**
   * The most items of one group that may be waiting, delayed or blocked, not counting parked jobs.
   * A full group does not hold up the pushes of other groups.
   */
  capacity?: number | undefined
}

/** Makes a unique queue wait until a burst of pushes for one key is over. */
export interface DebounceOptions {
  /** Milliseconds that must pass with no push for the key. */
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
   * The most items that may be waiting, delayed or blocked, not counting parked jobs. A retry is
   * never refused. Default 100,000 for a batch queue, and no limit for a job queue.
   */
  capacity?: number | undefined
  /** The most items in one call of the handler. Default 20. */
  batchSize?: number | undefined
  /** Milliseconds that a batch which is not full waits for more items. Default 0. */
  linger?: number | undefined
  /** The concurrency: the most jobs or batches that this process runs at once. Default 10. */
  maxWorkers?: number | undefined
  /** A push fails if it makes no progress for this many milliseconds. Default 5,000. */
  pushTimeout?: number | undefined
  /**
   * Milliseconds before a retry, or a function that computes them from the number of attempts so
   * far. The default is exponential backoff from 1 s to 1 min, with up to 25% jitter.
   */
  retryDelay?: number | ((attempt: number) => number) | undefined
  /**
   * How many failures send a job or item to the dead list. A job's crashes count too. A failure in
   * a batch of several items does not. Default 25.
   */
  maxAttempts?: number | undefined
  /**
   * Milliseconds until the items of a dead or stalled process go to other workers. A live process
   * keeps renewing its leases, so a handler may run for longer. Default 30,000.
   */
  leaseTime?: number | undefined
  /** Milliseconds after which a batch is aborted and counts as failed. By default none. */
  timeout?: number | undefined
  /** At most `limit` items start in any `interval` milliseconds, in this process. */
  rate?: { limit: number; interval: number } | undefined
  /**
   * Which writes LevelDB flushes to disk. By default pushes are flushed, so they survive a power
   * loss. With `true`, claims and outcomes are too. With `false`, nothing is.
   */
  sync?: boolean | undefined
  /** The largest item, in bytes of JSON. Default 1 MiB. */
  maxItemBytes?: number | undefined
  /** Limits for the whole queue, over all processes. They are stored with it, until `null` removes them. */
  fleet?: Limits | null | undefined
  /**
   * Limits, order and capacity for each group, over all processes. They are stored with the queue,
   * until `null` removes them.
   */
  perGroup?: PerGroupOptions | null | undefined
  /**
   * On a unique queue, a duplicate replaces the waiting item and postpones it. This is stored with
   * the queue, until `null` removes it.
   */
  debounce?: DebounceOptions | null | undefined
  /** Milliseconds for which a job queue keeps a job that is done or cancelled. Default 24 hours. */
  keep?: number | undefined
  /**
   * The most done or cancelled jobs that it keeps. Those that ended in the last minute are kept
   * regardless. Default 100,000.
   */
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
