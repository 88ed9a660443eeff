// A producer or a consumer. The audit forks this, and kills it.
import { CancelledError, type ManagedQueue } from '@pool/managed'
import { Consumer, Mishap } from './consumer.js'
import { Journal } from './journal.js'
import { isOutage, produce } from './producer.js'
import type { Answers, Part, Request } from './protocol.js'
import { type Item, itemOf, KEYS, open, type QueueName } from './queues.js'

const MAX_TRIES = 60

const { name, role, seed, settings, journal: path } = JSON.parse(process.argv[2] ?? '') as Part
const journal = new Journal(path)
const consumer = new Consumer(`${seed}/${name}`, journal)
const stop = new AbortController()

/** Any error but an outage, a lost lease or our own is the product's fault, and ends the audit. */
function onError(error: unknown): void {
  if (error instanceof Mishap || error instanceof CancelledError || isOutage(error)) return
  console.error(error)
  process.exit(1)
}

async function throughOutages<R>(call: () => Promise<R>): Promise<R> {
  for (let tries = 1; ; tries++) {
    try {
      return await call()
    } catch (error) {
      if (!isOutage(error) || tries === MAX_TRIES) throw error
    }
  }
}

function openOne(queue: QueueName): Promise<ManagedQueue<Item>> {
  const handler = role === 'producer' ? undefined : consumer.handlerFor(queue)
  return throughOutages(() => open(queue, { ...settings, onError }, handler))
}

const opened = Promise.all([openOne('simple'), openOne('unique')])
const produced = opened.then(async (queues) => {
  if (role === 'consumer') return
  await Promise.all(queues.map((queue) => produce(queue, `${seed}/${name}`, journal, stop.signal)))
})

const answers: { [R in Request]: () => Promise<Answers[R]> } = {
  hello: async () => true,
  hold: () => consumer.hold(),
  async release() {
    consumer.release()
    return true
  },
  async stopPushing() {
    stop.abort()
    await produced
    return true
  },
  async stats() {
    const total = { waiting: 0, delayed: 0, active: 0, dead: 0 }
    for (const queue of await opened) {
      const stats = await throughOutages(() => queue.stats())
      for (const state of ['waiting', 'delayed', 'active', 'dead'] as const) {
        total[state] += stats[state]
      }
    }
    return total
  },
  async takenKeys() {
    const [, unique] = await opened
    const taken = await throughOutages(() =>
      Promise.all(KEYS.map((key) => unique.has({ ...itemOf(key), key }))),
    )
    return KEYS.filter((_, index) => taken[index])
  },
  async shutdown() {
    stop.abort()
    await Promise.all((await opened).map((queue) => queue.shutdown({ timeout: 0 })))
    await produced
    // From here on, only something that the queues left behind could keep the process alive.
    process.channel?.unref()
    return true
  },
}

process.on('message', async (request: Request) => {
  process.send?.([request, await answers[request]()])
})
process.on('disconnect', () => process.exit(1))
