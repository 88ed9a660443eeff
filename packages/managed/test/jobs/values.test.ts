import { expect, test } from 'vitest'
import { gate, HOUR, onEachStore, open, until, wrappedStore } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'

const VALUE = {
  at: new Date(1),
  cents: 2n ** 70n,
  files: new Map([['a b', [Buffer.from('\0\n'), Uint8Array.of(255)]]]),
  seen: new Set([new Date(2)]),
}

onEachStore((place) => {
  test('an input, progress and result keep their types, also for a dependant', async () => {
    const finish = gate()
    const queue = await openJobs(async (input, ctx) => {
      if (input === 'dependant') return [...(await ctx.dependencies()).values()]
      ctx.progress(input)
      await finish.opened
      return input
    }, place())
    const job = await queue.add(VALUE)
    const dependant = await queue.add('dependant', { after: [job] })
    await until(async () => expect((await job.status())?.progress).toStrictEqual(VALUE))
    finish.open()
    expect(await job.result()).toStrictEqual(VALUE)
    expect(await dependant.result()).toStrictEqual([VALUE])
    const { input, result } = (await job.status()) ?? {}
    expect([input, result]).toStrictEqual([VALUE, VALUE])
  })

  test("a schedule's input keeps its types", async () => {
    const queue = await openJobs(undefined, place())
    await queue.schedule('hourly', VALUE, { every: HOUR })
    expect((await queue.schedules()).map(({ input }) => input)).toStrictEqual([VALUE])
  })

  test('an item keeps its types when it is keyed, handed back and dead', () => travels(place()))
})

test("an item keeps its types on a user's own store", () =>
  travels({ store: wrappedStore(() => ({})) }))

async function travels(options) {
  const producer = await open(undefined, { ...options, unique: true })
  const items = [VALUE, { ...VALUE, cents: 1n }]
  await producer.pushMany(items)
  await expect(producer.push({ ...VALUE })).rejects.toMatchObject({ code: 'ERR_ALREADY_IN_QUEUE' })
  const batches: unknown[] = []
  await open(
    (batch) => {
      if (batches.push(batch) === 1) return [{ ...batch[1] }]
      throw new Error('fails')
    },
    { ...options, unique: true, maxAttempts: 1 },
  )
  await until(async () => expect(await producer.stats()).toMatchObject({ dead: 1 }))
  expect(batches).toStrictEqual([items, [items[1]]])
  expect((await producer.deadItems()).map(({ item }) => item)).toStrictEqual([items[1]])
}
