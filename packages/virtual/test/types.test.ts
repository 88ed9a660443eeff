// The type checker runs these: `typecheck` covers this directory.
import { expectTypeOf, it } from 'vitest'
import {
  SharedPool,
  type VirtualContext,
  type VirtualPool,
  type VirtualPoolFactory,
} from '../src/index.js'

const pool = new SharedPool().createVirtualPool()

it("infers run's outcome, and gives nested children the whole context", () => {
  expectTypeOf(pool.run(async () => 1)).toEqualTypeOf<Promise<number>>()
  expectTypeOf(pool.run((ctx) => ctx.run((child) => child.submit))).toEqualTypeOf<
    Promise<VirtualContext['submit']>
  >()
  pool.submit({ run: (ctx) => expectTypeOf(ctx).toEqualTypeOf<VirtualContext>() })
  // @ts-expect-error There is no such mode.
  expectTypeOf(() => new SharedPool().createVirtualPool({ mode: 'lax' })).toBeFunction()
})

it('can be faked by a plain object', () => {
  const done = async () => {}
  const fake: VirtualPool = {
    submit: done,
    run: () => Promise.reject(new Error('not faked')),
    close() {},
    cancel() {},
    idle: done,
    wait: done,
    closeAndWait: done,
    firstError: undefined,
    errors: [],
    active: 0,
    waiting: 0,
  }
  expectTypeOf({ createVirtualPool: () => fake }).toExtend<VirtualPoolFactory>()
  expectTypeOf<SharedPool>().toExtend<VirtualPoolFactory>()
})
