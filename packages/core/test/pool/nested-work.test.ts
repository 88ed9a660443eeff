import { expect, test, vi } from 'vitest'
import { CancelledError, ClosedError, Pool, type TaskContext } from '../../src/index.js'
import { gate, meter, range, settled, untilAborted, watch } from '../support/gates.js'

test.each([1, 2, 5])('a tree 6 deep ends at limit %i, and uses all of it', async (limit) => {
  const leaves = meter()
  const walk = async (ctx: TaskContext, depth: number): Promise<number> => {
    if (depth === 0) return leaves.around(() => settled().then(() => 1))
    const counts = await Promise.all(range(3).map(() => ctx.run((child) => walk(child, depth - 1))))
    return counts.reduce((a, b) => a + b)
  }
  expect(await new Pool({ limit }).run((ctx) => walk(ctx, 6))).toBe(3 ** 6)
  expect(leaves.peak).toBe(limit)
})

const chain =
  (depth: number, end: (ctx: TaskContext) => unknown) =>
  (ctx: TaskContext): unknown =>
    depth === 0 ? end(ctx) : ctx.run(chain(depth - 1, end))

test('a chain 50,000 deep ends', async () => {
  const end = (ctx: TaskContext) => ctx.workerIndex
  expect(await new Pool({ limit: 1 }).run(chain(50_000, end))).toBe(0)
})

test('a chain 50,000 deep can be cancelled', async () => {
  const pool = new Pool({ limit: 1 })
  const run = pool.run(chain(50_000, untilAborted))
  pool.cancel('stop')
  await expect(run).rejects.toBe('stop')
  await pool.wait()
})

test('a chain 50,000 deep that moves at every step ends', async () => {
  const step =
    (depth: number) =>
    async (ctx: TaskContext): Promise<number> => {
      if (depth === 0) return ctx.workerIndex * 0
      await null
      const [, below] = await Promise.all([ctx.run(() => {}), ctx.run(step(depth - 1))])
      return below + 1
    }
  expect(await new Pool({ limit: 3 }).run(step(50_000))).toBe(50_000)
})

test('a lopsided tree keeps all four slots busy', async () => {
  const hold = gate()
  const slots: number[] = []
  const leaf = (ctx: TaskContext) => slots.push(ctx.workerIndex) && hold.passed
  const walk =
    (depth: number) =>
    async (ctx: TaskContext): Promise<unknown> => {
      await settled()
      if (depth === 0) return Promise.all(range(9).map(() => ctx.run(leaf)))
      return Promise.all([ctx.run(() => {}), ctx.run(walk(depth - 1))])
    }
  const done = new Pool({ limit: 4 }).run(walk(8))
  for (const _ of range(12)) await settled()
  expect(slots.sort()).toEqual([0, 1, 2, 3])
  hold.open()
  await done
})

test("a failed child's sibling keeps the parent's slot until it has settled", async () => {
  const pool = new Pool({ limit: 2 })
  const sibling = gate()
  let signal: AbortSignal | undefined
  const parent = pool.run((ctx) =>
    Promise.all([
      ctx.run((child) => {
        signal = child.signal
        return sibling.passed
      }),
      ctx.run(() => Promise.reject('failure')),
    ]),
  )
  await expect(parent).rejects.toBe('failure')
  await settled()
  expect([signal?.reason, pool.active]).toEqual([expect.any(CancelledError), 1])
  sibling.open()
  await pool.wait()
})

test("a child's error goes to its parent alone", async () => {
  const onError = vi.fn()
  const pool = new Pool({ limit: 1, onError })
  const caught = vi.fn()
  pool.submit(({ run }) => run(() => Promise.reject('failure')).catch(caught))
  await pool.wait()
  expect([caught.mock.calls, onError.mock.calls]).toEqual([[['failure']], []])
})

test('children that a parent forgets are cancelled quietly, and later ones refused', async () => {
  const pool = new Pool({ limit: 1 })
  const never = vi.fn()
  const ctx = await pool.run((ctx) => {
    ctx.run(untilAborted)
    ctx.run(never)
    return ctx
  })
  await pool.wait()
  await expect(ctx.run(never)).rejects.toBeInstanceOf(ClosedError)
  expect(never).not.toHaveBeenCalled()
})

test("a child on its parent's slot passes order, pause and close", async () => {
  const pool = new Pool({ limit: 1 })
  const parent = pool.run((ctx) => settled().then(() => ctx.run(() => 'child')))
  const queued = watch(pool.run(() => {}))
  pool.pause()
  pool.close()
  expect([await parent, queued.state]).toEqual(['child', 'pending'])
})

test('a child that is cancelled before its function is called never runs', async () => {
  const pool = new Pool({ limit: 1 })
  const child = vi.fn()
  pool.submit((ctx) => {
    ctx.run(child)
    pool.cancel()
  })
  await pool.wait()
  expect(child).not.toHaveBeenCalled()
})

test("a heavy child that moves to its parent's slot holds no one back", async () => {
  const pool = new Pool({ limit: 3 })
  const first = gate()
  pool.submit((ctx) => Promise.all([ctx.run(first.task), ctx.run(gate().task)]), { weight: 2 })
  const light = pool.run(() => 'ran')
  first.open()
  expect(await light).toBe('ran')
})

test('an extended context reaches children', async () => {
  const pool = new Pool<TaskContext & { depth: number }>({
    limit: 1,
    extendContext: (ctx, parent) => Object.assign(ctx, { depth: parent ? parent.depth + 1 : 0 }),
  })
  expect(await pool.run((ctx) => ctx.run((child) => child.run(({ depth }) => depth)))).toBe(2)
})
