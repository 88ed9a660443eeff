import { expect, test } from 'vitest'
import { listQueues, QueueManager } from '../../src/index.js'
import { OPTION_NAMES } from '../../src/settings/check.js'
import { resolveConfig } from '../../src/settings/resolve.js'

const unset = (...names: readonly string[]) =>
  Object.fromEntries(names.map((name) => [name, undefined]))

const ALL = unset(...OPTION_NAMES)
const PUSH = unset('signal', 'delay', 'priority', 'group')

test('an option that is undefined overrules nothing, in any layer', () => {
  const queue = { type: 'redis', url: 'redis://127.0.0.1', fleet: { maxWorkers: 2 } } as const
  const expected = resolveConfig('a', {}, { queue })
  const own = { ...ALL, fleet: unset('maxWorkers', 'rate', 'costRate') }
  expect(resolveConfig('a', ALL, { queue, queues: { a: own } })).toStrictEqual(expected)
  const local = { ...ALL, type: 'level' } as const
  expect(resolveConfig('a', ALL, { queue: local, queues: undefined })).toStrictEqual(
    resolveConfig('a', { type: 'level' }),
  )
})

test('each call takes undefined for each of its options', async () => {
  const manager = new QueueManager(unset('settings', 'workers', 'onError', 'signal'))
  const options = { ...ALL, type: 'memory' } as const
  const handled: number[] = []
  const queue = await manager.createSimpleQueue<number>(
    'numbers',
    (items) => void handled.push(...items),
    options,
  )
  await queue.fleet.setLimits(unset('maxWorkers', 'rate', 'costRate', 'maxWorkersEach'))
  await queue.push(1, PUSH)
  await queue.pushMany([2], PUSH)
  await manager.flushAll(unset('signal', 'delayed'))
  expect(handled).toEqual([1, 2])
  expect(await queue.deadItems(unset('offset', 'limit'))).toEqual([])
  expect((await queue.fleet.groups(unset('limit', 'cursor', 'held'))).entries).toEqual([])
  expect(await listQueues(options)).toEqual([])

  const jobs = await manager.createJobQueue('doubles', (n: number) => n * 2, options)
  const first = await jobs.add(1, { ...PUSH, ...unset('id', 'after', 'mode') })
  const rest = await jobs.addMany([2], { ...PUSH, id: undefined })
  const results = [first, ...rest].map((job) => job.result({ signal: undefined }))
  expect(await Promise.all(results)).toEqual([2, 4])
  const timing = unset('cron', 'timeZone', 'missed', 'overlap', 'priority', 'group')
  await jobs.schedule('hourly', 3, { ...timing, every: 3_600_000 })
  expect(await jobs.schedules()).toMatchObject([{ name: 'hourly', every: 3_600_000 }])
  await manager.shutdown({ timeout: undefined })
})
