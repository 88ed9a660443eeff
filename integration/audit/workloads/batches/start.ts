import type { Session } from '../../processes/protocol.js'
import type { Random } from '../../random.js'
import { Consumer } from '../consumer.js'
import { drawBytes, type Item, KEYS } from '../items.js'
import { onError, throughOutages } from '../outages.js'
import { type Load, sessionOf } from '../session.js'
import type { SessionContext } from '../workload.js'
import { observe, observePush, open } from './queues.js'

export function start(context: SessionContext): Session {
  const { role, seed, settings, journal } = context
  const consumer = new Consumer(seed, journal)

  const handlerFor = (name: string) => (role === 'producer' ? undefined : consumer.handlerFor(name))
  const options = { ...settings, onError }
  const drawDelay = (random: Random): number => (random.oneIn(5) ? random.below(300) : 0)

  const handleUnique = handlerFor('unique')
  const observeAndHandle = (items: Item[]) => {
    for (const item of items) observe(journal, 'received', item)
    return handleUnique?.(items)
  }
  const queues = Promise.all([
    throughOutages(() => open('simple', options, handlerFor('simple'))),
    throughOutages(() => open('unique', options, handleUnique && observeAndHandle)),
  ])

  const loads = queues.then(([simple, unique]): Load[] => [
    {
      queue: simple,
      loops: 2,
      push(producer, random) {
        const length = random.oneIn(5) ? 2 + random.below(30) : 1
        const sizes = Array.from({ length }, () => drawBytes(random))
        return producer.pushOrTransact(sizes, drawDelay(random), random)
      },
    },
    {
      queue: {
        name: unique.name,
        push: (item, terms) => observePush(journal, item, () => unique.push(item, terms)),
        pushMany: (items, terms) => unique.pushMany(items, terms),
        within: (transaction) => unique.within(transaction),
        stats: () => unique.stats(),
        shutdown: (terms) => unique.shutdown(terms),
      },
      loops: 2,
      // `pushMany` does not say which items it skipped, and in a transaction a duplicate may be
      // dropped after its push has resolved.
      push: (producer, random) => producer.push([drawBytes(random)], 3 * drawDelay(random)),
    },
  ])
  return {
    ...sessionOf(context, consumer, loads),
    async leftovers() {
      const [, unique] = await queues
      const taken = await throughOutages(() =>
        Promise.all(KEYS.map((key) => unique.has({ id: key, key, text: '' }))),
      )
      return { 'keys left taken': KEYS.filter((_, index) => taken[index]) }
    },
  }
}
