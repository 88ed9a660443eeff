import type { Workload } from '../workload.js'
import { judge, type StepEvent } from './checks.js'
import { plant } from './plant.js'
import { start } from './start.js'

/** Jobs with steps, sleeps, messages and children, and on PostgreSQL a ledger in their transactions. */
export const steps: Workload = {
  start,
  plant,
  conclude(tally) {
    const events = tally.observationsOf('steps') as StepEvent[]
    const { counts, violations } = judge(events, tally.rollbacks)
    for (const [name, amount] of Object.entries(counts)) tally.count(name, amount)
    for (const [kind, ids] of Object.entries(violations)) tally.violate(kind, ids)
  },
}
