import type { Suite } from '../harness/suite.js'
import { batches } from './batches/index.js'
import { inProcess } from './in-process/index.js'
import { jobs } from './jobs/index.js'
import { postgres } from './postgres/index.js'
import { steps } from './steps/index.js'
import { threads } from './threads/index.js'

/** Every suite, in the order of the benchmark page. */
export const suites: readonly Suite[] = [jobs, postgres, steps, batches, inProcess, threads]
