import { realpathSync } from 'node:fs'
import { describe, expect } from 'vitest'
import type { Job, JobState } from '../../src/index.js'
import { useSecondProcess } from '../drivers/sharing/processes.js'
import { onEachStore, storeOf, temporaryDirectory, until } from '../support/harness.js'
import { tapped } from '../support/jobs.js'
import type { Untyped } from '../support/untyped.js'

/** Gives the options of a new, empty store. */
export type Place = () => Promise<Untyped>

/** As `onEachStore`, and also on a directory that another process holds. */
export function onEveryStore(define: (place: Place) => void): void {
  onEachStore((place) => define(async () => place()))
  describe('on a shared directory', () => {
    const holder = useSecondProcess()
    define(async () => {
      const dataDir = realpathSync(temporaryDirectory())
      await holder.hold(dataDir)
      return { type: 'level', dataDir, pushTimeout: 30_000 }
    })
  })
}

export function untilState(job: Job, state: JobState) {
  return until(async () => expect((await job.status())?.state).toBe(state))
}

/** Waits until the job is parked on just these steps. */
export function untilParked(job: Job, ...names: string[]) {
  return until(async () => {
    expect((await job.status())?.parkedOn?.map(({ name }) => name)).toEqual(names)
  })
}

/** Waits until the job has stored a step, whatever has become of it since. */
export function untilBegun(job: Job) {
  return until(async () => expect((await job.steps()).entries).not.toEqual([]))
}

/**
 * For calls that must beat a real timeout. `attempt` is given ever longer ones, until the machine has
 * been quick enough: it gives undefined if not.
 */
export async function withEnoughTime<R>(attempt: (ms: number) => Promise<R | undefined>) {
  for (let ms = 500; ; ms *= 2) {
    const result = await attempt(ms)
    if (result !== undefined) return result
  }
}

/** Fails well before the test's own timeout, and says how the job stands. */
export async function resultOf(job: Job): Promise<Untyped> {
  const signal = AbortSignal.timeout(20_000)
  try {
    return await job.result({ signal })
  } catch (error) {
    if (!signal.aborted) throw error
    return expect.fail(`The job has not ended: ${JSON.stringify(await job.status())}`)
  }
}

/** Each step's name and state. */
export async function stepsOf(job: Job): Promise<string[]> {
  return (await job.steps()).entries.map(({ name, state }) => `${name} ${state}`)
}

/** A store on which `first` runs to its end just before a job first parks. */
export function beforeParking(where, first: (id: string) => Promise<unknown>) {
  let hasRun = false
  return tapped(storeOf(where), (queue) => ({
    async settle(token, outcomes) {
      const parking = outcomes.find(({ kind }) => kind === 'park')
      if (parking && !hasRun) {
        hasRun = true
        await first(parking.record.id)
      }
      return queue.settle(token, outcomes)
    },
  }))
}
