import { openQueue } from 'pool/managed'

const print = (items) => {
  for (const { to } of items) console.log(to)
}
const queue = await openQueue('mail', print, { dataDir: '../queues', maxWorkers: 1 })
await queue.flush()
await queue.shutdown()
