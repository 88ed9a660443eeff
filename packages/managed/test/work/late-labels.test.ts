import { expect, test } from 'vitest'
import { EMPTY, HOUR, onEachStore, open, range, turn, until } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

const costRate = (limit) => ({ costRate: { limit, interval: HOUR } })

onEachStore((place) => {
  /** Pushes from an opener that knows no `group` or `cost`, and then lets a worker that does begin. */
  async function pushUnlabelled(items, handler, workerOptions) {
    const options = place()
    const worker = await open(handler, { ...options, ...workerOptions, autoStart: false })
    await (await open(undefined, options)).pushMany(items)
    worker.start()
    return worker
  }

  test.each([1, 20])(
    'a push without the cost cannot pass its limit, in batches of %i',
    async (batchSize) => {
      const seen: Untyped[] = []
      const handler = (items, ctx) => void seen.push(...items.map((n) => [n, ctx.attempts(n)]))
      const options = { batchSize, cost: (n) => n, fleet: costRate(1000) }
      const queue = await pushUnlabelled([600, 400, 900], handler, options)
      await until(async () =>
        expect(await queue.fleet.status()).toMatchObject({ heldBy: 'rate', active: 0 }),
      )
      // The first two fill the limit exactly, so no claim of theirs was counted twice.
      expect(seen).toEqual([
        [600, 1],
        [400, 1],
      ])
    },
  )

  test.each([1, 4])(
    'pushes without the group run in it, and in their order, in batches of %i',
    async (batchSize) => {
      const seen = { a: [], b: [], none: [] }
      const busy = new Set()
      const groupOf = ({ group }) => (group === 'none' ? undefined : group)
      const handler = async (items) => {
        const { group } = items[0]
        expect([busy.has(group), items.filter((item) => item.group !== group)]).toEqual([false, []])
        busy.add(group)
        await turn()
        seen[group].push(...items.map(({ n }) => n))
        busy.delete(group)
      }
      const items = range(10).flatMap((n) => Object.keys(seen).map((group) => ({ group, n })))
      const queue = await pushUnlabelled(items, handler, {
        batchSize,
        group: groupOf,
        perGroup: { ordered: true },
      })
      const finished: Untyped[] = []
      queue.on('finish', ({ deliveries }) =>
        finished.push(...deliveries.map(({ outcome }) => outcome)),
      )
      await queue.flush()
      expect([seen, queue.errors]).toEqual([{ a: range(10), b: range(10), none: range(10) }, []])
      expect(finished).toEqual(Array(30).fill('done'))
      expect((await queue.fleet.status()).outcomes).toMatchObject({
        done: 30,
        retried: 0,
        released: 0,
        parked: 0,
      })
    },
  )

  test('in an ordered group, an item whose cost was right waits behind one whose cost was not', async () => {
    const seen: Untyped[] = []
    const options = { batchSize: 5, cost: (n) => n, perGroup: { ordered: true } }
    await (await pushUnlabelled([5, 1, 7], (items) => void seen.push(...items), options)).flush()
    expect(seen).toEqual([5, 1, 7])
  })

  test('items whose cost comes late keep their order, however slow it is to compute', async () => {
    const seen: Untyped[] = []
    const cost = (n) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 12) && n
    const options = { batchSize: 1, cost }
    await (await pushUnlabelled([2, 3, 4], (items) => void seen.push(...items), options)).flush()
    expect(seen).toEqual([2, 3, 4])
  })

  test('an item is too costly only by the cost that it has', async () => {
    const seen: Untyped[] = []
    const options = { cost: (n) => n, fleet: costRate(0.5) }
    const queue = await pushUnlabelled([0.25, 1, 2], (items) => void seen.push(...items), options)
    await queue.flush()
    expect(seen).toEqual([0.25])
    expect(await queue.deadItems()).toMatchObject([
      { item: 1, attempts: 0, error: { message: expect.stringContaining('costs 1,') } },
      { item: 2, attempts: 0, error: { message: expect.stringContaining('costs 2,') } },
    ])
  })

  test("relabelling uses up nothing of the process's own rate", async () => {
    const seen: Untyped[] = []
    const options = { group: String, rate: { limit: 3, interval: HOUR } }
    await (await pushUnlabelled(range(3), (items) => void seen.push(...items), options)).flush()
    expect(seen).toEqual(range(3))
  })

  test('an item whose group cannot be computed is dead, once, and the others run', async () => {
    const seen: Untyped[] = []
    const group = (item) => item.tenant.id
    const items = [{}, { tenant: { id: 7 } }]
    const queue = await pushUnlabelled(items, (batch) => void seen.push(...batch), { group })
    await queue.flush()
    expect([seen, await queue.stats()]).toEqual([[items[1]], { ...EMPTY, dead: 1 }])
    expect(queue.errors).toEqual([expect.any(TypeError)])
  })

  test("a job's group is computed from its schema's output, and one that its add gave is kept", async () => {
    const options = place()
    const schema: Untyped = {
      '~standard': { version: 1, vendor: 'test', validate: async (n) => ({ value: `g${n}` }) },
    }
    const producer = await openJobs(undefined, options)
    const jobs = [await producer.add(1), await producer.add(2, { group: 'own' })]
    await (await openJobs(() => {}, { ...options, schema, group: (name) => name })).flush()
    expect(await Promise.all(jobs.map((job) => job.status()))).toMatchObject([
      { state: 'done', group: 'g1', attempts: 1 },
      { state: 'done', group: 'own', attempts: 1 },
    ])
  })
})
