import assert from 'node:assert/strict'
import type { JobQueueOptions } from '@pool/managed'
import { asProducer, loadCheckout, type Place, totalOf } from '../queues/ours.js'
import type { Item, Open } from '../queues/work.js'

/** How many jobs a rate is measured on. */
export const JOBS = 30_000

/** What each job returns, and the store keeps. */
export function resultOf({ id }: Item): { sent: number } {
  return { sent: id }
}

/** A job queue whose producer has a connection of its own. Without `handle`, it has no worker. */
export async function openPair(
  place: Place,
  handle: ((item: Item) => unknown) | undefined,
  options: JobQueueOptions<Item> = {},
  load = loadCheckout,
) {
  const { openJobQueue } = await load()
  const settings = { ...(await place()), maxWorkers: 100, ...options }
  const handler = (item: Item): { sent: number } => {
    handle?.(item)
    return resultOf(item)
  }
  const consumer = await openJobQueue('bench', handle && handler, settings)
  const producer = await openJobQueue<Item, { sent: number }>(
    'bench',
    undefined,
    asProducer(settings),
  )
  return { consumer, producer }
}

export function ourJobs(place: Place, options?: JobQueueOptions<Item>, load = loadCheckout): Open {
  return async (handle) => {
    const { consumer, producer } = await openPair(place, handle, options, load)
    let first: { item: Item; id: string } | undefined
    return {
      push: (item) => producer.add(item),
      async pushMany(items) {
        const [job] = await producer.addMany(items)
        first ??= job && { item: items[0] as Item, id: job.id }
      },
      acknowledged: () => consumer.flush(),
      async left() {
        if (first) assert.deepEqual(await producer.job(first.id).result(), resultOf(first.item))
        return totalOf(await producer.stats())
      },
    }
  }
}
