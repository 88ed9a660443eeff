import { expect, test } from 'vitest'
import {
  add,
  assertCounts,
  claim,
  claimWhenDue,
  dead,
  done,
  drain,
  numbered,
  release,
  retry,
  settleAll,
} from '../../../src/custom-store/suite/rig.js'
import { ByteLimit } from '../../../src/drivers/remote/byte-limit.js'
import { startProxy } from '../../support/proxy.js'
import { startRedis, until } from '../../support/redis.js'
import { openAt, redis, started } from './setup.js'

const sized = (count: number, bytes: number): string[] =>
  numbered(count).map((n) => n.padEnd(bytes))
const numbers = (bodies: string[]): string[] => bodies.map((body) => body.trim())

redis('a round moves at most 4 MiB', () => {
  test('in the claims of one round, though small items come first', async () => {
    const queue = await openAt((await started(startRedis())).url)
    await add(queue, ['small', ...sized(10, 1e6)])
    const leases = await Promise.all([claim(queue), claim(queue), claim(queue)])
    expect(leases.map(({ records }) => records.length)).toEqual([5, 1, 0])
    expect(leases[2]?.waiting).toBe(5)
  })

  test('but a larger item still comes, alone', async () => {
    const queue = await openAt((await started(startRedis())).url)
    await add(queue, sized(2, 5e6))
    expect(numbers((await claim(queue)).bodies)).toEqual(['0'])
  })

  test('and no body when delayed items are due', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await add(
      queue,
      sized(10, 1e6).map((body) => ({ body, delay: 1 })),
    )
    expect(await claimWhenDue(queue, { max: 1 })).toMatchObject({ waiting: 9 })
    expect(numbers(await drain(queue))).toEqual(numbered(10).slice(1))
  })

  test('and no body when leases run out', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await add(queue, sized(12, 1e6))
    const leases = [await claim(queue), await claim(queue), await claim(queue)]
    for (const { token } of leases) await server.call('ZADD', 'pool:{jobs}:deadlines', 1, token)
    expect(await claim(queue, { max: 1 })).toMatchObject({ waiting: 11 })
  })

  test('of the dead list, whose pages and retries are still whole', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await add(queue, sized(20, 1e6))
    for (const _ of numbered(5)) await settleAll(queue, await claim(queue), dead)
    const scriptsOf = async (work: () => Promise<void>): Promise<number> => {
      await server.call('CONFIG', 'RESETSTAT')
      await work()
      return Number(/cmdstat_time:calls=(\d+)/.exec(await server.call('INFO', 'commandstats'))?.[1])
    }
    const ids = (await queue.listDead({ offset: 0, limit: 10 })).map(({ id }) => id)
    const scripts = [
      await scriptsOf(async () => {
        const page = await queue.listDead({ offset: 1, limit: 10 })
        expect(numbers(page.map(({ body }) => body))).toEqual(numbered(11).slice(1))
      }),
      await scriptsOf(async () => expect(await queue.retryDead([...ids, ids[0]])).toBe(10)),
      await scriptsOf(async () => expect(await queue.retryDead()).toBe(10)),
    ]
    // Each record has its body twice, since the error quotes it. So two fill a page. A retry moves
    // neither.
    expect(scripts).toEqual([5, 1, 1])
    expect(numbers(await drain(queue))).toEqual(numbered(20))
  })
})

redis('on a link that cannot carry a full round in time', () => {
  async function slowQueue(count: number, bytesPerMs: number) {
    const server = await started(startRedis())
    const direct = await openAt(server.url)
    await add(
      direct,
      sized(count, 50_000).map((body) => ({ body, key: body.trim() })),
    )
    const { port } = await started(startProxy(server.port, { bytesPerMs }))
    const slow = await until('it opens', () =>
      openAt(`redis://127.0.0.1:${port}`, { timeout: 500 }),
    )
    return { server, direct, slow }
  }

  test('the repeat of a claim gives back what is too much, in order and with its keys', async () => {
    const { direct, slow } = await slowQueue(80, 3000)
    await expect(claim(slow, { token: 't' })).rejects.toThrow(/did not answer/)
    const lease = await until('the repeat is answered', () => claim(slow, { token: 't' }))
    const held = lease.records.length
    expect(held).toBeLessThan(20)
    await assertCounts(direct, { active: held, waiting: 80 - held })
    expect([await direct.has('0'), await direct.has('79')]).toEqual([false, true])
    await settleAll(direct, lease, done)
    expect(numbers([...lease.bodies, ...(await drain(direct))])).toEqual(numbered(80))
  })

  test('a push goes in several rounds, and is stored whole and once', async () => {
    const { direct, slow } = await slowQueue(0, 2000)
    const push = () => add(slow, sized(40, 50_000), { token: 't', capacity: 30 })
    await expect(push()).rejects.toThrow(/did not answer/)
    expect((await until('it is stored', push)).lastIndexOf('added')).toBe(29)
    await until('it is answered again', push)
    expect(numbers(await drain(direct))).toEqual(numbered(30))
  })

  test('outcomes go in several calls, and keep their order', async () => {
    const { direct, slow } = await slowQueue(40, 2000)
    const lease = await claim(direct)
    const outcomes = lease.records.map((record, i) => (i < 20 ? release(record) : retry(record)))
    await until('they are stored', () => slow.settle(lease.token, outcomes).then(() => true))
    await assertCounts(direct, { waiting: 40 })
    expect(numbers(await drain(direct))).toEqual(numbered(40))
  })
})

test('the limit of bytes follows the link, and recovers from an outage', () => {
  const limit = new ByteLimit(4000)
  const full = limit.bytes
  limit.observe(100, 3000)
  expect(limit.bytes).toBe(full)
  limit.observe(3e6, 3000)
  expect(limit.bytes).toBe(1e6)
  for (const _ of numbered(9)) limit.backOff()
  expect(limit.bytes).toBe(16_384)
  limit.observe(16_000, 2)
  expect(limit.bytes).toBe(full)
})
