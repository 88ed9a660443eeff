import { emptyRedis } from '../queues/redis.js'
import { Counter, type Item, type Open } from '../queues/work.js'

export function bullmq(concurrency: number): Open {
  return async (handle) => {
    const { Queue, Worker } = await import('bullmq')
    const connection = await emptyRedis()
    const queue = new Queue<Item>('bench', {
      connection,
      defaultJobOptions: { removeOnComplete: true },
    })
    await queue.waitUntilReady()
    const completed = new Counter()
    if (handle) {
      const options = { connection, concurrency }
      const worker = new Worker<Item>('bench', async (job) => handle(job.data), options)
      worker.on('completed', completed.add)
      await worker.waitUntilReady()
    }
    return {
      push: (item) => queue.add('item', item),
      pushMany: (items) => queue.addBulk(items.map((data) => ({ name: 'item', data }))),
      acknowledged: completed.reach,
      left: () => queue.getJobCountByTypes('waiting', 'active', 'delayed', 'failed'),
    }
  }
}

export function beeQueue(concurrency: number): Open {
  return async (handle) => {
    const { default: Queue } = await import('bee-queue')
    const settings = {
      redis: await emptyRedis(),
      removeOnSuccess: true,
      getEvents: false,
      sendEvents: false,
      storeJobs: false,
    }
    const queue = await new Queue<Item>('bench', { ...settings, isWorker: false }).ready()
    const succeeded = new Counter()
    if (handle) {
      const worker = await new Queue<Item>('bench', settings).ready()
      worker.on('succeeded', succeeded.add)
      worker.process(concurrency, async (job) => handle(job.data))
    }
    return {
      push: (item) => queue.createJob(item).save(),
      async pushMany(items) {
        const errors = await queue.saveAll(items.map((item) => queue.createJob(item)))
        for (const error of errors.values()) throw error
      },
      acknowledged: succeeded.reach,
      async left() {
        const { waiting, active, delayed, failed } = await queue.checkHealth()
        return waiting + active + delayed + failed
      },
    }
  }
}
