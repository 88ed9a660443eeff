import { expect, test, vi } from 'vitest'
import { HOUR, numbered } from '../../../src/custom-store/suite/rig.js'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import type { AddedRecord } from '../../../src/drivers/contract/queue.js'
import { LONE_ADD } from '../../../src/drivers/redis/script.js'
import { startProxy } from '../../support/proxy.js'
import { type Server, startRedis, until } from '../../support/redis.js'
import { driverAt, openDriver, push, redis, started, subscribed, take } from './setup.js'

const STOP = { name: 'CancelledError', message: 'stop' }
const AT_ONCE = { keep: 0, maxKept: 0, grace: 0 }
const job = (id: string, more?: Partial<AddedRecord>): AddedRecord => ({
  body: id,
  job: { id },
  ...more,
})

async function openJobs() {
  const server = await started(startRedis())
  const queue = await openDriver(server.url, { jobs: true })
  return { server, queue, jobs: queue.jobs as JobDriver }
}

async function keysOf(server: Server): Promise<string[]> {
  const keys: string[] = await server.call('KEYS', 'pool:{jobs}:*')
  return keys.filter((key) => !key.includes('receipt'))
}

/** How many commands the server runs for `work`, with those of its scripts. */
async function commandsFor(server: Server, work: () => Promise<unknown>): Promise<number> {
  await server.call('CONFIG', 'RESETSTAT')
  await work()
  return Number(/total_commands_processed:(\d+)/.exec(await server.call('INFO', 'stats'))?.[1])
}

redis('a job queue in Redis', () => {
  test('is never opened as the other kind', async () => {
    const { server } = await openJobs()
    await openDriver(server.url, {}, 'plain')
    await push(await openDriver(server.url, {}, 'grouped'), [{ body: 'a', group: 'g' }])
    await expect(openDriver(server.url)).rejects.toThrow(/"jobs" is a job queue/)
    for (const name of ['plain', 'grouped']) {
      await expect(openDriver(server.url, { jobs: true }, name)).rejects.toThrow(TypeError)
    }
    expect((await driverAt(server.url).list()).map(({ jobs }) => jobs)).toEqual([
      undefined,
      true,
      undefined,
    ])
  })

  test('leaves nothing once its jobs, their inputs and their values are pruned, in parts', async () => {
    const { server, queue, jobs } = await openJobs()
    const values = numbered(2500).map((name) => ({ space: 'job:many', name, text: name }))
    await push(queue, [
      { body: '1', job: { id: 'many', values } },
      job('large', { body: 'x'.repeat(5000) }),
    ])
    await (await take(queue)).finish()
    const waits = [await jobs.prune(AT_ONCE), await jobs.prune(AT_ONCE)]
    expect(waits).toEqual([0, undefined])
    expect(await keysOf(server)).toEqual(['pool:{jobs}:meta'])
  })

  test('clears a group that is blocked, delayed and waiting, in parts, and then the rest', async () => {
    const { queue, jobs } = await openJobs()
    await push(
      queue,
      numbered(3600).map((id, at) => ({
        body: id,
        group: at % 4 === 0 ? 'other' : 'large',
        priority: at % 5,
        delay: at % 3 === 1 ? HOUR : 0,
        job: { id, blocked: at % 3 === 0 },
      })),
    )
    expect(await queue.clear('large')).toBe(2700)
    expect(await queue.counts()).toMatchObject({ waiting: 300, delayed: 300, blocked: 300 })
    expect(await queue.clear()).toBe(900)
    const found = await jobs.get(numbered(3600), { bodies: false })
    expect(new Set(found.map((one) => one?.state))).toEqual(new Set(['cancelled']))
  })

  test('stores, reads and tells of large inputs and results in several parts', async () => {
    const { server, queue, jobs } = await openJobs()
    const ids = numbered(10)
    await push(
      queue,
      ids.map((id) => job(id, { body: id.padEnd(1e6) })),
    )
    for (const size of [4, 4, 2]) {
      const { token, records } = await take(queue)
      expect(records).toHaveLength(size)
      await queue.settle(
        token,
        records.map((record) => ({ kind: 'done', record, result: record.body })),
      )
    }
    await server.call('CONFIG', 'RESETSTAT')
    const found = await jobs.get(ids, { bodies: true })
    expect(found.map((one) => one?.body === one?.result && one?.body.trim())).toEqual(ids)
    expect(await server.call('INFO', 'commandstats')).toMatch(/cmdstat_time:calls=5,/)
    expect(
      await jobs.follow(
        'notices',
        [...ids, 'none'].map((id) => ({ id, tag: id })),
      ),
    ).toEqual(['none'])
    const { entries, cursor } = await jobs.values('notices', { limit: 100 })
    expect([entries.length, typeof cursor]).toEqual([4, 'string'])
  })

  test('sends a job whose input is damaged to the dead list under its id', async () => {
    const { server, queue, jobs } = await openJobs()
    await push(queue, [job('é', { body: 'x'.repeat(5000) })])
    await server.call('HSET', 'pool:{jobs}:records', 'é', 'y')
    const { token, records } = await take(queue)
    expect(records).toMatchObject([{ id: 'é', damaged: true }])
    await queue.settle(token, [
      { kind: 'dead', record: records[0], history: records[0].history, error: STOP },
    ])
    expect(await jobs.get(['é'], { bodies: false })).toMatchObject([{ state: 'dead' }])
  })

  test.each([true, false])('a lone add stores what any other does (jobs: %s)', async (jobs) => {
    const server = await started(startRedis())
    async function after(name: string, clock?: () => number) {
      const queue = await openDriver(server.url, { jobs, clock }, name)
      const add = (id: string) => push(queue, [jobs ? job(id) : { body: id }])
      for (const id of 'abc') await add(id)
      const first = await take(queue, { batches: 2 })
      const admissions = [...(await add('d')), ...(await add('d'))]
      await queue.jobs?.cancel('c', STOP)
      const [{ oldest, ...group }] = (await queue.groups({ limit: 9 })).entries
      const bodies = [first.bodies, (await take(queue)).bodies]
      return [admissions, group, oldest !== undefined, bodies, await queue.counts()]
    }
    // Only the general script takes a test's clock.
    const general = await after('general', Date.now)
    expect(await server.call('SCRIPT', 'EXISTS', LONE_ADD().sha)).toEqual([0])
    expect(await after('lone')).toEqual(general)
    expect(await server.call('SCRIPT', 'EXISTS', LONE_ADD().sha)).toEqual([1])
  })

  test('loses no follower that comes between two claims of one round', async () => {
    const { queue, jobs } = await openJobs()
    const costRate = { limit: 99, interval: HOUR }
    await queue.control({ kind: 'options', options: { perGroup: { costRate } } })
    await push(queue, [job('a'), job('b')])
    const [, , second] = await Promise.all([
      take(queue, { batches: 1 }),
      jobs.follow('notices', [{ id: 'b', tag: 't' }]),
      take(queue),
    ])
    await second.finish()
    expect((await jobs.values('notices', { limit: 9 })).entries).toHaveLength(1)
  })

  test('ends a job by a bounded number of reads, however many follow it', async () => {
    const { server, queue, jobs } = await openJobs()
    await push(queue, [job('a')])
    const tags = numbered(3000)
    await jobs.follow(
      'notices',
      tags.map((tag) => ({ id: 'a', tag })),
    )
    expect(await server.call('ZCARD', 'pool:{jobs}:follows')).toBeLessThanOrEqual(256)
    await jobs.cancel('a', STOP)
    const [notice] = (await jobs.values('notices', { limit: 9 })).entries
    expect(notice.text.split('\n')[1].split(' ').sort()).toEqual(tags.toSorted())
  })

  test('adds many jobs with keys by few commands, and refuses the keys that are in use', async () => {
    const { server, queue, jobs } = await openJobs()
    const keyed = (id: string, key: string) => job(id, { job: { id, key } })
    await push(queue, [keyed('open', 'in use'), keyed('ended', 'freed')])
    await jobs.cancel('ended', STOP)
    const many = numbered(300).map((id) => keyed(id, id))
    const records = [keyed('a', 'in use'), keyed('b', 'freed'), keyed('c', 'freed'), ...many]
    const commands = await commandsFor(server, async () => {
      const admissions = await queue.add(records, { capacity: Infinity, token: 'keyed' })
      expect(admissions).toEqual(['duplicate', 'added', 'duplicate', ...many.map(() => 'added')])
    })
    expect(commands).toBeLessThan(50)
  })

  test('follows many jobs by few commands, and tells the end of each once', async () => {
    const { server, queue, jobs } = await openJobs()
    const ids = numbered(300)
    await push(
      queue,
      ids.map((id) => job(id)),
    )
    const requests = ids.map((id) => ({ id, tag: `tag-${id}` }))
    // So many that the tag which comes twice shares its bucket.
    const others = numbered(1500).map((tag) => ({ id: ids[5], tag: `other-${tag}` }))
    await jobs.follow('notices', [requests[5], ...others])
    expect(await commandsFor(server, () => jobs.follow('notices', requests))).toBeLessThan(50)
    await queue.clear()
    const { entries } = await jobs.values('notices', { limit: 1000 })
    const told = entries.flatMap(({ text }) => text.match(/\btag-\S+/g))
    expect(told).toEqual(requests.map(({ tag }) => tag))
    expect(await server.call('ZCARD', 'pool:{jobs}:follows')).toBe(0)
  })

  test('ends followed jobs, follows ended ones and reads the notices by few commands', async () => {
    const { server, queue, jobs } = await openJobs()
    const ids = numbered(300).map((id) => id.padStart(8, '0'))
    const requests = ids.map((id) => ({ id, tag: id }))
    await push(
      queue,
      ids.map((id) => job(id)),
    )
    await jobs.follow('early', requests)
    const taken = await take(queue)
    expect(await commandsFor(server, () => taken.finish())).toBeLessThan(60)
    expect(await commandsFor(server, () => jobs.follow('late', requests))).toBeLessThan(60)
    for (const space of ['early', 'late']) {
      const commands = await commandsFor(server, async () => {
        const { entries } = await jobs.values(space, { limit: 1000 })
        expect(entries.map(({ text }) => text.split('\n')[1])).toEqual(ids)
      })
      expect(commands).toBeLessThan(60)
    }
  })

  test.each(['abcd', 'dcba', 'badc', 'acd', 'ab'])(
    'tells every follower of the jobs %s that end together, and none of another',
    async (order) => {
      const { queue, jobs } = await openJobs()
      const ending = [...order]
      const ids = [...new Set([...ending, ...'abcd'])]
      await push(
        queue,
        ids.map((id) => job(id)),
      )
      // Those of "b" are more than one read takes.
      const requestsOf = (id: string) =>
        numbered(id === 'b' ? 40 : 1).map((tag) => ({ id, tag: id + tag }))
      await jobs.follow('notices', ids.flatMap(requestsOf))
      await (await take(queue, { batches: ending.length })).finish()
      const { entries } = await jobs.values('notices', { limit: 9 })
      expect(entries.map(({ text }) => text.split('\n')[1].split(' ').sort())).toEqual(
        ending.map((id) =>
          requestsOf(id)
            .map(({ tag }) => tag)
            .sort(),
        ),
      )
    },
  )

  test('hints work to an idle worker, but not to the handle whose own claim took it', async () => {
    const { server, queue } = await openJobs()
    const other = await openDriver(server.url, { jobs: true })
    const [own, others] = [vi.fn(), vi.fn()]
    queue.watch(own)
    other.watch(others)
    await subscribed(server)
    // The hints that begin a subscription come before this one.
    await server.call('PUBLISH', 'pool:{jobs}:hints', 'values:last')
    await until('both have heard it', () => others.mock.calls.flat().includes('values:last'))
    await take(other)
    for (const listener of [own, others]) listener.mockClear()
    await Promise.all([push(queue, [job('a')]), take(queue)])
    await until('the other is told', () => others.mock.calls.length > 0)
    expect([own.mock.calls, others.mock.calls]).toEqual([[], [['work']]])
    for (const ids of [['b'], ['c', 'd']]) {
      await take(queue)
      own.mockClear()
      await push(
        other,
        ids.map((id) => job(id)),
      )
      await until('it is told of an add alone', () => own.mock.calls.join() === 'work')
    }
  })

  test('gives the true answer to a cancel and a write whose reply is lost', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const queue = await openDriver(`redis://127.0.0.1:${proxy.port}`, { jobs: true })
    const jobs = queue.jobs as JobDriver
    await push(queue, [job('a')])
    await jobs.get(['a'], { bodies: false })
    const value = { space: 's', name: 'n' }
    const write = { expect: [{ ...value, text: undefined }], put: [{ ...value, text: 't' }] }
    expect((await Promise.all([proxy.loseReplyTo('["cancel"'), jobs.cancel('a', STOP)]))[1]).toBe(
      true,
    )
    expect((await Promise.all([proxy.loseReplyTo('["write"'), jobs.write(write)]))[1]).toBe(true)
  })

  test('tells of ends only on a channel of their own, and that any may have after a lost connection', async () => {
    const { server, queue, jobs } = await openJobs()
    const [hints, ends] = [vi.fn(), vi.fn()]
    queue.watch(hints)
    jobs.watchEnds(ends)
    for (const channel of ['hints', 'hints:ends']) await subscribed(server, channel)
    await push(queue, [job('a b')])
    await jobs.cancel('a b', STOP)
    await until('it is told', () => ends.mock.calls.some(([told]) => told?.[0].id === 'a b'))
    expect(hints.mock.calls.join()).not.toContain('a b')
    ends.mockClear()
    await server.call('CLIENT', 'KILL', 'TYPE', 'pubsub')
    await until('it is told again', () => ends.mock.calls.length > 0)
    expect(ends).toHaveBeenCalledWith(undefined)
  })
})
