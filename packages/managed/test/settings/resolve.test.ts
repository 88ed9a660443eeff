import { expect, test } from 'vitest'
import { memoryStore } from '../../src/index.js'
import { resolveConfig } from '../../src/settings/resolve.js'

test('later wins, key by key: defaults, [queue], the call, [queue.NAME]', () => {
  const settings = {
    queue: { capacity: 1, batchSize: 1, maxWorkers: 1 },
    queues: { mail: { maxWorkers: 3 }, other: { capacity: 9 } },
  }
  const config = resolveConfig(
    'mail',
    { capacity: undefined, batchSize: 2, maxWorkers: 2 },
    settings,
  )
  expect(config).toMatchObject({
    type: 'level',
    maxAttempts: 25,
    capacity: 1,
    batchSize: 2,
    maxWorkers: 3,
  })
})

test('a section serves its queue in any letter case, unless the queue has its own', () => {
  const queues = { MAIL: { capacity: 1 }, Mail: { capacity: 2 } }
  const capacities = ['mail', 'Mail', 'constructor'].map(
    (name) => resolveConfig(name, {}, { queues }).capacity,
  )
  expect(capacities).toEqual([1, 2, 100_000])
})

test('an operator can move a queue off the store or the client that its code gave', () => {
  const queues = { a: { type: 'redis', url: 'redis://127.0.0.1' } }
  const config = resolveConfig('a', { store: memoryStore(), client: {} as never }, {
    queues,
  } as never)
  expect(config).toMatchObject({ ...queues.a, store: undefined, client: undefined })
})

test('a store or a client in [queue] serves until something later names another', () => {
  const settings = { queue: { store: memoryStore(), client: {} as never } }
  expect(resolveConfig('a', {}, settings)).toMatchObject(settings.queue)
  const call = { type: 'redis', url: 'redis://127.0.0.1' }
  expect(resolveConfig('a', call as never, settings)).toMatchObject({
    store: undefined,
    client: undefined,
  })
})

test('a call that gives a url means Redis, unless a type is named', () => {
  const url = 'redis://127.0.0.1'
  expect(resolveConfig('a', { url }).type).toBe('redis')
  expect(resolveConfig('a', { url }, { queue: { type: 'memory' } }).type).toBe('memory')
})
