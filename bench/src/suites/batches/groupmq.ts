import { emptyRedis } from '../queues/redis.js'
import { Counter, type Item, type Open } from '../queues/work.js'
import { groupOf } from './groups.js'

/** With `autoBatch`, which is its only bulk call. */
export function groupmq(concurrency: number): Open {
  return async (handle) => {
    const { Queue, Worker } = await import('groupmq')
    const { Redis } = await import('ioredis')
    const address = await emptyRedis()
    const connect = (): InstanceType<typeof Queue<Item>> =>
      new Queue<Item>({
        redis: new Redis({ ...address, maxRetriesPerRequest: null }),
        namespace: 'bench',
        keepCompleted: 0,
        autoBatch: { size: 100, maxWaitMs: 1 },
      })
    const queue = connect()
    const completed = new Counter()
    const start = (): void => {
      const worker = new Worker<Item>({
        queue: connect(),
        concurrency,
        handler: async (job) => handle?.(job.data),
      })
      worker.on('completed', completed.add)
    }
    if (handle) start()
    const push = (data: Item): Promise<unknown> => queue.add({ groupId: groupOf(data), data })
    return {
      push,
      pushMany: (items) => Promise.all(items.map(push)),
      acknowledged: completed.reach,
      left: async () => (await queue.getWaitingCount()) + (await queue.getActiveCount()),
    }
  }
}
