import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { canonicalJson, encodeItem } from '../../src/runtime/push/item.js'

const MiB = 1024 * 1024
const nested = (depth) => (depth === 0 ? 0 : [nested(depth - 1)])
const cycle = { list: [] as unknown[] }
cycle.list.push(cycle)

function refusal(item, maxBytes = MiB) {
  try {
    encodeItem(item, maxBytes)
  } catch (error) {
    return error
  }
}

test.each(
  [
    [undefined, 'item is undefined'],
    [{ a: [1, undefined] }, 'item.a[1] is undefined'],
    [Array(1), 'item[0] is undefined'],
    [{ run() {} }, 'item.run is a function'],
    [{ 'a b': /a/ }, 'item["a b"] is an instance of RegExp'],
    [[Number.NaN], 'item[0] is NaN'],
    [-Infinity, 'item is -Infinity'],
    [[Symbol('s')], 'item[0] is a symbol'],
    [{ [Symbol('s')]: 1 }, 'item[Symbol(s)] has a symbol'],
    [{ at: new Date(Number.NaN) }, 'item.at is an invalid Date'],
    [new Map([['a', undefined]]), 'item[0][1] is undefined'],
    [new Set([1, () => {}]), 'item[1] is a function'],
    [new (class Cache extends Map {})(), 'item is an instance of Cache'],
    [Object.create(Map.prototype), 'item is an instance of Map'],
    [new Int16Array(1), 'item is an instance of Int16Array'],
    [new (class User {})(), 'item is an instance of User'],
    [new (class List extends Array {})(), 'item is an instance of List'],
    [Object.create({ inherited: 1 }), 'item is an instance of'],
    [Object.defineProperty({}, 'toJSON', { value: () => 1 }), 'item.toJSON is a function'],
    [cycle, 'item.list[0] is a cycle'],
    [nested(129), 'nests deeper than 128'],
  ].map(([item, message]) => ({ item, message })),
)('what JSON would garble is refused: $message', ({ item, message }) => {
  expect(refusal(item)).toMatchObject({
    code: 'ERR_INVALID_ITEM',
    message: expect.stringContaining(message),
  })
})

test('plain data passes, from any realm, shared or 128 deep', () => {
  const shared = { a: 1 }
  for (const item of [
    nested(128),
    [shared, shared],
    Object.create(null),
    runInNewContext('({a:[1]})'),
  ]) {
    expect(encodeItem(item, MiB)).toBe(JSON.stringify(item))
  }
})

test('the size limit counts bytes of JSON', () => {
  expect(refusal('éé', 6)).toBeUndefined()
  expect(refusal('éé', 5).message).toContain('maxItemBytes (5 bytes')
})

test('an item that would be vast as JSON is refused without being walked', () => {
  let item: unknown = [1]
  for (let level = 0; level < 100; level++) item = [item, item]
  expect(refusal(item).message).toContain('maxItemBytes')
})

test('any JSON value is accepted at its exact size, and its key stands for the same data', () => {
  const property = fc.property(fc.jsonValue(), (value) => {
    const json = JSON.stringify(value)
    expect(encodeItem(value, Buffer.byteLength(json))).toBe(json)
    expect(JSON.parse(canonicalJson(value))).toEqual(JSON.parse(json))
  })
  fc.assert(property, { seed: 1 })
})

test('keys keep the form in which version 1 stored them', () => {
  expect(canonicalJson({ b: [{ d: 1, c: undefined }], a: '\ud800' })).toBe(
    '{"a":"\\ud800","b":[{"d":1}]}',
  )
})
