import { getEventListeners } from 'node:events'
import { AsyncQueue } from '@pool/core'
import { describe, expect, it, vi } from 'vitest'
import { AsyncSeqResult, err, ok, type Result, SeqResult } from '../../src/index.js'

type Item = Result<number, string>
type Seq = SeqResult<number, string>

/** Numbers stand for values, and strings for errors. */
const results = (...items: (number | string)[]): Item[] =>
  items.map((item) => (typeof item === 'string' ? err(item) : ok(item)))
const sample = results('a', 1, 2, 'b', 2, 3, 1, 'c')

function endless() {
  const seen = { pulled: 0, closed: false }
  function* source(): Generator<Item> {
    try {
      for (;;) yield ++seen.pulled === 2 ? err('two') : ok(seen.pulled)
    } finally {
      seen.closed = true
    }
  }
  return { seen, source: source() }
}

// One table holds both kinds to the same behaviour: awaiting a plain outcome changes nothing.
describe.each([
  ['SeqResult', (items: Iterable<Item>) => SeqResult.from(items)],
  ['AsyncSeqResult', (items: Iterable<Item>) => AsyncSeqResult.from(items) as unknown as Seq],
])('%s', (_, from) => {
  it.each<[string, (seq: Seq) => SeqResult<unknown, unknown>, (number | string)[]]>([
    ['map', (seq) => seq.map((n) => n * 10), ['a', 10, 20, 'b', 20, 30, 10, 'c']],
    ['mapErr', (seq) => seq.mapErr((e) => e + e), ['aa', 1, 2, 'bb', 2, 3, 1, 'cc']],
    ['filter', (seq) => seq.filter((n) => n !== 2), ['a', 1, 'b', 3, 1, 'c']],
    ['flatMap', (seq) => seq.flatMap((n) => (n > 2 ? [n, -n] : [])), ['a', 'b', 3, -3, 'c']],
    [
      'flatMap to Results',
      (seq) => seq.flatMap((n) => (n > 2 ? results(7, 'x') : [])),
      ['a', 'b', 7, 'x', 'c'],
    ],
    [
      'flatMap to one Result',
      (seq) => seq.flatMap((n): Item => (n > 1 ? err('x') : ok(0))),
      ['a', 0, 'x', 'b', 'x', 'x', 0, 'c'],
    ],
    ['inspect', (seq) => seq.inspect(() => 9), ['a', 1, 2, 'b', 2, 3, 1, 'c']],
    ['take', (seq) => seq.take(2), ['a', 1, 2]],
    ['take(0)', (seq) => seq.take(0), []],
    ['skip', (seq) => seq.skip(3), ['a', 'b', 3, 1, 'c']],
    ['stepBy', (seq) => seq.stepBy(2), ['a', 1, 'b', 2, 1, 'c']],
    ['chain', (seq) => seq.take(1).chain(results('x'), from(results(5))), ['a', 1, 'x', 5]],
    ['unique', (seq) => seq.unique(), ['a', 1, 2, 'b', 3, 'c']],
    ['unique by key', (seq) => seq.unique((n) => n % 2), ['a', 1, 2, 'b', 'c']],
    ['dedup', (seq) => seq.dedup(), ['a', 1, 2, 'b', 3, 1, 'c']],
    ['dedup by key', (seq) => seq.dedup((n) => n % 2), ['a', 1, 2, 'b', 3, 'c']],
    ['intersperse', (seq) => seq.take(3).intersperse(0), ['a', 1, 0, 2, 'b', 0, 2]],
  ])(
    '%s works on the values, lets errors through, and can be read twice',
    async (_, step, want) => {
      const seq = step(from(sample))
      expect(await seq.collect()).toStrictEqual(results(...want))
      expect(await seq.collect()).toStrictEqual(results(...want))
    },
  )

  it.each<[string, (seq: Seq) => unknown, unknown, unknown]>([
    ['count', (seq) => seq.count(), 8, 0],
    ['find', (seq) => seq.find((n) => n > 2), ok(3), undefined],
    ['first', (seq) => seq.first(), err('a'), undefined],
    ['last', (seq) => seq.last(), err('c'), undefined],
    ['nth', (seq) => seq.nth(2), ok(2), undefined],
    ['some', (seq) => seq.some((n) => n === 3), true, false],
    ['some, of none', (seq) => seq.some((n) => n === 4), false, false],
    ['every', (seq) => seq.every(() => true), false, true],
    ['reduce', (seq) => seq.reduce((sum, n) => sum + n, 5), err('a'), ok(5)],
    ['tryCollect', (seq) => seq.tryCollect(), err('a'), ok([])],
    ['firstError', (seq) => seq.firstError(), 'a', undefined],
    [
      'partition',
      (seq) => seq.partition(),
      { values: [1, 2, 2, 3, 1], errors: ['a', 'b', 'c'] },
      { values: [], errors: [] },
    ],
  ])('%s ends a mixed and an empty sequence', async (_, end, mixed, empty) => {
    expect(await end(from(sample))).toStrictEqual(mixed)
    expect(await end(from([]))).toStrictEqual(empty)
  })

  it('folds, tests and collects a sequence without errors', async () => {
    const seq = from(results(1, 2, 3))
    expect(await seq.reduce((text, n) => text + n, '>')).toStrictEqual(ok('>123'))
    expect(await seq.tryCollect()).toStrictEqual(ok([1, 2, 3]))
    expect([await seq.every((n) => n > 0), await seq.every((n) => n !== 2)]).toEqual([true, false])
  })

  it('shows forEach every result, and inspect every value', async () => {
    const seen: unknown[] = []
    await from(results(1, 'a'))
      .inspect((n) => seen.push(n))
      .forEach((result) => void seen.push(result))
    expect(seen).toStrictEqual([1, ok(1), err('a')])
  })

  it('gives the values and the errors apart', async () => {
    const seen: unknown[] = []
    for await (const value of from(sample).values()) seen.push(value)
    for await (const error of from(sample).errors()) seen.push(error)
    expect(seen).toEqual([1, 2, 2, 3, 1, 'a', 'b', 'c'])
  })

  it('pulls nothing until it is read', async () => {
    const { seen, source } = endless()
    from(source).map(String).filter(Boolean).skip(1).unique().chain([]).values()
    await Promise.resolve()
    expect(seen.pulled).toBe(0)
  })

  it.each<[string, (seq: Seq) => unknown, number]>([
    ['take', (seq) => seq.take(3).collect(), 4],
    ['first', (seq) => seq.map(String).first(), 1],
    ['nth', (seq) => seq.chain([]).nth(4), 5],
    ['find', (seq) => seq.find((n) => n === 3), 3],
    ['some', (seq) => seq.some((n) => n === 3), 3],
    ['every', (seq) => seq.every(() => true), 2],
    ['reduce', (seq) => seq.reduce(() => 0, 0), 2],
    ['tryCollect', (seq) => seq.tryCollect(), 2],
    ['firstError', (seq) => seq.firstError(), 2],
  ])('%s pulls no more than it needs, and closes the source', async (_, end, pulled) => {
    const { seen, source } = endless()
    await end(from(source))
    expect(seen).toEqual({ pulled, closed: true })
  })

  it("closes the source on a callback's throw, and passes that on", async () => {
    const { seen, source } = endless()
    const boom = new Error('boom')
    const seq = from(source).map(() => {
      throw boom
    })
    await expect(async () => seq.collect()).rejects.toBe(boom)
    expect(seen.closed).toBe(true)
  })

  it('names the argument and the value when it is misused', async () => {
    const seq = from(sample)
    expect(() => from(5 as never)).toThrow(/results.*5/)
    expect(() => seq.map(5 as never)).toThrow(/fn.*5/)
    expect(() => seq.take(-1)).toThrow(/count.*-1/)
    expect(() => seq.skip(1.5)).toThrow(/count.*1.5/)
    expect(() => seq.stepBy(0)).toThrow(RangeError)
    expect(() => seq.nth(-1)).toThrow(RangeError)
    expect(() => seq.chain(null as never)).toThrow(/others.*null/)
    await expect(async () => from([7 as never]).count()).rejects.toThrow(/only Results.*7/)
    await expect(async () => seq.flatMap(() => 7 as never).count()).rejects.toThrow(/flatMap.*7/)
  })
})

describe('AsyncSeqResult', () => {
  function blocked() {
    const close = vi.fn(async () => ({ done: true as const, value: undefined }))
    const next = vi.fn(() => new Promise<IteratorResult<Item>>(() => {}))
    const seq = AsyncSeqResult.from({ [Symbol.asyncIterator]: () => ({ next, return: close }) })
    return { seq, next, close }
  }

  it('awaits its callbacks, one at a time', async () => {
    const log: string[] = []
    const total = await AsyncSeqResult.from(results(1, 2, 3))
      .filter(async (n) => n !== 2)
      .map(async (n) => n * 2)
      .flatMap(async function* (n) {
        yield* [n, n + 1]
      })
      .inspect(async (n) => {
        log.push(`${n}(`)
        await new Promise(setImmediate)
        log.push(')')
      })
      .reduce(async (sum, n) => sum + n, 0)
    expect(total).toStrictEqual(ok(18))
    expect(log.join('')).toBe('2()3()6()7()')
  })

  it('collects a value that is a promise as it is', async () => {
    const promise = Promise.resolve(1)
    expect((await AsyncSeqResult.from([ok(promise)]).tryCollect()).unwrap()[0]).toBe(promise)
  })

  it('closes a blocked source through every step when an end is aborted', async () => {
    const { seq, next, close } = blocked()
    const controller = new AbortController()
    const counting = seq.map(String).chain([]).skip(1).count({ signal: controller.signal })
    await vi.waitFor(() => expect(next).toHaveBeenCalled())
    controller.abort('enough')
    await expect(counting).rejects.toBe('enough')
    expect(close).toHaveBeenCalledTimes(1)
  })

  it('takes no item with it when an end is aborted', async () => {
    const queue = new AsyncQueue<Item>()
    const controller = new AbortController()
    const first = AsyncSeqResult.from(queue).first({ signal: controller.signal })
    controller.abort('enough')
    await expect(first).rejects.toBe('enough')
    queue.tryPut(ok(1))
    expect(queue.size).toBe(1)
  })

  it('starts nothing under an aborted signal, and leaves no listener on a live one', async () => {
    const { seq, next } = blocked()
    await expect(seq.collect({ signal: AbortSignal.abort('no') })).rejects.toBe('no')
    expect(next).not.toHaveBeenCalled()
    const { signal } = new AbortController()
    await AsyncSeqResult.from(sample).collect({ signal })
    expect(getEventListeners(signal, 'abort')).toEqual([])
  })

  it('closes the sources that it never came to read', async () => {
    const [skipped, chained] = [blocked(), blocked()]
    await skipped.seq.take(0).collect()
    await AsyncSeqResult.from(sample).chain(chained.seq).first()
    expect(skipped.close).toHaveBeenCalledTimes(1)
    expect(chained.close).toHaveBeenCalledTimes(1)
  })
})
