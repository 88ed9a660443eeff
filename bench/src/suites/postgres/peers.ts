import { existsSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { resultOf } from '../jobs/ours.js'
import type { OpenCaller } from '../jobs/round-trip.js'
import { Counter, type Driver, type Item, type Open, type OpenProducer } from '../queues/work.js'
import { emptyDatabase, rowCounter } from './server.js'

/** These need Node 22.18. They are optional dependencies, which an older Node does not install. */
export const NEWER_PEERS = ['graphile-worker', 'pg-boss']

export function isInstalled(name: string): boolean {
  return existsSync(new URL(`../../../node_modules/${name}/package.json`, import.meta.url))
}

/** Without its types, since the benchmarks must compile where it is not installed. */
// biome-ignore lint/suspicious/noExplicitAny: as above
function load(name: string): Promise<any> {
  return import(name)
}

/** These peers acknowledge in batches and tell no one, so the rows that are left are counted. */
async function countingRows(
  handled: Counter,
  from: string,
): Promise<Pick<Driver, 'acknowledged' | 'left'>> {
  const count = await rowCounter()
  const left = (): Promise<number> => count(from)
  return {
    left,
    async acknowledged(total) {
      await handled.reach(total)
      while ((await left()) > 0) await sleep(2)
    },
  }
}

/** @param localQueue How many jobs it fetches at once. 0 turns its batching off. */
export function graphile(concurrentJobs: number, localQueue: number): Open {
  return async (handle) => {
    const { Logger, makeWorkerUtils, run } = await load('graphile-worker')
    const shared = { connectionString: await emptyDatabase(), logger: new Logger(() => () => {}) }
    const producer = await makeWorkerUtils(shared)
    await producer.migrate()
    const handled = new Counter()
    if (handle) {
      const batching = localQueue > 0 && {
        localQueue: { size: localQueue },
        completeJobBatchDelay: 0,
        failJobBatchDelay: 0,
      }
      const bench = async (item: Item): Promise<void> => {
        handle(item)
        handled.add()
      }
      const preset = { worker: { concurrentJobs, maxPoolSize: concurrentJobs + 1, ...batching } }
      await run({ ...shared, preset, taskList: { bench }, noHandleSignals: true, crontab: '' })
    }
    return {
      push: (item) => producer.addJob('bench', item),
      pushMany: (items) =>
        producer.addJobs(items.map((payload) => ({ identifier: 'bench', payload }))),
      ...(await countingRows(handled, 'graphile_worker._private_jobs')),
    }
  }
}

/** It keeps each completed job. With `keepResults` it stores what the handler gave for each, too. */
export function pgBoss(localConcurrency: number, batchSize: number, keepResults = false): Open {
  return async (handle) => {
    const { PgBoss } = await load('pg-boss')
    const connectionString = await emptyDatabase()
    const start = (options: object) =>
      new PgBoss({ connectionString, ...options }).on('error', console.error).start()
    const producer = await start({})
    await producer.createQueue('bench', { notify: true })
    const handled = new Counter()
    if (handle) {
      const consumer = await start({ useListenNotify: true })
      const options = {
        localConcurrency,
        batchSize,
        burstWhenBatchFull: true,
        pollingIntervalSeconds: 0.5,
        notifyPollingIntervalSeconds: 0.5,
        perJobResults: keepResults,
      }
      await consumer.work('bench', options, async (jobs: { id: string; data: Item }[]) => {
        for (const { data } of jobs) {
          handle(data)
          handled.add()
        }
        if (!keepResults) return undefined
        return jobs.map(({ id, data }) => ({ id, status: 'completed', output: { sent: data.id } }))
      })
    }
    return {
      push: (item) => producer.send('bench', item),
      pushMany: (items) =>
        producer.insert(
          'bench',
          items.map((data) => ({ data })),
        ),
      ...(await countingRows(handled, "pgboss.job where name = 'bench' and state < 'completed'")),
    }
  }
}

export const bullmqProducer: OpenProducer = async () => {
  const { createPostgresBackend, Queue } = await import('bullmq')
  const options = { connection: { connectionString: await emptyDatabase(), migrate: true } }
  const queue = new Queue('bench', options, createPostgresBackend)
  await queue.waitUntilReady()
  return { push: (item) => queue.add('item', item), left: () => queue.getWaitingCount() }
}

export const bullmqCaller: OpenCaller = async () => {
  const { createPostgresBackend, Queue, QueueEvents, Worker } = await import('bullmq')
  const options = { connection: { connectionString: await emptyDatabase(), migrate: true } }
  const queue = new Queue('bench', options, createPostgresBackend)
  await queue.waitUntilReady()
  const work = async ({ data }: { data: Item }): Promise<unknown> => resultOf(data)
  const worker = new Worker('bench', work, options, createPostgresBackend)
  const events = new QueueEvents('bench', options, createPostgresBackend)
  await Promise.all([worker.waitUntilReady(), events.waitUntilReady()])
  return async (item) => (await queue.add('item', item)).waitUntilFinished(events)
}
