import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { canonicalJson, decodeItem, encodeItem } from '../../src/runtime/push/item.js'
import { ItemFinder } from '../../src/runtime/work/item-finder.js'

const encode = (value) => encodeItem(value, 1024 * 1024)
const awkward = [
  '__proto__',
  'constructor',
  '~prototype',
  '~~',
  'a.b',
  'a\\',
  '',
  '0',
  'value',
  'types',
]
const key = fc.oneof(fc.constantFrom(...awkward), fc.string({ unit: 'binary', maxLength: 3 }))
const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    fc.oneof(fc.constant(null), fc.boolean(), fc.integer(), key),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    fc.uint8Array(),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.array(tie('value'), { maxLength: 4 }).map((members) => new Set(members)),
    tie('entries').map((entries) => new Map(entries as never)),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
  ),
  entries: fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 4 }),
}))

/** Shows order and classes, both of which an equality may overlook. */
function spelled(value) {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Date) return ['Date', value.getTime()]
  const members = Symbol.iterator in value ? [...value] : Object.entries(value)
  return [Object.getPrototypeOf(value).constructor.name, ...members.map(spelled)]
}

test('any value comes back as it was, from a body that is one line of JSON', () => {
  const property = fc.property(anyValue, (value) => {
    const body = encode(value)
    expect(() => JSON.parse(body)).not.toThrow()
    expect(body).not.toMatch(/[\n\0]/)
    expect(spelled(decodeItem(body))).toEqual(spelled(value))
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})

test('plain JSON that looks like the encoding stays what it is, and has another key', () => {
  const property = fc.property(anyValue, (value) => {
    const body = encode([value, 1n])
    for (const lookalike of [JSON.parse(body), body, { '\\u0076alue': 1, types: ['Date'] }]) {
      expect(encode(lookalike)).toBe(JSON.stringify(lookalike))
      expect(spelled(decodeItem(encode(lookalike)))).toEqual(spelled(lookalike))
      expect(canonicalJson(lookalike)).not.toBe(canonicalJson([value, 1n]))
    }
  })
  fc.assert(property, { seed: 2 })
})

test('the stored form never changes', () => {
  const item = { at: new Date(0), n: 1n, b: Buffer.from('a'), s: new Set([Uint8Array.of(1)]) }
  const body =
    '{"\\u0076alue":{"at":"1970-01-01T00:00:00.000Z","n":"1","b":"YQ==","s":["AQ=="]},' +
    '"types":{"at":["Date"],"n":["bigint"],"b":[["custom","Buffer"]],"s":["set",{"0":[["custom","Uint8Array"]]}]}}'
  expect(encode(item)).toBe(body)
  expect(canonicalJson(item)).toBe(
    '{"at":Date(0),"b":Buffer(YQ==),"n":1n,"s":Set(Uint8Array(AQ==))}',
  )
})

test('as in plain JSON, undefined is left out, -0 is 0, and a part that is shared is copied', () => {
  const shared = [new Date(0)]
  const copy = decodeItem(encode({ a: shared, b: shared, gone: undefined, zero: -0 })) as never
  expect(copy).toStrictEqual({ a: shared, b: shared, zero: 0 })
  expect(new Set(Object.values(copy)).size).toBe(3)
})

test('values from another realm arrive in this one', () => {
  const foreign = runInNewContext(
    '({ a: [new Map([[new Date(1), new Set([new Uint8Array(1)])]])] })',
  )
  expect(decodeItem(encode(foreign))).toStrictEqual({
    a: [new Map([[new Date(1), new Set([new Uint8Array(1)])]])],
  })
})

test('of a view, only its own bytes are stored, and too many are refused', () => {
  expect(decodeItem(encode(Uint8Array.of(1, 2, 3).subarray(1, 2)))).toEqual(Uint8Array.of(2))
  expect(() => encodeItem(Buffer.alloc(90), 100)).toThrow('maxItemBytes')
})

test('a cycle through a Map is refused', () => {
  const map = new Map()
  expect(() => encode(map.set('self', map))).toThrow('item[0][1] is a cycle')
})

test('equal values have one key whatever their order, and others differ', () => {
  expect(canonicalJson(new Set([1, 2]))).toBe(canonicalJson(new Set([2, 1])))
  const distinct = [
    1,
    1n,
    '1n',
    new Date(1),
    new Date(2),
    {},
    [],
    new Set(),
    new Map(),
    new Set([1]),
  ]
  expect(new Set(distinct.map(canonicalJson)).size).toBe(distinct.length)
})

test('a copy that is handed back names its own item', () => {
  const items = [{ n: 1n }, { n: 2n }, new Set([1]), new Set([2]), [new Date(1)], [new Date(2)]]
  const finder = new ItemFinder(items, items.map(encode))
  expect(items.map((item) => finder.find(structuredClone(item)))).toEqual(
    items.map((_, at) => [at]),
  )
})

test('a Date that is made under fake timers is a Date', () => {
  vi.useFakeTimers({ now: 5 })
  onTestFinished(() => void vi.useRealTimers())
  expect(decodeItem(encodeItem({ at: new Date() }, 1000))).toEqual({ at: new Date(5) })
})

test.each([
  ['useFakeTimers', () => vi.useFakeTimers({ now: 5 })],
  ['setSystemTime', () => vi.setSystemTime(5)],
])('a Date that was made under %s stays one afterwards, as no other subclass does', (_, fake) => {
  onTestFinished(() => void vi.useRealTimers())
  fake()
  const at = new Date()
  vi.useRealTimers()
  expect(decodeItem(encode({ at }))).toEqual({ at: new Date(5) })
  class Birthday extends Date {}
  expect(() => encode(new Birthday())).toThrow('is an instance of Birthday')
  vi.useFakeTimers()
  expect([decodeItem(encode(at)), canonicalJson(at)]).toEqual([new Date(5), 'Date(5)'])
})
