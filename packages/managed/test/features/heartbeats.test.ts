import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import type { Heartbeat, QueueDriver } from '../../src/drivers/contract/queue.js'
import { readProcesses, startHeartbeat } from '../../src/features/heartbeats/heartbeats.js'
import {
  decodeReport,
  encodeReport,
  type WorkerStatus,
} from '../../src/features/heartbeats/report.js'
import type { Consumer } from '../../src/runtime/engine/engine.js'
import { gate, range } from '../support/harness.js'

const IDLE: WorkerStatus = { maxWorkers: 10, activeWorkers: 0, longestBatchTime: 0, paused: false }

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** The two calls of a driver that heartbeats use, so that they can be counted and held back. */
function setUp() {
  const entries = new Map<string, Heartbeat>()
  const heartbeat = vi.fn(async (process: string, report: string | undefined) => {
    if (report === undefined) entries.delete(process)
    else entries.set(process, { process, report, seenAt: Date.now() })
  })
  const heartbeats = vi.fn(async () => [...entries.values()])
  const driver = { place: {}, heartbeat, heartbeats } as unknown as QueueDriver
  const start = (name: string, more: Partial<Consumer> = {}) =>
    startHeartbeat({ name, driver, type: 'redis', isPublished: true, status: () => IDLE, ...more })
  const stored = () => [...entries.values()].flatMap(decodeReport)
  return { entries, heartbeat, heartbeats, driver, start, stored }
}

test('an idle process makes one write for all its queues, at least every 5 s', async () => {
  const { heartbeat, start, stored, entries } = setUp()
  for (const at of range(100)) start(`q${at}`)
  await vi.advanceTimersByTimeAsync(1000)
  expect([heartbeat.mock.calls.length, entries.size, stored().length]).toEqual([1, 1, 100])
  for (const _ of range(20)) {
    await vi.advanceTimersByTimeAsync(1000)
    expect(Date.now() - Number(stored()[0]?.[1].seenAt)).toBeLessThan(5000)
  }
  expect(heartbeat.mock.calls.length).toBeLessThanOrEqual(6)
})

test('a change is stored within a second, and so is the age of a batch that hangs', async () => {
  const { start, stored } = setUp()
  let status = IDLE
  start('q', { status: () => status })
  const recent = { done: 1, failed: 2, lastFailed: true, idleTime: 5, longestDoneTime: 45_000 }
  const details = [{ suspects: 1 }, { rateUsedUp: true as const }, { timeout: 9 }, { recent }]
  for (const change of [
    { activeWorkers: 2 },
    { longestBatchTime: 1500 },
    { paused: true },
    ...details,
  ]) {
    await vi.advanceTimersByTimeAsync(1)
    status = { ...status, ...change }
    await vi.advanceTimersByTimeAsync(999)
    expect(stored()[0]?.[1]).toMatchObject(change)
  }
})

test('that a queue has been idle for longer is no reason to write', async () => {
  const { start, heartbeat } = setUp()
  const recent = { done: 1, failed: 0, lastFailed: false, longestDoneTime: 5 }
  start('q', { status: () => ({ ...IDLE, recent: { ...recent, idleTime: performance.now() } }) })
  await vi.advanceTimersByTimeAsync(3000)
  expect(heartbeat).toHaveBeenCalledOnce()
})

test('a queue that stops leaves the entry, and the last one removes it and its timer', async () => {
  const { start, stored, entries } = setUp()
  const [stopA, stopB] = [start('a'), start('b')]
  await vi.advanceTimersByTimeAsync(1000)
  await stopA()
  await vi.advanceTimersByTimeAsync(1000)
  expect(stored().map(([name]) => name)).toEqual(['b'])
  await stopB()
  expect([entries.size, vi.getTimerCount()]).toEqual([0, 0])
})

test('a write that is on its way does not bring back a stopped process', async () => {
  const { start, heartbeat, entries } = setUp()
  const { open, opened } = gate()
  const write = heartbeat.getMockImplementation()
  heartbeat.mockImplementationOnce((...args) => opened.then(() => write?.(...args)))
  const stop = start('q')
  await vi.advanceTimersByTimeAsync(10_000)
  expect(heartbeat).toHaveBeenCalledOnce()
  const stopped = stop()
  open()
  await stopped
  await vi.advanceTimersByTimeAsync(10_000)
  expect(entries.size).toBe(0)
})

test('a store that always refuses gives one warning, and is not waited for at the end', async () => {
  using warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  const { start, heartbeat } = setUp()
  heartbeat.mockRejectedValue(new Error('NOPERM hset'))
  const stop = start('q')
  await vi.advanceTimersByTimeAsync(10_000)
  expect(warn.mock.calls).toEqual([[expect.stringContaining('NOPERM hset'), 'SettingsWarning']])
  heartbeat.mockClear()
  await stop()
  expect(heartbeat).not.toHaveBeenCalled()
})

test.each([
  [{ type: 'memory' }, 1],
  [{ isPublished: false }, 0],
])('with %o there is no timer, and the workers are still known here', async (more, listed) => {
  const { start, driver } = setUp()
  start('q', more)
  expect(vi.getTimerCount()).toBe(0)
  const { processes, hasWorkers } = await readProcesses(driver, 'q')
  expect([processes.length, hasWorkers]).toEqual([listed, true])
})

test('two handles of one queue are one process, which is listed once', async () => {
  const { start, driver } = setUp()
  start('q')
  start('q', { status: () => ({ ...IDLE, activeWorkers: 3, paused: true }) })
  await vi.advanceTimersByTimeAsync(1000)
  expect((await readProcesses(driver, 'q')).processes).toMatchObject([
    { pid: process.pid, maxWorkers: 20, activeWorkers: 3, paused: false },
  ])
})

test('the status of 1,000 queues reads the reports once, and a second look reads anew', async () => {
  const { entries, heartbeats, driver } = setUp()
  const names = range(1000).map((at) => `q${at}`)
  const report = encodeReport(new Map(names.map((name) => [name, IDLE])))
  entries.set('other', { process: 'other', report, seenAt: 1 })
  entries.set('damaged', { process: 'damaged', report: '{"queues":', seenAt: 1 })
  for (const name of names) expect((await readProcesses(driver, name)).processes).toHaveLength(1)
  expect(heartbeats).toHaveBeenCalledOnce()
  entries.clear()
  expect(await readProcesses(driver, 'q0')).toEqual({ processes: [], hasWorkers: false })
})

test('any name and no limit survive a report, which is well-formed text without NUL', () => {
  const status = { ...IDLE, maxWorkers: Infinity, sharedWorkers: 4 }
  const report = encodeReport(new Map([['\0\ud800__proto__', status]]))
  expect(report).toMatch(/^[ -~]+$/)
  expect(decodeReport({ process: 'p', report, seenAt: 5 })).toMatchObject([
    ['\0\ud800__proto__', { ...status, seenAt: new Date(5) }],
  ])
})

test('no timer of heartbeats keeps the process alive', async () => {
  using timers = vi.spyOn(globalThis, 'setTimeout')
  const { start, driver } = setUp()
  start('q')
  await readProcesses(driver, 'q')
  await vi.advanceTimersByTimeAsync(1000)
  expect(new Set(timers.mock.results.map(({ value }) => value.hasRef()))).toEqual(new Set([false]))
})
