import assert from 'node:assert'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { open } from '../fixtures/index.js'

test('a value arrives as its structured clone, whether or not JSON could carry it', async () => {
  const pool = open({ threads: 1 })
  const awkward = [
    [undefined, null, -0, Number.NaN, Infinity, 2 ** 53 - 1, 1e21, 5e-324, 1n, '', '\ud800', '\0'],
    [{ a: undefined }, [undefined], new Array(2), Object.assign([1], { named: 2 })],
    [Object.assign(new Array(1), { named: 2 }), JSON.parse('{"__proto__":1}'), new Date(0)],
    [Object.defineProperty({ a: 1 }, 'toJSON', { value: () => 'other' }), Object(1), /a/g],
    // Around the size of a cell, in characters of one to six bytes.
    ['a', 'é', '€', '😀', '\x01'].flatMap((character) => {
      const fit = Math.floor(4096 / (Buffer.byteLength(JSON.stringify(character)) - 2))
      return Array.from({ length: 16 }, (_, less) => character.repeat(fit - less))
    }),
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
  const circle = {}
  circle.self = circle
  const copy = await pool.run('echo', circle)
  expect(copy.self).toBe(copy)
})
