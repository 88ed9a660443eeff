import { setTimeout as sleep } from 'node:timers/promises'
import { steadyNow } from '../../processes/clock.js'
import type { Session } from '../../processes/protocol.js'
import { Consumer } from '../consumer.js'
import { throughOutages } from '../outages.js'
import { type Load, sessionOf } from '../session.js'
import type { SessionContext } from '../workload.js'
import { ACCOUNTS, observe, open, QUEUE } from './queue.js'

/** How often, at ten looks a second, only blocked jobs must be seen before they count as stuck. */
const LOOKS = 50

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
      for (let looks = 0; looks < LOOKS; await sleep(100)) {
        const { waiting, delayed, active, blocked } = await throughOutages(async () =>
          (await opened).stats(),
        )
        if (waiting + delayed + active > 0) looks = 0
        else looks += blocked > 0 ? 1 : LOOKS / 2
      }
      return {}
    },
  }
}
