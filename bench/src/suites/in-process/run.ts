import { time } from '../../harness/measure.js'
import type { Case, Contender, Target } from '../../harness/suite.js'
import { inLoops } from '../loops.js'
import { type Limiter, LOSE_CONTEXT, limiters } from './limiters.js'
import { contender, work } from './workload.js'

function forEachLimiter(make: (limiter: Limiter) => Contender): Record<string, Contender> {
  return Object.fromEntries(Object.entries(limiters).map(([name, load]) => [name, make(load)]))
}

/** Submits every task before it awaits any. */
function allAtOnce(limiter: Limiter): Contender {
  return contender(async () => {
    const limited = await limiter()
    return (inputs) => Promise.all(inputs.map(limited(work)))
  })
}

function fromCallers(limiter: Limiter): Contender {
  return contender(async () => {
    const limited = await limiter()
    return (inputs) => inLoops(64, inputs, limited(work))
  })
}

const runTargets: Target[] = [
  { of: 'Pool.run', against: ['p-limit'], timesBetter: 1.8 },
  { of: 'Pool.run', against: LOSE_CONTEXT, timesBetter: 0.75 },
]

export const runAtOnce: Case = {
  id: 'run',
  title: 'All tasks submitted at once',
  headline: 'Tasks submitted at once',
  description: 'Every task is submitted, and then `Promise.all` awaits the results.',
  metrics: [time],
  contenders: forEachLimiter(allAtOnce),
  targets: runTargets,
}

export const runFromCallers: Case = {
  id: 'callers',
  title: '64 callers',
  description: '64 callers each submit a task, await it, and submit the next.',
  metrics: [time],
  contenders: forEachLimiter(fromCallers),
  targets: runTargets,
}
