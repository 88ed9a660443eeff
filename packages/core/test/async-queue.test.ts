import { expect, test, vi } from 'vitest'
import { AsyncQueue, ClosedError } from '../src/index.js'
import { listenersOn, range, settled, useFakeClock, watch } from './support/gates.js'

test('items keep their order while the buffer grows and wraps', async () => {
  const queue = new AsyncQueue<number>()
  const got: unknown[] = []
  for (const item of range(5000)) {
    queue.tryPut(item)
    if (item % 3 === 0) got.push(await queue.get())
  }
  queue.close()
  for await (const item of queue) got.push(item)
  expect(got).toEqual(range(5000))
})

test('undefined is an item', async () => {
  const queue = new AsyncQueue<undefined>()
  const waiting = watch(queue.get())
  expect(queue.tryGet()).toBeUndefined()
  queue.tryPut(undefined)
  queue.tryPut(undefined)
  await settled()
  expect([waiting.state, queue.tryGet()]).toEqual(['resolved', { value: undefined }])
})

test('capacity 0 hands over directly', async () => {
  const queue = new AsyncQueue<string>({ capacity: 0 })
  expect(queue.tryPut('lost')).toBe(false)
  const put = watch(queue.put('a'))
  await settled()
  expect([put.state, queue.size]).toEqual(['pending', 0])
  expect(await queue.get()).toBe('a')
  expect(put.state).toBe('resolved')
})

test('close keeps queued items readable and rejects waiting puts', async () => {
  const queue = new AsyncQueue<number>({ capacity: 1 })
  queue.tryPut(1)
  const put = queue.put(2)
  await queue[Symbol.asyncDispose]()
  queue.close()
  await expect(put).rejects.toBeInstanceOf(ClosedError)
  expect(() => queue.tryPut(3)).toThrow(ClosedError)
  expect(await queue.get()).toBe(1)
  await expect(queue.get()).rejects.toMatchObject({ code: 'ERR_POOL_CLOSED' })
  await expect(queue.getMany(2)).rejects.toBeInstanceOf(ClosedError)
})

test('an abort in the tick of a put loses no item', async () => {
  const queue = new AsyncQueue<number>()
  const abort = new AbortController()
  abort.signal.addEventListener('abort', () => queue.tryPut(2), { once: true })
  const served = queue.get({ signal: abort.signal })
  const aborted = watch(queue.get({ signal: abort.signal }))
  queue.tryPut(1)
  abort.abort('stop')
  expect([await served, await queue.get()]).toEqual([1, 2])
  expect([aborted.value, listenersOn(abort.signal)]).toEqual(['stop', 0])
})

test('getMany takes what one tick puts, up to its maximum', async () => {
  const queue = new AsyncQueue<number>()
  const batches = Promise.all([queue.getMany(3), queue.getMany(3)])
  for (const item of range(5)) queue.tryPut(item)
  expect(await batches).toEqual([range(3), [3, 4]])
})

test('linger counts from the first item', async () => {
  useFakeClock()
  const queue = new AsyncQueue<number>()
  const batch = watch(queue.getMany(5, { linger: 100 }))
  await vi.advanceTimersByTimeAsync(500)
  queue.tryPut(1)
  await vi.advanceTimersByTimeAsync(99)
  queue.tryPut(2)
  expect(batch.state).toBe('pending')
  await vi.advanceTimersByTimeAsync(1)
  expect(batch.value).toEqual([1, 2])
})

test.each(['abort', 'close'])('%s resolves a getMany that holds an item', async (how) => {
  useFakeClock()
  const queue = new AsyncQueue<number>()
  const abort = new AbortController()
  queue.tryPut(1)
  const batch = queue.getMany(5, { linger: 100, signal: abort.signal })
  if (how === 'abort') abort.abort()
  else queue.close()
  expect([await batch, vi.getTimerCount()]).toEqual([[1], 0])
})

test('ending an iteration withdraws its pending read', async () => {
  const queue = new AsyncQueue<number>()
  const iterator = queue[Symbol.asyncIterator]()
  const pending = iterator.next()
  await iterator.return?.()
  queue.tryPut(1)
  expect([(await pending).done, queue.size, queue.closed]).toEqual([true, 1, false])
})
