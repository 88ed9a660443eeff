import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Store } from '../custom-store/store.js'
import type { PostgresPool } from '../drivers/postgres/users-pool.js'
import type { RedisClient } from '../drivers/redis/users-client.js'
import type { QueueSettings, Settings } from './settings.js'
import type { Telemetry } from './telemetry.js'

/**
 * The options of one queue. They win over `Settings.queue`, and lose to `Settings.queues[name]`.
 *
 * @typeParam T - What the handler gets.
 * @typeParam Input - What the schema takes, if there is one and it says so.
 */
export interface QueueOptions<T = unknown, Input = unknown> extends QueueSettings {
  /** A store of your own, in place of `type`. */
  store?: Store | undefined
  /** An ioredis client of your own, in place of `url`. The queue never closes it. */
  client?: RedisClient | undefined
  /** A `pg.Pool` of your own, in place of `url`. The queue never ends it. */
  pgPool?: PostgresPool | undefined
  /**
   * Computes the key by which a unique queue finds duplicates. By default the key is the item's
   * JSON, with sorted keys. The queue stores that it has this option, and from then on refuses a
   * push without a key, from any process. `null` removes that.
   */
  key?: ((item: T) => string | number) | null | undefined
  /**
   * Computes the tenant, account or endpoint that an item belongs to. Groups share the workers
   * fairly. A name is 1 to 512 bytes of valid Unicode, without NUL. A number is converted to a
   * string.
   */
  group?: ((item: T) => string | number | undefined) | undefined
  /** What `costRate` counts for an item. Default 1. A worker computes it if the pusher did not. */
  cost?: ((item: T) => number) | undefined
  /**
   * A Standard Schema, such as zod's or valibot's. It checks each item at the push and before the
   * handler. The item is stored as it was pushed, and the handler and `key` get the schema's output.
   */
  schema?: StandardSchemaV1<Input, T> | undefined
  /** Whether workers start at once. Otherwise they wait for `start` or `flush`. Default true. */
  autoStart?: boolean | undefined
  /** A label for the items, which the dashboard shows. Default `unknown`. */
  itemType?: string | undefined
  /** Traces pushes and handlers: `openTelemetry()` of `@pool/managed/otel`. */
  telemetry?: Telemetry | undefined
  /** Cancels the queue. */
  signal?: AbortSignal | undefined
  /** Gets the failures of the handler and of the store. By default the manager's, or a log. */
  onError?: ((error: unknown, about: ErrorContext) => void) | undefined
}

/** The second argument of `onError`. It has only `queue` unless the failure is of one job or item. */
export interface ErrorContext {
  /** The queue's name. */
  readonly queue: string
  /** The id of the job or item. */
  readonly id?: string
  /** Its group, if it has one. */
  readonly group?: string
  /** How often it has been delivered, this time included. For a try of a step, which try it was. */
  readonly attempt?: number
  /** The name of the job's step that failed, if one did. */
  readonly step?: string
  /**
   * True if this failure ends the job or item. False if it will be tried again, or if the failure
   * does not affect it.
   */
  readonly final?: boolean
}

/** What is pushed to a queue: the input of its schema if that is known, else what the handler gets. */
export type Pushed<T, Input> = unknown extends Input ? T : Input

/** The options of `createSimpleQueue`. */
export interface SimpleQueueOptions<T = unknown, Input = unknown> extends QueueOptions<T, Input> {
  /** Turns a queue that is stored as unique into a simple one, for every process. */
  unique?: false | undefined
}

/** The options of {@link openQueue}. */
export interface OpenQueueOptions<T = unknown, Input = unknown> extends QueueOptions<T, Input> {
  /**
   * Whether to refuse an item whose key is already waiting or delayed. This is stored, and applies
   * to every process until one opens the queue with `false`. A new queue is not unique by default.
   */
  unique?: boolean | undefined
  /**
   * Settings for many queues, such as those from `loadSettings`. {@link Settings} says which wins.
   */
  settings?: Settings | undefined
}
