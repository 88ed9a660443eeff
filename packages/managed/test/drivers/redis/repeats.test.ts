import { expect, onTestFinished, test, vi } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { builtInDriver } from '../../../src/custom-store/from-driver.js'
import type { QueueStore } from '../../../src/custom-store/store.js'
import {
  add,
  assertCounts,
  claim,
  dead,
  done,
  drain,
  HOUR,
  numbered,
  settleAll,
} from '../../../src/custom-store/suite/rig.js'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import type { Driver } from '../../../src/drivers/contract/queue.js'
import { open } from '../../stores/conformance.js'
import { startProxy } from '../../support/proxy.js'
import { startCluster, startRedis, until } from '../../support/redis.js'
import {
  openAt,
  openImpatient,
  push,
  redis,
  started,
  take,
  unavailable,
  usersClient,
} from './setup.js'

redis('a call that arrives late', () => {
  test.each<[string, (queue: QueueStore) => Promise<unknown>]>([
    ['clear', (queue) => queue.clear()],
    ['add', (queue) => add(queue, ['late', 'too'])],
    ['a lone push', (queue) => add(queue, ['a lone push'])],
    ['claim', (queue) => claim(queue)],
    ['takeDead', (queue) => queue.clearDead()],
  ])('does nothing once its caller has given up: %s', async (name, call) => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const other = await openAt(server.url)
    const queue = await openImpatient(`redis://127.0.0.1:${proxy.port}`)
    // The server must know each script, or it would refuse the late call for that.
    for (const bodies of [['x'], ['x'], ['x', 'y']])
      await until('it is added', () => add(queue, bodies))
    await other.clear()
    const held = proxy.holdRequest(name)
    await expect(call(queue)).rejects.toMatchObject(unavailable)
    await add(other, ['a', 'b'])
    await settleAll(other, await claim(other, { max: 1 }), dead)
    expect(await (await held)()).toMatch(/^(-POOLLATE|:0)/)
    await assertCounts(other, { waiting: 1, dead: 1 })
  })

  test("is sent again if it only seemed late, as after a step of the server's clock", async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    const now = performance.now.bind(performance)
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() - HOUR)
    onTestFinished(() => clock.mockRestore())
    expect(await add(queue, ['a'])).toEqual(['added'])
    expect(await server.call('INFO', 'errorstats')).toMatch(/POOLLATE:count=1\b/)
  })

  test('leases nothing if it is the copy of a claim whose lease has ended', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const client = usersClient(proxy.port)
    const queue = await open(redisStore({ client, timeout: 30_000 }))
    await add(queue, ['a', 'b'])
    const held = proxy.holdRequest('["claim"')
    const claiming = claim(queue, { max: 1 })
    const deliver = await held
    client.disconnect(true)
    await settleAll(queue, await claiming, done)
    expect(await deliver()).toMatch(/^\*/)
    await assertCounts(queue, { waiting: 1 })
  })

  test('undoes nothing that came after its repeat, and leaves no second notice', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const client = usersClient(proxy.port)
    const driver = builtInDriver(redisStore({ client, timeout: 30_000 })) as Driver
    const queue = await driver.open('q', { jobs: true })
    onTestFinished(() => queue.close())
    const jobs = queue.jobs as JobDriver
    await push(queue, [{ body: '1', job: { id: 'ended' } }])
    await (await take(queue)).finish()
    await push(queue, [{ body: '1', job: { id: 'a' } }])
    await queue.claim({ token: 't', leaseTime: HOUR, batches: 1, batchSize: 1, max: 1 })
    const set = (kind: 'pause' | 'resume', maxWorkers: number) => [
      queue.control({ kind }),
      queue.control({ kind: 'overrides', overrides: { maxWorkers } }),
      queue.control({ kind: 'options', options: { fleet: { maxWorkers } } }),
      jobs.progress('t', [{ id: 'a', progress: `${maxWorkers}` }]),
    ]
    const held = proxy.holdRequest('["control"')
    const repeated = [...set('pause', 1), jobs.follow('notices:q', [{ id: 'ended', tag: 'x' }])]
    const deliver = await held
    client.disconnect(true)
    await Promise.all(repeated)
    await Promise.all(set('resume', 2))
    expect(await deliver()).toMatch(/^\*/)
    expect({
      fleet: await queue.fleet(),
      jobs: await jobs.get(['a'], { bodies: false }),
      notices: (await jobs.values('notices:q', { limit: 9 })).entries.length,
    }).toMatchObject({
      fleet: { paused: false, overrides: { maxWorkers: 2 }, options: { fleet: { maxWorkers: 2 } } },
      jobs: [{ progress: '2' }],
      notices: 1,
    })
  })
})

redis('receipts', () => {
  test('stay few under a busy producer, and outlast a thousand adds', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    for (const n of numbered(3000)) await add(queue, [n], { token: `t${n}` })
    expect(await server.call('DBSIZE')).toBe(8)
    expect(await server.call('HLEN', 'pool:{jobs}:receipts')).toBeLessThan(1300)
    await add(await openAt(server.url), ['again'], { token: 't2000' })
    await assertCounts(queue, { waiting: 3000 })
  })

  test('of a producer that got no answer outlast any number of other adds', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const busy = await openAt(server.url)
    await add(busy, ['first'])
    const cutOff = await openImpatient(`redis://127.0.0.1:${proxy.port}`)
    const absent = await started(startRedis())
    await absent.kill()
    proxy.redirect(absent.port)
    const lost = proxy.loseReplyTo('once')
    await expect(add(cutOff, ['once'], { token: 't' })).rejects.toMatchObject(unavailable)
    await lost
    await Promise.all(numbered(3000).map((n) => add(busy, [n])))
    proxy.redirect(server.port)
    await until('it is answered', () => add(cutOff, ['once'], { token: 't' }))
    await assertCounts(busy, { waiting: 3002 })
  })
})

redis('a push whose texts went ahead', () => {
  test('succeeds, once, though its answer is lost', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const queue = await openAt(`redis://127.0.0.1:${proxy.port}`)
    await add(queue, ['known', 'script'])
    const lost = proxy.loseReplyTo('["add"')
    const large = numbered(10).map((n) => n.padEnd(1e6))
    expect(await add(queue, large)).toEqual(large.map(() => 'added'))
    await lost
    await assertCounts(queue, { waiting: 12 })
  })
})

redis('the move of a slot', () => {
  test('takes a few keys, and calls that meet it wait and take effect once', async () => {
    const { servers, url } = await started(startCluster())
    const queue = await openAt(url)
    for (const n of numbered(200)) await add(queue, [n])
    const slot = await servers[0]?.call('CLUSTER', 'KEYSLOT', '{jobs}')
    const owner = Math.floor((slot * 3) / 16384)
    const [from, to] = [servers[owner], servers[(owner + 1) % 3]]
    if (!from || !to) throw new Error('A cluster has three servers')
    const [fromId, toId] = [await from.call('CLUSTER', 'MYID'), await to.call('CLUSTER', 'MYID')]
    await to.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', fromId)
    await from.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', toId)
    const keys: string[] = await from.call('CLUSTER', 'GETKEYSINSLOT', slot, 1000)
    expect(keys).toHaveLength(7)
    const move = (key: string) => from.call('MIGRATE', to.host, to.port, key, 0, 30_000)
    await move(keys.pop() as string)
    const push = add(queue, ['200'])
    await until('it was turned away', async () =>
      /TRYAGAIN|ASK/.test(await from.call('INFO', 'errorstats')),
    )
    for (const key of keys) await move(key)
    for (const server of [to, from]) await server.call('CLUSTER', 'SETSLOT', slot, 'NODE', toId)
    expect(await push).toEqual(['added'])
    expect(await drain(queue)).toEqual(numbered(201))
  })
})
