import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { numbered } from '../../../src/custom-store/suite/rig.js'
import type { ControlChange } from '../../../src/drivers/contract/controls.js'
import { openJobQueue } from '../../../src/index.js'
import { type Server, startRedis } from '../../support/redis.js'
import { openDriver, push, redis, started, take } from './setup.js'

const META = 'pool:{jobs}:meta'
const formatOf = (server: Server): Promise<string> => server.call('HGET', META, 'version')
const oneWorker: ControlChange = { kind: 'options', options: { fleet: { maxWorkers: 1 } } }

async function restored(fixture: string): Promise<Server & { url: string }> {
  const server = await started(startRedis())
  await server.kill()
  copyFileSync(
    new URL(`../../fixtures/data/${fixture}/redis.rdb`, import.meta.url),
    join(server.dir, 'dump.rdb'),
  )
  await server.start()
  return server
}

redis('format 1', () => {
  test('stays through costs, totals, heartbeats and changes that set nothing', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url, { upgrade: true })
    await push(queue, [{ body: 'a', cost: 3, meta: 'm', priority: 0 }])
    await (await take(queue)).finish()
    await queue.heartbeat('p', 'report', 1000)
    await queue.control({
      kind: 'options',
      options: { fleet: null, perGroup: null, debounce: null },
    })
    await queue.control({ kind: 'overrides', group: 'g', overrides: null })
    await queue.control({ kind: 'resume' })
    expect([await queue.clear('g'), (await queue.fleet()).outcomes.done]).toEqual([0, 1])
    expect(await formatOf(server)).toBe('1')
  })

  test('gives each free worker a batch, and a suspect a claim of its own', async () => {
    const queue = await openDriver((await started(startRedis())).url)
    await push(
      queue,
      numbered(8).map((body) => ({ body })),
    )
    const sizes = async (batches: number) => {
      const taken = await take(queue, { batches, batchSize: 3 })
      return { ...taken, sizes: taken.batches.map(({ records }) => records.length) }
    }
    const first = await sizes(2)
    expect(first).toMatchObject({ sizes: [3, 3], startable: 1, waiting: 2 })
    const histories = [
      [0, 0],
      [2, 0],
      [2, 0],
      [2, 0],
      [1, 1],
      [0, 0],
    ]
    await queue.settle(
      first.token,
      first.records.map((record, at) => {
        const [maxBatch, crashes] = histories[at]
        return { kind: 'release', record, history: { ...record.history, maxBatch, crashes } }
      }),
    )
    for (const expected of [[1, 2, 1], [1], [3]]) expect((await sizes(9)).sizes).toEqual(expected)
  })

  test('of the first release is raised only once that is allowed', async () => {
    const server = await restored('stores-v1')
    const queue = await openDriver(server.url, {}, 'plain')
    const [grouped, plain, paused] = await Promise.allSettled([
      push(queue, [{ body: 'x' }, { body: 'y', group: 'g' }]),
      push(queue, [{ body: 'z' }]),
      queue.control({ kind: 'pause' }),
    ])
    const refusal = (what: string) => ({
      reason: {
        code: 'ERR_UNSUPPORTED',
        message: expect.stringMatching(`${what}.*upgrade: true.*pool upgrade plain`),
      },
    })
    expect([grouped, plain, paused]).toMatchObject([
      refusal('a group'),
      { value: ['added'] },
      refusal('a pause'),
    ])
    await openDriver(server.url, { upgrade: true }, 'plain')
    expect(await server.call('HGET', 'pool:{plain}:meta', 'version')).toBe('1')
    await push(queue, [{ body: 'urgent', priority: 1 }])
    expect((await take(queue)).bodies).toEqual(['urgent', '1', '"é😀"', 'z'])
  })
})

redis('raising the format', () => {
  test('counts each batch of the leases from before as a worker, and other handles follow', async () => {
    const { url } = await started(startRedis())
    const [worker, operator] = [await openDriver(url), await openDriver(url)]
    await push(
      worker,
      numbered(30).map((body) => ({ body })),
    )
    const before = await take(worker, { batches: 2, batchSize: 11 })
    await operator.control({ kind: 'options', options: { fleet: { maxWorkers: 2 } } })
    expect(await worker.fleet()).toMatchObject({ waiting: 8, active: 22, heldBy: 'maxWorkers' })
    await before.finish(before.records.slice(0, 12))
    expect((await take(worker)).bodies).toEqual(['22'])
  })

  test("takes back the first release's leases, and keeps its delayed records", async () => {
    const server = await restored('stores-v1')
    const queue = await openDriver(server.url, { unique: true, upgrade: true }, 'mail: é')
    await queue.control(oneWorker)
    expect((await take(queue, { batchSize: 2 })).bodies).toEqual(['"leased-1"', '"leased-2"'])
    const [group] = (await queue.groups({ limit: 9 })).entries
    expect(group).toMatchObject({ group: '', waiting: 4, delayed: 1, active: 2 })
  })

  test('reads and moves no waiting entry', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    await push(
      queue,
      numbered(1000).map((body) => ({ body })),
    )
    await server.call('CONFIG', 'RESETSTAT')
    await queue.control(oneWorker)
    expect(await formatOf(server)).toBe('2')
    expect(await server.call('INFO', 'commandstats')).not.toMatch(/lrange|lindex|push|ltrim/)
  })

  test('is forgotten by a server that loses its data, and the queue goes on', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url)
    await queue.control(oneWorker)
    await server.call('FLUSHALL')
    await push(queue, [{ body: 'a' }])
    await push(queue, [{ body: 'b', group: 'g' }])
    expect((await take(queue)).bodies).toEqual(['a', 'b'])
  })
})

redis('format 2', () => {
  test('opens from a snapshot with its jobs, their dependencies and a schedule', async () => {
    const terms = { url: (await restored('stores-v2')).url, keep: 1e14 }
    const parts = await openJobQueue('parts', (input: string) => input.length, terms)
    const reports = await openJobQueue(
      'reports',
      async (_, ctx) => [...(await ctx.dependencies()).values()],
      terms,
    )
    onTestFinished(async () => void (await Promise.all([parts.shutdown(), reports.shutdown()])))
    const ended = await Promise.all(
      ['done é', 'dead', 'cancelled'].map((id) => parts.job(id).status()),
    )
    expect(ended).toMatchObject([
      { state: 'done', input: 'first', result: ['first'] },
      { state: 'dead', error: { name: 'RangeError' } },
      { state: 'cancelled', input: 'never' },
    ])
    expect(await reports.job('blocked').result()).toEqual([['first'], 2000])
    expect(await reports.schedules()).toMatchObject([
      { name: 'nightly', input: 'night', timeZone: 'Europe/Paris' },
    ])
  })

  test('opens whole from a snapshot', async () => {
    let now = 1_800_000_000_000
    const server = await restored('stores-v2')
    const queue = await openDriver(server.url, { unique: true, clock: () => now }, 'tenants')
    expect(await queue.fleet()).toMatchObject({
      waiting: 5,
      delayed: 2,
      active: 1,
      options: { perGroup: { maxWorkers: 1 }, debounce: { wait: 500 } },
      overrides: { maxWorkersEach: 3 },
      outcomes: { done: 1, failed: 1, dead: 1 },
      lastError: { json: '{"name":"Error","message":"no"}' },
    })
    const { entries } = await queue.groups({ limit: 9 })
    expect(Object.fromEntries(entries.map(({ group, heldBy }) => [group, heldBy]))).toEqual({
      '': undefined,
      busy: 'maxWorkers',
      debounced: undefined,
      'paused é': 'pause',
      retrying: 'order',
      throttled: 'rate',
    })
    expect(await push(queue, [{ body: 'newest', key: 'k', group: 'debounced' }])).toEqual([
      'replaced',
    ])
    now += 1000
    await queue.control({ kind: 'resume', group: 'paused é' })
    await queue.control({ kind: 'options', options: { perGroup: null } })
    expect(await queue.retryDead()).toBe(1)
    const { records, bodies } = await take(queue)
    expect(records[0]).toMatchObject({ body: 'paused', priority: 5, cost: 2.5, meta: 'm' })
    expect(records.filter(({ lost }) => lost).map(({ body }) => body)).toEqual(['leased'])
    expect(bodies.indexOf('retried')).toBeLessThan(bodies.indexOf('after retried'))
    expect(bodies.sort()).toEqual([
      'after leased',
      'after retried',
      'dead',
      'leased',
      'newest',
      'paused',
      'plain',
      'retried',
      'throttled',
    ])
  })
})
