import { batches } from './batches/index.js'
import { groups } from './groups/index.js'
import { jobs } from './jobs/index.js'
import { keys } from './keys/index.js'
import { steps } from './steps/index.js'
import type { Workload } from './workload.js'

export const WORKLOADS = { batches, groups, jobs, keys, steps } satisfies Record<string, Workload>

export type WorkloadName = keyof typeof WORKLOADS
