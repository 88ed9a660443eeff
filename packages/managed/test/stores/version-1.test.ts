// The files under fixtures/data/stores-v1 were written in format 1. Never write them again: every
// later release must open them as they are.
import { copyFileSync, cpSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { levelStore } from '../../src/api/stores/level.js'
import { redisStore } from '../../src/api/stores/redis.js'
import type { Store } from '../../src/custom-store/store.js'
import { add, assertCounts, BLANK, claim, drain } from '../../src/custom-store/suite/rig.js'
import { hasRedis, startRedis } from '../support/redis.js'
import { open, scratchDirectory } from './conformance.js'

const FIXTURES = fileURLToPath(new URL('../fixtures/data/stores-v1', import.meta.url))

async function expectWhole(store: Store): Promise<void> {
  expect(await store.list()).toEqual([
    { name: 'mail: é', unique: true },
    { name: 'plain', unique: false },
  ])
  expect(await drain(await open(store, 'plain'))).toEqual(['1', '"é😀"'])

  const queue = await open(store, 'mail: é', true)
  const keys = ['waiting', 'released', 'retried', 'due', 'delayed']
  const again = keys.map((key) => ({ body: 'again', key }))
  expect(await add(queue, again)).toEqual(keys.map(() => 'duplicate'))

  const found = {}
  for (let lease = await claim(queue); lease.bodies.length > 0; lease = await claim(queue)) {
    for (const { body, history, lost } of lease.records) found[JSON.parse(body)] = [history, lost]
  }
  expect(found).toEqual({
    'leased-1': [BLANK, 2],
    'leased-2': [BLANK, 2],
    released: [BLANK, 0],
    waiting: [BLANK, 0],
    retried: [{ attempts: 4, failures: 3, crashes: 2, maxBatch: 1 }, 0],
    due: [BLANK, 0],
  })
  await assertCounts(queue, { active: 6, delayed: 1, dead: 1 })

  const error = {
    name: 'RangeError',
    message: 'too far',
    stack: 'RangeError: too far\n    at send',
  }
  expect(await queue.listDead({ offset: 0, limit: 9 })).toEqual([
    { id: '1', body: '"dead"', error, attempts: 25, failedAt: expect.toSatisfy((at) => at > 1e12) },
  ])
  expect([await queue.retryDead(), await queue.has('dead')]).toEqual([1, true])
}

test('a LevelDB directory in format 1 opens whole', async () => {
  const dataDir = scratchDirectory()
  cpSync(join(FIXTURES, 'level'), dataDir, { recursive: true })
  await expectWhole(levelStore({ dataDir }))
})

test.skipIf(!hasRedis())('a Redis snapshot in format 1 opens whole', async () => {
  const server = await startRedis()
  onTestFinished(() => server.stop())
  await server.kill()
  copyFileSync(join(FIXTURES, 'redis.rdb'), join(server.dir, 'dump.rdb'))
  await server.start()
  await expectWhole(redisStore({ url: server.url, timeout: 30_000 }))
})
