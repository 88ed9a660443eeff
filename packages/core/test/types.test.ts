import { expectTypeOf, test } from 'vitest'
import {
  AsyncQueue,
  map,
  Pool,
  Semaphore,
  stream,
  type TaskContext,
  WorkerPool,
} from '../src/index.js'

test('results are inferred', () => {
  const pool = new Pool({ limit: 1 })
  expectTypeOf(pool.run(async () => 1)).toEqualTypeOf<Promise<number>>()
  expectTypeOf(pool.run((ctx) => ctx.run(() => 'a'))).toEqualTypeOf<Promise<string>>()
  expectTypeOf(new Semaphore(1).run(async () => 1)).toEqualTypeOf<Promise<number>>()
  expectTypeOf(map(['a'], async (s) => s.length, { limit: 1 })).toEqualTypeOf<Promise<number[]>>()
  expectTypeOf(stream(new AsyncQueue<string>(), async (s) => s.length, { limit: 1 })).toExtend<
    AsyncIterable<number>
  >()
})

test("a child has its parent's kind of context", () => {
  new WorkerPool<string>().start((_, ctx) =>
    ctx.run((child) => expectTypeOf(child.submit).parameter(0).toEqualTypeOf<string>()),
  )
  const parent = new Pool<TaskContext & { id: number }>({
    limit: 1,
    extendContext: (ctx) => Object.assign(ctx, { id: 1 }),
  })
  expectTypeOf(new Pool({ limit: 1, parent })).toEqualTypeOf<Pool<TaskContext>>()
})
