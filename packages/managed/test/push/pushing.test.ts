import { getEventListeners } from 'node:events'
import { expect, test } from 'vitest'
import { AlreadyInQueueError, FullError } from '../../src/index.js'
import {
  EMPTY,
  failureOf,
  gate,
  HOUR,
  onEachStore,
  open,
  range,
  until,
} from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

onEachStore((place) => {
  test('one worker sees each item once, in the order of the calls', async () => {
    const seen: Untyped[] = []
    const queue = await open((items) => void seen.push(...items), { ...place(), maxWorkers: 1 })
    const items = range(2600)
    const bulk = items.slice(1, 2500)
    const pushes = [
      queue.push(0),
      queue.pushMany(bulk),
      ...items.slice(2500).map((n) => queue.push(n)),
    ]
    bulk.length = 0
    await queue.flush()
    expect(seen).toEqual(items)
    expect((await Promise.all(pushes)).slice(0, 3)).toEqual([undefined, 2499, undefined])
    expect(await queue.stats()).toEqual(EMPTY)
  })

  test('awkward items come back equal, as copies made at the push', async () => {
    const seen: Untyped[] = []
    const queue = await open((items) => void seen.push(...items), { ...place(), maxWorkers: 1 })
    const proto = JSON.parse('{"__proto__":{"a":1}}')
    const items = [[], {}, 0, '', null, false, 1e21, 2 ** 53 - 1, '\ud800', '\0', proto]
    const changing = { n: 1, left: undefined }
    const pushes = [queue.pushMany(items), queue.push(changing)]
    changing.n = 2
    await Promise.all([...pushes, queue.flush()])
    expect(seen.map((item) => JSON.stringify(item))).toEqual(
      [...items, { n: 1 }].map((item) => JSON.stringify(item)),
    )
  })

  test('pushMany stores what comes before an invalid item, and says how much', async () => {
    const queue = await open(undefined, place())
    let closed = false
    function* items() {
      try {
        yield* range(1500)
        yield { at: /a/ }
        yield 1
      } finally {
        closed = true
      }
    }
    const error = await failureOf(queue.pushMany(items()))
    expect(error).toMatchObject({
      code: 'ERR_INVALID_ITEM',
      path: 'item.at',
      added: 1500,
      index: 1500,
    })
    expect([await queue.size(), closed]).toEqual([1500, true])
  })

  test('a full queue refuses a push after pushTimeout, and delayed items take room', async () => {
    const queue = await open(undefined, { ...place(), capacity: 3, pushTimeout: 20 })
    await queue.push('later', { delay: HOUR })
    expect(await failureOf(queue.pushMany(range(5)))).toMatchObject({
      code: 'ERR_POOL_FULL',
      added: 2,
    })
    await expect(queue.push(9)).rejects.toThrow(FullError)
    expect(await queue.stats()).toEqual({ ...EMPTY, waiting: 2, delayed: 1 })
  })

  test('pushes into a full queue that is draining go on, in order', async () => {
    const seen: Untyped[] = []
    const options = { ...place(), capacity: 5, batchSize: 3, maxWorkers: 1, pushTimeout: 30_000 }
    const queue = await open((items) => void seen.push(...items), options)
    const [added] = await Promise.all([queue.pushMany(range(200)), queue.push(200)])
    await queue.flush()
    expect([added, seen]).toEqual([200, range(201)])
  })

  test('a producer that waits for room is woken by another handle', async () => {
    const options = { ...place(), capacity: 1, pushTimeout: HOUR }
    const producer = await open(undefined, options)
    await producer.push(1)
    const waiting = producer.push(2)
    await (await open(undefined, options)).clear()
    await waiting
    expect(await producer.size()).toBe(1)
  })

  test('an aborted push leaves no listener, and does not hold up the next', async () => {
    const queue = await open(undefined, { ...place(), capacity: 1, pushTimeout: HOUR })
    const controller = new AbortController()
    const { signal } = controller
    await queue.push(1, { signal })
    expect(getEventListeners(signal, 'abort')).toEqual([])
    const [aborted, next] = [queue.push(2, { signal }), queue.push(3)]
    controller.abort('enough')
    expect(await failureOf(aborted)).toBe('enough')
    expect(await failureOf(queue.push(4, { signal }))).toBe('enough')
    await queue.clear()
    await next
    expect(await queue.size()).toBe(1)
  })

  test('a delayed item comes when due, and one of 30 days does not', async () => {
    const seen: Untyped[] = []
    const queue = await open((items) => void seen.push(...items), place())
    await queue.push('far', { delay: 720 * HOUR })
    await queue.push('near', { delay: 30 })
    await until(async () => expect(await queue.stats()).toEqual({ ...EMPTY, delayed: 1 }))
    expect(seen).toEqual(['near'])
  })

  test('a unique queue takes a key once, whatever the order of its properties', async () => {
    const options = { ...place(), unique: true }
    const [one, other] = [await open(undefined, options), await open(undefined, options)]
    const pushes = [one.push({ a: 1, b: 2 }), other.push({ b: 2, a: 1 }), one.push({ a: 1, b: 2 })]
    const refused = (await Promise.allSettled(pushes)).filter((push) => push.status === 'rejected')
    expect(refused.map(({ reason }) => reason.constructor)).toEqual([
      AlreadyInQueueError,
      AlreadyInQueueError,
    ])
    expect(await one.pushMany([{ a: 1, b: 2 }, 1, 1, '1'])).toBe(2)
    expect([await other.has({ b: 2, a: 1 }), await other.has({ a: 1 })]).toEqual([true, false])
  })

  test('an error of pushMany says where to go on from', async () => {
    const queue = await open(undefined, { ...place(), unique: true, capacity: 2, pushTimeout: 0 })
    const error = await failureOf(queue.pushMany(['a', 'a', 'b', 'c', 'a', 'd']))
    expect(error).toMatchObject({ code: 'ERR_POOL_FULL', added: 2, index: 3 })
  })

  test('a duplicate never replaces the stored item', async () => {
    const seen: Untyped[] = []
    const options = { ...place(), unique: true, key: (item) => item.id, autoStart: false }
    const queue = await open((items) => void seen.push(...items), options)
    await queue.push({ id: 1, version: 1 })
    await expect(queue.push({ id: 1, version: 2 })).rejects.toThrow(AlreadyInQueueError)
    await expect(queue.push({})).rejects.toThrow(
      'key must return a string or a number, got undefined',
    )
    await queue.flush()
    expect(seen).toEqual([{ id: 1, version: 1 }])
  })

  test('a duplicate is told so at once, though many wait for room', async () => {
    const queue = await open(undefined, {
      ...place(),
      unique: true,
      capacity: 1,
      pushTimeout: HOUR,
    })
    await queue.push('taken')
    const crowd = failureOf(queue.pushMany(range(2000)))
    await expect(queue.push('taken')).rejects.toThrow(AlreadyInQueueError)
    await expect(queue.push('taken')).rejects.toThrow(AlreadyInQueueError)
    await queue.shutdown()
    expect(await crowd).toMatchObject({ code: 'ERR_POOL_CLOSED', added: 0 })
  })

  test('an item pushed again while it runs is run twice, even if the first run fails', async () => {
    const [started, failing] = [gate(), gate()]
    const waitingAtEachRun: Untyped[] = []
    const handler = async () => {
      waitingAtEachRun.push(await queue.has('a'))
      if (waitingAtEachRun.length > 1) return
      started.open()
      await failing.opened
      throw new Error('first run')
    }
    const queue = await open(handler, {
      ...place(),
      unique: true,
      maxWorkers: 1,
      batchSize: 1,
      capacity: 1,
    })
    await queue.push('a')
    await started.opened
    await queue.push('a')
    failing.open()
    await queue.flush()
    expect(waitingAtEachRun).toEqual([false, true, false])
  })

  test('a simple queue keeps equal items, and never has one', async () => {
    const queue = await open(undefined, place())
    expect(await queue.pushMany(['a', 'a'])).toBe(2)
    expect(await queue.has('a')).toBe(false)
  })

  test('queues with awkward names never see each other’s items', async () => {
    const options = { ...place(), unique: true }
    const names = ['a', 'a:b', 'a!', '{a}', '../a', 'é', 'A']
    const seen: Untyped[] = []
    for (const name of names) await (await open(undefined, { ...options, name })).push(name)
    for (const name of names) {
      await (await open((items) => void seen.push([name, items]), { ...options, name })).flush()
    }
    expect(seen).toEqual(names.map((name) => [name, [name]]))
  })
})
