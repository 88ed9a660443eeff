import { startProxy } from '../../../packages/managed/test/support/proxy.js'
import { startRedis } from '../../../packages/managed/test/support/redis.js'
import { ITEM_TEXT, loseReplies } from './lost-replies.js'
import { onRedis, restart } from './redis-common.js'
import type { StoreUnderTest } from './store.js'

/** One server with an append-only file and fsync always, behind a proxy that can drop connections. */
export async function redis(): Promise<StoreUnderTest> {
  const server = await startRedis({ durable: true })
  const proxy = await startProxy(server.port)
  const address = { host: server.host, port: proxy.port }
  return {
    ...onRedis(`redis://${address.host}:${address.port}`, { redis: address }),
    faults: {
      async cut({ load }) {
        await load()
        proxy.cut()
      },
      'lost-reply': loseReplies(proxy, [ITEM_TEXT, '["add"', '["claim"', '["settle"']),
      async restart({ load, random }) {
        await load()
        await restart(server, random)
      },
    },
    async stop() {
      await proxy.stop()
      await server.stop()
    },
  }
}
