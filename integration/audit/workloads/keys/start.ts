import { steadyNow } from '../../processes/clock.js'
import type { Session } from '../../processes/protocol.js'
import { Consumer } from '../consumer.js'
import { untilAtRest } from '../job-queues.js'
import { throughOutages } from '../outages.js'
import { type Load, sessionOf } from '../session.js'
import type { SessionContext } from '../workload.js'
import { ACCOUNTS, observe, open, QUEUE } from './queue.js'

export function start(context: SessionContext): Session {
  const { role, seed, settings, journal } = context
  const consumer = new Consumer(`${seed}/keys`, journal)
  const handle = role === 'producer' ? undefined : consumer.handlerFor(QUEUE)
  const opened = throughOutages(() => open(settings, journal, handle))

  async function load(): Promise<Load> {
    const queue = await opened
    return {
      queue: {
        name: queue.name,
        push: (item, options) => queue.add(item, options),
        pushMany: (items, options) => queue.addMany(items, options),
        within() {
          throw new Error('A queue with keys takes no transaction')
        },
        stats: () => queue.stats(),
        shutdown: (options) => queue.shutdown(options),
      },
      loops: 2,
      async push(producer, random) {
        const [id] = await producer.push([200], 0, random.pick(ACCOUNTS))
        if (id) observe(journal, { kind: 'added', id, at: steadyNow() })
      },
    }
  }

  const session = sessionOf(context, consumer, Promise.all([load()]))
  return {
    ...session,
    /** A job that waits for its key is blocked, and gets time to run. One that stays so is a missed change. */
    async leftovers() {
      await untilAtRest([await opened])
      return {}
    },
  }
}
