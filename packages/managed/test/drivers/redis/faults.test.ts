import { readFileSync } from 'node:fs'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { Redis } from 'ioredis'
import { expect, onTestFinished, test, vi } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import type { Hint, QueueStore } from '../../../src/custom-store/store.js'
import {
  add,
  assertCounts,
  assertNear,
  claim,
  claimWhenDue,
  dead,
  done,
  drain,
  HOUR,
  numbered,
  retry,
  settleAll,
} from '../../../src/custom-store/suite/rig.js'
import { startChild } from '../../stores/child.js'
import { open } from '../../stores/conformance.js'
import { startProxy } from '../../support/proxy.js'
import { startCluster, startRedis, startSentinel, until } from '../../support/redis.js'
import { openAt, openImpatient, redis, started, subscribed, unavailable } from './setup.js'

const password = 'hunter2-secret'

/** Watches a queue. Resolves once the hints that begin a subscription are over. */
async function listen(queue: QueueStore): Promise<Hint[]> {
  const hints: Hint[] = []
  queue.watch((hint) => hints.push(hint))
  await until('the watch takes hold', () => hints.includes('idle'))
  hints.length = 0
  return hints
}

/** Waits for a hint that was published for a push. Those that stand in for missed ones come as three. */
function wokenByPush(queue: QueueStore, hints: Hint[]) {
  return until('a push wakes the watcher', async () => {
    await drain(queue)
    await sleep(30)
    hints.length = 0
    await add(queue, ['wake'])
    await sleep(30)
    return hints.join() === 'work'
  })
}

async function scriptsRun(server): Promise<number> {
  const stats = await server.call('INFO', 'commandstats')
  return Number(/cmdstat_time:calls=(\d+)/.exec(stats)?.[1] ?? 0)
}

redis('when Redis is down', () => {
  test('opening fails with the address and the reason, and without the password', async () => {
    const server = await started(startRedis({ password }))
    await server.kill()
    const hosts = `:${password}@127.0.0.1:${server.port}`
    const urls = [`redis://${hosts}`, `redis+cluster://${hosts}`, server.socketUrl]
    urls.push(`redis+sentinel://${hosts}?mastername=m&sentinelpassword=${password}`)
    const errors = await Promise.all(
      urls.map((url) => openAt(url, { timeout: 500 }).catch((e) => e)),
    )
    for (const error of errors) {
      expect(error).toMatchObject(unavailable)
      expect(inspect(error, { depth: 9, showHidden: true })).not.toContain(password)
    }
    expect(errors[0].message).toMatch(new RegExp(`127.0.0.1:${server.port}.*ECONNREFUSED`))
  })

  test('a push fails and is not stored later, and closing ends', async () => {
    const server = await started(startRedis())
    const queue = await openImpatient(server.url)
    await server.kill()
    await expect(add(queue, ['a'])).rejects.toMatchObject(unavailable)
    await server.start()
    expect(await until('it is back', () => queue.counts())).toMatchObject({ waiting: 0 })
    await server.kill()
    const [push] = await Promise.allSettled([add(queue, ['b']), queue.close()])
    expect(push).toMatchObject({ reason: unavailable })
  })

  test('a watcher of a lost cluster pauses between its tries to connect', async () => {
    const cluster = await started(startCluster())
    await listen(await openAt(cluster.url))
    await cluster.stop()
    const connects = vi.spyOn(Socket.prototype, 'connect')
    onTestFinished(() => connects.mockRestore())
    await sleep(1000)
    expect(connects.mock.calls.length).toBeLessThan(50)
  })

  test('a frozen server fails the call, and a repeat under its token stores once', async () => {
    const server = await started(startRedis())
    const queue = await openImpatient(server.url)
    process.kill(server.pid, 'SIGSTOP')
    await expect(add(queue, ['a'], { token: 't' })).rejects.toMatchObject(unavailable)
    process.kill(server.pid, 'SIGCONT')
    await until('it answers', () => add(queue, ['a'], { token: 't' }))
    await assertCounts(await openAt(server.url), { waiting: 1 })
  })

  test.each([
    ['a server', startRedis],
    ['Sentinel', startSentinel],
    ['a cluster', startCluster],
  ])('a process ends once it has closed its queues on %s, up or down', async (_, start) => {
    const { url, stop } = await start().then((setup) => ({ ...setup, stop: () => setup.stop() }))
    onTestFinished(stop)
    const program = `
      const store = redisStore({ url: argument, timeout: 20000 })
      const queue = await store.open('jobs', { unique: false })
      await new Promise((hinted) => queue.watch(hinted))
      console.log('open')
      for await (const _ of requests()) break
      process.stdin.destroy()
      await queue.close()
      await redisStore({ url: argument, timeout: 200 }).list().catch(() => {})
      console.log('closed')`
    const children = [startChild(program, url), startChild(program, url)]
    for (const child of children) expect(await child.line()).toBe('open')
    for (const child of children) {
      expect(await child.ask('close')).toBe('closed')
      expect(await child.exited).toEqual([0, null])
      await stop()
    }
  })
})

redis('when the connection drops before the reply', () => {
  test('each call takes effect once, and gives its true answer', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const queue = await openAt(`redis://127.0.0.1:${proxy.port}`)
    // The server must know the script, or its reply would only say that it does not.
    await add(queue, [{ body: 'first', key: 'first' }])
    async function losingReply<R>(name: string, call: () => Promise<R>): Promise<R> {
      const [lost, answer] = await Promise.all([proxy.loseReplyTo(`["${name}"`), call()])
      expect(lost).toMatch(/^\*/)
      return answer
    }
    const results = await losingReply('add', () => add(queue, ['a', { body: 'b', key: 'k' }]))
    expect(results).toEqual(['added', 'added'])
    const lease = await losingReply('claim', () => claim(queue, { max: 2 }))
    expect(lease.bodies).toEqual(['first', 'a'])
    const outcomes = [retry(lease.records[0]), dead(lease.records[1])]
    await losingReply('settle', () => queue.settle(lease.token, outcomes))
    await assertCounts(queue, { waiting: 2, dead: 1 })
    expect(await losingReply('takeDead', () => queue.retryDead())).toBe(1)
    expect(await losingReply('clear', () => queue.clear())).toBe(3)
  })
})

redis('it resumes unaided', () => {
  test('after a restart, with its records, leases and watchers', async () => {
    const server = await started(startRedis({ durable: true }))
    const queue = await openAt(server.url)
    const hints = await listen(queue)
    await add(queue, ['a', 'b'])
    const lease = await claim(queue, { max: 1 })
    await server.kill()
    await Promise.all([add(queue, ['c']), settleAll(queue, lease, retry), server.start()])
    expect(await drain(queue)).toEqual(['b', 'c', 'a'])
    await wokenByPush(queue, hints)
  })

  test('after a restart without data, and lists the queue again', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await server.restart()
    await add(queue, ['a'])
    expect(await redisStore({ url: server.url }).list()).toEqual([{ name: 'jobs', unique: false }])
  })

  test('after the script cache is emptied, and keeps the order of calls', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await server.call('SCRIPT', 'FLUSH')
    const [, lease] = await Promise.all([add(queue, ['a']), claim(queue)])
    expect(lease.bodies).toEqual(['a'])
  })

  test('after a subscription is cut, with the hints that it may have missed', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    const hints = await listen(queue)
    await subscribed(server)
    hints.length = 0
    expect(await server.call('CLIENT', 'KILL', 'TYPE', 'pubsub')).toBe(1)
    await until('every hint has come', () => new Set(hints).size === 3, 8000)
    await wokenByPush(queue, hints)
  })

  test('after a Sentinel failover', async () => {
    const set = await started(startSentinel({ password }))
    const queue = await openAt(set.url)
    const hints = await listen(queue)
    await add(queue, ['a', 'b'])
    const lease = await claim(queue, { max: 1 })
    await set.failover()
    await settleAll(queue, lease, done)
    await add(queue, ['c'])
    await assertCounts(await openAt(set.servers[1].url), { waiting: 2 })
    expect(await drain(queue)).toEqual(['b', 'c'])
    await wokenByPush(queue, hints)
  })

  test('after its server was a replica for a while', async () => {
    const server = await started(startRedis())
    const absent = await started(startRedis())
    await absent.kill()
    const queue = await openAt(server.url)
    await server.call('REPLICAOF', absent.host, absent.port)
    const push = add(queue, ['a'])
    await until('it was refused', async () =>
      /READONLY/.test(await server.call('INFO', 'errorstats')),
    )
    await server.call('REPLICAOF', 'NO', 'ONE')
    expect(await push).toEqual(['added'])
  })

  test('after every node of a cluster has restarted', async () => {
    const cluster = await started(startCluster({ durable: true }))
    const queue = await openAt(cluster.url)
    const hints = await listen(queue)
    await add(queue, ['a'])
    await Promise.all(cluster.servers.map((server) => server.restart()))
    expect(await drain(queue)).toEqual(['a'])
    await wokenByPush(queue, hints)
  })
})

redis("Redis's own settings", () => {
  test('an eviction policy brings one warning at start, and noeviction none', async () => {
    const server = await started(startRedis({ password }))
    const onWarning = vi.fn()
    await (await openAt(server.url, { onWarning })).close()
    expect(onWarning).not.toHaveBeenCalled()
    await server.call('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru')
    for (const name of ['a', 'b']) await openAt(server.url, { onWarning }, name)
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/allkeys-lru.*noeviction/)]])
    expect(onWarning.mock.calls[0][0]).not.toContain(password)
  })

  test('out of memory, a push is refused whole, and the queue still opens and drains', async () => {
    const server = await started(startRedis())
    const producer = await openAt(server.url)
    await add(producer, numbered(3))
    await server.call('CONFIG', 'SET', 'maxmemory', '1')
    const queue = await openAt(server.url)
    const [push, first] = await Promise.all([
      add(queue, [{ body: 'x', key: 'k' }, 'y']).catch((error) => error),
      claim(queue, { max: 2 }),
    ])
    expect(push).toMatchObject({ ...unavailable, message: expect.stringContaining('memory') })
    await queue.settle(first.token, [retry(first.records[0]), dead(first.records[1])])
    expect(await drain(queue)).toEqual(['2', '0'])
    expect([await queue.has('k'), await queue.clearDead()]).toEqual([false, 1])
    await server.call('CONFIG', 'SET', 'maxmemory', '0')
    expect(await add(producer, [{ body: 'x', key: 'k' }])).toEqual(['added'])
  })

  test('a wrong password or database fails without waiting, and shows no password', async () => {
    const server = await started(startRedis({ password }))
    const host = `127.0.0.1:${server.port}`
    for (const [url, reason] of [
      [`redis://:${password}x@${host}`, /WRONGPASS/],
      [`redis://${host}`, /NOAUTH/],
      [`redis://:${password}@${host}/99`, /DB index/],
    ] as const) {
      const error = await openAt(url, { timeout: HOUR }).catch((error) => error)
      expect(error).toMatchObject({ ...unavailable, message: expect.stringMatching(reason) })
      expect(inspect(error, { depth: 9, showHidden: true })).not.toContain(password)
    }
    expect(await server.call('DBSIZE')).toBe(0)
  })

  test('a certificate is checked, unless the URL says not to', async () => {
    const server = await started(startRedis({ tls: true }))
    await expect(openAt(`rediss://127.0.0.1:${server.port}`)).rejects.toThrow(/certificate/)
    const tls = { ca: readFileSync(server.certificate as string) }
    const client = new Redis({ host: server.host, port: server.port, tls, lazyConnect: true })
    onTestFinished(() => client.disconnect())
    await add(await open(redisStore({ client })), ['a'])
    await assertCounts(await openAt(server.url), { waiting: 1 })
  })

  test.each([
    ['Sentinel', startSentinel],
    ['a cluster', startCluster],
  ])('%s works over TLS, and a wrong password there is named but not shown', async (_, start) => {
    const { url } = await started(start({ password, sentinelPassword: 'guard', tls: true }))
    const queue = await openAt(url)
    await wokenByPush(queue, await listen(queue))
    const error = await openAt(url.replace(password, `${password}x`)).catch((error) => error)
    expect(error).toMatchObject({ ...unavailable, message: expect.stringMatching(/WRONGPASS/) })
    expect(inspect(error, { depth: 9, showHidden: true })).not.toContain(password)
  })

  test('a user who may use no channel is still woken', async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', 'on', '>pw', '~pool:*', 'resetchannels', '+@all')
    const queue = await openAt(`redis://app:pw@127.0.0.1:${server.port}`)
    const hints = await listen(queue)
    expect(await add(queue, ['a'])).toEqual(['added'])
    await until('a hint comes', () => hints.includes('work'), 8000)
  })
})

redis('keys', () => {
  test("a cluster keeps a queue's keys in one slot, and spreads the queues", async () => {
    const cluster = await started(startCluster())
    const names = ['a', 'b', 'c', '{a}', '}', '{}']
    for (const name of names) {
      const queue = await openAt(cluster.url, { prefix: 'app{}' }, name)
      await add(queue, ['a', 'b', { body: 'c', key: 'k' }, { body: 'd', delay: HOUR }])
      await settleAll(queue, await claim(queue, { max: 1 }), dead)
      await claim(queue, { max: 1 })
    }
    const slots = new Set()
    for (const server of cluster.servers) {
      const keys = await server.call('KEYS', '*}:*')
      expect(keys).not.toEqual([])
      for (const key of keys) slots.add(await server.call('CLUSTER', 'KEYSLOT', key))
    }
    expect(slots.size).toBe(names.length)
  })

  test('prefixes and databases keep applications apart', async () => {
    const { url } = await started(startRedis())
    await add(await openAt(url, { prefix: 'one' }), ['a'])
    for (const other of [{ url }, { url: `${url}/1`, prefix: 'one' }, { url, prefix: 'one:' }]) {
      expect(await redisStore(other).list()).toEqual([])
      await assertCounts(await open(redisStore(other)), {})
    }
  })

  test('a drained queue leaves only its version, its name and receipts, none with a lifetime', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await add(queue, [{ body: 'a', key: 'k' }, 'b'], { token: 't' })
    await drain(queue)
    const receipts = ['pool:{jobs}:receipt-order', 'pool:{jobs}:receipts']
    const keys = await server.call('KEYS', '*')
    expect(keys.sort()).toEqual(['pool:queues', 'pool:{jobs}:meta', ...receipts])
    for (const key of keys) expect(await server.call('PTTL', key)).toBe(-1)
  })

  test('a damaged record is handed over as such, also after a lost lease', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await add(queue, ['a', { body: 'b'.repeat(2000), key: 'k' }, 'c'])
    const [id] = await server.call('HKEYS', 'pool:{jobs}:records')
    await server.call('HSET', 'pool:{jobs}:records', id, Buffer.from('rubbish\xff', 'latin1'))
    await claim(queue, { leaseTime: 1 })
    const lease = await claimWhenDue(queue)
    expect(lease.records.map((record) => record.damaged)).toEqual([false, true, false])
    await settleAll(queue, lease, (record) => (record.damaged ? dead(record) : done(record)))
    expect(await queue.listDead({ offset: 0, limit: 9 })).toMatchObject([{ body: 'rubbish\ufffd' }])
    expect(await queue.has('k')).toBe(false)
  })

  test('a newer format is refused, also when it appears under an open queue', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await server.call('HSET', 'pool:{jobs}:meta', 'version', '4')
    const refusal = { code: 'ERR_STORE_FORMAT', message: expect.stringContaining('"4"') }
    await expect(openAt(server.url)).rejects.toMatchObject(refusal)
    await expect(add(queue, ['a'])).rejects.toMatchObject(refusal)
    expect(await server.call('EXISTS', 'pool:{jobs}:lists')).toBe(0)
  })
})

redis('traffic', () => {
  test("leases and delays use the server's clock", async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    const clock = vi.spyOn(Date, 'now').mockReturnValue(0)
    onTestFinished(() => clock.mockRestore())
    await add(queue, ['a', { body: 'b', delay: 2 * HOUR }])
    await claim(queue)
    clock.mockReturnValue(4e12)
    const { bodies, nextDue } = await claim(queue)
    expect(bodies).toEqual([])
    assertNear(nextDue, HOUR)
  })

  test('concurrent pushes share a script, and so do acknowledgements and the next claim', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    const before = await scriptsRun(server)
    await Promise.all(numbered(100).map((body) => add(queue, [body])))
    const leases = await Promise.all(numbered(10).map(() => claim(queue, { max: 2 })))
    await Promise.all([...leases.map((lease) => settleAll(queue, lease, done)), claim(queue)])
    expect((await scriptsRun(server)) - before).toBe(3)
  })

  test('a watcher subscribes once when it has connected', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    queue.watch(() => {})
    await subscribed(server)
    await sleep(600)
    expect(await server.call('INFO', 'commandstats')).toMatch(/cmdstat_subscribe:calls=1,/)
  })

  test('ten watched queues share two connections, and run no script while idle', async () => {
    const server = await started(startRedis())
    const queues = await Promise.all(numbered(10).map((name) => openAt(server.url, {}, name)))
    await Promise.all(queues.map(listen))
    const before = await scriptsRun(server)
    await sleep(600)
    expect(await scriptsRun(server)).toBe(before)
    // The third is the one that asks.
    await until('there are two', async () =>
      /connected_clients:3\b/.test(await server.call('INFO')),
    )
  })

  test("the user's client is left open, and as it was found", async () => {
    const server = await started(startRedis())
    const client = new Redis(server.url)
    await client.ping()
    const listeners = client.listenerCount('ready')
    const queue = await open(redisStore({ client }))
    await listen(queue)
    await queue.close()
    expect(client.listenerCount('ready')).toBe(listeners)
    await until('only it is left', async () => /connected_clients:1\b/.test(await client.info()))
    await client.quit()
    await until('it has ended', () => client.status === 'end')
    await expect(open(redisStore({ client, timeout: HOUR }))).rejects.toThrow(/has been closed/)
  })
})
