import type { Session } from '../../processes/protocol.js'
import { asTarget, list, untilAtRest } from '../job-queues.js'
import { throughOutages } from '../outages.js'
import { type Load, sessionOf } from '../session.js'
import type { SessionContext } from '../workload.js'
import { Shop } from './shop.js'

export function start(context: SessionContext): Session {
  const shop = new Shop(context)
  const opened = shop.queues.then(({ orders }): Load[] => [
    {
      queue: asTarget(orders),
      loops: 1,
      async push(producer, random) {
        await producer.pushOrTransact([300], 0, random)
        // An order is about ten runs of handlers.
        await random.pause(100)
      },
    },
  ])
  const session = sessionOf(context, shop.consumer, opened)

  return {
    ...session,
    async stats() {
      const { parts } = await shop.queues
      return [...(await session.stats()), await throughOutages(() => parts.stats())]
    },
    async shutdown() {
      const { parts } = await shop.queues
      await Promise.all([session.shutdown(), parts.shutdown({ timeout: 0 })])
      await shop.ledger?.close()
    },
    async leftovers() {
      const { orders, parts } = await shop.queues
      await untilAtRest([orders, parts])
      const parked: string[] = []
      const orphans: string[] = []
      for await (const { id } of list(orders, 'blocked')) parked.push(id)
      for (const state of ['done', 'cancelled', 'dead', 'blocked'] as const) {
        for await (const { id, input } of list(parts, state)) {
          shop.observe({ kind: 'child', name: input.name, id })
          if (state === 'blocked' && !parked.includes(input.order)) orphans.push(input.name)
        }
      }
      if (shop.ledger) shop.observe({ kind: 'ledger', rows: await shop.ledger.rows() })
      return { 'left parked': parked, 'a child was orphaned': orphans }
    },
  }
}
