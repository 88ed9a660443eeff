// What the stores that live in their caller's process must both do.
import { ClassicLevel } from 'classic-level'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { levelStore } from '../../src/api/stores/level.js'
import { memoryStore } from '../../src/api/stores/memory.js'
import type { QueueStore } from '../../src/custom-store/store.js'
import {
  add,
  assertNear,
  claim,
  claimWhenDue,
  dead,
  HOUR,
  numbered,
  settleAll,
} from '../../src/custom-store/suite/rig.js'
import { open, scratchDirectory } from '../stores/conformance.js'
import { edit, using } from './level/directory.js'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

function stepClock(ms: number): void {
  const time = Date.now() + ms
  vi.spyOn(Date, 'now').mockReturnValue(time)
}

const MEGABYTE = 'x'.repeat(2 ** 20)

async function bury(queue: QueueStore, bodies: string[]): Promise<void> {
  await add(queue, bodies)
  await settleAll(queue, await claim(queue, { max: 1000 }), dead)
}

describe.each([
  ['memory', () => open(memoryStore())],
  ['LevelDB', () => open(levelStore({ dataDir: scratchDirectory() }))],
])('%s', (_, openQueue) => {
  test('a step forward of the clock ends no lease and no delay', async () => {
    const queue = await openQueue()
    await add(queue, ['running', { body: 'late', delay: HOUR }])
    await claim(queue)
    stepClock(2 * HOUR)
    const { bodies, nextDue } = await claim(queue)
    expect(bodies).toEqual([])
    assertNear(nextDue, HOUR)
  })

  test('a delay ends though the clock steps back and stands still', async () => {
    const queue = await openQueue()
    await add(queue, [{ body: 'soon', delay: 20 }])
    stepClock(-HOUR)
    expect((await claimWhenDue(queue)).bodies).toEqual(['soon'])
  })

  test('a delay ends under mock timers that leave the steady clock alone', async () => {
    const queue = await openQueue()
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    await add(queue, [{ body: 'late', delay: HOUR }])
    vi.advanceTimersByTime(HOUR)
    expect((await claim(queue)).bodies).toEqual(['late'])
  })

  test('a blocked event loop ends no lease, but a holder that stays silent loses it', async () => {
    const queue = await openQueue()
    await add(queue, ['a'])
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    await claim(queue, { leaseTime: 50 })
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 75)
    // After a stall of any length, only the timer that was set before it fires.
    vi.advanceTimersToNextTimer()
    expect((await claim(queue)).bodies).toEqual([])
    vi.advanceTimersByTime(50)
    expect((await claim(queue)).records).toMatchObject([{ body: 'a', lost: 1 }])
  })

  test('a claim is bounded by size, and takes one record of any size', async () => {
    const queue = await openQueue()
    await add(queue, [MEGABYTE.repeat(9), ...numbered(10).map(() => MEGABYTE)])
    for (const size of [1, 8, 2]) expect((await claim(queue)).records.length).toBe(size)
  })

  test('pages of the dead list stay right while it changes', async () => {
    const queue = await openQueue()
    const page = (offset: number, limit: number) => queue.listDead({ offset, limit })
    const bodies = async (offset: number) => (await page(offset, 2)).map(({ body }) => body)
    await bury(queue, numbered(7))
    await queue.clearDead((await page(1, 2)).map(({ id }) => id))
    expect(await bodies(3)).toEqual(['5', '6'])
    expect(await bodies(5)).toEqual([])
    await bury(queue, ['new'])
    expect(await bodies(5)).toEqual(['new'])
    expect(await bodies(0)).toEqual(['0', '3'])
  })
})

describe('LevelDB alone', () => {
  test('a delay that began after a step of the clock keeps its length over a restart', async () => {
    const dataDir = scratchDirectory()
    await using(dataDir, (queue) => {
      stepClock(5 * HOUR)
      return add(queue, [{ body: 'late', delay: HOUR }])
    })
    assertNear((await using(dataDir, claim)).nextDue, HOUR)
  })

  test('a claim promotes only so much', async () => {
    const dataDir = scratchDirectory()
    const late = numbered(1200).map((body) => ({ body, delay: HOUR }))
    await using(dataDir, (queue) => add(queue, late))
    stepClock(2 * HOUR)
    const { waiting, nextDue } = await using(dataDir, (queue) => claim(queue, { max: 1 }))
    expect([waiting, nextDue]).toEqual([999, 0])
  })

  test('a page of the dead list starts where the last one ended', async () => {
    const queue = await open(levelStore({ dataDir: scratchDirectory() }))
    await bury(queue, numbered(30))
    await queue.listDead({ offset: 0, limit: 20 })
    const scans = vi.spyOn(ClassicLevel.prototype, 'iterator')
    await queue.listDead({ offset: 20, limit: 5 })
    expect(scans.mock.calls).toMatchObject([[{ gte: 'q/jobs/dead/0000000000000019' }]])
  })

  test('a large clear leaves no deleted keys for later delays to cross', async () => {
    const dataDir = scratchDirectory()
    const late = numbered(3000).map((body) => ({ body, delay: HOUR }))
    await using(dataDir, (queue) => add(queue, late).then(() => queue.clear()))
    const size = (level: ClassicLevel) =>
      level.approximateSize('q/jobs/delayed/', 'q/jobs/delayed0')
    expect(await edit(dataDir, size)).toBeLessThan(1000)
  })
})
