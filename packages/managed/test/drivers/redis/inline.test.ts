import { expect, test } from 'vitest'
import { numbered } from '../../../src/custom-store/suite/rig.js'
import { startRedis } from '../../support/redis.js'
import { openDriver, push, redis, started, take } from './setup.js'

const recordsOf = (bodies: string[]) => bodies.map((body) => ({ body }))

redis('small items, which are stored together', () => {
  test('keep their order and their text among all other kinds, in pages and claims of any size', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    const records = numbered(700).map((n, at) => {
      if (at % 97 === 0) return { body: `${n}\0 i=nul\n` }
      if (at % 89 === 0) return { body: n.padEnd(2000) }
      return at % 83 === 0 ? { body: n, key: n } : { body: at % 2 ? `${n} é 😀\n` : ` ${n}` }
    })
    await push(queue, records)
    const bodies = records.map(({ body }) => body)
    const listed: string[] = []
    const claimed: string[] = []
    let cursor: string | undefined
    // Each claim takes from the run that the cursor is in.
    for (let size = 1; claimed.length < bodies.length; size += 7) {
      const page = await queue.scan({ state: 'waiting', limit: 3 * size + 1, cursor })
      if (listed.length < bodies.length) listed.push(...page.entries.map(({ body }) => body))
      cursor = page.cursor
      claimed.push(...(await take(queue, { batches: 3, batchSize: size })).bodies)
    }
    expect(listed).toEqual(bodies)
    expect(claimed).toEqual(bodies)
  })

  test('have their keys while they wait, and only then', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    const keyed = (keys: string[]) => keys.map((key) => ({ body: ` k=${key} i=${key}`, key }))
    const taken = () => Promise.all(['a', 'b', 'c', 'd'].map((key) => queue.has(key)))
    const admissions = await push(queue, keyed(['a', 'b', 'a', 'c', 'd']))
    expect(admissions).toEqual(['added', 'added', 'duplicate', 'added', 'added'])
    const { token, records } = await take(queue, { batches: 1, batchSize: 3 })
    expect(await taken()).toEqual([false, false, false, true])
    const retried = records.slice(1, 2)
    await queue.settle(
      token,
      retried.map((record) => ({ kind: 'retry', record, history: record.history })),
    )
    expect(await taken()).toEqual([false, true, false, true])
    expect(await queue.clear()).toBe(2)
    expect(await taken()).toEqual([false, false, false, false])
  })

  test('leave nothing behind, however their lease ends', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    const bodies = numbered(300).map((n) => n.padEnd(100))
    await push(queue, recordsOf(bodies))
    await (await take(queue, { batches: 1, batchSize: 100 })).finish()
    const { token, records, finish } = await take(queue, { batches: 2, batchSize: 100 })
    await finish(records.slice(0, 150))
    await server.call('ZADD', 'pool:{jobs}:deadlines', 1, token)
    const again = await take(queue)
    expect(again.bodies).toEqual(bodies.slice(250))
    await again.finish()
    const keys: string[] = await server.call('KEYS', 'pool:{jobs}:*')
    expect(keys.filter((key) => !/meta|receipt/.test(key))).toEqual([])
  })

  test('are cut at the capacity', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    const admissions = await queue.add(recordsOf(numbered(200)), { capacity: 70, token: 't' })
    expect(admissions).toEqual(numbered(200).map((_, at) => (at < 70 ? 'added' : 'full')))
    expect((await take(queue)).bodies).toEqual(numbered(70))
  })

  test('cost the log and the replicas little when one is claimed', async () => {
    const server = await started(startRedis({ durable: true }))
    const queue = await openDriver(server.url)
    const logged = async () =>
      Number(/aof_current_size:(\d+)/.exec(await server.call('INFO', 'persistence'))?.[1])
    await push(queue, recordsOf(numbered(64).map((n) => n.padEnd(1000))))
    const before = await logged()
    await take(queue, { batches: 1 })
    expect((await logged()) - before).toBeLessThan(25_000)
  })
})
