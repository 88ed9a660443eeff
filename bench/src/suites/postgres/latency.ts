import assert from 'node:assert/strict'
import { once } from 'node:events'
import { idleLatency } from '../../harness/measure.js'
import type { Contender } from '../../harness/suite.js'
import {
  IS_SECOND_PROCESS,
  serveFirstProcess,
  startSecondProcess,
} from '../queues/second-process.js'
import { itemOf, type Open } from '../queues/work.js'

/** Microseconds on a clock that all processes of the machine share. */
const now = (): number => Number(process.hrtime.bigint() / 1000n)

/** Times each item from its push to its handler in another process, which is idle between them. */
export function pushToHandler(open: Open): Contender {
  return async () => {
    if (IS_SECOND_PROCESS) {
      await open(({ id }) => void process.send?.([id, now()]))
      return serveFirstProcess()
    }
    const queue = await open()
    const consumer = await startSecondProcess()
    return idleLatency(async (id) => {
      const handled = once(consumer, 'message')
      const item = itemOf(id)
      const start = now()
      await queue.push(item)
      const [[handledId, end]] = await handled
      assert.equal(handledId, id, 'another item was handled')
      return end - start
    })
  }
}
