import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test } from 'vitest'
import { defineJob, ExpiredError, TimeoutError } from '../../../src/index.js'
import { TestManager, type TestManagerOptions } from '../../../src/testing.js'

const MINUTE = 60_000
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR
const START = new Date('2030-01-01T00:00:00Z')

function setUp(options: TestManagerOptions = {}) {
  const errors: unknown[] = []
  const onError = (error) => errors.push(error)
  const manager = new TestManager({ now: START, patience: Infinity, onError, ...options })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  const times: number[] = []
  const elapsed = () => manager.now().getTime() - START.getTime()
  return { manager, errors, times, elapsed, note: () => void times.push(elapsed()) }
}

describe('advance', () => {
  test('runs delayed jobs at their times, in turn, and none a millisecond early', async () => {
    const { manager, times, note, elapsed } = setUp()
    const queue = await manager.createJobQueue('q', note)
    await queue.add(1, { delay: 40 * DAY })
    await queue.add(2, { at: new Date(START.getTime() + HOUR) })
    const moved = await queue.add(3, { delay: 1 })
    await moved.update({ at: new Date(START.getTime() + DAY) })

    await manager.advance(40 * DAY - 1)
    expect(times).toEqual([HOUR, DAY])
    await manager.advance(1)
    expect(times).toEqual([HOUR, DAY, 40 * DAY])
    expect(elapsed()).toBe(40 * DAY)
  })

  test('goes through retries, and history has their times', async () => {
    const { manager, times, note } = setUp()
    const fail = () => {
      note()
      throw new Error('down')
    }
    const options = { maxAttempts: 3, retryDelay: (attempt) => attempt * HOUR }
    const job = await (await manager.createJobQueue('q', fail, options)).add(1)
    await manager.advance(DAY)

    expect(times).toEqual([0, HOUR, 3 * HOUR])
    expect((await job.status())?.state).toBe('dead')
    const dates = times.map((ms) => new Date(START.getTime() + ms))
    expect((await job.history())?.attempts).toMatchObject(
      dates.map((at) => ({ startedAt: at, endedAt: at })),
    )
  })

  test('fires every occurrence of a schedule', async () => {
    const { manager, times, note } = setUp()
    const queue = await manager.createJobQueue('q', note)
    await queue.schedule('nightly', 1, { cron: '0 3 * * *', timeZone: 'UTC' })
    await manager.advance(365 * DAY)
    expect(times).toEqual(Array.from({ length: 365 }, (_, day) => day * DAY + 3 * HOUR))
  })

  test.for([
    ['of the process', { rate: { limit: 2, interval: HOUR } }],
    ['of the fleet', { fleet: { rate: { limit: 2, interval: HOUR } } }],
    ['of a group', { group: () => 'a', perGroup: { rate: { limit: 2, interval: HOUR } } }],
  ] as const)('opens a rate %s', async ([, options]) => {
    const { manager, times, note } = setUp()
    await (await manager.createJobQueue('q', note, options)).addMany([1, 2, 3, 4, 5])
    await manager.advance(DAY)
    expect(times.map((ms) => Math.floor(ms / HOUR))).toEqual([0, 0, 1, 1, 2])
  })

  test('expires a job one millisecond after its last chance', async () => {
    const { manager } = setUp()
    const queue = await manager.createJobQueue('q', (n) => n, { autoStart: false })
    const inTime = await queue.add(1, { expiresIn: HOUR })
    const late = await queue.add(2, { expiresIn: HOUR - 1 })
    await manager.advance(HOUR)
    queue.start()
    expect(await inTime.result()).toBe(1)
    await expect(late.result()).rejects.toThrow(ExpiredError)
  })

  test('times out a handler that is stuck', async () => {
    const { manager, times, note, errors } = setUp({ patience: 20 })
    const hang = (_, { signal }) => once(signal, 'abort').then(note)
    const options = { timeout: HOUR, retryDelay: MINUTE, maxAttempts: 2 }
    await (await manager.createJobQueue('q', hang, options)).add(1)
    await manager.advance(DAY)
    expect(times).toEqual([HOUR, 2 * HOUR + MINUTE])
    expect(errors).toEqual([expect.any(TimeoutError), expect.any(TimeoutError)])
  })

  test('waits for real I/O, which takes no time on its clock', async () => {
    const { manager, times, note } = setUp()
    const queue = await manager.createJobQueue('q', () => sleep(30).then(note), { timeout: 1 })
    await queue.add(1, { delay: HOUR })
    await manager.advance(DAY)
    expect(times).toEqual([HOUR])
    expect(await queue.jobs({ state: 'done' })).toMatchObject({ entries: [{ input: 1 }] })
  })

  test('takes no lease from a stuck handler, however long the clock runs', async () => {
    const { manager, times, note, errors } = setUp({ patience: 20 })
    let open = () => {}
    const gate = new Promise<void>((resolve) => {
      open = resolve
    })
    const queue = await manager.createJobQueue('q', (n) => (n === 1 ? gate.then(note) : note()))
    const [stuck] = await queue.addMany([1])
    await queue.add(2, { delay: DAY })
    await manager.advance(2 * DAY)
    expect(await stuck?.status()).toMatchObject({ state: 'active', attempts: 1 })

    open()
    await manager.advance(0)
    expect(times).toEqual([DAY, 2 * DAY])
    expect(errors).toEqual([])
  })

  test('by no time runs a chain of jobs across queues', async () => {
    const { manager, times, note } = setUp()
    const queues = await Promise.all(['a', 'b', 'c'].map((q) => manager.createJobQueue(q, note)))
    let last = await queues[0].add(0, { delay: HOUR })
    for (let n = 1; n < 9; n++) last = await queues[n % 3].add(n, { after: [last] })
    await manager.advance(HOUR)
    expect(times).toEqual(Array(9).fill(HOUR))
  })

  test('ends the linger of a batch queue', async () => {
    const { manager, times, note } = setUp()
    await (await manager.createSimpleQueue('q', note, { linger: MINUTE })).pushMany([1, 2])
    await manager.advance(HOUR)
    expect(times).toEqual([MINUTE])
  })

  test('removes an ended job only if its queue names keep', async () => {
    const { manager } = setUp()
    const kept = await (await manager.createJobQueue('a', () => 1)).add(1)
    const brief = await (await manager.createJobQueue('b', () => 1, { keep: HOUR })).add(1)
    await manager.advance(HOUR - 1)
    expect(await brief.status()).toBeDefined()
    await manager.advance(30 * DAY)
    expect(await brief.status()).toBeUndefined()
    expect(await kept.result()).toBe(1)
  })

  test('adds up calls that overlap', async () => {
    const { manager, elapsed } = setUp()
    await Promise.all([manager.advance(HOUR), manager.advance(MINUTE)])
    expect(elapsed()).toBe(HOUR + MINUTE)
  })
})

test('each manager has its own clock, and leaves the global one alone', async () => {
  const [first, second] = [setUp(), setUp()]
  for (const { manager, note } of [first, second]) {
    await (await manager.createJobQueue('q', note)).add(1, { delay: 1 })
  }
  const before = Date.now()
  await first.manager.advance(DAY)
  await sleep(10)
  expect([first.times, second.times]).toEqual([[1], []])
  expect(Date.now() - before).toBeLessThan(HOUR)
})

test('every queue is in memory, whatever store it names', async () => {
  const dataDir = join(tmpdir(), `pool-never-made-${process.pid}`)
  const { manager } = setUp({ settings: { queue: { dataDir } } })
  const double = defineJob<number, number>('double')
  const job = await manager.queue(double).add(2)
  const jobs = await manager.createJobQueue(double, (n) => 2 * n)
  const batches = await manager.createUniqueQueue('batches', () => {})

  expect(await job.result()).toBe(4)
  expect([jobs.type, batches.type]).toEqual(['memory', 'memory'])
  expect(existsSync(dataDir)).toBe(false)
})

test('bad input is refused by name, and the clock stays', async () => {
  const make = (options) => () => new TestManager(options)
  expect(make({ now: 5 })).toThrow('now must be a Date')
  expect(make({ now: new Date(Number.NaN) })).toThrow('now must be a valid Date')
  expect(make({ patience: -1 })).toThrow('patience must be')
  expect(make({ patiense: 1 })).toThrow(/patiense.*patience/)

  const { manager, elapsed } = setUp()
  for (const ms of [-1, Number.NaN, Infinity, '1', undefined]) {
    await expect(manager.advance(ms as number)).rejects.toThrow(/^ms must/)
  }
  expect(elapsed()).toBe(0)
})
