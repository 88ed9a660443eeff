import { expect, test } from 'vitest'
import { JobNotFoundError, memoryStore } from '../../src/index.js'
import { onEachStore } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'

onEachStore((place) => {
  test('a dependant that is restarted waits for a dependency whose cancel was undone', async () => {
    const where = place()
    const producer = await openJobs(undefined, where)
    const first = await producer.add(1)
    const second = await producer.add(2, { after: [first] })
    await second.cancel()
    await first.cancel()
    await first.restart()
    await second.restart()
    expect(await second.status()).toMatchObject({ state: 'blocked' })
    await openJobs((input) => input, where)
    expect(await second.result()).toBe(2)
  })

  test('a dependant that is restarted dies of a cancel that still stands', async () => {
    const producer = await openJobs(undefined, place())
    const first = await producer.add(1)
    const second = await producer.add(2, { after: [first] })
    await second.cancel()
    await first.cancel()
    await second.restart()
    await expect(second.result()).rejects.toThrow(/which was cancelled/)
  })
})

/** A job whose end was heard in the turn of the event loop that added it, which only memory is quick enough for. */
async function justEnded() {
  let runs = 0
  const queue = await openJobs(() => ++runs, { store: memoryStore() })
  await (await queue.add(0)).result()
  const job = await queue.add(0)
  expect(await job.result()).toBe(2)
  return job
}

test('result() after a restart gives the new result, however soon it follows the add', async () => {
  const job = await justEnded()
  await job.restart()
  expect(await job.result()).toBe(3)
})

test('result() after a removal rejects, however soon it follows the add', async () => {
  const job = await justEnded()
  await job.remove()
  await expect(job.result()).rejects.toThrow(JobNotFoundError)
})
