import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { numbered } from '../../../src/custom-store/suite/rig.js'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import { Connection } from '../../../src/drivers/redis/connection.js'
import { migratePart } from '../../../src/drivers/redis/migrations/migrate.js'
import { openJobQueue } from '../../../src/index.js'
import { readQueue } from '../../fixtures/read-queue.js'
import { type Server, startRedis } from '../../support/redis.js'
import { RULES } from './acl.js'
import { driverAt, openDriver, push, redis, started, take, usersClient } from './setup.js'

const fixture = (path: string) => new URL(`../../fixtures/data/${path}`, import.meta.url)
const STATES = 'stores-v2/redis-states.rdb'
const stored = JSON.parse(readFileSync(fixture('stores-v2/redis-states.json'), 'utf8'))
const NAMES = Object.keys(stored.queues)
const STOP = { name: 'CancelledError', message: 'stop' }

async function restored(path: string): Promise<Server & { url: string }> {
  const server = await started(startRedis())
  await server.kill()
  copyFileSync(fixture(path), join(server.dir, 'dump.rdb'))
  await server.start()
  return server
}

function openStored(server: { url: string }, name: string, later = 0) {
  const { jobs } = stored.queues[name].options
  return openDriver(server.url, { jobs, unique: undefined, clock: () => stored.now + later }, name)
}

async function expectWhole(server: { url: string }, name: string): Promise<void> {
  const { spaces, contents } = stored.queues[name]
  expect(await readQueue(await openStored(server, name), spaces)).toEqual(contents)
}

redis('a queue that an earlier release stored', () => {
  test.each(NAMES)('reads as that release read it, and leaves no old key: %s', async (name) => {
    const server = await restored(STATES)
    await expectWhole(server, name)
    const keys: string[] = await server.call('KEYS', `pool:{${name}}:*`)
    const old = /:(waiting|delayed|keys|leases|held|dead|lanes|groups|ready|jobs|inputs|done)$/
    expect(keys.filter((key) => old.test(key))).toEqual([])
  })

  test.each(NAMES)('is whole whichever part its opener dies after: %s', async (name) => {
    const server = await restored(STATES)
    const client = usersClient(server.port)
    const connection = new Connection(client)
    onTestFinished(() => connection.close())
    const keys = await client.keys(`pool:{${name}}:*`)
    const dumps = await Promise.all(keys.map((key) => client.dumpBuffer(key)))
    const { jobs = false } = stored.queues[name].options
    const base = `pool:{${name}}:`
    const migration = { connection, base, jobs, timeout: 30_000, clock: () => stored.now }
    let parts = 0
    for (let more = true; more; ) {
      await client.del(...(await client.keys(`${base}*`)))
      await Promise.all(keys.map((key, at) => client.restore(key, 0, dumps[at])))
      parts++
      for (const _ of numbered(parts)) more = await migratePart(migration, false, 1)
      // Each script of an earlier release stops at any version but its own.
      expect(await client.hget(`${base}meta`, 'version')).toBe('3')
      await expectWhole(server, name)
    }
    expect(parts).toBeGreaterThan(8)
  })

  test('is migrated in parts and in order, by two openers at once', async () => {
    const server = await started(startRedis())
    const client = usersClient(server.port)
    const entryOf = (body: string) => `1700000000000 ${body.padStart(20, 'i')} - 0 0 0 0 0\n${body}`
    await client.hset('pool:{jobs}:meta', 'version', '1')
    await client.rpush('pool:{jobs}:waiting', ...numbered(5000).map(entryOf))
    await server.call('CONFIG', 'RESETSTAT')
    const [queue] = await Promise.all([openDriver(server.url), openDriver(`${server.url}/0`)])
    const trims = /cmdstat_ltrim:calls=(\d+)/.exec(await server.call('INFO', 'commandstats'))
    expect(Number(trims?.[1])).toBeGreaterThanOrEqual(5)
    const bodies: string[] = []
    for (const _ of numbered(6)) bodies.push(...(await take(queue)).bodies)
    expect(bodies).toEqual(numbered(5000))
  })

  test('is migrated by a user who has only the commands of the manual', async () => {
    const server = await restored(STATES)
    await server.call('ACL', 'SETUSER', 'app', ...RULES)
    const url = `redis://app:secret@127.0.0.1:${server.port}`
    for (const name of NAMES) await expectWhole({ url }, name)
  })

  test('is left as it is when it is opened as the other kind', async () => {
    const server = await restored(STATES)
    for (const name of NAMES) {
      const opening = driverAt(server.url).open(name, { jobs: name !== 'jobs' })
      await expect(opening).rejects.toThrow(TypeError)
      expect(await server.call('HGET', `pool:{${name}}:meta`, 'version')).not.toBe('3')
    }
  })

  test('stays unique, with its keys taken', async () => {
    const queue = await openStored(await restored(STATES), 'plain')
    expect((await queue.fleet()).options).toEqual({ unique: 'item' })
    const again = [{ body: 'keyed', key: 'k', keyedBy: 'item' as const }, { body: 'no key' }]
    expect(await push(queue, again)).toEqual(['duplicate', 'keyless'])
  })

  test('gives again what was under a lease, excused, and revives the dead by their ids', async () => {
    const queue = await openStored(await restored(STATES), 'plain', 1000)
    const [dead] = stored.queues.plain.contents.dead
    expect(await queue.retryDead([dead.id])).toBe(1)
    const { records } = await take(queue)
    expect(records.slice(0, 3)).toMatchObject([
      { body: 'held 1', lost: 2, excused: true, history: { attempts: 0 } },
      { body: 'held 2', lost: 2, excused: true, history: { attempts: 0 } },
      { body: 'retried', lost: 0, history: { attempts: 2, failures: 1, crashes: 1 } },
    ])
    expect(records.at(-1)).toMatchObject({ id: dead.itemId, body: 'dead 1' })
  })

  test.each(NAMES)('gives the dead a blank history when they are retried: %s', async (name) => {
    const queue = await openStored(await restored(STATES), name)
    await queue.clear()
    await queue.control({ kind: 'options', options: { fleet: null, perGroup: null } })
    await queue.control({ kind: 'resume' })
    await queue.retryDead()
    const { records } = await take(queue)
    const blank = { attempts: 0, failures: 0, crashes: 0, maxBatch: 0 }
    expect(records.find(({ body }) => body === 'dead 1')?.history).toEqual(blank)
  })

  test("keeps a running job's cancel, and a job's followers and values", async () => {
    const queue = await openStored(await restored(STATES), 'jobs', 1000)
    const jobs = queue.jobs as JobDriver
    await take(queue)
    expect(await jobs.get(['held 1', 'held 2'], { bodies: false })).toMatchObject([
      { state: 'waiting', progress: '50' },
      { state: 'cancelled', error: { message: 'no é' } },
    ])
    await jobs.cancel('é 😀', STOP)
    const { entries } = await jobs.values('notices', { limit: 9 })
    const tags = entries.map(({ text }) => text.split('\n')[1]?.split(' ').sort())
    expect(tags).toEqual([['tag0'], ['tag1', 'tag2']])
    await jobs.prune({ keep: 0, maxKept: 0, grace: 0 })
    expect((await jobs.values('job:é 😀', { limit: 9 })).entries).toEqual([])
  })

  test('goes on with its dependencies and schedules', async () => {
    const terms = { url: (await restored('stores-v2/redis.rdb')).url, keep: 1e14 }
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

  test('goes on with its limits, pauses and debounced items', async () => {
    let now = 1_800_000_000_000
    const server = await restored('stores-v2/redis.rdb')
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
      gone: undefined,
      'paused é': 'pause',
      retrying: 'order',
      throttled: 'rate',
    })
    expect(
      await push(queue, [{ body: 'newest', key: 'k', keyedBy: 'item', group: 'debounced' }]),
    ).toEqual(['replaced'])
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
