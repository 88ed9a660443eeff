import { fork } from 'node:child_process'
import { once } from 'node:events'
import { withDirectory } from './directory.js'
import { percentile } from './measure.js'
import type { Case, Sample } from './suite.js'

const DEFAULT_TIMEOUT = 60_000

/** One metric of one contender, over all rounds. */
export interface Spread {
  readonly median: number
  readonly lowest: number
  readonly highest: number
}

/** By contender, then by metric. */
export type Figures = ReadonlyMap<string, ReadonlyMap<string, Spread>>

/** Which contenders to run, how often, and where. */
export interface Plan {
  readonly suiteId: string
  readonly benchCase: Case
  readonly contenders: readonly string[]
  readonly rounds: number
  readonly env: Readonly<Record<string, string>> | undefined
  readonly signal: AbortSignal
}

/**
 * Runs each contender once a round, so that a slow spell of the machine falls on all alike.
 * Each round starts one place further on, so that none always follows the same rival.
 */
export async function runRounds(plan: Plan): Promise<Figures> {
  const runs = plan.contenders.map((contender) => ({ contender, samples: [] as Sample[] }))
  for (let round = 0; round < plan.rounds; round++) {
    const first = round % runs.length
    for (const { contender, samples } of [...runs.slice(first), ...runs.slice(0, first)]) {
      samples.push(await withDirectory((directory) => runTrial(plan, contender, directory)))
    }
  }
  return new Map(
    runs.map(({ contender, samples }) => [
      contender,
      new Map(plan.benchCase.metrics.map(({ name }) => [name, spreadOf(samples, name)])),
    ]),
  )
}

async function runTrial(plan: Plan, contender: string, directory: string): Promise<Sample> {
  const { suiteId, benchCase, env, signal } = plan
  const { timeout = DEFAULT_TIMEOUT } = benchCase
  const child = fork(new URL('../trial.js', import.meta.url), [suiteId, benchCase.id, contender], {
    execArgv: ['--expose-gc'],
    env: { ...process.env, ...env, BENCH_DIRECTORY: directory },
    signal,
    timeout,
    killSignal: 'SIGKILL',
  })
  let sample: Sample = {}
  child.on('message', (message) => {
    sample = message as Sample
  })
  const [code, killedBy] = await once(child, 'close')
  const trial = `${contender} in ${suiteId}/${benchCase.id}`
  if (child.killed) throw new Error(`${trial} took longer than ${timeout / 1000} s`)
  if (code !== 0) throw new Error(`${trial} ended with ${killedBy ?? `exit code ${code}`}`)
  const missing = benchCase.metrics.find(({ name }) => !Number.isFinite(sample[name]))
  if (missing) throw new Error(`${trial} did not report "${missing.name}"`)
  return sample
}

function spreadOf(samples: readonly Sample[], metric: string): Spread {
  const values = samples.map((sample) => sample[metric] as number)
  return {
    median: percentile(values, 0.5),
    lowest: Math.min(...values),
    highest: Math.max(...values),
  }
}
