import { expect, test, vi } from 'vitest'
import { TargetQueue } from '../../src/api/copy/target.js'
import { copyQueues, listQueues, memoryStore } from '../../src/index.js'
import { HOUR, open, range, temporaryDirectory, wrappedStore } from '../support/harness.js'
import { openJobs } from '../support/jobs.js'
import { openBelow } from './support.js'

const place = () => ({ type: 'level' as const, dataDir: temporaryDirectory() })
const stop = () => {
  throw new Error('stopped')
}

async function filled(...names) {
  const options = place()
  for (const name of names) {
    const queue = await open(undefined, { ...options, name })
    await queue.pushMany(range(3))
    await queue.shutdown()
  }
  return options
}

test('a source with workers is refused', async () => {
  const [from, to] = [place(), place()]
  await open(() => {}, from)
  await expect(copyQueues({ from, to })).rejects.toThrow('"q" has workers in the source')
  expect(await listQueues(to)).toEqual([])
})

test('a queue that the target has is refused, before anything is made there', async () => {
  const [from, to] = [await filled('a', 'b'), await filled('b')]
  await expect(copyQueues({ from, to })).rejects.toThrow('has a queue "b" already')
  expect(await listQueues(to)).toHaveLength(1)
  expect(await copyQueues({ from, to, queues: ['a'] })).toEqual([{ name: 'a', copied: 3 }])
  await expect(copyQueues({ from, to, queues: ['a'] })).rejects.toThrow('has a queue "a" already')
  await expect(copyQueues({ from, to: from })).rejects.toThrow('the same store')
})

test.each([
  ['a schedule', (queue) => queue.schedule('hourly', 1, { every: HOUR })],
  ['a cancelled job', async (queue) => (await queue.add(1)).cancel()],
])('a target that has only %s is refused', async (_, use) => {
  const [from, to] = [place(), place()]
  await openJobs(undefined, from)
  await use(await openJobs(undefined, to))
  await expect(copyQueues({ from, to })).rejects.toThrow('has a queue "jobs" already')
})

test('a job is not parted from its dependencies, from either side', async () => {
  const [from, to] = [place(), place()]
  const first = await openJobs(undefined, { ...from, name: 'first' })
  const second = await openJobs(undefined, { ...from, name: 'second' })
  await second.add(2, { after: [await first.add(1)] })
  for (const name of ['first', 'second']) {
    await expect(copyQueues({ from, to, queues: [name] })).rejects.toThrow('without the other')
  }
})

test('a push during the copy fails it, and is in the next', async () => {
  const [from, to] = [await filled('q'), place()]
  const producer = await open(undefined, from)
  const onProgress = () => void producer.push('late')
  await expect(copyQueues({ from, to, onProgress })).rejects.toThrow('changed while')
  expect(await copyQueues({ from, to })).toEqual([{ name: 'q', copied: 4 }])
  expect(await (await open(undefined, to)).size()).toBe(4)
})

test('no queue of a copy opens, or is copied on, before all are complete', async () => {
  const [from, to] = [await filled('a', 'b'), place()]
  const onProgress = ({ name }) => name === 'b' && stop()
  await expect(copyQueues({ from, to, onProgress })).rejects.toThrow('stopped')
  await expect(open(undefined, { ...to, name: 'a' })).rejects.toThrow('unfinished copy')
  await expect(copyQueues({ from: to, to: place() })).rejects.toThrow('unfinished copy')
})

test('a second copy keeps no pause or limit of an unfinished one', async () => {
  const [from, to] = [await filled('q'), place()]
  const { fleet } = await open(undefined, from)
  const group = fleet.group('g')
  await Promise.all([fleet.pause(), group.pause(), group.setLimits({ maxWorkers: 1 })])
  const spy = vi.spyOn(TargetQueue.prototype, 'complete').mockImplementation(stop)
  await expect(copyQueues({ from, to }).finally(() => spy.mockRestore())).rejects.toThrow('stopped')
  await Promise.all([fleet.resume(), group.resume(), group.setLimits(null)])
  await copyQueues({ from, to })
  const target = await openBelow(to, 'q')
  const { entries } = await target.groups({ limit: 1, only: 'g' })
  const plain = { paused: false, overrides: undefined }
  expect([await target.fleet(), ...entries]).toMatchObject([plain, plain])
})

test('of two copies at once, one stops, and nothing is stored twice', async () => {
  const [from, to] = [await filled('q'), place()]
  const outcomes = await Promise.allSettled([copyQueues({ from, to }), copyQueues({ from, to })])
  expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected'])
  expect(await (await open(undefined, to)).size()).toBe(3)
})

/** Copies the queues `a` and `b`, and stops when it has released the first. */
async function halfReleased() {
  const [from, to] = [await filled('a', 'b'), place()]
  const { release } = TargetQueue.prototype
  const spy = vi.spyOn(TargetQueue.prototype, 'release')
  spy.mockImplementationOnce(release).mockImplementationOnce(stop)
  await expect(copyQueues({ from, to }).finally(() => spy.mockRestore())).rejects.toThrow('stopped')
  return { from, to }
}

test('a copy that stopped while it released its queues releases the rest', async () => {
  const { from, to } = await halfReleased()
  await (await open(undefined, { ...to, name: 'a' })).push('since')
  expect((await copyQueues({ from, to })).map(({ copied }) => copied)).toEqual([3, 3])
  expect((await (await openBelow(to, 'b')).fleet()).options).toEqual({})
  expect(await (await open(undefined, { ...to, name: 'a' })).size()).toBe(4)
})

test.each(['a', 'b'])(
  'it does not release the rest if the source of %s has changed since',
  async (name) => {
    const { from, to } = await halfReleased()
    await (await open(undefined, { ...from, name })).push('since')
    await expect(copyQueues({ from, to })).rejects.toThrow('has changed since an earlier copy')
    await expect(open(undefined, { ...to, name: 'b' })).rejects.toThrow('unfinished copy')
  },
)

test.each([
  [{ to: { type: 'memory' } }, 'to must be a LevelDB, Redis or PostgreSQL store'],
  [{ from: { store: memoryStore() } }, 'from must be a LevelDB'],
  [{ to: { store: wrappedStore(() => ({})) } }, 'to must be a LevelDB'],
  [{ to: undefined }, 'to must be'],
  [{ to: { dataDri: 'x' } }, 'dataDri'],
  [{ queues: 'q' }, 'queues must be an array'],
  [{ queues: ['other'] }, 'no queue "other"'],
])('wrong options are refused: %#', async (options, message) => {
  await expect(copyQueues({ from: place(), to: place(), ...options } as never)).rejects.toThrow(
    message,
  )
})
