import { expect, onTestFinished, test } from 'vitest'
import { levelStore } from '../../src/api/stores/level.js'
import { memoryStore } from '../../src/api/stores/memory.js'
import { redisStore } from '../../src/api/stores/redis.js'
import type { Store } from '../../src/custom-store/store.js'
import {
  add,
  claim,
  dead,
  done,
  HOUR,
  type Lease,
  release,
  retry,
} from '../../src/custom-store/suite/rig.js'
import { hasRedis, startRedis } from '../support/redis.js'
import { open, scratchDirectory } from './conformance.js'

const SEEDS = [1, 2, 3, 4, 5]

/** Makes 400 seeded calls, and gives all the answers. */
async function exercise(store: Store, seed: number): Promise<unknown[]> {
  const queue = await open(store, `seed-${seed}`)
  let state = seed
  const below = (bound: number) => {
    state = (state * 48271) % 2147483647
    return state % bound
  }
  const leases: Lease[] = []
  let bodies = 0
  const newRecord = () => ({
    body: String(bodies++),
    key: below(3) ? `k${below(12)}` : undefined,
    delay: below(12) ? 0 : HOUR,
  })
  async function take() {
    const lease = await claim(queue, { max: 1 + below(6) })
    leases.push(lease)
    return [lease.waiting, lease.records.map(({ body, history, lost }) => [body, history, lost])]
  }
  const push = () => add(queue, Array.from({ length: below(6) }, newRecord), { capacity: 25 })
  async function settle() {
    const lease = leases.at(-1 - below(4))
    if (!lease) return
    const kinds = [done, release, dead, (record) => retry(record, 0, { maxBatch: below(3) })]
    const some = lease.records.filter(() => below(4) > 0)
    const outcomes = some.map((record) => kinds[below(4)](record))
    return queue.settle(lease.token, outcomes)
  }
  const calls = [
    ...[push, push, take, take, take, settle, settle, settle],
    () => queue.has(`k${below(12)}`),
    () => queue.renew(leases.at(-1 - below(4))?.token ?? 'none', HOUR),
    async () => (await queue.listDead({ offset: below(3), limit: 4 })).map(({ body }) => body),
    () => [queue.retryDead, queue.retryDead, queue.clearDead, queue.clear][below(4)].call(queue),
  ]
  const answers: unknown[] = []
  for (let step = 0; step < 400; step++) {
    answers.push([step, await calls[below(calls.length)](), await queue.counts()])
  }
  return answers
}

async function expectAgreement(store: Store): Promise<void> {
  for (const seed of SEEDS) {
    expect(await exercise(store, seed)).toEqual(await exercise(memoryStore(), seed))
  }
}

test('LevelDB answers any series of calls as memory does', async () => {
  await expectAgreement(levelStore({ dataDir: scratchDirectory() }))
})

test.skipIf(!hasRedis())('Redis answers any series of calls as memory does', async () => {
  const server = await startRedis()
  onTestFinished(() => server.stop())
  await expectAgreement(redisStore({ url: server.url, timeout: 30_000 }))
})
