import fc from 'fast-check'
import { expect, test } from 'vitest'
import { forEach, map, stream, TaskGroup, WorkerPool } from '../../src/index.js'
import { gate, listenersOn, range, settled, watch } from '../support/gates.js'

const ITEMS = range(12)

async function* slowly() {
  yield* ITEMS
}

/** Each runs `work` on every item, and stops at the first error. */
const primitives = {
  TaskGroup(work, options) {
    const group = new TaskGroup(options)
    for (const item of ITEMS) group.go((ctx) => work(item, ctx))
    return group.wait()
  },
  WorkerPool(work, { limit, signal }) {
    const pool = new WorkerPool({ workers: limit, capacity: 2, signal })
    for (const item of ITEMS) pool.submit(item)
    pool.start(work)
    pool.close()
    return pool.wait()
  },
  async map(work, options) {
    expect(await map(ITEMS, work, options)).toEqual(ITEMS)
  },
  forEach: (work, options) => forEach(slowly(), work, options),
  async stream(work, options) {
    let expected = 0
    for await (const item of stream(ITEMS, work, { ...options, buffer: 1 }))
      expect(item).toBe(expected++)
    expect(expected).toBe(ITEMS.length)
  },
}

const step = fc.record({
  name: fc.oneof(
    { weight: 40, arbitrary: fc.constant('open') },
    { weight: 1, arbitrary: fc.constantFrom('fail', 'abort') },
  ),
  pick: fc.nat(9),
  ticksToNext: fc.option(fc.nat(6), { freq: 2 }),
})
const children = fc.array(fc.constantFrom(0, 0, 1, 3), {
  minLength: ITEMS.length,
  maxLength: ITEMS.length,
})

test.each(Object.entries(primitives))(
  '%s holds the rules through any interleaving',
  async (_, run) => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 4 }),
        children,
        fc.infiniteStream(step),
        async (limit, children, steps) => {
          const abort = new AbortController()
          const leaves = []
          const started = []
          let waitingChildren = 0
          const leaf = (ctx) => {
            leaves.push({ ...gate(), ctx })
            return leaves.at(-1).passed
          }
          const work = async (item, ctx) => {
            started.push(item)
            await leaf(ctx)
            const child = (ctx) => {
              waitingChildren--
              return leaf(ctx)
            }
            waitingChildren += children[item]
            if (children[item]) await Promise.all(range(children[item]).map(() => ctx.run(child)))
            return item
          }
          const done = watch(run(work, { limit, signal: abort.signal }))
          let stop: string | undefined
          await settled()
          while (leaves.length > 0) {
            expect(done.state).toBe('pending')
            expect(leaves.length).toBeLessThanOrEqual(limit)
            expect(new Set(leaves.map(({ ctx }) => ctx.workerIndex)).size).toBe(leaves.length)
            if (stop) expect(leaves.every(({ ctx }) => ctx.signal.aborted)).toBe(true)
            else if (waitingChildren > 0) expect(leaves.length).toBe(limit)
            const { name, pick, ticksToNext } = steps.next().value
            const startedBefore = started.length
            const stoppedBefore = stop
            if (name !== 'open') stop ??= name
            if (name === 'abort') abort.abort(name)
            else leaves.splice(pick % leaves.length, 1)[0][name](name)
            if (name === 'open' && ticksToNext !== null) {
              for (const _ of range(ticksToNext)) await null
              leaves.pop()?.open()
            }
            await settled()
            if (stoppedBefore || name === 'abort') expect(started.length).toBe(startedBefore)
          }
          expect([done.state, done.value]).toEqual([stop ? 'rejected' : 'resolved', stop])
          expect(started).toEqual(stop ? range(started.length) : ITEMS)
          expect(listenersOn(abort.signal)).toBe(0)
        },
      ),
      { seed: 23, numRuns: 120 },
    )
  },
)
