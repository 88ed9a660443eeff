import { expect, test } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { add, drain } from '../../../src/custom-store/suite/rig.js'
import { open } from '../../stores/conformance.js'
import { startProxy } from '../../support/proxy.js'
import { startRedis, until } from '../../support/redis.js'
import { openAt, redis, started, usersClient } from './setup.js'

redis("a user's client", () => {
  test('that reaches a replica is left alone, and the queue finds the master', async () => {
    const [old, master] = await Promise.all([started(startRedis()), started(startRedis())])
    const proxy = await started(startProxy(old.port))
    const client = usersClient(proxy.port)
    const queue = await open(redisStore({ client, timeout: 30_000 }))
    queue.watch(() => {})
    const id = await client.client('ID')
    await old.call('REPLICAOF', master.host, master.port)
    proxy.redirect(master.port)
    expect(await add(queue, ['a'])).toEqual(['added'])
    expect(await drain(await openAt(master.url))).toEqual(['a'])
    await until(
      'it listens there',
      async () => (await master.call('PUBSUB', 'CHANNELS')).length > 0,
    )
    expect([await client.client('ID'), (await client.role())[0]]).toEqual([id, 'slave'])
  })

  test('that died in silence is left alone, and the queue goes on in its database', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const client = usersClient(proxy.port)
    await client.select(2)
    const queue = await until('it opens', () => open(redisStore({ client, timeout: 2000 })))
    const { stream } = client
    proxy.silence()
    await until('it is stored', () => add(queue, ['a'], { token: 't' }), 9000)
    expect(await drain(await openAt(`${server.url}/2`))).toEqual(['a'])
    expect([client.status, stream.destroyed]).toEqual(['ready', false])
  })

  test('takes its duplicates with it when it is closed', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const client = usersClient(proxy.port)
    const queue = await until('it opens', () => open(redisStore({ client, timeout: 1000 })))
    queue.watch(() => {})
    const blocked = client.blpop('own', 0)
    await until('it is stored', () => add(queue, ['a'], { token: 't' }))
    await server.call('RPUSH', 'own', 'x')
    await blocked
    await until('it listens', async () => (await server.call('PUBSUB', 'CHANNELS')).length > 0)
    await client.quit()
    // The one that is left is the one that asks.
    await until('all are gone', async () => /connected_clients:1\b/.test(await server.call('INFO')))
    await expect(queue.counts()).rejects.toThrow(/has been closed/)
  })
})
