import assert from 'node:assert'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { open } from '../fixtures/index.js'

test('a value arrives as its structured clone, whether or not it fits in a cell', async () => {
  const pool = open({ threads: 1 })
  const awkward = [
    [undefined, null, -0, Number.NaN, Infinity, 2 ** 53 - 1, 1e21, 5e-324, 1n, '', '\ud800', '\0'],
    [{ a: undefined }, [undefined], new Array(2), Object.assign([1], { named: 2 })],
    [Object.assign(new Array(1), { named: 2 }), JSON.parse('{"__proto__":1}'), new Date(0)],
    [Object.defineProperty({ a: 1 }, 'toJSON', { value: () => 'other' }), Object(1), /a/g],
    [
      '\ud800 in a longer string',
      '\ufeff and a longer string',
      new Uint8Array(0),
      new Int8Array(2),
    ],
    [Uint8Array.of(1, 2, 3), Uint8Array.of(1, 2, 3).subarray(1), new Array(5000).fill(null)],
    // Around the size of a cell.
    Array.from({ length: 32 }, (_, less) => [
      new Uint8Array(4096 - less).fill(7),
      new Array(4096 - less).fill(true),
      ...['a', 'é', '€', '😀'].map((c) => c.repeat(4096 / Buffer.byteLength(c) - less)),
    ]).flat(),
  ].flat()
  const anything = fc.anything({ withBigInt: true, withMap: true, withSparseArray: true })
  const generated = fc.sample(fc.oneof(anything, fc.jsonValue()), { seed: 6, numRuns: 2000 })
  for (const value of [...awkward, ...generated]) {
    assert.deepStrictEqual(await pool.run('echo', value), structuredClone(value))
  }
})

test('an object that is reached twice is still one object', async () => {
  const pool = open({ threads: 1 })
  const part = {}
  const [first, second] = await pool.run('echo', [part, part])
  expect(first).toBe(second)
  const bytes = new Uint8Array(2)
  const views = await pool.run('echo', [bytes, new Uint8Array(bytes.buffer)])
  expect(views[0].buffer).toBe(views[1].buffer)
  const circle = {}
  circle.self = circle
  const copy = await pool.run('echo', circle)
  expect(copy.self).toBe(copy)
})

test('shared memory stays shared', async () => {
  const memory = new SharedArrayBuffer(1)
  const pool = open({ threads: 1 })
  for (const data of [new Uint8Array(memory), Buffer.from(memory)]) {
    await pool.run('increment', { data })
  }
  expect(new Uint8Array(memory)[0]).toBe(2)
})

test('a task that just fills its cell leaves the next one whole', async () => {
  const pool = open({ threads: 1 })
  const inputs = Array.from({ length: 64 }, (_, n) => 'x'.repeat(4050 + n))
  expect(await Promise.all(inputs.map((input) => pool.run('echo', input)))).toEqual(inputs)
})

test('an input nested as deep as a cell allows arrives', async () => {
  let nested = []
  for (let depth = 0; depth < 1300; depth++) nested = [nested]
  expect(JSON.stringify(await open().run('echo', nested))).toBe(JSON.stringify(nested))
})
