// A process of a fleet. Its argument is JSON: { store, workers?, queues: { NAME: KIND } }.
import { setTimeout as delay } from 'node:timers/promises'
import { QueueManager } from '@pool/managed'
import { JOB_KINDS } from './job-kinds.js'

const { store, workers, queues } = JSON.parse(process.argv[2])
const manager = new QueueManager({ settings: { queue: store }, workers, onError() {} })
const never = () => new Promise(() => {})
const fail = () => {
  const cause = Object.assign(new Error('connect refused'), { code: 'ECONNREFUSED' })
  throw new TypeError('fetch failed', { cause })
}

/** Each kind's handler and options. */
const KINDS = {
  quick: [() => {}],
  failing: [fail, { retryDelay: 1000, maxAttempts: 10_000 }],
  failingTwice: [fail, { retryDelay: 100, maxAttempts: 2 }],
  hanging: [never],
  // Each item pushes its successor, so that the counts never change.
  steady: [
    (name) => async () => {
      await delay(300)
      await manager.get(name).push(1)
    },
    { maxWorkers: 1 },
  ],
}

for (const [name, kind] of Object.entries(queues)) {
  if (kind in JOB_KINDS) {
    await manager.createJobQueue(name, ...JOB_KINDS[kind])
    continue
  }
  const [handler, options] = KINDS[kind]
  const needsName = kind === 'steady'
  const all = { batchSize: 1, maxWorkers: 2, ...options }
  await manager.createSimpleQueue(name, needsName ? handler(name) : handler, all)
}
// It must not outlive a test run that was killed.
process.stdin.on('end', () => process.exit()).resume()
console.log('ready')
