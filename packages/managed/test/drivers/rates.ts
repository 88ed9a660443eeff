import { expect, onTestFinished, test } from 'vitest'
import type { Driver } from '../../src/drivers/contract/queue.js'

const HOUR = 3_600_000

/** Defines the tests of a rate whose interval changes. Each call of `driver` gives an empty store. */
export function followsNewIntervals(driver: () => Driver): void {
  test.each([
    ['the queue', undefined],
    ['a group', 'g'],
  ])('what %s has leased counts by the interval that is in force', async (_, group) => {
    let now = 1_800_000_000_000
    let tokens = 0
    const queue = await driver().open('rates', { unique: false, clock: () => now })
    onTestFinished(() => queue.close())
    const twoEvery = (interval: number) =>
      queue.control({ kind: 'overrides', group, overrides: { rate: { limit: 2, interval } } })
    async function leased(): Promise<number> {
      const request = {
        token: `t${tokens++}`,
        leaseTime: 9 * HOUR,
        batches: 9,
        batchSize: 1,
        max: 9,
      }
      return (await queue.claim(request)).batches.length
    }
    await twoEvery(HOUR)
    await queue.add(Array(9).fill({ body: '1', group }), { capacity: Infinity, token: 'add' })
    expect([await leased(), await leased()]).toEqual([2, 0])
    await twoEvery(1000)
    now += 990
    expect(await leased()).toBe(0)
    now += 20
    expect(await leased()).toBe(2)
    await twoEvery(HOUR)
    now += HOUR / 2
    expect(await leased()).toBe(0)
    now += HOUR
    expect(await leased()).toBe(2)
  })
}
