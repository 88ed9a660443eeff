import { EventEmitter, once } from 'node:events'
import { parseArgs } from 'node:util'
import { QueueManager } from '@pool/managed'
import { Fleet } from './fleet.js'
import { type Count, type Range, settingsFor } from './queues.js'
import { startRedisServer } from './redis-server.js'

const usage = 'Usage: node examples/redis-workers [--workers N] [--below N] [--crash]'

const RANGE_LENGTH = 100_000

function wholeNumber(option: string, text: string, least: number, most: number): number {
  const value = Number(text)
  if (Number.isInteger(value) && value >= least && value <= most) return value
  throw new RangeError(`--${option} must be a whole number from ${least} to ${most}, got "${text}"`)
}

function* rangesBelow(end: number): Generator<Range> {
  for (let from = 0; from < end; from += RANGE_LENGTH) {
    yield { from, to: Math.min(from + RANGE_LENGTH, end) }
  }
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      workers: { type: 'string', default: '3' },
      below: { type: 'string', default: '50000000' },
      crash: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h', default: false },
    },
  })
  if (values.help) return console.log(usage)
  const workers = wholeNumber('workers', values.workers, values.crash ? 2 : 1, 64)
  const below = wholeNumber('below', values.below, 1, 1e10)
  const names = Array.from({ length: workers }, (_, index) => `worker ${index + 1}`)

  const url = await startRedisServer()
  const fleet = new Fleet(url)
  const manager = new QueueManager({ settings: settingsFor(url) })

  // An item comes at least once. Kept by range, a count that comes twice does no harm.
  const counts = new Map<number, Count>()
  const progress = new EventEmitter()
  await manager.createSimpleQueue<Count>('counts', (batch) => {
    for (const count of batch) counts.set(count.from, count)
    progress.emit('counted')
  })
  const ranges = await manager.createSimpleQueue<Range>('ranges')
  const total = await ranges.pushMany(rangesBelow(below))
  console.log(`Pushed ${total} ranges for ${workers} worker processes`)

  if (values.crash) {
    await fleet.crash('worker 1')
    const { active } = await ranges.stats()
    console.log(`worker 1 was killed. Ranges that wait for its lease to run out: ${active}`)
  }
  await Promise.all(names.slice(values.crash ? 1 : 0).map((name) => fleet.start(name)))
  while (counts.size < total) await once(progress, 'counted', { signal: fleet.failed })
  await fleet.stop()
  await manager.shutdown()

  const all = [...counts.values()]
  for (const name of names) {
    console.log(`${name} counted ${all.filter(({ worker }) => worker === name).length} ranges`)
  }
  const primes = all.reduce((sum, count) => sum + count.primes, 0)
  const show = (number: number): string => number.toLocaleString('en-US')
  console.log(`There are ${show(primes)} primes below ${show(below)}`)
}

// Each way out goes through `process.exit`, whose listeners end the server and the workers.
process.on('SIGINT', () => process.exit(130))
process.on('SIGTERM', () => process.exit(143))
try {
  await main()
  process.exit(0)
} catch (error) {
  const { name, cause } = error as Error
  console.error(((name === 'AbortError' ? cause : error) as Error).message)
  process.exit(1)
}
