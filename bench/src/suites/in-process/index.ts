import type { Suite } from '../../harness/suite.js'
import { longStream, mapping, streaming } from './collections.js'
import { channel, semaphore } from './primitives.js'
import { runAtOnce, runFromCallers, tenTimesTheTasks, waitingHeap } from './run.js'
import { fairness, virtualSubmit } from './virtual.js'

/** The overhead of core, result and virtual. */
export const inProcess: Suite = {
  id: 'in-process',
  peers: ['@henrygd/queue', 'fastq', 'p-limit', 'p-queue', 'p-map', 'async-sema'],
  cases: [
    runAtOnce,
    runFromCallers,
    mapping,
    streaming,
    semaphore,
    channel,
    virtualSubmit,
    fairness,
    waitingHeap,
    tenTimesTheTasks,
    longStream,
  ],
}
