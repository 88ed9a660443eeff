import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, onTestFinished, vi } from 'vitest'
import {
  type BatchContext,
  type Handler,
  levelStore,
  memoryStore,
  type OpenQueueOptions,
  openQueue,
  postgresStore,
  type QueueStore,
  redisStore,
  type Store,
} from '../../src/index.js'
import { hasPostgres, startPostgres } from './postgres.js'
import { hasRedis, startRedis } from './redis.js'
import type { Untyped } from './untyped.js'

export const EMPTY = { waiting: 0, delayed: 0, active: 0, dead: 0 }
export const HOUR = 3_600_000

export const range = (count) => Array.from({ length: count }, (_, index) => index)
export const sorted = (numbers) => [...numbers].sort((a, b) => a - b)
export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 })
export const never = () => new Promise<never>(() => {})
export const turn = () => new Promise((resolve) => setImmediate(resolve))
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  )

export function gate() {
  let open = (_value?) => {}
  const opened = new Promise<Untyped>((resolve) => {
    open = resolve
  })
  return { open, opened }
}

export function temporaryDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'pool-queue-'))
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }))
  return directory
}

/** Opens a queue that is cancelled when the test ends. Its `errors` are what `onError` got. */
export async function open(
  handler?: (items: Untyped, ctx: BatchContext<Untyped>) => unknown,
  { name = 'q', ...options }: OpenQueueOptions<Untyped> & { name?: string } = {},
) {
  const errors: Untyped[] = []
  const defaults = {
    type: 'memory' as const,
    retryDelay: 0,
    onError: (error) => errors.push(error),
  }
  const queue = await openQueue(name, handler as Handler<Untyped>, { ...defaults, ...options })
  onTestFinished(() => queue.shutdown({ timeout: 0 }))
  return Object.assign(queue, { errors })
}

/** A memory store whose queues' methods are replaced by those that `wrap(queue)` gives. */
export function wrappedStore(
  wrap: (queue: QueueStore) => Partial<QueueStore>,
  store = memoryStore(),
): Store {
  return {
    ...store,
    async open(name, options) {
      const queue = await store.open(name, options)
      return { ...queue, ...wrap(queue) }
    },
  }
}

const SERVERS = {
  redis: { isInstalled: hasRedis, start: startRedis },
  postgres: { isInstalled: hasPostgres, start: startPostgres },
}

/**
 * Runs `define(place)` for each kind of store. `place()` gives the options of a new, empty one, and
 * `storeOf(options)` a way into it from below.
 */
export function onEachStore(define, kinds = ['memory', 'level', 'redis', 'postgres']) {
  for (const type of kinds) {
    const program = SERVERS[type]
    describe.skipIf(program && !program.isInstalled())(`on ${type}`, () => {
      let server: { url: string; stop(): Promise<void> }
      if (program) {
        beforeAll(async () => {
          server = await program.start()
        })
        afterAll(() => server.stop())
      }
      define(() => {
        if (type === 'memory') return { store: memoryStore() }
        if (type === 'level') return { type, dataDir: temporaryDirectory() }
        return { type, url: server.url, prefix: randomUUID(), pushTimeout: 30_000 }
      })
    })
  }
}

export function storeOf(options) {
  const { store, type, url, prefix, dataDir } = options
  if (store) return store
  if (type === 'postgres') return postgresStore({ url, prefix, timeout: 30_000 })
  return type === 'level' ? levelStore({ dataDir }) : redisStore({ url, prefix })
}
