import fc from 'fast-check'
import { test } from 'vitest'
import { useFakeClock } from '../support/gates.js'
import { PoolModel } from './pool-model.js'

const pick = fc.nat(50)
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) => fc.oneof(fc.constant(undefined), arbitrary)
const terms = { signal: sometimes(fc.nat(2)), timeout: sometimes(fc.constantFrom(10, 30)) }
const step = (weight: number, name: string, args = {}) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), pick, sameTick: fc.boolean(), ...args }),
})

const steps = fc.array(
  fc.oneof(
    step(30, 'add', {
      ...terms,
      how: fc.constantFrom('run', 'submit', 'trySubmit'),
      priority: sometimes(fc.integer({ min: -1, max: 1 })),
      weight: fc.constantFrom(undefined, undefined, undefined, 2),
    }),
    step(24, 'nest', terms),
    step(24, 'finish', { fails: fc.boolean() }),
    step(5, 'abort'),
    step(5, 'elapse'),
    step(5, 'resize', { limit: fc.integer({ min: 1, max: 4 }) }),
    step(3, 'pause'),
    step(5, 'resume'),
    step(4, 'wait'),
    step(1, 'close'),
    step(1, 'cancel'),
  ),
  { maxLength: 70, size: 'max' },
)

const limits = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 4 })

test.each([
  ['with no rate', undefined],
  ['under a rate', { limit: 3, interval: 25 }],
])('nested pools hold the rules through any interleaving, %s', async (_, rate) => {
  useFakeClock()
  await fc.assert(
    fc.asyncProperty(limits, steps, async (limits, steps) => {
      const model = new PoolModel(limits, rate)
      for (const step of steps) {
        await model[step.name](step)
        if (!step.sameTick) await model.check()
      }
      await model.drain()
    }),
    { seed: 20, numRuns: 500 },
  )
})
