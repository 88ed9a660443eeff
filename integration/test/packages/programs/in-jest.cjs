// Jest runs a test in a realm of its own, where what Node makes is no `instanceof Error`.
const { AsyncLocalStorage } = require('node:async_hooks')
const fs = require('node:fs')
const core = require('@pool/core')
const managed = require('@pool/managed')
const { attempt } = require('@pool/result')
const threading = require('@pool/threads')

test('a task runs in the context of its caller, and a pool can be disposed of', async () => {
  const storage = new AsyncLocalStorage()
  const pool = new core.Pool({ limit: 1 })
  const tasks = ['a', 'b'].map((id) => storage.run(id, () => pool.run(() => storage.getStore())))
  expect(await Promise.all(tasks)).toEqual(['a', 'b'])
  await pool[Symbol.asyncDispose]()
  await expect(pool.run(() => {})).rejects.toBeInstanceOf(threading.ClosedError)
})

test("a job's values keep their types, whichever realm made them", async () => {
  const queue = await managed.openJobQueue('values', (input) => input, { type: 'memory' })
  const input = [new Map([[1n, new Set([new Date(1)])]]), Buffer.from('a'), Uint8Array.of(1)]
  expect(await (await queue.add(input)).result()).toStrictEqual(input)
  expect(await (await queue.add(structuredClone(new Date(1)))).result()).toBeInstanceOf(Date)
  await queue.shutdown()
})

test("an error of Node's stays itself in a Result", async () => {
  const { error } = await attempt(() => fs.promises.readFile('missing'))
  expect(error.code).toBe('ENOENT')
})

test("a thread's failures keep their class and their reason", async () => {
  fs.writeFileSync('fails.mjs', "export function fail() { throw new RangeError('too far') }")
  const pool = new threading.ThreadPool('./fails.mjs', { threads: 1 })
  await expect(pool.run('fail')).rejects.toBeInstanceOf(RangeError)
  await expect(pool.run('fail', () => {})).rejects.toThrow(/cannot be cloned: .+/)
  await pool.close()
  const missing = new threading.ThreadPool('./missing.mjs')
  await expect(missing.run('f')).rejects.toThrow('Cannot find module')
  await missing.close()
})

test('memory is moved to a thread, or shared with it', async () => {
  fs.writeFileSync('fills.mjs', 'export const fill = (bytes) => bytes.fill(7)')
  const pool = new threading.ThreadPool('./fills.mjs', { threads: 1 })
  const shared = new Uint8Array(new SharedArrayBuffer(4))
  await pool.run('fill', shared)
  expect(shared[0]).toBe(7)
  const moved = new Uint8Array(4)
  const filled = await pool.run('fill', moved, { transfer: [moved] })
  expect([moved.length, filled[0]]).toEqual([0, 7])
  await pool.run('fill', filled, { transfer: [filled] })
  await expect(pool.run('fill', 0, { transfer: [filled.buffer] })).rejects.toThrow(/transferred/)
  await pool.close()
})
