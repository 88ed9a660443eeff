import { randomUUID } from 'node:crypto'
import { Redis, type RedisOptions } from 'ioredis'
import { describe, onTestFinished } from 'vitest'
import { type RedisStoreOptions, redisStore } from '../../../src/api/stores/redis.js'
import { builtInDriver } from '../../../src/custom-store/from-driver.js'
import type { QueueStore } from '../../../src/custom-store/store.js'
import type {
  AddedRecord,
  Admission,
  ClaimReply,
  ClaimRequest,
  Driver,
  DriverOpenOptions,
  LeasedRecord,
  QueueDriver,
} from '../../../src/drivers/contract/queue.js'
import { open } from '../../stores/conformance.js'
import { hasRedis, type Server, until } from '../../support/redis.js'

export const redis: (name: string, tests: () => void) => unknown = describe.skipIf(!hasRedis())
export const unavailable = { code: 'ERR_STORE_UNAVAILABLE' }

/** A server or proxy that lasts until the end of the test. */
export async function started<T extends { stop(): Promise<unknown> }>(
  starting: Promise<T>,
): Promise<T> {
  const running = await starting
  onTestFinished(async () => void (await running.stop()))
  return running
}

export function openAt(
  url: string,
  options?: RedisStoreOptions,
  name?: string,
): Promise<QueueStore> {
  return open(redisStore({ url, timeout: 30_000, ...options }), name)
}

/** Opens a queue whose calls give up soon. Opening it may take several tries on a busy machine. */
export function openImpatient(url: string): Promise<QueueStore> {
  return until('it opens', () => openAt(url, { timeout: 300 }))
}

/**
 * Waits until a subscription to this channel of the queue `jobs` has taken hold. A watcher's first
 * hints do not prove that: they also come if it is slow to connect.
 */
export async function subscribed(server: Server, channel = 'hints'): Promise<void> {
  const count = async () => (await server.call('PUBSUB', 'NUMSUB', `pool:{jobs}:${channel}`))[1]
  await until(`there is a subscriber to ${channel}`, count)
}

/** A client as a user would make it, which lasts until the end of the test. */
export function usersClient(
  port: number,
  options?: Pick<RedisOptions, 'db' | 'username' | 'password'>,
): Redis {
  const client = new Redis({ host: '127.0.0.1', port, ...options })
  onTestFinished(() => client.disconnect())
  return client.on('error', () => {})
}

export function driverAt(url: string, options?: RedisStoreOptions): Driver {
  return builtInDriver(redisStore({ url, timeout: 30_000, ...options })) as Driver
}

/** Opens a queue through the driver, until the end of the test. */
export async function openDriver(
  url: string,
  options?: Partial<DriverOpenOptions>,
  name = 'jobs',
): Promise<QueueDriver> {
  const queue = await driverAt(url).open(name, { unique: false, ...options })
  onTestFinished(() => queue.close())
  return queue
}

export function push(queue: QueueDriver, records: readonly AddedRecord[]): Promise<Admission[]> {
  return queue.add(records, { capacity: Infinity, token: randomUUID() })
}

/** Claims batches of one, unless told otherwise. */
export async function take(queue: QueueDriver, request?: Partial<ClaimRequest>): Promise<Taken> {
  const terms = {
    token: randomUUID(),
    leaseTime: 3_600_000,
    batches: 1000,
    batchSize: 1,
    max: Infinity,
    ...request,
  }
  const reply = await queue.claim(terms)
  const records = reply.batches.flatMap((batch) => batch.records)
  return {
    ...reply,
    token: terms.token,
    records,
    bodies: records.map(({ body }) => body),
    finish: (some = records) =>
      queue.settle(
        terms.token,
        some.map((record) => ({ kind: 'done', record })),
      ),
  }
}

interface Taken extends ClaimReply {
  readonly token: string
  readonly records: LeasedRecord[]
  readonly bodies: string[]
  finish(some?: LeasedRecord[]): Promise<unknown>
}
