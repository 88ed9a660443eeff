import { Redis } from 'ioredis'
import { expect, onTestFinished, test, vi } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { builtInDriver } from '../../../src/custom-store/from-driver.js'
import type { JobDriver } from '../../../src/drivers/contract/jobs.js'
import type { Driver, QueueDriver } from '../../../src/drivers/contract/queue.js'
import { openJobs } from '../../support/jobs.js'
import { startProxy } from '../../support/proxy.js'
import { type Server, startRedis, until } from '../../support/redis.js'
import { openDriver, push, redis, started, subscribed, take } from './setup.js'

async function runJob(queue: QueueDriver, result: string): Promise<void> {
  await push(queue, [{ body: '1', job: { id: 'report' } }])
  const { token, records } = await take(queue)
  await queue.settle(token, [{ kind: 'done', record: records[0], result }])
}

/** Resolves to a function that gives the results which the queue has been told of. */
async function watchResults(server: Server, queue: QueueDriver): Promise<() => string[]> {
  const told = vi.fn()
  ;(queue.jobs as JobDriver).watchEnds(told)
  await subscribed(server, 'hints:ends')
  return () => told.mock.calls.flatMap(([ends = []]) => ends.map(({ result }) => result))
}

async function openWithKeyPrefix(url: string): Promise<QueueDriver> {
  const client = new Redis(url, { keyPrefix: 'other:' })
  onTestFinished(() => client.disconnect())
  const driver = builtInDriver(redisStore({ client, timeout: 30_000 })) as Driver
  const queue = await driver.open('jobs', { jobs: true })
  onTestFinished(() => queue.close())
  return queue
}

redis('the end of a job', () => {
  test.each([
    ['in another database', (url: string) => openDriver(`${url}/1`, { jobs: true })],
    ["under a client's keyPrefix", openWithKeyPrefix],
  ])('is not told to a queue of the same name %s', async (_, openOther) => {
    const server = await started(startRedis())
    const own = await openDriver(server.url, { jobs: true })
    const results = await watchResults(server, own)
    await runJob(await openOther(server.url), '"other"')
    await runJob(own, '"own"')
    await until('its own is told', () => results().includes('"own"'))
    expect(results()).toEqual(['"own"'])
  })

  test('is polled for while the subscription is held up, and so read before keep: 0 removes it', async () => {
    const server = await started(startRedis())
    const proxy = await started(startProxy(server.port))
    const url = `redis://127.0.0.1:${proxy.port}`
    const producer = await openJobs(undefined, { type: 'redis', url })
    const holding = proxy.holdRequest('hints:ends')
    const result = (await producer.add(21, { delay: 1000 })).result()
    await holding
    await openJobs((n) => 2 * n, { type: 'redis', url: server.url, keep: 0 })
    expect(await result).toBe(42)
  })

  test('is told again once a handle has found that its queue was made anew', async () => {
    const server = await started(startRedis())
    const queue = await openDriver(server.url, { jobs: true })
    const results = await watchResults(server, queue)
    await server.call('FLUSHALL')
    const worker = await openDriver(server.url, { jobs: true })
    await queue.counts()
    await runJob(worker, '1')
    await until('it is told', () => results().length > 0)
    expect(results()).toEqual(['1'])
  })
})
