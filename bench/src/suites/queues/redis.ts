import type { Fixture } from '../../harness/suite.js'
import { IS_SECOND_PROCESS } from './second-process.js'

/** Starts the one Redis server that all contenders use. */
export async function startServer(): Promise<Fixture> {
  const { startRedis } = await import('../../../../packages/managed/test/support/redis.js')
  const server = await startRedis()
  const info = String(await server.call('INFO', 'server'))
  const valkey = /valkey_version:(\S+)/.exec(info)
  return {
    env: { BENCH_REDIS_PORT: String(server.port) },
    versions: [valkey ? `Valkey ${valkey[1]}` : `Redis ${/redis_version:(\S+)/.exec(info)?.[1]}`],
    teardown: () => server.stop(),
  }
}

/** Empties the server that {@link startServer} started, and says where it is. */
export async function emptyRedis(): Promise<{ host: string; port: number }> {
  const port = Number(process.env.BENCH_REDIS_PORT)
  if (!port) throw new Error("The suite's Redis server has not been started")
  const address = { host: '127.0.0.1', port }
  if (IS_SECOND_PROCESS) return address
  const { Redis } = await import('ioredis')
  const client = new Redis(address)
  await client.flushall('SYNC')
  client.disconnect()
  return address
}
