import { createRequire } from 'node:module'
import { join } from 'node:path'
import { emptyDirectory } from './stores.js'
import { Counter, type Item, type Open } from './work.js'

export function plainjob(workers: number): Open {
  return async (handle) => {
    const { better, defineQueue, defineWorker, JobStatus } = await import('plainjob')
    // It comes without types.
    const Database = createRequire(import.meta.url)('better-sqlite3')
    const ignore = (): void => {}
    const logger = { error: console.error, warn: console.warn, info: ignore, debug: ignore }
    const connection = better(new Database(join(emptyDirectory(), 'jobs.db')))
    const queue = defineQueue({ connection, logger })
    const completed = new Counter()
    const options = { queue, logger, pollIntervall: 1, onCompleted: completed.add }
    for (let started = 0; handle && started < workers; started++) {
      void defineWorker('item', (job) => handle(JSON.parse(job.data)), options).start()
    }
    return {
      push: async (item) => queue.add('item', item),
      pushMany: async (items) => queue.addMany('item', items),
      acknowledged: completed.reach,
      left: async () => queue.countJobs() - queue.countJobs({ status: JobStatus.Done }),
    }
  }
}

/**
 * The floor on LevelDB: numbered keys, read `step` at a time. One write stores a step's lease and
 * deletes the step before. It has no retries, no limits and no checks, and never scans.
 */
export function bareLevel(step: number): Open {
  return async (handle) => {
    const { ClassicLevel } = await import('classic-level')
    const level = new ClassicLevel(emptyDirectory(), { writeBufferSize: 16 * 1024 * 1024 })
    await level.open()
    const keyOf = (position: number): string => `item/${String(position).padStart(16, '0')}`
    let head = 0
    let tail = 0
    let working: Promise<void> | undefined

    async function work(): Promise<void> {
      let handled: string[] = []
      do {
        const keys = Array.from({ length: Math.min(step, tail - head) }, () => keyOf(head++))
        const values = await level.getMany(keys)
        const batch = level.batch().put('lease', JSON.stringify([head - keys.length, head]))
        for (const key of handled) batch.del(key)
        await batch.write()
        for (const value of values) handle?.(JSON.parse(value as string))
        handled = keys
      } while (handled.length > 0 || head < tail)
      working = undefined
    }

    async function pushMany(items: Item[]): Promise<void> {
      const batch = level.batch()
      for (const [index, item] of items.entries()) {
        batch.put(keyOf(tail + index), JSON.stringify(item))
      }
      await batch.write()
      tail += items.length
      if (handle) working ??= work()
    }

    return {
      push: (item) => pushMany([item]),
      pushMany,
      acknowledged: async () => working,
      left: async () => (await level.keys({ gte: 'item/', lt: 'item0' }).all()).length,
    }
  }
}
