import { spawnSync } from 'node:child_process'
import type { Handler } from '@pool/managed'
import { expect, onTestFinished, test, vi } from 'vitest'
import { type Api, apiOf } from '../support/api.js'
import { findProgram } from '../support/programs.js'
import {
  AWKWARD,
  newManager,
  PATIENTLY,
  queueWithDead,
  unreliableStore,
} from '../support/queues.js'

const promtool = findProgram(['promtool'], 'Install it: apt-get install prometheus.')

const scrape = async (api: Api) => (await api.send('/metrics')).text()

test('depth, workers, outcomes and times are what happened', async () => {
  const manager = newManager()
  const api = apiOf(manager)
  const handler: Handler<string> = ([item = ''], ctx) => {
    if (item === 'dies') ctx.fail(item, new Error('no'))
    if (ctx.attempts(item) > 1) return
    if (item === 'throws') throw new Error('once')
    if (item === 'returns') ctx.retry(item)
  }
  const options = { batchSize: 1, maxWorkers: 3, retryDelay: 0, autoStart: false }
  const queue = await manager.createUniqueQueue('mail', handler, options)
  await queue.pushMany(['fine', 'fine', 'dies', 'throws', 'returns'])
  await queue.flush()
  await queue.pushMany(['a', 'b'])
  await queue.push('later', { delay: 3_600_000 })

  const lines = (await scrape(api)).split('\n')
  for (const line of [
    'items{queue="mail",state="waiting"} 2',
    'items{queue="mail",state="delayed"} 1',
    'items{queue="mail",state="active"} 0',
    'items{queue="mail",state="dead"} 1',
    'store_up{queue="mail",store="memory"} 1',
    'paused{queue="mail"} 1',
    'busy_workers{queue="mail"} 0',
    'max_workers{queue="mail"} 3',
    'pushed_items_total{queue="mail",result="added"} 7',
    'pushed_items_total{queue="mail",result="duplicate"} 1',
    'handled_items_total{queue="mail",outcome="done"} 3',
    'handled_items_total{queue="mail",outcome="failed"} 1',
    'handled_items_total{queue="mail",outcome="retried"} 1',
    'handled_items_total{queue="mail",outcome="dead"} 1',
    'handled_items_total{queue="mail",outcome="released"} 0',
    'wait_seconds_count{queue="mail"} 6',
    'handle_seconds_count{queue="mail"} 6',
  ]) {
    expect(lines).toContain(`pool_queue_${line}`)
  }
})

test('the histograms are in seconds', async () => {
  const manager = newManager()
  const listeners: Record<string, (event: object) => void> = {}
  const queue = await manager.createSimpleQueue('mail')
  queue.on = (event, listener) => {
    listeners[event] = listener as (event: object) => void
    return () => {}
  }
  const api = apiOf(manager)
  listeners.start?.({ deliveries: [{ waited: 1500 }] })
  listeners.finish?.({ deliveries: [], duration: 250 })
  expect(await scrape(api)).toContain('pool_queue_wait_seconds_sum{queue="mail"} 1.5\n')
  expect(await scrape(api)).toContain('pool_queue_handle_seconds_sum{queue="mail"} 0.25\n')
})

test('a store that is down has no depth, and the scrape still succeeds', async () => {
  const { store, outage } = unreliableStore()
  const manager = newManager()
  await manager.createSimpleQueue('billing', undefined, { store })
  await manager.createSimpleQueue('mail')
  const api = apiOf(manager)
  expect(await scrape(api)).toContain('pool_queue_items{queue="billing"')
  outage.mode = 'fail'
  const text = await scrape(api)
  expect(text).toContain('pool_queue_store_up{queue="billing",store="custom"} 0')
  expect(text).not.toContain('pool_queue_items{queue="billing"')
  expect(text).toContain('pool_queue_items{queue="mail"')
})

test('a queue that has shut down leaves no series', async () => {
  const manager = newManager()
  const api = apiOf(manager)
  const { queue } = await queueWithDead(manager, 'mail', [1])
  expect(await scrape(api)).toContain('mail')
  await queue.shutdown()
  expect(await scrape(api)).not.toContain('mail')
})

test.skipIf(!promtool)('promtool accepts the text, whatever the queues are named', async () => {
  const manager = newManager()
  const api = apiOf(manager)
  for (const name of [AWKWARD, 'é', '\ud800', '\ud801', '__proto__']) {
    await queueWithDead(manager, name, [1])
  }
  await manager.createSimpleQueue('boundless', () => {}, { maxWorkers: Infinity })
  const response = await api.send('/metrics')
  expect(response.headers.get('content-type')).toBe('text/plain; version=0.0.4; charset=utf-8')
  const input = await response.text()
  expect(new Set(input.match(/^pool_queue_paused\{.*/gm)).size).toBe(6)
  const check = (text: string) =>
    spawnSync(promtool as string, ['check', 'metrics'], { input: text, encoding: 'utf8' })
  expect(check(input)).toMatchObject({ status: 0, stdout: '', stderr: '' })
  expect(check(input.replaceAll('\\"', '"')).status).not.toBe(0)
})

test("the fleet's pause, its processes and the oldest item's age are there, and no group's name", async () => {
  vi.useFakeTimers({ toFake: ['Date', 'performance'] })
  onTestFinished(() => void vi.useRealTimers())
  const manager = newManager()
  const queue = await manager.createSimpleQueue('mail', () => {})
  await manager.createSimpleQueue('own', undefined, { store: unreliableStore().store })
  await queue.fleet.pause()
  await queue.push(1, { group: 'acme' })
  vi.advanceTimersByTime(90_000)
  const text = await scrape(apiOf(manager))
  for (const line of [
    'fleet_paused{queue="mail"} 1',
    'paused{queue="mail"} 0',
    'processes{queue="mail"} 1',
  ]) {
    expect(text).toContain(`pool_queue_${line}\n`)
  }
  expect(Number(/oldest_waiting_seconds\{queue="mail"\} (.*)/.exec(text)?.[1])).toBeCloseTo(90, 0)
  expect(text).not.toMatch(/acme|processes\{queue="own"/)
})

test('blocked and parked jobs are counted', async () => {
  const manager = newManager()
  const api = apiOf(manager)
  const queue = await manager.createJobQueue<string>('orders', (input, ctx) =>
    input === 'sleep' ? ctx.sleep('a day', 86_400_000) : ctx.receive('packed'),
  )
  await queue.add('after', { after: await queue.addMany(['sleep', 'receive']) })
  await expect.poll(async () => (await queue.fleet.status()).outcomes.parked, PATIENTLY).toBe(2)
  const lines = (await scrape(api)).split('\n')
  for (const line of [
    'items{queue="orders",state="blocked"} 2',
    'items{queue="orders",state="delayed"} 1',
    'parked_jobs{queue="orders"} 2',
    'handled_items_total{queue="orders",outcome="parked"} 2',
  ]) {
    expect(lines).toContain(`pool_queue_${line}`)
  }
})
