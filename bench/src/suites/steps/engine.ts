import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { checkRange } from '../numbers.js'
import { Counter } from '../queues/work.js'

/** What a job can do, reduced to what every contender has. */
export interface Steps {
  step(name: string, work: () => Promise<number>): Promise<number>
  /** Waits for the job's one message. */
  receive(): Promise<number>
  /** Runs a child job for each input. A child returns its input. */
  children(inputs: number[]): Promise<number[]>
}

/** A handler. Its input also names its job, and it should come back to that as its result. */
export type Program = (input: number, steps: Steps) => Promise<number>

export interface Engine {
  /** Adds a job for each input. */
  add(inputs: number[]): Promise<void>
  /** Sends a job its message, which is its input again. */
  send(input: number): Promise<void>
  /** How many jobs have stored that they wait for their message. */
  waiting(): Promise<number>
  /** How many jobs have no stored result. */
  unfinished(): Promise<number>
}

/** Opens an engine on an empty store, with a worker that runs so many jobs at once. */
export type OpenEngine = (program: Program, atOnce: number) => Promise<Engine>

/** Runs so many new jobs to their stored results, and gives the milliseconds. */
export type RunJobs = (count: number) => Promise<number>

/** Opens an engine whose jobs are timed, and checks that each returns its input, once. */
export async function openTimed(
  open: OpenEngine,
  program: Program,
  atOnce: number,
): Promise<RunJobs> {
  const returned = new Counter()
  let results: number[] = []
  let added = 0
  const engine = await open(async (input, steps) => {
    const result = await program(input, steps)
    assert.equal(result, input, 'a job has a wrong result')
    results.push(result)
    returned.add()
    return result
  }, atOnce)
  return async (count) => {
    const first = added
    added += count
    results = []
    const inputs = Array.from({ length: count }, (_, index) => first + index)
    const start = performance.now()
    await engine.add(inputs)
    await returned.reach(added)
    await until(async () => (await engine.unfinished()) === 0)
    const time = performance.now() - start
    checkRange(
      results.map((result) => result - first).sort((a, b) => a - b),
      count,
    )
    return time
  }
}

export async function until(holds: () => Promise<boolean>, pause = 2): Promise<void> {
  while (!(await holds())) await sleep(pause)
}
