import { AsyncLocalStorage } from 'node:async_hooks'
import { expect, test, vi } from 'vitest'
import { stream } from '../../src/index.js'
import { gate, range, settled, untilAborted, watch } from '../support/gates.js'

async function read<T>(results: AsyncIterable<T>, into: T[] = []) {
  for await (const result of results) into.push(result)
  return into
}

test.each([
  [true, [0, 1, 2]],
  [false, [2, 1, 0]],
])('ordered: %s', async (ordered, expected) => {
  const gates = range(3).map(() => gate<number>())
  const results = read(stream(gates, ({ passed }) => passed, { limit: 3, ordered }))
  for (const n of [2, 1, 0]) gates[n].open(n)
  expect(await results).toEqual(expected)
})

test.each(['sync', 'async'])(
  'break stops an endless %s generator and runs its finally',
  async (kind) => {
    let pulled = 0
    let closed = false
    function* endless() {
      try {
        while (true) yield pulled++
      } finally {
        closed = true
      }
    }
    async function* asyncEndless() {
      yield* endless()
    }
    for await (const n of stream(kind === 'sync' ? endless() : asyncEndless(), (n) => n, {
      limit: 4,
    })) {
      if (n === 10) break
    }
    expect(closed).toBe(true)
    expect(pulled).toBeLessThanOrEqual(11 + 8)
  },
)

test('break aborts the running calls and waits for them', async () => {
  let ended = false
  const slow = (ctx) =>
    untilAborted(ctx)
      .catch(settled)
      .then(() => (ended = true))
  for await (const _ of stream(range(2), (n, ctx) => n && slow(ctx), { limit: 2 })) break
  expect(ended).toBe(true)
})

test.each([0, 3, undefined])(
  'a slow first item holds a bounded number of results: buffer %s',
  async (buffer) => {
    const first = gate<number>()
    const fn = vi.fn((n: number) => (n === 0 ? first.passed : n))
    const results = read(stream(range(100), fn, { limit: 4, buffer }))
    await settled()
    expect(fn).toHaveBeenCalledTimes(4 + (buffer ?? 4))
    first.open(0)
    expect(await results).toEqual(range(100))
  },
)

test('nothing starts before the first read, and a slow reader holds the work back', async () => {
  const fn = vi.fn()
  const results = stream(range(100), fn, { limit: 2, buffer: 1, ordered: false })
  await settled()
  expect(fn).not.toHaveBeenCalled()
  await results.next()
  await settled()
  expect(fn).toHaveBeenCalledTimes(4)
})

test('an error comes once, after the results before it', async () => {
  const seen: number[] = []
  const results = stream(range(9), (n) => (n === 3 ? Promise.reject('failure') : n), { limit: 1 })
  await expect(read(results, seen)).rejects.toBe('failure')
  expect([seen, (await results.next()).done]).toEqual([range(3), true])
})

test('an abort rejects the next read, whatever is ready', async () => {
  const abort = new AbortController()
  const results = stream(range(3), (n) => n, { limit: 3, signal: abort.signal })
  await results.next()
  await settled()
  abort.abort('stop')
  await expect(results.next()).rejects.toBe('stop')
})

test('reads may overlap, and disposal ends one that waits', async () => {
  const results = stream(range(3), (n, ctx) => (n < 2 ? n : untilAborted(ctx)), { limit: 1 })
  const reads = range(3).map(() => watch(results.next()))
  await settled()
  await results[Symbol.asyncDispose]()
  await settled()
  expect(reads.map(({ value }) => value)).toEqual([
    { done: false, value: 0 },
    { done: false, value: 1 },
    { done: true, value: undefined },
  ])
})

test('calls run in the context that made the stream, not that of its reader', async () => {
  const storage = new AsyncLocalStorage<string>()
  const results = storage.run('maker', () =>
    stream(range(9), () => storage.getStore(), { limit: 2 }),
  )
  expect(await storage.run('reader', () => read(results))).toEqual(Array(9).fill('maker'))
})
