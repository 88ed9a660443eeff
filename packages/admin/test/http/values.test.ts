import { expect, test } from 'vitest'
import { json } from '../../src/http/responses.js'
import { withTypes } from '../../src/http/value-types.js'
import { formatValue, type Typed } from '../../src/shared/values.js'

const TYPED = new Map([[1n, new Set([Buffer.from('a'), Uint8Array.of(98), new Date(0)])]])

const overTheWire = async (item: unknown) =>
  (await json(withTypes({ item }, 'item')).json()) as Typed & { item: unknown }

test('an answer shows what an item holds and JSON lacks', async () => {
  expect((await overTheWire(TYPED)).item).toEqual([
    ['1', ['YQ==', 'Yg==', '1970-01-01T00:00:00.000Z']],
  ])
})

test('a reader tells each type from the text that looks like it', async () => {
  const item = { ...JSON.parse('{"__proto__":1}'), toString: '1', typed: TYPED, none: new Set() }
  expect(formatValue(await overTheWire(item), 'item')).toBe(
    '{"__proto__":1,"toString":"1","typed":Map([[1n,Set([Buffer("YQ==", "base64"),Uint8Array("Yg==", "base64"),Date("1970-01-01T00:00:00.000Z")])]]),"none":Set([])}',
  )
})

test('plain JSON has no types, and a typed value is indented as JSON is', async () => {
  const plain = { list: [1, { text: 'a\nb' }], empty: {} }
  expect(await overTheWire(plain)).toEqual({ item: plain })
  expect(formatValue(await overTheWire({ plain, ids: [7n] }), 'item', true)).toBe(
    JSON.stringify({ plain, ids: [7] }, null, 2).replace('7', '7n'),
  )
})
