import { expect, test } from 'vitest'
import { driverOf } from '../../src/custom-store/to-driver.js'
import { memoryStore } from '../../src/index.js'
import { sleep, useFakeClock } from '../support/fake-clock.js'
import { failureOf, range } from '../support/harness.js'
import { openJobs, tapped } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

/** A store with jobs that have each been in so many crashes. */
async function storeWithSuspects(inputs, crashes) {
  const store = memoryStore()
  await (await openJobs(undefined, { store })).addMany(inputs)
  const driver = await driverOf(store).open('jobs', { jobs: true })
  const { batches } = await driver.claim({
    token: 't',
    leaseTime: 1,
    batches: 99,
    batchSize: 1,
    max: 99,
  })
  const history = { attempts: crashes, failures: crashes, crashes, maxBatch: 1 }
  await driver.settle(
    't',
    batches.map(({ records: [record] }) => ({ kind: 'release', record, history })),
  )
  await driver.close()
  return store
}

/** A handler that takes ten seconds, and knows what is in it. */
function slowHandler() {
  const running = new Set<Untyped>()
  const handler = async (input) => {
    running.add(input)
    await sleep(10_000)
    running.delete(input)
  }
  return { running, handler }
}

test('after two kills from outside, all the jobs run at once again', async () => {
  const advance = useFakeClock()
  const { running, handler } = slowHandler()
  await openJobs(handler, { store: await storeWithSuspects(range(10), 2) })
  await advance(10)
  expect(running.size).toBe(10)
})

test('a suspect begins only once the store has confirmed its longer lease', async () => {
  const advance = useFakeClock()
  const events: string[] = []
  const store = tapped(await storeWithSuspects(['a'], 2), (queue) => ({
    async renew(token, leaseTime, excuse) {
      if (events.length === 0) {
        events.push('refused')
        throw new Error('No connection')
      }
      events.push(`renewed for ${leaseTime}`)
      return queue.renew(token, leaseTime, excuse)
    },
  }))
  const handler = (_, ctx) => void events.push(`attempt ${ctx.attempt}`)
  await openJobs(handler, { store, leaseTime: 1000, onError() {} })
  await advance(10)
  expect(events).toEqual(['refused', 'renewed for 16000', 'attempt 3'])
})

test('after more kills, fewer run at once, until some have come through', async () => {
  const advance = useFakeClock()
  const { running, handler } = slowHandler()
  await openJobs(handler, { store: await storeWithSuspects(range(30), 4) })
  await advance(9000)
  expect(running.size).toBe(3)
  await advance(9000)
  expect(running.size).toBe(10)
})

test('suspects on their last attempt run one at a time in the process, and the rest beside them', async () => {
  const advance = useFakeClock()
  const { running, handler } = slowHandler()
  const open = async (inputs) =>
    openJobs(handler, { store: await storeWithSuspects(inputs, 2), maxAttempts: 3 })
  const queue = await open(['a', 'b'])
  const other = await open(['c'])
  await queue.addMany(range(9))
  await advance(100)
  expect([...running]).toEqual(['a', ...range(9)])
  for (const _ of range(45)) {
    await advance(1000)
    expect([...running].filter((input) => typeof input === 'string').length).toBeLessThan(2)
  }
  const done = [await queue.jobs({ state: 'done' }), await other.jobs({ state: 'done' })]
  expect(done.map(({ entries }) => entries.length)).toEqual([11, 1])
  expect(done[1].entries).toMatchObject([{ attempts: 3 }])
})

test('a job with one attempt does not run again after its holder vanished, whatever shared its lease', async () => {
  const store = memoryStore()
  const jobs = await (await openJobs(undefined, { store })).addMany(range(3))
  const driver = await driverOf(store).open('jobs', { jobs: true })
  await driver.claim({ token: 'vanished', leaseTime: 1, batches: 3, batchSize: 1, max: 3 })
  let runs = 0
  await openJobs(() => runs++, { store, maxAttempts: 1 })
  for (const job of jobs)
    expect((await failureOf(job.result())).message).toContain('died or stalled')
  expect(runs).toBe(0)
  await driver.close()
})

test('a suspect on its last attempt does not die of a crash before it has begun', async () => {
  const store = await storeWithSuspects([1], 2)
  const driver = await driverOf(store).open('jobs', { jobs: true })
  await driver.claim({ token: 'vanished', leaseTime: 1, batches: 1, batchSize: 1, max: 1 })
  const attempts: number[] = []
  await (
    await openJobs((_, { attempt }) => attempts.push(attempt), { store, maxAttempts: 3 })
  ).flush()
  expect(attempts).toEqual([3])
  await driver.close()
})
