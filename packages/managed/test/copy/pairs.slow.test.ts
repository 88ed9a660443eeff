import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { copyQueues, listQueues } from '../../src/index.js'
import { HOUR, open, range, until } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import { hasRedis, startRedis } from '../support/redis.js'
import {
  add,
  all,
  claim,
  ERROR,
  fillJobs,
  HISTORY,
  openBelow,
  TYPES,
  viewOfJobs,
  withServers,
} from './support.js'

vi.setConfig({ testTimeout: 60_000 })
const ENTRY = new URL('../../dist/index.js', import.meta.url).href
const place = withServers()
const pairs = TYPES.flatMap((from) => TYPES.filter((to) => to !== from).map((to) => [from, to]))

describe.each(pairs)('from %s to %s', (fromType, toType) => {
  test('jobs in every state arrive as they were, and go on from there', async () => {
    const [from, to] = [place(fromType), place(toType)]
    const copied = await fillJobs(from)
    const before = await viewOfJobs(from)
    expect(await copyQueues({ from, to })).toEqual([{ name: 'jobs', copied }])
    expect(await viewOfJobs(to)).toEqual(before)
    expect(await viewOfJobs(from)).toEqual(before)

    const driver = await openBelow(to, 'jobs', true)
    const { token, records } = await claim(driver, 1)
    await driver.settle(token, [{ kind: 'done', record: records[0], result: '1' }])
    const notices = await all((page) => driver.jobs.values('notices:other', page))
    expect(notices.slice(0, -1).map(({ text }) => text)).toEqual(before.notices)
    expect(notices.at(-1).text).toMatch(/^done\n(first second|second first)\n1$/)

    await driver.jobs.write({
      change: { kind: 'reschedule', id: 'retried', delay: 0, priority: 9 },
    })
    expect((await claim(driver, 1)).records).toMatchObject([{ id: 'retried', history: HISTORY }])
    await driver.jobs.write({ change: { kind: 'unblock', id: 'blocked' } })
    expect(await driver.jobs.get(['blocked'], { bodies: false })).toMatchObject([
      { state: 'delayed' },
    ])
    await add(driver, [{ body: '1', group: 'of timing out', job: { id: 'held' } }])
    const { entries } = await driver.groups({ limit: 1, only: 'of timing out' })
    expect(entries).toMatchObject([{ heldBy: 'order' }])

    await driver.jobs.prune({ keep: HOUR, maxKept: 2, grace: 0 })
    const kept = await driver.jobs.get(['done', 'cancelled', 'done later'], { bodies: false })
    expect(kept.map(Boolean)).toEqual([false, false, true])
  })

  test('the jobs of a worker that died come again first, unless they were cancelled', async () => {
    const [from, to] = [place(fromType), place(toType)]
    const source = await openBelow(from, 'jobs', true)
    const follower = { space: 'notices:other', tag: 'tag' }
    await add(
      source,
      ['a', 'b', 'c', 'd'].map((id) => ({ body: '1', job: { id, follower } })),
    )
    const { token } = await claim(source, 3)
    await source.renew(token, HOUR, true)
    await source.jobs.cancel('b', ERROR)
    await copyQueues({ from, to })
    const target = await openBelow(to, 'jobs', true)
    const { records } = await claim(target, 9)
    expect(records.map(({ id, lost, excused }) => [id, lost, Boolean(excused)])).toEqual([
      ['a', 3, true],
      ['c', 3, true],
      ['d', 0, false],
    ])
    expect((await target.jobs.values(follower.space, { limit: 9 })).entries).toMatchObject([
      { text: `cancelled\ntag\n${JSON.stringify(ERROR)}` },
    ])
    expect((await target.fleet()).outcomes.released).toBe(1)
  })

  test('the items of a worker that died come again first, with their keys', async () => {
    const [from, to] = [place(fromType), place(toType)]
    const source = await openBelow(from, 'q')
    await add(
      source,
      ['1', '2', '3'].map((body) => ({ body, key: body })),
    )
    await claim(source, 2)
    await copyQueues({ from, to })
    const target = await openBelow(to, 'q')
    expect(await Promise.all(['1', '2', '3'].map(target.has))).toEqual([true, true, true])
    const { records } = await claim(target, 9)
    expect(records.map(({ body, lost }) => [body, lost])).toEqual([
      ['1', 2],
      ['2', 2],
      ['3', 0],
    ])
  })

  test('items keep their order, keys, debounce and errors', async () => {
    const [from, to] = [place(fromType), place(toType)]
    await (await open(undefined, { ...from, unique: true })).shutdown()
    const source = await openBelow(from, 'q')
    const item = (body, more = {}) => ({ body: `"${body}"`, keyedBy: 'key', ...more })
    await add(
      source,
      ['dead 1', 'dead 2', 'held 1', 'held 2'].map((body) => item(body, { group: 'g' })),
    )
    const { token, records } = await claim(source, 4)
    const outcomes = [
      { kind: 'dead', error: ERROR },
      { kind: 'release', delay: 300 },
    ]
    const history = { ...HISTORY, crashes: 0 }
    await source.settle(
      token,
      records.map((record, at) => ({ ...outcomes[at >> 1], history, record })),
    )
    await add(source, [...range(50).map((n) => item(n)), item('keyed', { key: 'k' })])
    await source.control({ kind: 'options', options: { debounce: { wait: HOUR } } })
    await add(source, [item('debounced', { key: 'd' })])
    const view = async (driver) => ({
      dead: (await driver.listDead({ offset: 0, limit: 9 })).map(({ id: _, ...rest }) => rest),
      waiting: await all((page) => driver.scan({ ...page, state: 'waiting', group: '' })),
    })
    const before = await view(source)
    expect(await copyQueues({ from, to })).toEqual([{ name: 'q', copied: 56 }])
    expect(await listQueues(to)).toEqual([{ name: 'q', unique: true, type: toType }])

    const target = await openBelow(to, 'q')
    expect(await view(target)).toEqual(before)
    expect(await Promise.all(['k', 'd', 'other'].map(target.has))).toEqual([true, true, false])
    const later = [item('replaces', { key: 'd' }), item('new')]
    expect(await add(target, later)).toEqual(['replaced', 'added'])
    const bodies: string[] = []
    await until(async () => {
      bodies.push(...(await claim(target, 99)).records.map(({ body }) => JSON.parse(body)))
      expect(bodies).toHaveLength(54)
    })
    expect(bodies.filter((body) => body.startsWith('held'))).toEqual(['held 1', 'held 2'])
    expect(await target.has('k')).toBe(false)
    expect(await target.retryDead()).toBe(2)
  })

  test('dependants in another queue get the results of jobs that end before and after', async () => {
    const [from, to] = [place(fromType), place(toType)]
    const parts = await openJobs((n) => BigInt(n), { ...from, name: 'parts' })
    const sums = await openJobs(undefined, { ...from, name: 'sums' })
    await parts.fleet.pause()
    const after = [await parts.add(1), await parts.add(2, { delay: HOUR, id: 'late' })]
    await sums.add(null, { after, id: 'sum' })
    await sums.schedule('hourly', new Date(0), { every: HOUR })
    const schedules = await sums.schedules()
    await sums.shutdown()
    await parts.fleet.resume()
    await after[0]?.result()
    await parts.shutdown()

    await copyQueues({ from, to })
    await openJobs((n) => BigInt(n), { ...to, name: 'parts' })
    const below = await openBelow(to, 'parts', true)
    await below.jobs.write({ change: { kind: 'reschedule', id: 'late', delay: 0 } })
    const handler = async (_, ctx) => [...(await ctx.dependencies()).values()]
    const moved = await openJobs(handler, { ...to, name: 'sums' })
    expect(await moved.job('sum').result()).toEqual([1n, 2n])
    expect(await moved.schedules()).toEqual(schedules)
  })

  test('after a kill the copy cannot be opened, and a second run has the source as it is by then', async () => {
    const [from, to] = [place(fromType), place(toType)]
    await fillJobs(from)
    const program = `
      const { copyQueues } = await import(${JSON.stringify(ENTRY)})
      const onProgress = ({ copied }) => copied > 500 && process.kill(process.pid, 'SIGKILL')
      await copyQueues({ ...${JSON.stringify({ from, to })}, onProgress })`
    const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
      stdio: 'inherit',
    })
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL'])
    await expect(openJobs(undefined, to)).rejects.toThrow('unfinished copy')

    const source = await openBelow(from, 'jobs', true)
    await source.clear('g0')
    await source.clearDead()
    await copyQueues({ from, to })
    expect(await viewOfJobs(to)).toEqual(await viewOfJobs(from))
  })
})

describe.skipIf(!hasRedis())('from a damaged store', () => {
  test('a job that cannot be read arrives dead, and never runs', async () => {
    const server = await startRedis()
    onTestFinished(() => server.stop())
    const [from, to] = [{ type: 'redis', url: server.url } as const, place('level')]
    const source = await openJobs(undefined, from)
    await source.addMany(['damaged', 'whole'], { id: (id) => id })
    await source.shutdown()
    await server.call('HSET', 'pool:{jobs}:records', 'damaged', '1')
    await copyQueues({ from, to })
    const target = await openJobs(undefined, to)
    expect(await target.stats()).toMatchObject({ waiting: 1, dead: 1 })
    expect(await target.job('damaged').status()).toMatchObject({ state: 'dead' })
  })
})

test.runIf(TYPES.includes('postgres'))(
  'on PostgreSQL, a new item never gets the id of a copy',
  async () => {
    const [from, to] = [place('postgres'), place('postgres')]
    const source = await open(undefined, from)
    await source.pushMany(range(20))
    await source.clear()
    await source.pushMany(range(5))
    await copyQueues({ from, to })
    const target = await open(undefined, to)
    await target.pushMany(range(100))
    expect(await target.size()).toBe(105)
  },
)
