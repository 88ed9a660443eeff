import { time } from '../../harness/measure.js'
import type { Case } from '../../harness/suite.js'
import { contender, LIMIT, type Workload, work } from './workload.js'

const TASKS_PER_KEY = 20
const LIMIT_PER_KEY = 2

type KeyedCall = (key: string, input: number) => Promise<number>

function dealtToKeys(make: () => KeyedCall): Workload {
  return (inputs) => {
    const call = make()
    const keys = Math.ceil(inputs.length / TASKS_PER_KEY)
    return Promise.all(inputs.map((input) => call(String(input % keys), input)))
  }
}

async function keyedPool(): Promise<Workload> {
  const { KeyedPool } = await import('@pool/virtual')
  return dealtToKeys(() => {
    const pool = new KeyedPool({ limit: LIMIT, perKey: { limit: LIMIT_PER_KEY } })
    return (key, input) => pool.run(key, () => work(input))
  })
}

async function mapOfLimiters(): Promise<Workload> {
  const { default: pLimit } = await import('p-limit')
  return dealtToKeys(() => {
    const all = pLimit(LIMIT)
    const limiters = new Map<string, typeof all>()
    return (key, input) => {
      let limit = limiters.get(key)
      if (!limit) {
        limit = pLimit(LIMIT_PER_KEY)
        limiters.set(key, limit)
      }
      return limit(() => all(work, input))
    }
  })
}

export const keyed: Case = {
  id: 'keyed',
  title: 'A limit for each key',
  headline: 'A limit for each key',
  description:
    'All tasks are submitted at once, dealt in turn to 10,000 keys. Each key has a limit of 2, under the 16 for all. The peer is a `Map` of p-limit limiters, whose tasks pass through one more.',
  metrics: [time],
  rounds: 3,
  contenders: {
    KeyedPool: contender(keyedPool),
    'p-limit, a map of them': contender(mapOfLimiters),
  },
  targets: [{ of: 'KeyedPool', against: ['p-limit, a map of them'], timesBetter: 1.5 }],
}
