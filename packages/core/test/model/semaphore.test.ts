import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Semaphore } from '../../src/index.js'
import { listenersOn, settled, watch } from '../support/gates.js'

const steps = fc.array(
  fc.record({
    name: fc.constantFrom(
      'acquire',
      'acquire',
      'acquire',
      'try',
      'release',
      'release',
      'abort',
      'resize',
    ),
    size: fc.integer({ min: 1, max: 4 }),
    pick: fc.nat(20),
  }),
  { maxLength: 60, size: 'max' },
)

test('a semaphore agrees with a plain model through any interleaving', async () => {
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      const semaphore = new Semaphore(4)
      const controllers = [new AbortController(), new AbortController()]
      const calls = []
      const inState = (state) => calls.filter((call) => call.state === state)
      const free = () => inState('held').reduce((left, call) => left - call.size, semaphore.limit)
      const reject = (matches) => {
        for (const call of inState('waiting').filter(matches)) call.state = 'rejected'
      }
      for (const { name, size, pick } of steps) {
        const signal = controllers[pick % 3]?.signal
        const granted = calls.filter((call) => call.state === 'held' || call.state === 'released')
        if (name === 'acquire') {
          calls.push({
            size,
            signal,
            state: 'waiting',
            seen: watch(semaphore.acquire({ weight: size, signal })),
          })
        } else if (name === 'try' && size <= semaphore.limit) {
          const permit = semaphore.tryAcquire(size)
          expect(!!permit).toBe(inState('waiting').length === 0 && size <= free())
          if (permit) calls.push({ size, state: 'held', seen: watch(Promise.resolve(permit)) })
        } else if (name === 'release' && granted.length > 0) {
          const call = granted.at(-1 - (pick % granted.length))
          call.state = 'released'
          call.seen.value.release()
        } else if (name === 'abort' && signal) {
          reject((call) => call.signal === signal)
          controllers.splice(pick % 3, 1, new AbortController())[0].abort()
        } else if (name === 'resize') {
          semaphore.limit = size
        }
        reject((call) => call.size > semaphore.limit)
        for (const call of inState('waiting')) {
          if (call.size > free()) break
          call.state = 'held'
        }
        await settled()
        const expected = {
          waiting: 'pending',
          rejected: 'rejected',
          held: 'resolved',
          released: 'resolved',
        }
        expect(calls.map((call) => call.seen.state)).toEqual(
          calls.map((call) => expected[call.state]),
        )
        expect([semaphore.available, semaphore.waiting]).toEqual([
          Math.max(0, free()),
          inState('waiting').length,
        ])
        for (const { signal } of controllers) {
          expect(listenersOn(signal)).toBe(
            Number(inState('waiting').some((call) => call.signal === signal)),
          )
        }
      }
    }),
    { seed: 21, numRuns: 200 },
  )
})
