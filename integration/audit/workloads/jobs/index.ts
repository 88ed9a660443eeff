import type { Workload } from '../workload.js'
import { judge } from './checks.js'
import type { Observation } from './observations.js'
import { plant } from './plant.js'
import { start } from './start.js'

/** Job queues, with fan-out and fan-in across them, cancels and a schedule. */
export const jobs: Workload = {
  start,
  plant,
  conclude(tally) {
    const observations = tally.observationsOf('jobs') as Observation[]
    const { counts, violations, excused } = judge(observations, tally.rollbacks)
    for (const [name, amount] of Object.entries(counts)) tally.count(name, amount)
    for (const [kind, ids] of Object.entries(violations)) tally.violate(kind, ids)
    tally.add([['excused', excused]])
  },
}
