import { test } from 'vitest'
import type { Driver } from '../../src/drivers/contract/queue.js'
import { History } from './history.js'
import { JobHistory } from './job-history.js'

/** `MODEL_SEEDS=500` makes a longer search. */
const SEEDS = Number(process.env.MODEL_SEEDS ?? 8)
const STEPS = 250

/**
 * Defines the tests that hold a driver to the model. `ownsLeases`: an open frees all leases.
 * `jobs`: on job queues.
 */
export function followsModel(
  driver: () => Driver,
  { ownsLeases = false, jobs = false } = {},
): void {
  const Kind = jobs ? JobHistory : History
  for (let seed = 1; seed <= SEEDS; seed++) {
    test(`answers as the model does${jobs ? ' for jobs' : ''}, in history ${seed}`, () =>
      new Kind(driver(), seed).run(STEPS, ownsLeases))
  }
}
