import { Redis } from 'ioredis'
import { afterAll, beforeAll, describe } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { conforms } from '../../stores/conformance.js'
import { hasRedis, startCluster, startRedis, startSentinel } from '../../support/redis.js'

const password = 'p@ss/w:rd?#%'

const setups = {
  'a single server': () => startRedis({ password }),
  TLS: () => startRedis({ password, tls: true }),
  Sentinel: () => startSentinel({ password }),
  Cluster: () => startCluster({ password }),
  async 'a socket'() {
    const server = await startRedis({ password })
    return { url: `${server.socketUrl}?db=3`, stop: () => server.stop() }
  },
  async "the user's client, with a key prefix and numbers as text"() {
    const server = await startRedis()
    const client = new Redis(server.url, { keyPrefix: 'app:', stringNumbers: true })
    return { client, stop: () => client.quit().then(() => server.stop()) }
  },
}

describe.skipIf(!hasRedis()).each(Object.entries(setups))('Redis: %s', (_, start) => {
  let setup: { url?: string; client?: Redis; stop(): Promise<void> }
  beforeAll(async () => {
    setup = await start()
  })
  afterAll(() => setup.stop())
  conforms(() => redisStore({ url: setup.url, client: setup.client, timeout: 30_000 }))
})
