import type { Suite } from '../harness/suite.js'
import { inProcess } from './in-process/index.js'

/** Every suite, in the order of the benchmark page. */
export const suites: readonly Suite[] = [inProcess]
