import { collectGarbage, time } from '../../harness/measure.js'
import { scaled } from '../../harness/scale.js'
import type { Case, Contender } from '../../harness/suite.js'
import { checkRange, range } from '../numbers.js'
import { limiters } from './limiters.js'
import { LIMIT, work } from './workload.js'

type Client = (input: number) => Promise<number>

function besideBacklog(load: () => Promise<() => [Client, Client]>): Contender {
  return async () => {
    const makeClients = await load()
    const measure = async (backlog: number): Promise<number> => {
      const [busy, newcomer] = makeClients()
      const waiting = Promise.all(range(backlog).map(busy))
      collectGarbage()
      const start = performance.now()
      const results = await Promise.all(range(10).map(newcomer))
      const elapsed = performance.now() - start
      checkRange(results, 10)
      checkRange(await waiting, backlog)
      return elapsed
    }
    await measure(scaled(20_000))
    return { time: await measure(scaled(100_000)) }
  }
}

export const fairness: Case = {
  id: 'fairness',
  title: 'A small job beside a large one',
  description:
    'One client has 100,000 tasks waiting when another submits 10. The figure is the time until those 10 are done. Each client has its own virtual pool, or both share one p-queue.',
  metrics: [time],
  contenders: {
    'virtual pools': besideBacklog(async () => {
      const { SharedPool } = await import('@pool/virtual')
      return () => {
        const shared = new SharedPool({ workers: LIMIT })
        const client = (): Client => {
          const pool = shared.createVirtualPool()
          return (input) => pool.run(() => work(input))
        }
        return [client(), client()]
      }
    }),
    'p-queue': besideBacklog(async () => {
      const limited = await limiters['p-queue']()
      return () => {
        const client = limited(work)
        return [client, client]
      }
    }),
  },
  targets: [],
}
