import { once } from 'node:events'
import { expect, onTestFinished, test } from 'vitest'
import { parseRedisUrl } from '../../../src/drivers/redis/address.js'
import { createClient } from '../../../src/drivers/redis/client.js'
import { startProxy } from '../../support/proxy.js'
import { startRedis, until } from '../../support/redis.js'
import { redis, started } from './setup.js'

async function behindProxy() {
  const server = await started(startRedis())
  const proxy = await started(startProxy(server.port))
  const client = await createClient(parseRedisUrl(`redis://127.0.0.1:${proxy.port}`))
  onTestFinished(() => client.disconnect())
  client.on('error', () => {})
  return { proxy, client }
}

redis('a client that loses its connection', () => {
  test('in the handshake connects again', async () => {
    const { proxy, client } = await behindProxy()
    const lost = proxy.loseReplyTo('SETINFO')
    client.connect().catch(() => {})
    await lost
    expect(await until('it is answered', () => client.ping(), 10_000)).toBe('PONG')
  })

  test('under a command keeps no timer that would cut the next connection', async () => {
    const { proxy, client } = await behindProxy()
    await client.connect()
    const closed = once(client, 'close')
    proxy.loseReplyTo('unanswered')
    client.echo('unanswered').catch(() => {})
    await closed
    expect(client).toHaveProperty('socketTimeoutTimer', undefined)
  })
})
