import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import {
  ClosedError,
  createSimpleQueue,
  createUniqueQueue,
  getManager,
  listQueues,
  memoryStore,
  QueueManager,
  StoreError,
} from '../../src/index.js'
import {
  failureOf,
  gate,
  never,
  open,
  range,
  temporaryDirectory,
  turn,
  until,
  wrappedStore,
} from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const settings = { queue: { type: 'memory', retryDelay: 0 } } as const

function manage(options?) {
  const manager = new QueueManager({ settings, ...options })
  onTestFinished(() => manager.shutdown({ timeout: 0 }))
  return manager
}

test('ids count from 1, and a name is in use from its opening until its shutdown', async () => {
  const manager = manage()
  const events: Untyped[] = []
  for (const name of ['add', 'remove'] as const)
    manager.on(name, ({ id }) => events.push(`${name} ${id}`))
  const [first, twin] = [manager.createSimpleQueue('a'), manager.createUniqueQueue('a')]
  await expect(twin).rejects.toThrow(TypeError)
  const a = await first
  const b = await open(undefined, { name: 'b' })
  expect(manager.add(b)).toBe(2)
  expect(() => manager.add(b)).toThrow(TypeError)
  expect(manager.get(1)).toBe(a)
  expect(manager.get('b')).toBe(b)
  expect(manager.get('1')).toBeUndefined()
  await a.shutdown()
  await manager.createSimpleQueue('a')
  expect([[...manager.queues.keys()], events]).toEqual([
    [2, 3],
    ['add 1', 'add 2', 'remove 1', 'add 3'],
  ])
})

test('a queue that has shut down cannot be added, and takes no name', async () => {
  const manager = manage()
  const queue = await open(undefined)
  await queue.shutdown()
  expect(() => manager.add(queue)).toThrow(ClosedError)
  expect(manager.queues.size).toBe(0)
})

test('settings, onError and a later configure reach its queues', async () => {
  const errors: Untyped[] = []
  const manager = manage({ onError: (error) => errors.push(error) })
  manager.configure({ ...settings, queues: { a: { maxWorkers: 2 } } })
  const queue = await manager.createSimpleQueue('a', ([n], ctx) => ctx.fail(n, 'bad'), {
    maxWorkers: 7,
  })
  await Promise.all([queue.push(1), queue.flush()])
  expect([queue.type, queue.maxWorkers, errors]).toEqual(['memory', 2, ['bad']])
})

test('its workers are one budget, shared fairly, and a queue takes items only for a slot', async () => {
  const manager = manage({ workers: 2 })
  const order: Untyped[] = []
  const held: Untyped[] = []
  const create = (name) =>
    manager.createSimpleQueue(
      name,
      async () => {
        order.push(name)
        const stats = await Promise.all(queues.map((queue) => queue.stats()))
        held.push(stats[0].active + stats[1].active)
        await turn()
      },
      { batchSize: 1, autoStart: false },
    )
  const queues = [await create('big'), await create('small')]
  await queues[0].pushMany(range(200))
  await queues[1].pushMany(range(10))
  await manager.flushAll()
  expect([order.length, Math.max(...held)]).toEqual([210, 2])
  expect(order.lastIndexOf('small')).toBeLessThan(30)
})

test('flushAll follows items from queue to queue, and skips one with no handler', async () => {
  const manager = manage({ workers: 1 })
  const seen: Untyped[] = []
  const bounce =
    (to) =>
    async ([n]: number[]) => {
      await turn()
      seen.push(n)
      if (n < 9) await (manager.get(to) as Untyped).push(n + 1)
    }
  const ping = await manager.createSimpleQueue('ping', bounce('pong'))
  await manager.createSimpleQueue('pong', bounce('ping'), { autoStart: false })
  await (await manager.createSimpleQueue('outbox')).push('stays')
  await ping.push(0)
  await manager.flushAll()
  expect([seen, manager.get('pong')?.paused]).toEqual([range(10), true])
})

test('flushAll can be given up, and is ended by a shutdown', async () => {
  const manager = manage()
  await (await manager.createSimpleQueue('a', never)).push(1)
  const signal = AbortSignal.timeout(5)
  expect(await failureOf(manager.flushAll({ signal }))).toBe(signal.reason)
  const pending = failureOf(manager.flushAll())
  await manager.shutdown({ timeout: 5 })
  expect(await pending).toBeInstanceOf(ClosedError)
})

test('at a shutdown all stop taking, and pushes work until the last handler ends', async () => {
  const manager = manage()
  const store = memoryStore()
  const release = gate()
  const taken: Untyped[] = []
  const next = await manager.createSimpleQueue('next', (items) => void taken.push(items), { store })
  const first = await manager.createSimpleQueue('first', () =>
    release.opened.then(() => next.push(2)),
  )
  await first.push(1 as never)
  await until(() => expect(first.activeWorkers).toBe(1))
  const shutdown = manager.shutdown()
  await turn()
  release.open()
  await Promise.all([shutdown, manager.shutdown()])
  await expect(next.push(3)).rejects.toThrow(ClosedError)
  await expect(manager.createSimpleQueue('late')).rejects.toThrow(ClosedError)
  expect([taken, await (await open(undefined, { name: 'next', store })).size()]).toEqual([[], 1])
})

test('its timeout also covers an immediate handler that starts during the shutdown', async () => {
  const manager = manage()
  const release = gate()
  const stuck = await manager.createSimpleQueue('stuck', never, { type: 'immediate' })
  const first = await manager.createSimpleQueue('first', () => release.opened)
  await first.push(1 as never)
  await until(() => expect(first.activeWorkers).toBe(1))
  const shutdown = manager.shutdown({ timeout: 20 })
  const pushed = failureOf(stuck.push(1))
  release.open()
  await shutdown
  expect(await pushed).toBeInstanceOf(ClosedError)
})

test('a shutdown also closes a queue that is still opening', async () => {
  const manager = manage()
  const calls: Untyped[] = []
  const store = {
    type: 'slow',
    open: () => turn().then(() => ({ close: async () => calls.push('close') })),
  }
  const opening = failureOf(manager.createSimpleQueue('a', undefined, { store } as never))
  await manager.shutdown()
  expect([calls, await opening]).toEqual([['close'], expect.any(ClosedError)])
})

test('its signal cancels every queue with the reason', async () => {
  const controller = new AbortController()
  const manager = manage({ signal: controller.signal })
  const started = gate()
  const queue = await manager.createSimpleQueue('a', (_, ctx) => started.open(ctx) ?? never())
  await queue.push(1)
  const { signal } = await started.opened
  controller.abort('stop')
  await manager.shutdown()
  expect([signal.reason, await failureOf(manager.createSimpleQueue('b'))]).toEqual(['stop', 'stop'])
})

test('the process’s own manager is renewed after a shutdown, with its settings', async () => {
  const manager = getManager()
  manager.configure(settings)
  const queue = await createUniqueQueue('a')
  expect(getManager().get('a')).toBe(queue)
  await manager.shutdown()
  expect([queue.unique, (await createSimpleQueue('a')).type]).toEqual([true, 'memory'])
  await getManager().shutdown()
})

test('listQueues does not take a file for a directory with no queues', async () => {
  await expect(listQueues({ type: 'level', dataDir: import.meta.filename })).rejects.toMatchObject({
    code: 'ERR_STORE_UNAVAILABLE',
    message: expect.stringContaining('not a directory'),
  })
})

test('listQueues finds queues where the settings would open them, and creates nothing', async () => {
  const [main, other, absent] = ['main', 'other', 'absent'].map((name) =>
    join(temporaryDirectory(), name),
  )
  await open(undefined, { type: 'level', dataDir: main, name: 'moved' })
  await open(undefined, { type: 'level', dataDir: main, name: 'z' })
  await open(undefined, { type: 'level', dataDir: other, name: 'moved', unique: true })
  const queues = { moved: { dataDir: other }, unborn: { dataDir: absent } }
  expect(await listQueues({ settings: { queue: { dataDir: main }, queues } })).toEqual([
    { name: 'moved', unique: true, type: 'level' },
    { name: 'z', unique: false, type: 'level' },
  ])
  expect(existsSync(absent)).toBe(false)
})

test('listQueues reads a section no more often for there being many', async () => {
  const readsAmong = async (count: number): Promise<number> => {
    let reads = 0
    const store = memoryStore()
    const names = range(count).map((n) => `queue-${n}`)
    for (const name of names) await open(undefined, { store, name })
    const counted = {
      get capacity() {
        return ++reads
      },
    }
    const queues = { ...Object.fromEntries(names.map((name) => [name, {}])), counted }
    expect(await listQueues({ store, settings: { queues } })).toHaveLength(count)
    return reads
  }
  expect(await readsAmong(20)).toBe(await readsAmong(1))
})

test('a queue whose store is down leaves the shared workers to the others', async () => {
  const manager = manage({ workers: 1, onError() {} })
  const [repeating, recovery] = [gate(), gate()]
  let claims = 0
  const store = wrappedStore((queue) => ({
    async claim(options) {
      if (++claims === 1) throw new StoreError('ERR_STORE_UNAVAILABLE', 'down')
      repeating.open()
      await recovery.opened
      return queue.claim(options)
    },
  }))
  onTestFinished(() => recovery.open())
  const seen: Untyped[] = []
  const handler = (items, ctx) => void seen.push(...items.map((item) => [item, ctx.attempts(item)]))
  const down = await manager.createSimpleQueue('down', handler, { store })
  await down.push('late')
  await repeating.opened
  await (await manager.createSimpleQueue('up', handler)).push('early')
  await until(() => expect(seen).toEqual([['early', 1]]))
  recovery.open()
  await down.flush()
  expect(seen[1]).toEqual(['late', 1])
})

test('settings in code may hold any option', async () => {
  const [general, special] = [memoryStore(), memoryStore()]
  const errors: Untyped[] = []
  const settings = {
    queue: { store: general, autoStart: false, onError: (error) => errors.push(error) },
    queues: { b: { store: special, itemType: 'Mail' } },
  }
  const manager = manage({ settings, onError() {} })
  const a = await manager.createSimpleQueue('a', ([n], ctx) => ctx.fail(n, 'bad'))
  const b = await manager.createSimpleQueue('b')
  await Promise.all([a.push(1), a.flush()])
  expect([a.type, a.paused, b.itemType, errors]).toEqual(['memory', true, 'Mail', ['bad']])
  expect(await special.list()).toEqual([{ name: 'b', unique: false }])
  expect((await listQueues({ settings })).map(({ name }) => name)).toEqual(['a', 'b'])
})

test("a signal gives up the wait for a manager's shutdown, which goes on", async () => {
  const manager = new QueueManager({ settings: { queue: { type: 'memory' } } })
  const [started, finish] = [gate(), gate()]
  const queue = await manager.createSimpleQueue('slow', async () => {
    started.open()
    await finish.opened
  })
  await queue.push(1)
  await started.opened
  await expect(manager.shutdown({ signal: AbortSignal.abort('early') })).rejects.toBe('early')
  expect(manager.closed).toBe(false)

  const patience = new AbortController()
  const waiting = manager.shutdown({ signal: patience.signal })
  patience.abort('enough')
  await expect(waiting).rejects.toBe('enough')
  expect([manager.closed, queue.activeWorkers]).toEqual([true, 1])
  finish.open()
  await manager.shutdown()
  expect(manager.queues.size).toBe(0)
})
