// A service on whichever build of @pool/managed its first argument names, which is left running
// through an upgrade. It pushes and handles without end, and tells the test of each step.
import { setTimeout as sleep } from 'node:timers/promises'

const [url, json] = process.argv.slice(2)
const { opener, options } = JSON.parse(json)
const pool = await import(url)

const tell = (...event) => process.send(event)
process.on('disconnect', () => process.exit())

/** Items that say `hang` are held until the test asks, and are then acknowledged too late. */
const resumed = new Promise((resolve) => process.once('message', resolve))

async function handle(input) {
  const items = [input].flat()
  if (items.some(({ hang }) => hang)) {
    tell('holding')
    await resumed
    return
  }
  // Slower than the pushes, so that there is a backlog to migrate.
  await sleep(20)
  for (const { n } of items) tell('handled', n)
}

const queue = await pool[opener]('mail', handle, {
  ...options,
  ...(opener === 'openQueue' && { batchSize: 1 }),
  maxWorkers: 2,
  leaseTime: 2000,
  pushTimeout: 3000,
  onError() {},
})
const push = (item, terms) => (queue.add ?? queue.push).call(queue, item, terms)

await push({ n: 'later' }, { delay: 3_600_000 })
await push({ n: 'held', hang: true })
for (let n = 0; ; n++) {
  try {
    await push({ n })
    tell('stored', n)
  } catch (error) {
    tell('refused', n, error.name)
    await sleep(20)
  }
}
