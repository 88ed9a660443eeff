import { afterAll, beforeAll, describe, test } from 'vitest'
import type { Driver } from '../../src/drivers/contract/queue.js'
import { driverAt } from '../drivers/redis/setup.js'
import { hasRedis, startCluster, startRedis, startSentinel } from '../support/redis.js'
import { followsModel } from './follows-model.js'
import { History } from './history.js'
import { JobHistory } from './job-history.js'

function driverOn(start: () => Promise<{ url: string; stop(): Promise<void> }>): () => Driver {
  let running: Awaited<ReturnType<typeof start>>
  beforeAll(async () => {
    running = await start()
  })
  afterAll(() => running.stop())
  return () => driverAt(running.url)
}

describe.skipIf(!hasRedis())('Redis', () => {
  describe('a single server', () => followsModel(driverOn(startRedis)))

  describe('a job queue', () => followsModel(driverOn(startRedis), { jobs: true }))

  describe.each([
    ['Sentinel', startSentinel, 1001],
    ['a cluster', startCluster, 2001],
  ])('%s', (_, start, seed) => {
    const driver = driverOn(start)
    test('answers as the model does', async () => {
      for (const offset of [0, 1, 2]) await new History(driver(), seed + offset).run(250, false)
      await new JobHistory(driver(), seed + 3).run(250, false)
    })
  })
})
