import { randomUUID } from 'node:crypto'
import { expect, onTestFinished, test, vi } from 'vitest'
import type {
  AddedRecord,
  Driver,
  DriverHint,
  QueueDriver,
} from '../../src/drivers/contract/queue.js'

const HOUR = 3_600_000

export function add(queue: QueueDriver, records: AddedRecord[], capacity = Infinity) {
  return queue.add(records, { capacity, token: randomUUID() })
}

/** Claims, and gives with the reply its records and a function that finishes them. */
export async function claim(queue: QueueDriver, batches = 1, batchSize = 1) {
  const token = randomUUID()
  const reply = await queue.claim({ token, leaseTime: HOUR, batches, batchSize, max: Infinity })
  const records = reply.batches.flatMap((batch) => batch.records)
  const finish = () =>
    queue.settle(
      token,
      records.map((record) => ({ kind: 'done', record })),
    )
  return { ...reply, token, records, bodies: records.map(({ body }) => body), finish }
}

const A = { body: '1', group: 'a' }

/** Each leaves `waiter` with something to wait for, and gives the change that must then be told. */
type Case = (waiter: QueueDriver, other: QueueDriver) => Promise<() => Promise<unknown>>

const CASES: [DriverHint, string, Case][] = [
  [
    'room',
    'a claim shares its tick with a pause',
    async (waiter, other) => {
      await add(waiter, [A, A], 1)
      return () => Promise.all([claim(other), other.control({ kind: 'pause' })])
    },
  ],
  [
    'work',
    'a group that was at its limit has a worker free',
    async (waiter, other) => {
      await other.control({ kind: 'options', options: { perGroup: { maxWorkers: 1 } } })
      await add(other, [A, A])
      const { finish } = await claim(other)
      expect((await claim(waiter)).startable).toBe(0)
      return finish
    },
  ],
  [
    'work',
    'the fleet has a worker free',
    async (waiter, other) => {
      await other.control({ kind: 'options', options: { fleet: { maxWorkers: 1 } } })
      await add(other, [A, { body: '2' }])
      const { finish } = await claim(other)
      expect((await claim(waiter)).startable).toBe(0)
      return finish
    },
  ],
  [
    'work',
    'a paused group is resumed',
    async (waiter, other) => {
      await other.control({ kind: 'pause', group: 'a' })
      await add(other, [A])
      await claim(waiter)
      return () => other.control({ kind: 'resume', group: 'a' })
    },
  ],
  [
    'work',
    'a record is added beside held ones',
    async (waiter, other) => {
      await other.control({ kind: 'pause', group: 'a' })
      await add(other, [A])
      await claim(waiter)
      return () => add(other, [{ body: '2', group: 'b' }])
    },
  ],
  [
    'work',
    'a rate is lifted',
    async (waiter, other) => {
      await other.control({ kind: 'overrides', overrides: { rate: { limit: 1, interval: HOUR } } })
      await add(other, [A, A])
      await claim(waiter)
      await claim(waiter)
      return () => other.control({ kind: 'overrides', overrides: null })
    },
  ],
  [
    'room',
    'a full group is claimed from',
    async (waiter, other) => {
      await other.control({ kind: 'options', options: { perGroup: { capacity: 1 } } })
      expect(await add(waiter, [A, A])).toEqual(['added', 'groupFull'])
      return () => claim(other)
    },
  ],
  [
    'room',
    "a group's capacity is raised",
    async (waiter, other) => {
      await other.control({ kind: 'options', options: { perGroup: { capacity: 1 } } })
      await add(waiter, [A, A])
      return () => other.control({ kind: 'options', options: { perGroup: { capacity: 2 } } })
    },
  ],
  [
    'idle',
    'the last active record ends, beside a delayed one',
    async (waiter, other) => {
      await add(other, [A, { ...A, delay: HOUR }])
      const { finish } = await claim(other)
      await waiter.counts()
      return finish
    },
  ],
  [
    'idle',
    'the last group is cleared',
    async (waiter, other) => {
      await add(other, [{ ...A, delay: HOUR }])
      await waiter.counts()
      return () => other.clear('a')
    },
  ],
  [
    'work',
    'a refund gives a rate back',
    async (waiter, other) => {
      await other.control({ kind: 'overrides', overrides: { rate: { limit: 1, interval: HOUR } } })
      await add(other, [A, A])
      const { token, records } = await claim(other)
      expect((await claim(waiter)).startable).toBe(0)
      const [record] = records
      return () =>
        other.settle(token, [{ kind: 'release', record, history: record.history, refund: true }])
    },
  ],
  [
    'work',
    'a record is given a group that is not paused',
    async (waiter, other) => {
      await add(other, [A])
      const { token, records } = await claim(other)
      await other.control({ kind: 'pause', group: 'a' })
      await claim(waiter)
      const [record] = records
      const labels = { group: 'b' }
      return () =>
        other.settle(token, [{ kind: 'release', record, history: record.history, labels }])
    },
  ],
  [
    'controls',
    'a group is paused',
    async (_, other) => () => other.control({ kind: 'pause', group: 'a' }),
  ],
  [
    'controls',
    'a group is given a limit',
    async (_, other) => () =>
      other.control({ kind: 'overrides', group: 'a', overrides: { maxWorkers: 1 } }),
  ],
  ['controls', 'the queue is paused', async (_, other) => () => other.control({ kind: 'pause' })],
]

/** Defines the tests of the hints that a `Store` has no cause for. `driver` gives an empty store. */
export function givesHints(driver: () => Driver): void {
  test.each(CASES)('a watcher is told of %s when %s', async (hint, _, prepare) => {
    const store = driver()
    const name = randomUUID()
    const waiter = await store.open(name, { unique: false })
    const other = await store.open(name, { unique: false })
    onTestFinished(() => Promise.all([waiter.close(), other.close()]).then(() => {}))
    const heard: DriverHint[] = []
    waiter.watch((told) => heard.push(told))
    const change = await prepare(waiter, other)
    await waiter.has('a round trip, for the hints of the preparation')
    heard.length = 0
    await change()
    // Sooner than a driver looks for itself.
    await vi.waitFor(() => expect(heard).toContain(hint), { timeout: 5000, interval: 5 })
  })
}
