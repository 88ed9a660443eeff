import { emptyRedis } from '../queues/redis.js'
import { Counter, type Item, type Open } from '../queues/work.js'
import { resultOf } from './ours.js'
import type { OpenCaller } from './round-trip.js'

/** BullMQ with its defaults, which keep each job and its result. */
export async function openBullmq(handle: (item: Item) => unknown, concurrency: number) {
  const { Queue, Worker } = await import('bullmq')
  const connection = await emptyRedis()
  const queue = new Queue<Item>('bench', { connection })
  const work = async ({ data }: { data: Item }): Promise<unknown> => {
    handle(data)
    return resultOf(data)
  }
  const worker = new Worker<Item>('bench', work, { connection, concurrency })
  await Promise.all([queue.waitUntilReady(), worker.waitUntilReady()])
  return { connection, queue, worker }
}

export function bullmqJobs(concurrency: number): Open {
  return async (handle = () => {}) => {
    const { queue, worker } = await openBullmq(handle, concurrency)
    const completed = new Counter()
    worker.on('completed', completed.add)
    return {
      push: (item) => queue.add('item', item),
      pushMany: (items) => queue.addBulk(items.map((data) => ({ name: 'item', data }))),
      acknowledged: completed.reach,
      left: () => queue.getJobCountByTypes('waiting', 'active', 'delayed', 'failed'),
    }
  }
}

export const bullmqCaller: OpenCaller = async () => {
  const { QueueEvents } = await import('bullmq')
  const { connection, queue } = await openBullmq(() => {}, 1)
  const events = new QueueEvents('bench', { connection })
  await events.waitUntilReady()
  return async (item) => (await queue.add('item', item)).waitUntilFinished(events)
}
