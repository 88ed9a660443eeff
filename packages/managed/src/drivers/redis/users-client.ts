// A file of its own, since the public types must not reach one that imports ioredis.

/** An ioredis `Redis` or `Cluster`. It is described by shape, so that our types need no ioredis. */
export interface RedisClient {
  /** The state of its connection. */
  readonly status: string
  /** Runs a cached script. */
  evalsha(...args: never[]): Promise<unknown>
  /** Makes a second client like it, on which the store listens for new work or recovers. */
  duplicate(...args: never[]): unknown
}
