// A producer that was not stopped writes to the source, just after the copy has read it.
import { describe, expect, test, vi } from 'vitest'
import { Reading } from '../../src/api/copy/reading.js'
import { TargetQueue } from '../../src/api/copy/target.js'
import { copyQueues } from '../../src/index.js'
import { HOUR, open } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import { TYPES, withServers } from './support.js'

const place = withServers()

function copyDespite(options, change: () => Promise<unknown>) {
  const { load } = TargetQueue.prototype
  const spy = vi.spyOn(TargetQueue.prototype, 'load')
  spy.mockImplementation(async function (this: TargetQueue, part) {
    if (part.totals) await change()
    return load.call(this, part)
  })
  return copyQueues(options).finally(() => spy.mockRestore())
}

describe.each(TYPES)('from %s', (type) => {
  test('a change of a job that moves no count fails the copy, and is in the next', async () => {
    const stores = { from: place(type), to: place('level') }
    const queue = await openJobs(undefined, stores.from)
    const keyed = await queue.add('old', { key: 'k' })
    const job = await queue.add(1, { delay: HOUR })
    for (const change of [
      () => queue.add('new', { key: 'k' }),
      () => job.update({ delay: 2 * HOUR }),
      () => job.update({ priority: 5 }),
      () => job.send('note'),
      () => queue.schedule('hourly', 1, { every: HOUR }),
    ]) {
      await expect(copyDespite(stores, change)).rejects.toThrow('"jobs" changed while')
    }
    await copyQueues(stores)
    const moved = await openJobs(undefined, stores.to)
    expect(await moved.job(keyed.id).status()).toMatchObject({ input: 'new' })
    expect(await moved.job(job.id).status()).toEqual(await job.status())
  })

  test('a debounced push fails the copy', async () => {
    const stores = { from: place(type), to: place('level') }
    const queue = await open(undefined, {
      ...stores.from,
      key: () => 'k',
      unique: true,
      debounce: { wait: HOUR },
    })
    await queue.push('old')
    await expect(copyDespite(stores, () => queue.push('new'))).rejects.toThrow('"q" changed while')
  })
})

test('a queue that is made during the copy fails it, unless the queues were named', async () => {
  const stores = { from: place('level'), to: place('level') }
  await open(undefined, stores.from)
  const make = (name: string) => () => open(undefined, { ...stores.from, name })
  await expect(copyDespite(stores, make('new'))).rejects.toThrow('"new" changed while')
  expect(await copyDespite({ ...stores, queues: ['q'] }, make('newer'))).toHaveLength(1)
})

test('a push that comes just after the second reading still fails the copy', async () => {
  const stores = { from: place('level'), to: place('level') }
  const queue = await open(undefined, stores.from)
  // Of a batch queue, only the second reading asks for values.
  const spy = vi.spyOn(Reading.prototype, 'values').mockImplementation(async function* () {
    await queue.push('late')
    yield* []
  })
  await expect(copyQueues(stores).finally(() => spy.mockRestore())).rejects.toThrow('changed while')
})

test('a pause that is set during the copy is in it', async () => {
  const stores = { from: place('level'), to: place('level') }
  const { fleet } = await open(undefined, stores.from)
  await copyDespite(stores, () => Promise.all([fleet.pause(), fleet.group('g').pause()]))
  const moved = (await open(undefined, stores.to)).fleet
  expect([await moved.status(), await moved.group('g').status()]).toMatchObject([
    { paused: true },
    { paused: true },
  ])
})
