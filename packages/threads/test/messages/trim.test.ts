import { expect, test } from 'vitest'
import { open } from '../fixtures/index.js'

const BYTES = 1_000_000
const chunk = () => Buffer.alloc(BYTES, 'abc').subarray(10, 5010)

test('a chunk of a large Buffer crosses without the rest, both ways', async () => {
  const pool = open({ threads: 1 })
  const data = chunk()
  for (const options of [{}, { transfer: [data] }]) {
    const echoed = await pool.run('echo', data, options)
    expect([data.equals(echoed), echoed.buffer.byteLength]).toEqual([true, 5000])
  }
  expect((await pool.run('chunkOf', BYTES)).chunk.buffer.byteLength).toBe(5000)
})

test('what holds the chunk keeps its shape, and the original is unchanged', async () => {
  const data = chunk()
  const input = JSON.parse('{ "__proto__": { "own": true } }')
  const list = Object.assign(new Array(3), { 1: data })
  Object.assign(input, { list, at: new Date(5), self: input })
  input.map = new Map([[data, new Set([list])]])
  const output = await open().run('echo', input)
  const arrived = output.list[1]
  expect([arrived.equals(data), arrived.buffer.byteLength]).toEqual([true, 5000])
  expect(output.self).toBe(output)
  expect(output.map.get(arrived).has(output.list)).toBe(true)
  expect([Object.keys(output.list), output.list.length, output.at]).toEqual([['1'], 3, new Date(5)])
  expect(Object.keys(output)).toEqual(Object.keys(input))
  expect(input.list[1]).toBe(data)
})

test('a chunk stays in its memory where that crosses anyway', async () => {
  const pool = open({ threads: 1 })
  for (const beside of [(memory) => memory, (memory) => new Uint32Array(memory, 0, 1)]) {
    const data = chunk()
    const [arrived, other] = await pool.run('echo', [data, beside(data.buffer)])
    expect(arrived.buffer === (other.buffer ?? other)).toBe(true)
  }
  const shared = Buffer.from(new SharedArrayBuffer(BYTES), 0, 1)
  await pool.run('increment', { data: shared })
  expect(shared[0]).toBe(1)
})

test('an object that a class instance also holds arrives once', async () => {
  const holder = { data: chunk() }
  const instance = Object.assign(new (class {})(), { holder })
  const output = await open().run('echo', { holder, instance })
  expect(output.instance.holder === output.holder).toBe(true)
})
