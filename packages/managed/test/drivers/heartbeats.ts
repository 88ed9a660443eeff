import { expect, onTestFinished, test } from 'vitest'
import type { Driver, QueueDriver } from '../../src/drivers/contract/queue.js'

/** Defines the tests of heartbeats. `driver` gives an empty store. */
export function keepsHeartbeats(driver: () => Driver): void {
  async function twoQueues() {
    const time = { now: Date.now() }
    const store = driver()
    const open = async (name: string): Promise<QueueDriver> => {
      const queue = await store.open(name, { unique: false, clock: () => time.now })
      onTestFinished(() => queue.close())
      return queue
    }
    return { time, one: await open('one'), other: await open('other') }
  }

  test("a process's latest report is seen from every queue of the store", async () => {
    const { time, one, other } = await twoQueues()
    await one.heartbeat('p', 'first', 60_000)
    time.now += 7
    await one.heartbeat('p', '{"é":"\n"}', 60_000)
    expect(await other.heartbeats()).toEqual([
      { process: 'p', report: '{"é":"\n"}', seenAt: time.now },
    ])
    expect(other.place).toBe(one.place)
  })

  test('a report goes when its lifetime is over, or when it is withdrawn', async () => {
    const { time, one, other } = await twoQueues()
    const seen = async () => (await other.heartbeats()).map(({ process }) => process).sort()
    await one.heartbeat('brief', 'a', 30_000)
    await one.heartbeat('long', 'b', 90_000)
    time.now += 29_999
    expect(await seen()).toEqual(['brief', 'long'])
    time.now += 2
    expect(await seen()).toEqual(['long'])
    await other.heartbeat('long', undefined, 90_000)
    expect(await seen()).toEqual([])
  })
}
