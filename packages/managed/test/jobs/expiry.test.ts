import { expect, test } from 'vitest'
import { ExpiredError, memoryStore } from '../../src/index.js'
import { connect } from '../drivers/postgres/setup.js'
import { sleep, useFakeClock } from '../support/fake-clock.js'
import { failureOf, gate, HOUR, never, onEachStore } from '../support/harness.js'
import { openJobs, tapped } from '../support/jobs.js'

const stateOf = async (job) => (await job.status()).state

onEachStore((place) => {
  test("a job whose turn comes too late is cancelled unrun, by its adder's option or its worker's", async () => {
    const options = place()
    const plain = await openJobs(undefined, options)
    const hasty = await openJobs(undefined, { ...options, expiresIn: 1 })
    const late = [
      await hasty.add(1),
      await plain.add(2),
      ...(await plain.addMany([3], { expiresIn: 1 })),
    ]
    const kept = [
      await hasty.add(4, { expiresIn: Infinity }),
      await plain.add(5, { expiresIn: HOUR }),
    ]
    await sleep(20)
    const ran: number[] = []
    const worker = await openJobs((n) => ran.push(n), { ...options, expiresIn: 10 })
    await Promise.all(kept.map((job) => job.result()))
    for (const job of late) {
      expect(await failureOf(job.result())).toBeInstanceOf(ExpiredError)
      expect(await job.status()).toMatchObject({
        state: 'cancelled',
        attempts: 0,
        error: { code: 'ERR_EXPIRED' },
      })
      expect((await job.history())?.attempts).toEqual([])
    }
    expect([ran.sort(), worker.errors]).toEqual([[4, 5], []])
  })

  test('retries do not put expiry off', async () => {
    const queue = await openJobs((_, ctx) => ctx.retry({ delay: 20 }), place())
    const job = await queue.add(1, { expiresIn: 500 })
    expect(await failureOf(job.result())).toBeInstanceOf(ExpiredError)
  })
})

onEachStore(
  (place) => {
    test("a job from SQL expires by its worker's option", async () => {
      const options = place()
      const queue = await openJobs(() => {}, { ...options, expiresIn: 10, autoStart: false })
      const client = await connect(options.url)
      await client.query(`select "${options.prefix}".push('jobs', '1')`)
      await sleep(50)
      await queue.flush()
      const { entries } = await queue.jobs({ state: 'cancelled' })
      expect(entries).toMatchObject([{ input: 1, error: { code: 'ERR_EXPIRED' } }])
    })
  },
  ['postgres'],
)

test('it counts from the end of a delay, and no attempt begins after that', async () => {
  const advance = useFakeClock()
  const start = Date.now()
  const began: number[] = []
  const queue = await openJobs(() => Promise.reject(began.push(Date.now() - start)), {
    retryDelay: 400,
  })
  const job = await queue.add(1, { delay: 5000, expiresIn: 1000 })
  for (let time = 0; time < 7000; time += 100) await advance(100)
  expect(began).toEqual([5000, 5400, 5800])
  expect(await job.status()).toMatchObject({ state: 'cancelled', attempts: 3 })
})

test('a job that waits for another is first due when that has ended', async () => {
  const advance = useFakeClock()
  const release = gate()
  const queue = await openJobs((first, ctx) => (first ? release.opened : ctx.retry({ delay: 600 })))
  const job = await queue.add(false, { after: [await queue.add(true)], expiresIn: 1000 })
  await advance(5000)
  release.open()
  for (let time = 0; time < 3000; time += 100) await advance(100)
  expect(await job.status()).toMatchObject({ attempts: 2, error: { code: 'ERR_EXPIRED' } })
})

test('a dead job counts afresh when it is retried', async () => {
  const advance = useFakeClock()
  let runs = 0
  const queue = await openJobs((_, ctx) => (++runs === 1 ? ctx.fail('no') : 'yes'))
  const job = await queue.add(1, { expiresIn: 1000 })
  await advance(5000)
  await job.retry()
  await advance(0)
  expect(await stateOf(job)).toBe('done')
})

test('update moves the time of a job that was never due, and of no other', async () => {
  const advance = useFakeClock()
  const store = memoryStore()
  const producer = await openJobs(undefined, { store })
  const [reprioritized, putOff] = await producer.addMany([1, 2])
  const moved = await producer.add(3, { delay: 1000 })
  await advance(800)
  await reprioritized?.update({ priority: 5 })
  await putOff?.update({ delay: 1500 })
  await moved.update({ delay: 1500 })
  await advance(400)
  await openJobs(() => {}, { store, expiresIn: 1000 })
  for (let time = 0; time < 1500; time += 100) await advance(100)
  const states = await Promise.all([reprioritized, putOff, moved].map(stateOf))
  expect(states).toEqual(['cancelled', 'cancelled', 'done'])
})

test("an add that replaces a key's input counts afresh, by the worker's option too", async () => {
  const advance = useFakeClock()
  const where = { store: memoryStore(), key: ({ k }) => k }
  const producer = await openJobs(undefined, where)
  const [renewed, , stale] = await producer.addMany([{ k: 'a' }, { k: 'b' }, { k: 'c' }])
  await advance(5000)
  await producer.add({ k: 'a', v: 1 })
  const shortened = await producer.add({ k: 'b', v: 2 }, { expiresIn: 50 })
  await openJobs(({ v }) => v, { ...where, expiresIn: 1000 })
  await advance(10)
  expect([await renewed?.result(), await shortened.result()]).toEqual([1, 2])
  expect(await stale?.status()).toMatchObject({ error: { code: 'ERR_EXPIRED' } })
})

test('a crash does not put expiry off', async () => {
  const advance = useFakeClock()
  const store = memoryStore()
  const job = await (await openJobs(undefined, { store })).add(1, { expiresIn: 1000 })
  const cutOff = tapped(store, () => ({ renew: never }))
  await openJobs(never, { store: cutOff, leaseTime: 2000, maxWorkers: 1 })
  await advance(500)
  let runs = 0
  await openJobs(() => runs++, { store })
  for (let time = 0; time < 3000; time += 500) await advance(500)
  expect([await stateOf(job), runs]).toEqual(['cancelled', 0])
})

test("a schedule's job expires by its worker's option", async () => {
  const advance = useFakeClock()
  const queue = await openJobs(() => {}, { expiresIn: 1000, autoStart: false })
  await queue.schedule('report', 1, { every: 10_000 })
  for (let time = 0; time < 15_000; time += 1000) await advance(1000)
  queue.start()
  await advance(0)
  const { entries } = await queue.jobs({ state: 'cancelled' })
  expect(entries).toMatchObject([{ error: { code: 'ERR_EXPIRED' } }])
})

test('a wrong expiresIn is refused', async () => {
  await expect(openJobs(undefined, { expiresIn: -1 })).rejects.toThrow('expiresIn')
  await expect((await openJobs()).add(1, { expiresIn: 0 })).rejects.toThrow('expiresIn')
})
