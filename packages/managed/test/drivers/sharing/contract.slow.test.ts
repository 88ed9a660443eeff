import { realpathSync } from 'node:fs'
import { describe, expect, onTestFinished, test } from 'vitest'
import { storeFromDriver } from '../../../src/custom-store/from-driver.js'
import type { Driver } from '../../../src/drivers/contract/queue.js'
import { levelDriver } from '../../../src/drivers/local/level/driver.js'
import { History } from '../../model/history.js'
import { JobHistory } from '../../model/job-history.js'
import { conforms, scratchDirectory } from '../../stores/conformance.js'
import { keepsHeartbeats } from '../heartbeats.js'
import { givesHints } from '../hints.js'
import { keepsJobs } from '../jobs.js'
import { followsNewIntervals } from '../rates.js'
import { holderOf, useSecondProcess } from './processes.js'

const second = useSecondProcess()

/** A driver on a new directory, which another process holds. */
function heldElsewhere(): Driver {
  const path = realpathSync(scratchDirectory())
  const driver = levelDriver(path, false, 30_000)
  const held = second.hold(path)
  return {
    type: driver.type,
    open: (name, options) => held.then(() => driver.open(name, options)),
    list: () => held.then(() => driver.list()),
  }
}

test('these tests are served by the second process', async () => {
  const queue = await heldElsewhere().open('q', {})
  onTestFinished(() => queue.close())
  const holder = holderOf(String(queue.place).replace('level:', ''))
  expect(holder).toBe(second.pid())
})

describe('through a second process', () => {
  givesHints(heldElsewhere)
  keepsHeartbeats(heldElsewhere)
  keepsJobs(heldElsewhere)
  followsNewIntervals(heldElsewhere)
  conforms(() => storeFromDriver(heldElsewhere()))

  const seeds = Array.from({ length: Number(process.env.MODEL_SEEDS ?? 4) }, (_, at) => at + 1)
  describe.each([History, JobHistory])('$name', (Kind) => {
    test.each(seeds)('answers as the model does, in history %i', async (seed) => {
      const driver = heldElsewhere()
      // A process that closes its last queue loses its leases, which the model does not know.
      const other = await driver.open('other', {})
      onTestFinished(() => other.close())
      await new Kind(driver, seed).run(250, false)
    })
  })
})
