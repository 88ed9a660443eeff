import { expect, test } from 'vitest'
import { HOUR, numbered } from '../../../src/custom-store/suite/rig.js'
import { encodeCursor } from '../../../src/drivers/common/cursors.js'
import type { QueueDriver } from '../../../src/drivers/contract/queue.js'
import { type Server, startRedis } from '../../support/redis.js'
import { openDriver, push, redis, started, take } from './setup.js'

/** More than two parts of them. */
const GROUPS = numbered(1200)
const oneEach = GROUPS.map((group) => ({ body: group, group }))

async function callsOf(
  server: Server,
  work: () => Promise<unknown>,
): Promise<Record<string, number>> {
  await server.call('CONFIG', 'RESETSTAT')
  await work()
  const stats: string = await server.call('INFO', 'commandstats')
  const lines = [...stats.matchAll(/cmdstat_(\w+):calls=(\d+)/g)]
  return Object.fromEntries(lines.map(([, command, calls]) => [command, Number(calls)]))
}

async function takeAll(queue: QueueDriver, finish = false): Promise<string[]> {
  const bodies: string[] = []
  for (let startable = 1; startable > 0; ) {
    const taken = await take(queue)
    bodies.push(...taken.bodies)
    if (finish) await taken.finish()
    startable = taken.startable
  }
  return bodies
}

async function keysOf(server: Server): Promise<string[]> {
  const keys: string[] = await server.call('KEYS', 'pool:{jobs}:*')
  return keys
    .map((key) => key.slice('pool:{jobs}:'.length))
    .filter((key) => !key.startsWith('receipt'))
}

redis('with many groups', () => {
  test('a looser perGroup frees them all, in parts, and a tighter one holds them all', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    const allow = (maxWorkers: number) =>
      queue.control({ kind: 'options', options: { perGroup: { maxWorkers } } })
    await allow(1)
    await push(queue, [...oneEach, ...oneEach, ...oneEach])
    expect(await takeAll(queue)).toEqual(GROUPS)
    expect((await callsOf(server, () => allow(2))).time).toBe(1)
    expect(await takeAll(queue)).toHaveLength(1200)
    await allow(3)
    await allow(2)
    expect(await takeAll(queue)).toEqual([])
  })

  test('a claim runs the same commands beside those that are held', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    await queue.control({
      kind: 'options',
      options: { perGroup: { rate: { limit: 1, interval: HOUR } } },
    })
    async function oneClaim(group: string): Promise<Record<string, number>> {
      await push(queue, [
        { body: 'x', group },
        { body: 'y', group },
      ])
      return callsOf(server, async () => expect((await take(queue)).bodies).toEqual(['x']))
    }
    await oneClaim('first')
    const alone = await oneClaim('second')
    await push(queue, [...oneEach, ...oneEach])
    await takeAll(queue, true)
    const beside = await oneClaim('third')
    for (const read of ['hmget', 'zrange']) expect(beside[read], read).toBe(alone[read])
  })

  test("empty ones are removed by later claims, once their rate's window has passed", async () => {
    let now = 1e12
    const server = await started(startRedis())
    const queue = await openDriver(server.url, { clock: () => now })
    await queue.control({
      kind: 'options',
      options: { perGroup: { rate: { limit: 1, interval: 100 } } },
    })
    await push(queue, oneEach)
    await takeAll(queue, true)
    expect((await take(queue)).nextDue).toBeUndefined()
    expect(await server.call('HLEN', 'pool:{jobs}:group-states')).toBe(1200)
    now += 100
    for (const _ of numbered(3)) await take(queue)
    expect(await keysOf(server)).toEqual(['meta'])
  })

  test('the smallest share gets its turn, and the others still take theirs by their shares', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    await queue.control({ kind: 'overrides', group: 'tiny', overrides: { share: 5e-324 } })
    await queue.control({ kind: 'overrides', group: 'b', overrides: { share: 3 } })
    await push(queue, [{ body: 'tiny', group: 'tiny' }])
    expect(await takeAll(queue, true)).toEqual(['tiny'])
    await push(
      queue,
      [...'abababababababab'].map((group) => ({ body: group, group })),
    )
    const served: string[] = []
    for (const _ of numbered(8)) {
      const taken = await take(queue, { batches: 1 })
      await taken.finish()
      served.push(...taken.bodies)
    }
    expect(served.sort().join('')).toBe('aabbbbbb')
  })

  test('a clear leaves nothing of them', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    await push(queue, [...oneEach, { body: 'later', group: '0', key: 'k', delay: HOUR }])
    expect(await queue.clear()).toBe(1201)
    expect(await keysOf(server)).toEqual(['meta'])
  })

  test('ordered ones give no hint while each settle travels with the next claim', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    await queue.control({ kind: 'options', options: { perGroup: { ordered: true } } })
    await push(
      queue,
      numbered(200).map((body, at) => ({ body, group: `${at % 5}` })),
    )
    let taken = await take(queue)
    const calls = await callsOf(server, async () => {
      while (taken.waiting > 0) [, taken] = await Promise.all([taken.finish(), take(queue)])
    })
    expect([calls.time, calls.publish]).toEqual([39, undefined])
  })
})

redis('a large group', () => {
  test('is cleared in parts, with its keys, and the others stay', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    const records = numbered(6000).map((body, at) => ({
      body,
      key: body,
      group: at % 4 === 3 ? 'other' : 'large',
      priority: at % 3,
      delay: at < 3000 ? HOUR : 0,
    }))
    await push(queue, records)
    const calls = await callsOf(server, async () => expect(await queue.clear('large')).toBe(4500))
    expect(calls.time).toBeGreaterThan(4)
    expect((await queue.groups({ limit: 9 })).entries).toMatchObject([
      { group: 'other', waiting: 750, delayed: 750 },
    ])
    expect(await server.call('HLEN', 'pool:{jobs}:key-counts')).toBe(1500)
  })

  test('of large items is claimed and listed 4 MiB at a time, debounced or not', async () => {
    let now = 1e12
    const queue = await openDriver((await started(startRedis())).url, { clock: () => now })
    await queue.control({ kind: 'options', options: { debounce: { wait: 10 } } })
    await push(
      queue,
      numbered(12).map((n, at) => ({
        body: n.padEnd(1e6),
        group: 'g',
        key: at < 6 ? undefined : n,
      })),
    )
    const sizeOf = async (state: 'waiting' | 'delayed') =>
      (await queue.scan({ state, limit: 100 })).entries.length
    expect([await sizeOf('waiting'), await sizeOf('delayed')]).toEqual([4, 4])
    now += 10
    for (const _ of numbered(3)) expect((await take(queue)).records).toHaveLength(4)
  })

  test('keeps the order of a batch that is released with one delay', async () => {
    let now = 1e12
    const queue = await openDriver((await started(startRedis())).url, { clock: () => now })
    await push(
      queue,
      numbered(5).map((body) => ({ body, group: 'g' })),
    )
    const { token, records } = await take(queue, { batches: 1, batchSize: 3 })
    await queue.settle(
      token,
      records.map((record) => ({ kind: 'release', record, history: record.history, delay: 5 })),
    )
    now += 5
    expect((await take(queue)).bodies).toEqual(numbered(5))
  })

  test('whose entries were deleted by hand tells of each, and goes on', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    await push(queue, [{ body: 'a', group: 'g' }, { body: 'b' }])
    await server.call('DEL', 'pool:{jobs}:lists')
    await push(queue, [{ body: 'c', group: 'g' }])
    expect(await take(queue)).toMatchObject({
      records: [{ body: 'c' }, { damaged: true }, { damaged: true }],
      waiting: 0,
    })
  })
})

redis('a claim of single items from the only group', () => {
  const inGroup = (bodies: string[]) => bodies.map((body) => ({ body, group: 'g' }))

  test('stops before one that is suspected of a crash, which then comes alone', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    await push(queue, inGroup(['suspect']))
    const { token, records } = await take(queue)
    await push(queue, inGroup(['a', 'b', 'c']))
    const history = { attempts: 1, failures: 0, crashes: 1, maxBatch: 1 }
    await queue.settle(
      token,
      records.map((record) => ({ kind: 'retry', record, history })),
    )
    await push(queue, inGroup(['d']))

    const claims = [await take(queue), await take(queue), await take(queue)]
    expect(claims.map(({ bodies }) => bodies)).toEqual([['a', 'b', 'c'], ['suspect'], ['d']])
  })

  test('stays within the limit of bytes', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    await push(queue, inGroup(['a'.repeat(3e6), 'b'.repeat(3e6), 'c']))
    expect((await take(queue)).records).toHaveLength(1)
    expect((await take(queue)).records).toHaveLength(2)
  })
})

redis('a cursor', () => {
  test('that is made up, or from another list, is a TypeError', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    await push(queue, [{ body: 'a' }, { body: 'b' }])
    const { cursor } = await queue.scan({ state: 'waiting', limit: 1 })
    expect((await queue.scan({ state: 'waiting', limit: 1, cursor })).entries).toMatchObject([
      { body: 'b' },
    ])
    await expect(queue.groups({ limit: 1, cursor })).rejects.toThrow(TypeError)
    await expect(queue.scan({ state: 'waiting', limit: 1, cursor: 'x' })).rejects.toThrow(TypeError)
  })

  test('whose position is damaged is a TypeError, and fails no other call of its round', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    const round = await Promise.allSettled([
      queue.scan({ state: 'waiting', limit: 1, cursor: encodeCursor('waiting', ['0 1 99999 ']) }),
      queue.scan({ state: 'active', limit: 1, cursor: encodeCursor('active', ['token']) }),
      queue.groups({ limit: 1, cursor: encodeCursor('groups', ['\ud800']) }),
      push(queue, [{ body: 'a' }]),
    ])
    const refused = { reason: expect.any(TypeError) }
    expect(round).toMatchObject([refused, refused, refused, { value: ['added'] }])
  })
})
