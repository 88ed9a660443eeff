import type { Suite } from '../../harness/suite.js'
import { mapping, streaming } from './collections.js'
import { fairness } from './fairness.js'
import { keyed } from './keyed.js'
import { runAtOnce, runFromCallers } from './run.js'

/** The overhead of core and virtual. */
export const inProcess: Suite = {
  id: 'in-process',
  peers: ['@henrygd/queue', 'fastq', 'p-limit', 'p-queue', 'p-map'],
  cases: [runAtOnce, runFromCallers, mapping, streaming, keyed, fairness],
  rounds: 5,
}
