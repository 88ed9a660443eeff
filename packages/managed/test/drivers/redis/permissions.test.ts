import { expect, test } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import type { QueueStore } from '../../../src/custom-store/store.js'
import {
  add,
  claim,
  dead,
  done,
  drain,
  release,
  retry,
} from '../../../src/custom-store/suite/rig.js'
import { History } from '../../model/history.js'
import { JobHistory } from '../../model/job-history.js'
import { open } from '../../stores/conformance.js'
import { type Server, startRedis, until } from '../../support/redis.js'
import { RULES } from './acl.js'
import {
  driverAt,
  openAt,
  openDriver,
  push,
  redis,
  started,
  take,
  unavailable,
  usersClient,
} from './setup.js'

const urlOf = ({ port }: Server): string => `redis://app:secret@127.0.0.1:${port}`

/** Takes items through every state. Gives those that reached their end. */
async function lifeCycle(
  queue: QueueStore,
  step: <R>(call: () => Promise<R>) => Promise<R>,
): Promise<string[]> {
  const keyed = ['a', 'b', 'c', 'd', 'e'].map((body) => ({ body, key: body }))
  await step(() => add(queue, [...keyed, { body: 'f', key: 'f', delay: 1 }], { token: 'add' }))
  await step(() => claim(queue, { max: 2, leaseTime: 1, token: 'lost' }))
  await new Promise((later) => setTimeout(later, 5))
  const lease = await step(() => claim(queue, { max: 5, token: 'held' }))
  expect(lease.bodies).toEqual(['a', 'b', 'c', 'd', 'e'])
  await step(() => queue.renew('held', 60_000))
  const fates = [
    done,
    dead,
    release,
    retry,
    (record: Parameters<typeof retry>[0]) => retry(record, 1),
  ]
  const outcomes = lease.records.map((record, i) => (fates[i] ?? done)(record))
  await step(() => queue.settle('held', outcomes))
  await step(() => queue.counts())
  await step(() => queue.listDead({ offset: 0, limit: 9 }))
  await step(() => queue.retryDead())
  expect(await step(() => queue.has('b'))).toBe(true)
  await new Promise((later) => setTimeout(later, 5))
  const last = await step(() => claim(queue, { token: 'last' }))
  await step(() => queue.settle('last', last.records.map(done)))
  expect(await step(() => queue.clear())).toBe(0)
  return ['a', ...last.bodies].sort()
}

redis('a restricted user', () => {
  test("needs only the manual's commands, and is woken by a push", async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', ...RULES)
    const queue = await openAt(urlOf(server))
    queue.watch(() => {})
    await until('it listens', async () => (await server.call('PUBSUB', 'CHANNELS')).length > 0)
    expect(await lifeCycle(queue, (call) => call())).toEqual([...'abcdef'])
    expect(await redisStore({ url: urlOf(server) }).list()).toHaveLength(1)
    expect(JSON.stringify(await server.call('ACL', 'LOG'))).not.toContain('"lua"')
  })

  test('is told which command was refused, and no item is lost or doubled', async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', ...RULES)
    const commands = RULES.filter((rule) => /^\+(h|l|z|time|unlink)/.test(rule))
    const named = new Set<string>()
    for (const command of commands.map((rule) => rule.slice(1))) {
      const queue = await openAt(urlOf(server), {}, command)
      const ended = await lifeCycle(queue, async (call) => {
        await server.call('ACL', 'SETUSER', 'app', `-${command}`)
        const [first] = await Promise.allSettled([call()])
        await server.call('ACL', 'SETUSER', 'app', `+${command}`)
        if (first.status === 'fulfilled') return first.value
        expect(first.reason.message).toContain(`refused the command ${command.toUpperCase()}`)
        named.add(`+${command}`)
        return call()
      })
      expect(ended, command).toEqual([...'abcdef'])
    }
    expect([...named].sort().join(' ')).toBe('+hdel +hmget +hset +time +zadd +zrange +zrem')
    await server.call('ACL', 'SETUSER', 'app', '-hgetall')
    await expect(redisStore({ url: urlOf(server) }).list()).rejects.toThrow(/command HGETALL/)
  })

  test("can use groups and jobs with the manual's commands, and a refused one changes nothing", async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', ...RULES)
    await new History(driverAt(urlOf(server)), 1).run(100, false)
    await new JobHistory(driverAt(urlOf(server)), 2).run(100, false)
    const queue = await openDriver(urlOf(server))
    await push(queue, [{ body: 'a', group: 'g' }])
    for (const command of ['hset', 'hdel', 'hmget', 'zadd', 'zrem', 'zrange']) {
      await server.call('ACL', 'SETUSER', 'app', `-${command}`)
      await expect(take(queue)).rejects.toThrow(`command ${command.toUpperCase()}`)
      await server.call('ACL', 'SETUSER', 'app', `+${command}`)
    }
    expect((await take(queue)).records).toMatchObject([{ body: 'a', lost: 0 }])
  })

  test('who may not write heartbeats does without them', async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', ...RULES, 'resetkeys', '~pool:{*', '~pool:queues')
    const queue = await openDriver(urlOf(server))
    await queue.heartbeat('p', 'report', 1000)
    expect(await queue.heartbeats()).toEqual([])
  })

  test('whose lone push is refused a command stores it once when it is allowed again', async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', ...RULES)
    const queue = await openAt(urlOf(server))
    await add(queue, ['first'])
    const commands = ['time', 'hmget', 'hdel', 'zadd', 'hset']
    for (const command of commands) {
      const again = () => add(queue, [command], { token: command })
      await server.call('ACL', 'SETUSER', 'app', `-${command}`)
      await expect(again()).rejects.toThrow(`command ${command.toUpperCase()}`)
      await server.call('ACL', 'SETUSER', 'app', `+${command}`)
      expect([await again(), await again()]).toEqual([['added'], ['added']])
    }
    expect(await drain(queue)).toEqual(['first', ...commands])
  })

  test('who may not SELECT writes nothing to database 0, by URL or with a client', async () => {
    const server = await started(startRedis())
    await server.call('ACL', 'SETUSER', 'app', ...RULES, '-select')
    const client = usersClient(server.port, { username: 'app', password: 'secret', db: 3 })
    for (const store of [redisStore({ url: `${urlOf(server)}/3` }), redisStore({ client })]) {
      const refusal = { ...unavailable, message: expect.stringContaining('command SELECT') }
      await expect(open(store)).rejects.toMatchObject(refusal)
      await expect(store.list()).rejects.toMatchObject(refusal)
    }
    expect(await server.call('DBSIZE')).toBe(0)
  })
})

redis('a key that was changed by hand', () => {
  test('to another type fails the calls that read it, and the others of their round go on', async () => {
    const server = await started(startRedis())
    const queue = await openAt(server.url)
    await server.call('SET', 'pool:{jobs}:key-counts', 'text')
    const round = await Promise.allSettled([add(queue, ['a']), queue.has('k'), add(queue, ['b'])])
    expect(round).toMatchObject([
      { status: 'fulfilled' },
      { reason: { message: expect.stringMatching(/HMGET.*WRONGTYPE/) } },
      { status: 'fulfilled' },
    ])
    expect(await drain(queue)).toEqual(['a', 'b'])
  })
})
