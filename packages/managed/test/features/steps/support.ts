import { memoryStore } from '../../../src/index.js'
import { until } from '../../support/harness.js'
import { openJobs } from '../../support/jobs.js'
import type { Untyped } from '../../support/untyped.js'

/** Resolves to the job's status once it is parked on the step `name`. */
export function parkedOn(job, name): Promise<Untyped> {
  return until(async () => {
    const status = await job.status()
    if (!status.parkedOn?.some((step) => step.name === name)) throw new Error(`Not on ${name}`)
    return status
  })
}

export function inState(job, state) {
  return until(async () => {
    const status = await job.status()
    if (status?.state !== state) throw new Error(`It is ${status?.state}`)
    return status
  })
}

/** Each step as `name:state`. */
export async function stepsOf(job) {
  return (await job.steps()).entries.map(({ name, state }) => `${name}:${state}`)
}

/** Opens queues by name, all in one store. */
export function oneStore(store = memoryStore()) {
  return (name, handler?, options = {}) =>
    openJobs(handler, { name, type: undefined, store, ...options })
}
