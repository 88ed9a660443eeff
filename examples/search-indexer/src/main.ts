import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { openQueue } from '@pool/managed'
import { indexBatch } from './index-batch.js'

const usage =
  'Usage: node examples/search-indexer INDEX_URL [FILE...] [--data DIR] [--retry-delay MS]'

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      data: { type: 'string', default: '.pool/search-indexer' },
      'retry-delay': { type: 'string' },
    },
  })
  const [index = '', ...files] = positionals
  if (!/^https?:\/\//.test(index)) throw new Error(usage)

  const queue = await openQueue('documents', indexBatch(new URL(index), console.error), {
    dataDir: values.data,
    // However often a file changes during an outage, it waits only once.
    unique: true,
    // One batch at a time, so that a file's older text cannot overtake its newer one.
    maxWorkers: 1,
    maxAttempts: 2,
    retryDelay: values['retry-delay'] ? Number(values['retry-delay']) : undefined,
    onError: (error) => console.error(String(error)),
  })
  const stop = new AbortController()
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stop.abort())

  try {
    console.log(`Queued ${await queue.pushMany(files.map((file) => resolve(file)))}`)
    await queue.flush({ signal: stop.signal })
    const dead = await queue.deadItems()
    for (const { item, error } of dead) console.log(`Set aside ${item}: ${error.message}`)
    process.exitCode = dead.length > 0 ? 1 : 0
  } catch (error) {
    if (!stop.signal.aborted) throw error
    console.log('Stopped. The next run sends the rest.')
    process.exitCode = 130
  } finally {
    await queue.shutdown({ timeout: 1000 })
  }
}

main().catch((error: Error) => {
  console.error(error.message)
  process.exitCode = 2
})
