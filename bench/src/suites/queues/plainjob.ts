import { createRequire } from 'node:module'
import { join } from 'node:path'
import { trialDirectory } from '../../harness/directory.js'
import { Counter, type Open } from './work.js'

const WORKERS = 4

export const plainjob: Open = async (handle) => {
  const { better, defineQueue, defineWorker, JobStatus } = await import('plainjob')
  // It comes without types.
  const Database = createRequire(import.meta.url)('better-sqlite3')
  const ignore = (): void => {}
  const logger = { error: console.error, warn: console.warn, info: ignore, debug: ignore }
  const connection = better(new Database(join(trialDirectory(), 'jobs.db')))
  const queue = defineQueue({ connection, logger })
  const completed = new Counter()
  const options = { queue, logger, pollIntervall: 1, onCompleted: completed.add }
  for (let started = 0; handle && started < WORKERS; started++) {
    void defineWorker('item', (job) => handle(JSON.parse(job.data)), options).start()
  }
  return {
    push: async (item) => queue.add('item', item),
    pushMany: async (items) => queue.addMany('item', items),
    acknowledged: completed.reach,
    left: async () => queue.countJobs() - queue.countJobs({ status: JobStatus.Done }),
  }
}
