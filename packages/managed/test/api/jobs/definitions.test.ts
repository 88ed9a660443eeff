import { expect, onTestFinished, test } from 'vitest'
import {
  ClosedError,
  defineJob,
  InvalidItemError,
  memoryStore,
  openJobQueue,
  QueueManager,
} from '../../../src/index.js'
import { gate, onEachStore } from '../../support/harness.js'
import { tapped } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'

const double = defineJob<{ n: number }, number>('double')
const handler = ({ n }) => 2 * n

function managerAt(queue: Untyped = { type: 'memory' }) {
  const manager = new QueueManager({ settings: { queue }, onError() {} })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  return manager
}

test("an open's options win over the definition's, unless they are undefined", async () => {
  const job = defineJob('a', { store: memoryStore(), maxWorkers: 3, itemType: 'mail' })
  const options = { type: 'immediate' as const, maxWorkers: 5, itemType: undefined }
  await using queue = await openJobQueue(job, () => {}, options)
  expect(queue).toMatchObject({ name: 'a', type: 'immediate', maxWorkers: 5, itemType: 'mail' })
})

test('a wrong definition is refused where it is made, and a wrong argument where it is used', () => {
  expect(() => defineJob('a', { maxAtempts: 1 } as Untyped)).toThrow(/Did you mean maxAttempts/)
  expect(() => defineJob('a', { batchSize: 2 } as Untyped)).toThrow(/cannot apply to the job queue/)
  expect(() => defineJob('')).toThrow(/name/)
  expect(() => managerAt().queue('a' as Untyped)).toThrow(/what defineJob gives/)
})

onEachStore((place) => {
  test('a client adds before its queue is created, and its handles work after that', async () => {
    const manager = managerAt(place())
    const client = manager.queue(double)
    const early = client.job('one')
    const first = await client.add({ n: 1 }, { id: 'one' })
    expect(await client.stats()).toMatchObject({ waiting: 1 })
    expect((await client.jobs({ state: 'waiting' })).entries).toMatchObject([{ id: 'one' }])
    await manager.createJobQueue(double, handler)
    const [second] = await client.addMany([{ n: 2 }])
    const third = await client.add({ n: 3 }, { after: [early] })
    const results = [early, first, second, third].map((job) => job?.result())
    expect(await Promise.all(results)).toEqual([2, 2, 4, 6])
  })
})

test('a client opens nothing until it is used, and nothing beside a queue that is opening', async () => {
  let opens = 0
  const store = tapped(memoryStore(), () => {
    opens++
    return {}
  })
  const manager = managerAt({ store })
  const client = manager.queue(double)
  const creating = manager.createJobQueue(double, handler)
  expect(await (await client.add({ n: 4 })).result()).toBe(8)
  await creating
  expect(opens).toBe(1)
})

test('an input is taken as it was at the call, though the queue has yet to open', async () => {
  const client = managerAt().queue(double)
  const input = { n: 1 }
  const adding = client.add(input)
  const refused = expect(client.add(new (class Point {})() as Untyped)).rejects
  input.n = 2
  await refused.toThrow(InvalidItemError)
  expect((await (await adding).status())?.input).toEqual({ n: 1 })
})

test('a handler can add through a new client during a shutdown, and no one after it', async () => {
  const store = memoryStore()
  const manager = managerAt({ store })
  const [begun, mayEnd] = [gate(), gate()]
  const first = await manager.createJobQueue('first', async () => {
    begun.open()
    await mayEnd.opened
    await manager.queue(double).add({ n: 1 })
  })
  await first.add(1)
  await begun.opened
  const closing = manager.shutdown()
  mayEnd.open()
  await closing
  await expect(manager.queue(double).add({ n: 2 })).rejects.toThrow(ClosedError)
  await using queue = await openJobQueue(double, undefined, { store })
  expect(await queue.size()).toBe(1)
})

test('an add that waits for the opening is stored before a shutdown ends', async () => {
  const store = memoryStore()
  const manager = managerAt({ store })
  const adding = manager.queue(double).add({ n: 1 })
  await manager.shutdown()
  expect((await adding).added).toBe(true)
})

test('a client refuses a batch queue of its name', async () => {
  const manager = managerAt()
  await manager.createSimpleQueue('double')
  await expect(manager.queue(double).add({ n: 1 })).rejects.toThrow(/is not a job queue/)
})

test.each(['a client', 'createJobQueue'])(
  'the last add of a key stands, though the earlier ones waited for %s to open the queue',
  async (opener) => {
    const manager = managerAt()
    const client = manager.queue(double)
    const creating = opener === 'createJobQueue' && manager.createJobQueue(double)
    const { signal } = new AbortController()
    const adds = [client.add({ n: 1 }, { key: 'k', signal }), client.add({ n: 2 }, { key: 'k' })]
    if (creating) adds.push((await creating).add({ n: 3 }, { key: 'k' }))
    const [job] = await Promise.all(adds)
    expect((await job?.status())?.input).toEqual({ n: adds.length })
  },
)

test('an add that is given up while its queue opens stores nothing', async () => {
  const client = managerAt().queue(double)
  const stop = new AbortController()
  const { signal } = stop
  const adds = [
    client.add({ n: 1 }, { signal }),
    client.add({ n: 2 }, { signal, key: 'k' }),
    client.addMany([{ n: 3 }], { signal }),
  ]
  stop.abort(new Error('enough'))
  await Promise.all(adds.map((adding) => expect(adding).rejects.toThrow('enough')))
  await client.add({ n: 4 })
  expect(await client.stats()).toMatchObject({ waiting: 1 })
})
