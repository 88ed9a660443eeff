// Never run: the `typecheck` script compiles it.
import { expectTypeOf } from 'vitest'
import { ThreadPool, type Transfer, transfer } from '../src/index.js'

declare namespace work {
  function double(n: number): number
  function load(path: string): Promise<{ size: number }>
  function now(): Date
  function greet(name?: string): string
  function pack(data: Buffer): Promise<Transfer<{ packed: Buffer }>>
  function maybe(n: number): Transfer<ArrayBuffer> | null
  function lookalike(n: number): { value: number; transfer: ArrayBuffer[] }
  function add(a: number, b: number): number
  const version: string
}

const pool = new ThreadPool<typeof work>('./work.js')

expectTypeOf(pool.run('double', 1)).toEqualTypeOf<Promise<number>>()
expectTypeOf(pool.run('load', 'a', { timeout: 1 })).toEqualTypeOf<Promise<{ size: number }>>()
expectTypeOf(pool.run('now')).toEqualTypeOf<Promise<Date>>()
expectTypeOf(pool.run('now', undefined, { timeout: 1 })).toEqualTypeOf<Promise<Date>>()
expectTypeOf(pool.run('greet')).toEqualTypeOf<Promise<string>>()
expectTypeOf(pool.run('greet', 'you')).toEqualTypeOf<Promise<string>>()
expectTypeOf(pool.run('pack', Buffer.of())).toEqualTypeOf<Promise<{ packed: Buffer }>>()
expectTypeOf(pool.run('maybe', 1)).toEqualTypeOf<Promise<ArrayBuffer | null>>()
expectTypeOf(pool.run('lookalike', 1)).resolves.toHaveProperty('transfer')
expectTypeOf(transfer('text', [])).toEqualTypeOf<Transfer<string>>()
expectTypeOf(pool).toExtend<AsyncDisposable>()

// @ts-expect-error: there is no such export
pool.run('triple', 1)
// @ts-expect-error: it is no function
pool.run('version')
// @ts-expect-error: it needs two arguments, and a task has one
pool.run('add', 1)
// @ts-expect-error: the input has the wrong type
pool.run('double', 'one')
// @ts-expect-error: the input is missing
pool.run('double')
// @ts-expect-error: options in the place of the input would be ignored
pool.run('now', { timeout: 1 })

const untyped = new ThreadPool('./work.js')
expectTypeOf(untyped.run('anything', { at: 'all' })).toEqualTypeOf<Promise<unknown>>()
expectTypeOf(untyped.run('anything')).toEqualTypeOf<Promise<unknown>>()

// The memory of a plain `Buffer` or `Uint8Array` is typed as perhaps shared.
declare const bytes: Buffer
pool.run('pack', bytes, { transfer: [bytes.buffer] })
transfer(bytes, [bytes.buffer])
