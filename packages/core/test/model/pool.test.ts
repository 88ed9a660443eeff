import fc from 'fast-check'
import { test, vi } from 'vitest'
import { useFakeClock } from '../support/gates.js'
import { PoolModel } from './pool-model.js'

const pick = fc.nat(50)
const step = (weight: number, name: string, args = {}) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), pick, sameTick: fc.boolean(), ...args }),
})

const how = fc.constantFrom('run', 'submit', 'trySubmit')
const terms = {
  signal: fc.constantFrom(undefined, 0, 1, 2),
  timeout: fc.constantFrom(undefined, undefined, 10, 30),
}
const ranks = { priority: fc.constantFrom(0, 0, -1, 1), weight: fc.constantFrom(1, 1, 2, 3) }

const resized = { limit: fc.integer({ min: 1, max: 4 }) }

const control = [
  step(24, 'finish', { fails: fc.boolean() }),
  step(5, 'elapse'),
  step(6, 'resize', resized),
  step(3, 'pause'),
  step(5, 'resume'),
  step(4, 'wait'),
  step(1, 'close'),
  step(1, 'cancel'),
]

/** With every feature in each run, the states that need a few of them in depth are rarely met. */
const mixes = {
  'plain tasks': [step(40, 'add', { how }), step(4, 'nest')],
  'long queues': [step(200, 'add'), step(90, 'finish'), step(40, 'resize', resized)],
  'heavy tasks': [step(40, 'add', { how, ...terms, ...ranks }), step(20, 'abort')],
  everything: [
    step(15, 'add', { how }),
    step(15, 'add', { how, ...terms, ...ranks }),
    step(24, 'nest', terms),
    step(5, 'abort'),
  ],
}

const limits = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 4 })

test.each([
  ['plain tasks', undefined],
  ['long queues', undefined],
  ['heavy tasks', undefined],
  ['everything', undefined],
  ['everything', { limit: 3, interval: 25 }],
])('nested pools hold the rules through any interleaving of %s, rate %j', async (mix, rate) => {
  useFakeClock()
  const steps = fc.array(fc.oneof(...mixes[mix], ...control), { maxLength: 70, size: 'max' })
  await fc.assert(
    fc.asyncProperty(limits, steps, async (limits, steps) => {
      vi.clearAllTimers()
      const model = new PoolModel(limits, rate)
      for (const step of steps) {
        await model[step.name](step)
        if (!step.sameTick) await model.check()
      }
      await model.drain()
    }),
    { seed: 20, numRuns: 400 },
  )
})
