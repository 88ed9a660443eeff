import { constants } from 'node:os'
import { join } from 'node:path'
import { QueueManager } from '@pool/managed'
import { indexFiles } from './index-files.js'
import { type Entry, Journal } from './journal.js'
import { lock } from './lock.js'
import { type Options, readOptions, USAGE } from './options.js'
import { Report } from './report.js'

const stop = new AbortController()
const { signal } = stop
// Not `once`: under npm, one Ctrl-C arrives both from the terminal and from npm.
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => stop.abort(name))

async function run(options: Options): Promise<void> {
  const unlock = await lock(join(options.state, 'runs'))
  const journal = new Journal(join(options.state, 'journal.jsonl'))
  // If the journal cannot be written there is no use in going on. The queue keeps the entries.
  const manager = new QueueManager({ onError: (error) => stop.abort(error) })
  try {
    const queue = await manager.createUniqueQueue<Entry>('entries', (all) => journal.append(all), {
      dataDir: join(options.state, 'queue'),
      itemType: 'Entry',
      batchSize: 500,
      linger: 200,
      maxWorkers: 1,
      autoStart: false,
    })
    await journal.load()
    queue.start()

    const work = async (): Promise<void> => {
      const report = new Report()
      const job = { options, queue, journal, report, signal }
      const count = await indexFiles(job).finally(() => report.end())
      console.log(`Wrote ${count} ${count === 1 ? 'file' : 'files'} to ${options.out}`)
      if (report.failed > 0) process.exitCode = 1
    }
    if (!options.dashboard) return await work()
    const { withDashboard } = await import('./dashboard.js')
    await withDashboard(manager, signal, work)
  } finally {
    await manager.shutdown().finally(unlock)
  }
}

try {
  const options = await readOptions(process.argv.slice(2))
  if (options) await run(options)
  else console.log(USAGE)
} catch (thrown) {
  const error: unknown = signal.aborted ? signal.reason : thrown
  if (error === 'SIGINT' || error === 'SIGTERM') {
    console.error('Interrupted. Run it again to go on from here.')
    process.exitCode = 128 + constants.signals[error]
  } else {
    console.error(`index-files: ${error instanceof Error ? error.message : error} (see --help)`)
    process.exitCode = 2
  }
}
