import { describe, expect, onTestFinished, test } from 'vitest'
import { numbered } from '../../src/custom-store/suite/rig.js'
import type { Driver, QueueDriver, Settlement } from '../../src/drivers/contract/queue.js'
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

  test('a change of perGroup holds up no call, and holds for each claim from its start', async () => {
    const queue = await open()
    await add(
      queue,
      numbered(3000).flatMap((group) => [
        { body: group, group },
        { body: group, group },
      ]),
    )
    await Promise.all([claim(queue, 1000), claim(queue, 1000), claim(queue, 1000)])
    let changed = false
    const changing = queue.control({ kind: 'options', options: { perGroup: { maxWorkers: 1 } } })
    void changing.then(() => (changed = true))
    await queue.counts()
    expect(changed).toBe(false)
    expect((await claim(queue, 1000)).bodies).toEqual([])
    await changing
    await queue.control({ kind: 'options', options: { perGroup: null } })
    expect(await drain(queue)).toHaveLength(3000)
  })

  test('the smallest share still gets its turn, and stops no other group', async () => {
    const queue = await open()
    await queue.control({ kind: 'overrides', group: 'tiny', overrides: { share: 5e-324 } })
    await add(
      queue,
      ['tiny', 'tiny', 'a', 'a'].map((group) => ({ body: group, group })),
    )
    expect(await drain(queue)).toEqual(['a', 'tiny', 'a', 'tiny'])
  })

  test('a long lane keeps its order through cancels and returns, and over a restart', async () => {
    const store = driver()
    const first = await store.open('long', { jobs: true })
    const ids = numbered(300)
    await add(
      first,
      ids.map((id) => ({ body: id.padEnd(Number(id) * 10), job: { id } })),
    )
    const cancelled = ids.filter(
      (id) => Number(id) % 7 === 0 || (Number(id) > 90 && Number(id) < 200),
    )
    await Promise.all(cancelled.map((id) => first.jobs?.cancel(id, { name: 'E', message: '' })))
    const { token, records } = await claim(first, 100)
    const released = records.map((record) => ({ kind: 'release', record, history: record.history }))
    await first.settle(token, structuredClone(released) as Settlement[])
    await first.close()
    const second = await store.open('long', { jobs: true })
    onTestFinished(() => second.close())
    const left = (await drain(second)).map((body) => body.trim())
    expect(left).toEqual(ids.filter((id) => !cancelled.includes(id)))
  })

  test('a cursor of another list, or of none, is refused', async () => {
    const queue = await open()
    await add(queue, [{ body: '1' }, { body: '2' }])
    const { cursor } = await queue.scan({ state: 'waiting', limit: 1 })
    await expect(queue.groups({ limit: 1, cursor })).rejects.toThrow(TypeError)
    await expect(queue.scan({ state: 'waiting', limit: 1, cursor: 'x' })).rejects.toThrow(TypeError)
  })
})
