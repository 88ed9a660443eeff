import { describe, expect, onTestFinished, test } from 'vitest'
import { numbered } from '../../src/custom-store/suite/rig.js'
import type { Driver, QueueDriver } from '../../src/drivers/contract/queue.js'
import { levelDriver } from '../../src/drivers/local/level/driver.js'
import { memoryDriver } from '../../src/drivers/local/memory.js'
import { scratchDirectory } from '../stores/conformance.js'
import { keepsHeartbeats } from './heartbeats.js'
import { add, claim, givesHints } from './hints.js'
import { keepsJobs } from './jobs.js'
import { followsNewIntervals } from './rates.js'

describe.each<[string, () => Driver]>([
  ['memory', memoryDriver],
  ['LevelDB', () => levelDriver(scratchDirectory(), false)],
])('%s', (_, driver) => {
  givesHints(driver)
  keepsHeartbeats(driver)
  keepsJobs(driver)
  followsNewIntervals(driver)

  let now = 1_800_000_000_000
  async function open(store = driver()): Promise<QueueDriver> {
    const queue = await store.open('jobs', { unique: false, clock: () => now })
    onTestFinished(() => queue.close())
    return queue
  }

  async function drain(queue: QueueDriver): Promise<string[]> {
    const bodies: string[] = []
    for (;;) {
      const lease = await claim(queue, 700)
      if (lease.records.length === 0) return bodies
      bodies.push(...lease.bodies)
      await lease.finish()
    }
  }

  test('more groups than are kept in memory take turns, through a rate and a restart', async () => {
    const store = driver()
    const first = await open(store)
    const groups = numbered(4500)
    const perGroup = { rate: { limit: 1, interval: 1000 } }
    await first.control({ kind: 'options', options: { perGroup } })
    await add(
      first,
      groups.flatMap((group) => [0, 1].map((n) => ({ body: `${group}.${n}`, group }))),
    )
    expect(await drain(first)).toEqual(groups.map((group) => `${group}.0`))
    await first.close()
    const second = await open(store)
    expect(await claim(second)).toMatchObject({ startable: 0, waiting: 4500, nextDue: 1000 })
    now += 1000
    expect(await drain(second)).toEqual(groups.map((group) => `${group}.1`))
  })

  test('records of an ordered group that are retried together keep their order', async () => {
    const queue = await open()
    await add(
      queue,
      numbered(4).map((body) => ({ body, group: 'a' })),
    )
    const { token, records } = await claim(queue, 1, 3)
    await queue.settle(
      token,
      records.map((record) => ({ kind: 'release', record, history: record.history, delay: 50 })),
    )
    now += 50
    expect((await claim(queue, 1, 9)).bodies).toEqual(numbered(4))
  })

  test('a cursor of another list, or of none, is refused', async () => {
    const queue = await open()
    await add(queue, [{ body: '1' }, { body: '2' }])
    const { cursor } = await queue.scan({ state: 'waiting', limit: 1 })
    await expect(queue.groups({ limit: 1, cursor })).rejects.toThrow(TypeError)
    await expect(queue.scan({ state: 'waiting', limit: 1, cursor: 'x' })).rejects.toThrow(TypeError)
  })
})
