import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { AsyncQueue } from '../../src/index.js'
import { listenersOn, settled, useFakeClock, watch } from '../support/gates.js'

const names = ['put', 'put', 'put', 'tryPut', 'get', 'tryGet', 'getMany', 'next', 'abort', 'elapse']
const steps = fc.array(
  fc.record({ name: fc.constantFrom(...names), pick: fc.nat(11), sameTick: fc.boolean() }),
  { maxLength: 60, size: 'max' },
)

test('a queue gives each accepted item to one consumer, in order', async () => {
  useFakeClock()
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(0, 1, 3, Infinity), steps, async (capacity, steps) => {
      const queue = new AsyncQueue<number>({ capacity })
      const controllers = [new AbortController(), new AbortController()]
      const puts = []
      const gets = []
      const pending = (calls) => calls.filter(({ state }) => state === 'pending').length
      for (const { name, pick, sameTick } of steps) {
        const signal = controllers[pick % 3]?.signal
        const act = {
          put: () => puts.push(watch(queue.put(puts.length, { signal }))),
          tryPut: () => puts.push({ state: queue.tryPut(puts.length) ? 'resolved' : 'rejected' }),
          get: () => gets.push(watch(queue.get({ signal }))),
          tryGet: () => gets.push({ state: 'resolved', value: queue.tryGet()?.value ?? [] }),
          getMany: () => gets.push(watch(queue.getMany(3, { signal, linger: (pick % 2) * 10 }))),
          next: () =>
            gets.push(
              watch(
                queue[Symbol.asyncIterator]()
                  .next()
                  .then((step) => step.value ?? []),
              ),
            ),
          abort: () => controllers.splice(pick % 2, 1, new AbortController())[0].abort(),
          elapse: () => vi.advanceTimersByTime(10),
        }
        act[name]()
        expect(queue.size).toBeLessThanOrEqual(capacity)
        if (sameTick) continue
        await settled()
        if (pending(gets) > 0) expect([queue.size, pending(puts)]).toEqual([0, 0])
        if (pending(puts) > 0) expect(queue.size).toBe(capacity)
      }
      queue.close()
      await settled()
      const received = gets.flatMap(({ state, value }) => (state === 'resolved' ? value : []))
      for await (const item of queue) received.push(item)
      expect(received).toEqual(
        puts.flatMap(({ state }, item) => (state === 'resolved' ? item : [])),
      )
      expect([pending(puts), pending(gets), vi.getTimerCount()]).toEqual([0, 0, 0])
      expect(controllers.map(({ signal }) => listenersOn(signal))).toEqual([0, 0])
    }),
    { seed: 22, numRuns: 400 },
  )
})
