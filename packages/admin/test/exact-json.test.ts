import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseExactJson } from '../src/exact-json.js'

test('whatever JSON.stringify wrote is accepted, and reads back the same', () => {
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
    const text = JSON.stringify(value, null, 1)
    expect(parseExactJson(text)).toEqual(JSON.parse(text))
  })
  fc.assert(property, { seed: 5, numRuns: 500 })
})

test.each([
  ['1.50', 1.5],
  ['1E3', 1000],
  ['0.000', 0],
  ['1.0e-7', 1e-7],
  ['1000000000000000000000', 1e21],
  ['9007199254740991', 2 ** 53 - 1],
  ['"9007199254740993 \\" 1e999"', '9007199254740993 " 1e999'],
  ['{"a":{"a":1},"b":[{"a":"a"},{"a":2}]}', { a: { a: 1 }, b: [{ a: 'a' }, { a: 2 }] }],
])('%s keeps its value, so it is accepted', (text, value) => {
  expect(parseExactJson(text)).toEqual(value)
})

test.each([
  ['{"id":9007199254740993}', 'would be stored as 9007199254740992'],
  ['[0.1234567890123456789]', 'would be stored as 0.12345678901234568'],
  ['1e999', 'is too large'],
  ['1e-999', 'would be stored as 0'],
  ['-0.0', 'would be stored as 0'],
  ['{"a":1,"b":{},"a" :2}', 'the key "a" twice'],
  ['{"a":1,"\\u0061":2}', 'twice'],
  ['{"a":', 'is not JSON'],
])('%s would not keep its value, so it is refused', (text, reason) => {
  expect(() => parseExactJson(text)).toThrow(reason)
})

test('neither depth nor length overflows a stack', () => {
  expect(parseExactJson('['.repeat(200_000) + ']'.repeat(200_000))).toHaveLength(1)
  expect(parseExactJson(`"${'\\n'.repeat(2_000_000)}"`)).toHaveLength(2_000_000)
  expect(() => parseExactJson(`1.${'0'.repeat(2_000_000)}1`)).toThrow('would be stored as 1.')
})
