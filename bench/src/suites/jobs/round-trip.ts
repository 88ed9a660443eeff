import assert from 'node:assert/strict'
import { idleLatency, latency } from '../../harness/measure.js'
import type { Case, Contender } from '../../harness/suite.js'
import type { Place } from '../queues/ours.js'
import { type Item, itemOf } from '../queues/work.js'
import { openPair, resultOf } from './ours.js'

/** Gives a function that adds a job, and resolves to its result. */
export type OpenCaller = () => Promise<(item: Item) => Promise<unknown>>

export function timeEach(open: OpenCaller): Contender {
  return async () => {
    const call = await open()
    return idleLatency(async (id) => {
      const item = itemOf(id)
      const start = performance.now()
      const result = await call(item)
      const delay = (performance.now() - start) * 1000
      assert.deepEqual(result, resultOf(item))
      return delay
    })
  }
}

export function ourCaller(place: Place): OpenCaller {
  return async () => {
    const { producer } = await openPair(place, () => {})
    return async (item) => (await producer.add(item)).result()
  }
}

/** The time from `add` to `result()` on one store, beside BullMQ on the same. */
export function roundTrip(
  id: string,
  store: string,
  place: Place,
  bullmq: OpenCaller,
  timesBetter: number,
): Case {
  return {
    id,
    title: 'From adding a job to its result',
    headline: `From add to result on ${store}`,
    description: `On ${store}. The worker is idle, and has a connection of its own in the same process. BullMQ's caller uses \`waitUntilFinished\`.`,
    metrics: latency,
    contenders: { '@pool/managed': timeEach(ourCaller(place)), bullmq: timeEach(bullmq) },
    targets: [{ of: '@pool/managed', metric: 'p50', against: ['bullmq'], timesBetter }],
  }
}
