import { expect, test, vi } from 'vitest'
import { BusyError, ClosedError } from '../../src/index.js'
import { EMPTY, failureOf, HOUR, never, open, range, turn } from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'

const type = 'immediate'

test('the handler runs inside the push, on a copy, whatever the delay', async () => {
  const seen: Untyped[] = []
  const queue = await open((items) => turn().then(() => void seen.push(...items)), { type })
  const item = { a: 1 }
  await queue.push(item, { delay: HOUR })
  expect(seen).toEqual([item])
  expect(seen[0]).not.toBe(item)
  expect([queue.type, await queue.stats()]).toEqual([type, EMPTY])
  await expect(queue.push(/a/)).rejects.toMatchObject({ code: 'ERR_INVALID_ITEM' })
})

test('a throw, a failed item or one handed back is the rejection of the push', async () => {
  const error = new Error('no')
  const handler = ([how], ctx) => {
    if (how === 'throw') throw error
    return how === 'fail' ? ctx.fail(how, error) : [how]
  }
  const queue = await open(handler, { type })
  expect(await failureOf(queue.push('throw'))).toBe(error)
  expect(await failureOf(queue.push('fail'))).toBe(error)
  await expect(queue.push('back')).rejects.toThrow(BusyError)
  expect([queue.errors, await queue.deadItems()]).toEqual([[], []])
})

test('pushMany runs batches, skips duplicates, and says how far it came', async () => {
  const batches: Untyped[] = []
  const handler = (items) => (batches.push(items) === 3 ? items : [])
  const queue = await open(handler, { type, batchSize: 3, unique: true })
  expect(await failureOf(queue.pushMany([0, ...range(9)]))).toMatchObject({ added: 5 })
  expect(batches).toEqual([
    [0, 1],
    [2, 3, 4],
    [5, 6, 7],
  ])
})

test('a handler may push to its own queue, at any maxWorkers', async () => {
  const seen: Untyped[] = []
  const handler = ([n]) => (seen.push(n) < 3 ? queue.push(n + 1) : undefined)
  const queue = await open(handler, { type, maxWorkers: 1 })
  await queue.push(0)
  expect(seen).toEqual([0, 1, 2])
})

test('a shutdown ends the push of a stuck handler', async () => {
  const queue = await open(never, { type })
  const pending = [queue.push(1), queue.flush()].map(failureOf)
  await queue.shutdown({ timeout: 5 })
  expect(await Promise.all(pending)).toEqual([expect.any(ClosedError), expect.any(ClosedError)])
})

test('with no handler it refuses an item, and does not drop it', async () => {
  await expect((await open(undefined, { type })).push(1)).rejects.toThrow('has no handler')
})

test('the handler begins within the push, and it all works with every timer and tick faked', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'queueMicrotask'] })
  // Jest fakes this too.
  const nextTick = vi.spyOn(process, 'nextTick').mockImplementation(() => {})
  try {
    const handler = vi.fn(async () => expect(await queue.stats()).toEqual({ ...EMPTY, active: 1 }))
    const queue = await open(handler, { type })
    const pushed = queue.push(1)
    expect(handler).toHaveBeenCalledOnce()
    await Promise.all([pushed, queue.flush()])
    await queue.shutdown()
  } finally {
    nextTick.mockRestore()
    vi.useRealTimers()
  }
})
