// One worker process. It needs nothing but REDIS_URL, so it can run on any machine.
import { parseArgs } from 'node:util'
import { QueueManager } from '@pool/managed'
import { countPrimes } from './primes.js'
import { type Count, type Range, settingsFor } from './queues.js'

const url = process.env.REDIS_URL
if (!url) throw new Error('Set REDIS_URL, as in redis://localhost:6379')
const { values } = parseArgs({
  options: {
    name: { type: 'string', default: `worker ${process.pid}` },
    crash: { type: 'boolean', default: false },
  },
})

const manager = new QueueManager({ settings: settingsFor(url) })
const counts = await manager.createSimpleQueue<Count>('counts')

await manager.createSimpleQueue<Range>('ranges', async (ranges) => {
  for (const range of ranges) {
    // Awaited, so that a range leaves its queue only once its count is in the other.
    await counts.push({ from: range.from, primes: countPrimes(range), worker: values.name })
    if (values.crash) process.kill(process.pid, 'SIGKILL')
  }
})

/** Lets the running batch finish. Then nothing is left to keep the process alive. */
async function leave(): Promise<void> {
  await manager.shutdown()
  if (process.connected) process.disconnect()
}
for (const event of ['SIGTERM', 'SIGINT', 'disconnect']) process.on(event, leave)
process.send?.('ready')
